"""Expressions over unbounded integers, kept as linear sums with known bounds.

A term is a plain `int` or a `Sum` of atoms; a condition is a term that is 0 or 1. Whole multiples
are moved out of divisions, and what two branches share is moved out of a choice. So with the year
written as 400k + r, most calendar code becomes a multiple of k plus atoms that do not mention k,
and those cancel between one cycle and the next before any solver is asked.
"""

from collections.abc import Iterable, Mapping, Sequence
from itertools import count
from math import gcd, inf
from typing import TypeAlias
from weakref import WeakValueDictionary

Term: TypeAlias = "int | Sum"
# Each end is an int, or infinite.
Bounds = tuple[float, float]

_serials = count()


class Atom:
    """An unknown, or an operation that is not linear, such as `x // 4` or `x >= 0`.

    Equal operations are one object, whose `serial` is higher than those of its operands. Its bounds
    hold for all values of the variables, whatever path of a program made it.
    """

    __slots__ = ("__weakref__", "high", "low", "operands", "operator", "serial")

    def __init__(self, operator: str, operands: tuple[Term, ...], low: float, high: float) -> None:
        self.operator, self.operands, self.low, self.high = operator, operands, low, high
        self.serial = next(_serials)


class Sum:
    """A constant plus multiples of one or more atoms, such as `3 + 365 * x + (x // 4)`."""

    __slots__ = ("_hash", "constant", "high", "low", "parts")

    def __init__(
        self, constant: int, parts: Mapping[Atom, int], ends: Bounds | None = None
    ) -> None:
        """`ends` saves working out the bounds, where the caller knows them."""
        self.constant, self.parts, self._hash = constant, parts, 0
        if ends is None:
            low: float = constant
            high: float = constant
            for atom, factor in parts.items():
                low += factor * (atom.low if factor > 0 else atom.high)
                high += factor * (atom.high if factor > 0 else atom.low)
            ends = low, high
        self.low, self.high = ends

    def __hash__(self) -> int:
        if not self._hash:
            self._hash = hash((self.constant, frozenset(self.parts.items())))
        return self._hash

    def __eq__(self, other: object) -> bool:
        """Whether the two are written alike. `equal` compares values."""
        return type(other) is Sum and self.constant == other.constant and self.parts == other.parts

    def __bool__(self) -> bool:
        raise TypeError("a symbolic term is neither true nor false")

    def __add__(self, other: Term) -> Term:
        if isinstance(other, int):
            return Sum(self.constant + other, self.parts, (self.low + other, self.high + other))
        parts = dict(self.parts)
        for atom, factor in other.parts.items():
            parts[atom] = parts.get(atom, 0) + factor
        return _sum(self.constant + other.constant, parts)

    def __mul__(self, other: int) -> Term:
        return _sum(self.constant * other, {atom: n * other for atom, n in self.parts.items()})

    def __neg__(self) -> Term:
        return 0 - self

    def __sub__(self, other: Term) -> Term:
        return self + -other

    def __rsub__(self, other: int) -> Term:
        parts = {atom: -factor for atom, factor in self.parts.items()}
        return Sum(other - self.constant, parts, (other - self.high, other - self.low))

    __radd__ = __add__
    __rmul__ = __mul__


_atoms: WeakValueDictionary[tuple[str, tuple[Term, ...]], Atom] = WeakValueDictionary()


def _sum(constant: int, parts: Mapping[Atom, int]) -> Term:
    if 0 in parts.values():
        parts = {atom: factor for atom, factor in parts.items() if factor}
    return Sum(constant, parts) if parts else constant


def _split(term: Term) -> tuple[int, Mapping[Atom, int]]:
    """A term's constant, and the factor of each of its atoms."""
    return (term, {}) if isinstance(term, int) else (term.constant, term.parts)


def apply(operator: str, operands: tuple[Term, ...], low: float, high: float) -> Term:
    """The term for one operation, not simplified. The caller gives the bounds of its value."""
    if low == high:
        return int(low)
    if (atom := _atoms.get((operator, operands))) is None:
        atom = _atoms.setdefault((operator, operands), Atom(operator, operands, low, high))
    return Sum(0, {atom: 1}, (atom.low, atom.high))


def variable(low: float = -inf, high: float = inf) -> Term:
    """A new unknown integer from `low` to `high`, or a constant if those are equal."""
    return int(low) if low == high else Sum(0, {Atom("variable", (), low, high): 1})


def bounds(term: Term) -> Bounds:
    return (term, term) if isinstance(term, int) else (term.low, term.high)


def lone_atom(term: Term) -> Atom | None:
    """The atom `a` if the term is exactly `0 + 1 * a`, or else None."""
    if isinstance(term, Sum) and term.constant == 0 and len(term.parts) == 1:
        ((atom, factor),) = term.parts.items()
        return atom if factor == 1 else None
    return None


def atoms(terms: Iterable[Term]) -> list[Atom]:
    """Every atom within the terms, each after those that it is made from."""
    found: set[Atom] = set()
    pending = list(terms)
    while pending:
        for atom in _split(pending.pop())[1].keys() - found:
            found.add(atom)
            pending += atom.operands
    return sorted(found, key=lambda atom: atom.serial)


def common_factor(term: Term) -> int:
    """A number that divides every value of a term. It is 0 for the constant 0."""
    constant, parts = _split(term)
    return gcd(constant, *parts.values())


