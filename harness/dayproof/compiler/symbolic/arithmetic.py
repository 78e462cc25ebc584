"""Products, quotients and bit operations of two terms, with the meaning that Python gives them."""

from collections.abc import Callable
from itertools import product
from math import inf, prod

from dayproof.compiler.symbolic import terms
from dayproof.compiler.symbolic.terms import Atom, Term, bounds, choose, divide, equal, less

# If x has at most this many values, x * y is written as `y if x == 1 else 2 * y if x == 2 ...`.
# That is linear, which is far easier for z3 than a product of two unknowns.
MAX_CASES = 32
# The largest operand of a product.
# Repeated squaring would fill the memory long before a loop reached its bound.
MAX_BITS = 4096

COMPARISONS: dict[str, Callable[[Term, Term], Term]] = {
    "==": equal,
    "!=": lambda left, right: 1 - equal(left, right),
    "<": less,
    "<=": terms.at_most,
    ">": lambda left, right: less(right, left),
    ">=": lambda left, right: terms.at_most(right, left),
}


def multiply(left: Term, right: Term) -> Term:
    """`left * right`. Raises `OverflowError` if an operand can exceed `MAX_BITS` bits."""
    if any(inf > abs(end) > 1 << MAX_BITS for end in (*bounds(left), *bounds(right))):
        raise OverflowError
    for one, other in _both_orders(left, right):
        if values := possible_values(one):
            return by_cases(one, {value: other * value for value in values})
    corners = [a * b if a and b else 0 for a in bounds(left) for b in bounds(right)]
    return terms.apply("*", (left, right), min(corners), max(corners))


def floor_divide(left: Term, right: Term) -> tuple[Term, Term]:
    """`divmod`. A zero divisor gives a meaningless result, so the caller must check for it."""
    if values := possible_values(right):
        pairs = {value: _divide_by(left, value) for value in values}
        quotients = {value: pair[0] for value, pair in pairs.items()}
        remainders = {value: pair[1] for value, pair in pairs.items()}
        return by_cases(right, quotients), by_cases(right, remainders)
    negative = less(right, 0)
    operands = choose(negative, -left, left), choose(equal(right, 0), 1, absolute(right))
    size = max(map(abs, bounds(left)))
    remainder = terms.apply("mod", operands, 0, max(1, *map(abs, bounds(right))) - 1)
    return terms.apply("div", operands, -size, size), choose(negative, -remainder, remainder)


def _divide_by(term: Term, divisor: int) -> tuple[Term, Term]:
    sign = -1 if divisor < 0 else 1
    quotient, remainder = divide(term * sign, abs(divisor) or 1)
    return quotient, remainder * sign


def absolute(term: Term) -> Term:
    return choose(less(term, 0), -term, term)


def shift(term: Term, count: Term, most: int, *, left: bool) -> Term:
    """`term << count` or `term >> count`. The caller must check that 0 <= count <= most."""
    first, last = terms.reachable(count, most + 1)
    powers = [1 << n for n in range(first, last + 1)]
    return terms.pick(count - first, [term * n if left else divide(term, n)[0] for n in powers])


def bitwise(operator: str, left: Term, right: Term, bits: int) -> Term:
    """`&`, `|` or `^`. One operand at least must be a constant or lie in [-2**bits, 2**bits)."""
    if all(low >= 0 and high <= 1 for low, high in (bounds(left), bounds(right))):
        if operator == "^":
            return 1 - equal(left, right)
        return terms.all_of(left, right) if operator == "&" else terms.any_of(left, right)
    shared = _and(left, right, bits)
    if operator == "&":
        return shared
    # A sum counts each shared bit twice, where `|` counts it once and `^` not at all.
    return left + right - shared * (1 if operator == "|" else 2)


def _and(left: Term, right: Term, bits: int) -> Term:
    for one, other in _both_orders(left, right):
        if values := possible_values(one):
            return by_cases(one, {value: _mask(other, value) for value in values})
    size = min(1 << bits, *(max(map(abs, bounds(term))) for term in (left, right)))
    width = min(bits, int(size).bit_length())
    # Above `width` one operand is all zeros or all ones.
    top_left, top_right = (divide(term, 1 << width)[0] for term in (left, right))
    top = choose(equal(top_left, -1), top_right, choose(equal(top_right, -1), top_left, 0))
    total = top * (1 << width)
    for bit in range(width):
        total += terms.all_of(_bit_field(left, bit, 1), _bit_field(right, bit, 1)) * (1 << bit)
    return total


def _mask(term: Term, mask: int) -> Term:
    """`term & mask`, written with divisions: `x & 0b1100` is `x // 4 % 4 * 4`."""
    if isinstance(term, int):
        return term & mask
    if mask < 0:
        return term - _mask(term, ~mask)
    total: Term = 0
    while mask:
        # The lowest set bit, and the unbroken run of set bits that starts there.
        lowest = mask & -mask
        run = mask & ~(mask + lowest)
        total += _bit_field(term, lowest.bit_length() - 1, run.bit_count()) * lowest
        mask -= run
    return total


def _bit_field(term: Term, start: int, width: int) -> Term:
    """The number in the `width` bits of a term that start at bit `start`."""
    return divide(divide(term, 1 << start)[0], 1 << width)[1]


def _both_orders(left: Term, right: Term) -> list[tuple[Term, Term]]:
    """Both orders of two operands, with a constant first if there is one."""
    return [(right, left)] if isinstance(right, int) else [(left, right), (right, left)]


def by_cases(term: Term, results: dict[int, Term]) -> Term:
    """`results[term]`, for a term whose value is always one of the keys."""
    (_, result), *others = results.items()
    for value, other in others:
        result = choose(equal(term, value), other, result)
    return result


def possible_values(term: Term) -> list[int]:
    """Every value that a term can have, and maybe others. Empty if there are over `MAX_CASES`."""
    if isinstance(term, int):
        return [term]
    choices = [
        [n * value for value in _possible_atom_values(atom)] for atom, n in term.parts.items()
    ]
    if 0 < prod(map(len, choices)) <= MAX_CASES:
        return sorted({term.constant + sum(parts) for parts in product(*choices)})
    return _between(term.low, term.high)


def _possible_atom_values(atom: Atom) -> list[int]:
    items = atom.operands[1:]
    constants = [item for item in items if isinstance(item, int)]
    if atom.operator in ("if", "pick") and len(constants) == len(items):
        return sorted(set(constants))
    return _between(atom.low, atom.high)


def _between(low: float, high: float) -> list[int]:
    """The integers from `low` to `high`. Empty if there are over `MAX_CASES`."""
    return list(range(int(low), int(high) + 1)) if high - low < MAX_CASES else []
