"""Products, quotients and bit operations of two terms, with the meaning that Python gives them."""

from collections.abc import Callable
from itertools import product
from math import inf, prod

from dayproof.compiler.symbolic import terms
from dayproof.compiler.symbolic.terms import Atom, Term, bounds, choose, divide, equal, less

# An operand with no more values than this is split into cases, which keeps the result linear.
MAX_CASES = 32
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
    if any(inf > abs(end) > 1 << MAX_BITS for end in (*bounds(left), *bounds(right))):
        raise OverflowError
    for few, other in _orders(left, right):
        if values := _values(few):
            return _cases(few, {value: other * value for value in values})
    corners = [a * b if a and b else 0 for a in bounds(left) for b in bounds(right)]
    return terms.apply("*", (left, right), min(corners), max(corners))


def floor_divide(left: Term, right: Term) -> tuple[Term, Term]:
    """`divmod`. Dividing by zero gives something, so the caller must look for that."""
    if values := _values(right):
        pairs = {value: _divide_by(left, value) for value in values}
        quotients = {value: pair[0] for value, pair in pairs.items()}
        remainders = {value: pair[1] for value, pair in pairs.items()}
        return _cases(right, quotients), _cases(right, remainders)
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


def shift(term: Term, places: Term, most: int, *, left: bool) -> Term:
    """A shift by 0 to `most` places. The caller must look for any other count."""
    first, last = terms.reachable(places, most + 1)
    powers = [1 << n for n in range(first, last + 1)]
    return terms.pick(places - first, [term * n if left else divide(term, n)[0] for n in powers])


def bitwise(operator: str, left: Term, right: Term, bits: int) -> Term:
    """`&`, `|` or `^`. One operand at least must be a constant or lie in [-2**bits, 2**bits)."""
    if all(low >= 0 and high <= 1 for low, high in (bounds(left), bounds(right))):
        if operator == "^":
            return 1 - equal(left, right)
        return terms.all_of(left, right) if operator == "&" else terms.any_of(left, right)
    shared = _and(left, right, bits)
    return shared if operator == "&" else left + right - shared * (1 if operator == "|" else 2)


def _and(left: Term, right: Term, bits: int) -> Term:
    for few, other in _orders(left, right):
        if values := _values(few):
            return _cases(few, {value: _mask(other, value) for value in values})
    size = min(1 << bits, *(max(map(abs, bounds(term))) for term in (left, right)))
    width = min(bits, int(size).bit_length())
    # Above `width` one operand is all zeros or all ones.
    top_left, top_right = (divide(term, 1 << width)[0] for term in (left, right))
    top = choose(equal(top_left, -1), top_right, choose(equal(top_right, -1), top_left, 0))
    total = top * (1 << width)
    for place in range(width):
        total += terms.all_of(_field(left, place, 1), _field(right, place, 1)) * (1 << place)
    return total


def _mask(term: Term, mask: int) -> Term:
    if isinstance(term, int):
        return term & mask
    if mask < 0:
        return term - _mask(term, ~mask)
    total: Term = 0
    while mask:
        lowest = mask & -mask
        run = mask & ~(mask + lowest)
        total += _field(term, lowest.bit_length() - 1, run.bit_count()) * lowest
        mask -= run
    return total


def _field(term: Term, place: int, width: int) -> Term:
    return divide(divide(term, 1 << place)[0], 1 << width)[1]


def _orders(left: Term, right: Term) -> list[tuple[Term, Term]]:
    """Both orders of two operands, with a constant first if there is one."""
    return [(right, left)] if isinstance(right, int) else [(left, right), (right, left)]


def _cases(term: Term, results: dict[int, Term]) -> Term:
    (_, result), *others = results.items()
    for value, other in others:
        result = choose(equal(term, value), other, result)
    return result


def _values(term: Term) -> list[int]:
    """Every value that a term can have, and maybe others; none if they are too many."""
    if isinstance(term, int):
        return [term]
    choices = [[n * value for value in _atom_values(atom)] for atom, n in term.parts.items()]
    if 0 < prod(map(len, choices)) <= MAX_CASES:
        return sorted({term.constant + sum(parts) for parts in product(*choices)})
    return _between(term.low, term.high)


def _atom_values(atom: Atom) -> list[int]:
    items = atom.operands[1:]
    constants = [item for item in items if isinstance(item, int)]
    if atom.operator in ("if", "pick") and len(constants) == len(items):
        return sorted(set(constants))
    return _between(atom.low, atom.high)


def _between(low: float, high: float) -> list[int]:
    return list(range(int(low), int(high) + 1)) if high - low < MAX_CASES else []