def divide(term: Term, divisor: int) -> tuple[Term, Term]:
    """`divmod` by a positive constant."""
    if isinstance(term, int):
        return divmod(term, divisor)
    multiples = {atom: n // divisor for atom, n in term.parts.items() if n % divisor == 0}
    parts = {atom: n for atom, n in term.parts.items() if atom not in multiples}
    outside = _sum(term.constant // divisor, multiples)
    # A factor common to the divisor and all that is left is cancelled: (4x + 1) // 8 is x // 2.
    common = gcd(divisor, *parts.values())
    constant, spare = divmod(term.constant % divisor, common)
    inside = _sum(constant, {atom: n // common for atom, n in parts.items()})
    divisor //= common
    low, high = (end if abs(end) == inf else end // divisor for end in bounds(inside))
    quotient = apply("div", (inside, divisor), low, high)
    if isinstance(quotient, int):
        remainder = inside - quotient * divisor
    else:
        remainder = apply("mod", (inside, divisor), 0, divisor - 1)
    return outside + quotient, remainder * common + spare


def residue(term: Term, divisor: int) -> Term:
    """`term % divisor`, without inner remainders that make no difference.

    For example, `(x % 400) % 4` becomes `x % 4`.
    """
    constant, parts = _split(term)
    simpler: Term = constant
    for atom, n in parts.items():
        modulus = atom.operands[1] if atom.operator == "mod" else None
        needless = isinstance(modulus, int) and n * modulus % divisor == 0
        simpler += atom.operands[0] * n if needless else Sum(0, {atom: n})
    return divide(simpler, divisor)[1]


def at_most(left: Term, right: Term) -> Term:
    difference = right - left
    if isinstance(difference, int):
        return int(difference >= 0)
    if difference.low >= 0 or difference.high < 0:
        return int(difference.low >= 0)
    # `x >= 0` and `x < 0` share one atom, so `all_of` can see that they exclude each other.
    if _first_factor_is_negative(difference):
        return 1 - apply("nonnegative", (-difference - 1,), 0, 1)
    return apply("nonnegative", (difference,), 0, 1)


def less(left: Term, right: Term) -> Term:
    return at_most(left + 1, right)


def equal(left: Term, right: Term) -> Term:
    difference = right - left
    low, high = bounds(difference)
    if isinstance(difference, int) or low > 0 or high < 0:
        return int(difference == 0)
    if (low, high) in ((0, 1), (-1, 0)):
        return 1 - difference if high else 1 + difference
    return apply(
        "zero", (-difference if _first_factor_is_negative(difference) else difference,), 0, 1
    )


def _first_factor_is_negative(term: Term) -> bool:
    """Whether the oldest atom has a negative factor, as it does in just one of `t` and `-t`."""
    parts = _split(term)[1]
    return parts[min(parts, key=lambda atom: atom.serial)] < 0


def truth(term: Term) -> Term:
    """The condition that a term is not zero."""
    return 1 - equal(term, 0)


def within(term: Term, low: Term, high: Term) -> Term:
    """The condition `low <= term <= high`. The bounds usually settle it, so they come first."""
    least, most = bounds(term)
    if isinstance(low, int) and isinstance(high, int) and low <= least and most <= high:
        return 1
    return all_of(at_most(low, term), at_most(term, high))


def conjuncts(condition: Term) -> tuple[Term, ...]:
    """The conditions that are joined by `and` in this one: `(a, b)` for `a and b`."""
    atom = lone_atom(condition)
    if atom and atom.operator == "and":
        return atom.operands
    return () if condition == 1 else (condition,)


def all_of(*conditions: Term) -> Term:
    parts = dict.fromkeys(part for condition in conditions for part in conjuncts(condition))
    if len(parts) <= 1:
        return next(iter(parts), 1)
    if 0 in parts or any(1 - part in parts for part in conjuncts(conditions[-1])):
        return 0
    return apply("and", tuple(parts), 0, 1)


def any_of(*conditions: Term) -> Term:
    return 1 - all_of(*(1 - condition for condition in conditions))


def choose(condition: Term, yes: Term, no: Term) -> Term:
    """`yes if condition else no`."""
    if isinstance(condition, int):
        return yes if condition else no
    difference = yes - no
    both_conditions = _is_condition(yes) and _is_condition(no)
    if isinstance(difference, int) and not both_conditions:
        return no + condition * difference
    if both_conditions and difference != 0:
        return any_of(all_of(condition, yes), all_of(1 - condition, no))
    shared = _shared((no, yes))
    yes, no = yes - shared, no - shared
    return shared + apply("if", (condition, yes, no), *_joint_bounds((yes, no)))


def pick(index: Term, items: Sequence[Term]) -> Term:
    """`items[index]`. An index past either end gives the item at that end."""
    first, last = reachable(index, len(items))
    items = items[first : last + 1]
    shared = _shared(items)
    rest = [item - shared for item in items]
    return shared + apply("pick", (index - first, *rest), *_joint_bounds(rest))


def reachable(index: Term, size: int) -> tuple[int, int]:
    """The lowest and highest index that `pick` can use in a table of `size` items."""
    low, high = bounds(index)
    return int(max(0, min(size - 1, low))), int(max(0, min(size - 1, high)))


def _is_condition(term: Term) -> bool:
    low, high = bounds(term)
    return low >= 0 and high <= 1


def _shared(terms: Sequence[Term]) -> Term:
    """The first term's constant, and the parts that all the terms have."""
    constant, parts = _split(terms[0])
    for term in terms[1:]:
        others = _split(term)[1]
        parts = {atom: n for atom, n in parts.items() if others.get(atom) == n}
    return _sum(constant, parts)


def _joint_bounds(terms: Sequence[Term]) -> Bounds:
    """The narrowest bounds that hold for every one of the terms."""
    lows, highs = zip(*map(bounds, terms), strict=True)
    return min(lows), max(highs)
