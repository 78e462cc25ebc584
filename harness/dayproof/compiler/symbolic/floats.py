"""Floats, wherever the integers that come out of them can be shown exactly.

A float is held as the fraction that it would be if nothing were rounded, with a bound on how far
rounding has moved it. `365.25 * year` is `1461 * year / 4`, unmoved. Taking the floor, or
comparing, gives an exact answer if the float cannot have moved past a whole number. Where it may
have, the model says that it cannot tell. A float with few possible values, such as `2.6 * month`,
is also worked out in real floats for each of them.
"""

import math
import operator
import struct
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from dayproof.compiler.symbolic import arithmetic, terms
from dayproof.compiler.symbolic.machine import SymbolicMachine
from dayproof.compiler.symbolic.terms import Term, at_most, choose, equal, less
from dayproof.compiler.symbolic.values import Mergeable

# The bits in the significand of a 64-bit and a 32-bit float.
DOUBLE, SINGLE = 53, 24
# Keeps every float that is not zero far above those that underflow.
_MAX_DENOMINATOR = 2**100
# A constant with a larger denominator is taken for a rounded one, as 30.6001 is.
_MAX_PLAIN_DENOMINATOR = 2**20
_TOO_LARGE, _INEXACT = "a float too large to be exact", "a float that may round either way"
_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}


class Cases(NamedTuple):
    """The real float, for each value that some term can have."""

    selector: Term
    values: dict[int, float]


@dataclass(frozen=True, eq=False)
class Real(Mergeable):
    """A float within `error * size / denominator` of `numerator / denominator`."""

    bits: int
    numerator: Term
    denominator: int
    # At least the absolute value of the numerator.
    size: Term
    error: Fraction = Fraction(0)
    # Whether it equals the fraction whenever that is a whole number, as `year / 100` does.
    is_exact_if_whole: bool = True
    cases: Cases | None = None

    def shape(self) -> object:
        return Real, self.bits

    def merged(self, condition: Term, other: "Real") -> "Real":
        one, other = _with_common_denominator(self, other)
        cases = None
        if (yes := one.constant) is not None and (no := other.constant) is not None:
            cases = Cases(condition, {1: yes, 0: no})
        return Real(
            self.bits,
            choose(condition, one.numerator, other.numerator),
            one.denominator,
            choose(condition, one.size, other.size),
            max(one.error, other.error),
            one.is_exact_if_whole and other.is_exact_if_whole,
            cases,
        )

    @property
    def constant(self) -> float | None:
        """Its value, if that does not depend on the inputs."""
        cases = _cases(self) if isinstance(self.numerator, int) else None
        return next(iter(cases.values.values())) if cases and len(cases.values) == 1 else None


def constant(machine: SymbolicMachine, value: float, bits: int) -> Real:
    if not math.isfinite(value):
        machine.stop("a float that is not finite", fault=False)
    exact = ideal = Fraction(value)
    if exact.denominator > _MAX_PLAIN_DENOMINATOR:
        simple = (exact.limit_denominator(10**digits) for digits in range(1, 12))
        ideal = next((each for each in simple if abs(each / exact - 1) < 2 ** (2 - bits)), exact)
    error = abs(exact / ideal - 1) if ideal else Fraction(0)
    numerator, denominator = ideal.as_integer_ratio()
    is_exact_if_whole, cases = not error or denominator > 1, Cases(0, {0: value})
    return Real(bits, numerator, denominator, abs(numerator), error, is_exact_if_whole, cases)


def exactly(machine: SymbolicMachine, numerator: Term, bits: int, denominator: int = 1) -> Real:
    """The float that equals a fraction, whose denominator is a power of two."""
    machine.require(terms.within(numerator, -(2**bits), 2**bits), _TOO_LARGE, fault=False)
    return Real(bits, numerator, denominator, arithmetic.absolute(numerator))


def converted(machine: SymbolicMachine, value: Real, bits: int) -> Real:
    """The nearest float of another precision."""
    if bits >= value.bits:
        return replace(value, bits=bits)
    return _rounded(machine, replace(value, bits=bits, cases=_mapped(value, float)))


def negative(value: Real) -> Real:
    return replace(value, numerator=-value.numerator, cases=_mapped(value, operator.neg))


def absolute(value: Real) -> Real:
    numerator = arithmetic.absolute(value.numerator)
    return replace(value, numerator=numerator, cases=_mapped(value, abs))


def operate(machine: SymbolicMachine, symbol: str, left: Real, right: Real) -> Real:
    """`+`, `-`, `*` or `/`, on floats of one precision. A divisor must be a constant, not zero."""
    if symbol in "+-":
        result = _sum(left, right if symbol == "+" else negative(right))
    else:
        result = _product(left, right) if symbol == "*" else _quotient(machine, left, right)
    return _rounded(machine, replace(result, cases=_combined(left, right, _OPERATIONS[symbol])))


def floor_of_quotient(machine: SymbolicMachine, left: Real, right: Real) -> Term:
    """The floor of the true quotient, which is not rounded first."""
    quotient = _quotient(machine, left, right)
    cases = _combined(left, right, lambda one, other: Fraction(one) // Fraction(other))
    if cases and quotient.error:
        return _by_cases(cases, int)
    return _floor(machine, quotient)


def remainder_towards_zero(machine: SymbolicMachine, left: Real, right: Real) -> Real:
    """`fmod`, which never rounds."""
    if left.error or right.error or not right.constant:
        machine.refuse("fmod of an inexact float, or by one that is not a constant,")
    left, right = _with_common_denominator(left, absolute(right))
    size = arithmetic.floor_divide(arithmetic.absolute(left.numerator), right.numerator)[1]
    rest = choose(less(left.numerator, 0), -size, size)
    return exactly(machine, rest, left.bits, left.denominator)


def compare(machine: SymbolicMachine, symbol: str, left: Real, right: Real) -> Term:
    test, difference = arithmetic.COMPARISONS[symbol], _sum(left, negative(right))
    cases = _combined(left, right, lambda one, other: (one > other) - (one < other))
    if cases and difference.error:
        return _by_cases(cases, lambda sign: test(int(sign), 0))
    _require_settled(machine, difference, terms.truth(difference.numerator))
    return test(difference.numerator, 0)


def to_integer(machine: SymbolicMachine, value: Real, way: str) -> Term:
    """`way` is `floor`, `ceil`, `trunc`, or for the nearest with halves to `even` or `away`."""
    if value.error and value.cases:
        return _by_cases(value.cases, lambda each: to_integer(machine, _fraction(each), way))
    if way == "floor":
        return _floor(machine, value)
    if way == "ceil":
        return -_floor(machine, negative(value))
    is_negative = less(value.numerator, 0)
    if way == "trunc":
        rest = terms.divide(value.numerator, value.denominator)[1]
        return _floor(machine, value) + terms.all_of(is_negative, terms.truth(rest))
    raised = _sum(value, Real(value.bits, 1, 2, 1))
    above = _floor(machine, raised)
    is_half = equal(terms.divide(raised.numerator, raised.denominator)[1], 0)
    return above - terms.all_of(
        is_half, terms.divide(above, 2)[1] if way == "even" else is_negative
    )


def numerator_over(machine: SymbolicMachine, value: Real, denominator: int) -> Term:
    """The integer `n` for which a float is exactly `n / denominator`."""
    if value.constant is not None:
        value = _fraction(value.constant)
    whole, rest = terms.divide(value.numerator * denominator, value.denominator)
    is_exact = not value.error or (value.is_exact_if_whole and denominator == 1)
    machine.require(equal(rest, 0) if is_exact else 0, "a result with a fraction", fault=False)
    return whole


def _fraction(value: float) -> Real:
    """A constant as the very fraction that it is, however large the denominator."""
    numerator, denominator = value.as_integer_ratio()
    return Real(DOUBLE, numerator, denominator, abs(numerator))


def _floor(machine: SymbolicMachine, value: Real) -> Term:
    whole, rest = terms.divide(value.numerator, value.denominator)
    _require_settled(machine, value, terms.truth(rest))
    return whole


def _require_settled(machine: SymbolicMachine, value: Real, is_off_the_edge: Term) -> None:
    """Require a float to be on the same side of an edge, a whole number, as its fraction is.

    A fraction that is not on the edge is at least `1 / denominator` from it.
    """
    if value.error:
        _require_small(machine, value)
        if not value.is_exact_if_whole:
            is_safe = terms.any_of(is_off_the_edge, equal(value.size, 0))
            machine.require(is_safe, _INEXACT, fault=False)


def _require_small(machine: SymbolicMachine, value: Real) -> None:
    """Require a float to be nearer than `1 / denominator` to its fraction."""
    most = min(2**value.bits, math.ceil(1 / value.error) - 1)
    machine.require(at_most(value.size, most), _TOO_LARGE, fault=False)


def _rounded(machine: SymbolicMachine, value: Real) -> Real:
    """The result of an operation, once it is rounded to its precision."""
    cases = value.cases
    if cases and value.bits == SINGLE:
        cases = Cases(cases.selector, {key: _single(each) for key, each in cases.values.items()})
    if cases and isinstance(cases.selector, int):
        return constant(machine, cases.values[cases.selector], value.bits)
    if value.denominator > _MAX_DENOMINATOR:
        machine.stop(_INEXACT, fault=False)
    if not value.error and value.denominator.bit_count() == 1:
        return exactly(machine, value.numerator, value.bits, value.denominator)
    value = replace(value, error=value.error + (1 + value.error) / 2**value.bits, cases=cases)
    is_small = at_most(value.size, 2**value.bits) == 1
    if cases and is_small and all(map(math.isfinite, cases.values.values())):
        return value
    _require_small(machine, value)
    return replace(value, cases=None)


def _single(value: float) -> float:
    """Rounding first to 64 bits and then to 32 is the same as rounding once, for + - * and /."""
    try:
        return float(struct.unpack("f", struct.pack("f", value))[0])
    except OverflowError:
        return math.inf


def _with_common_denominator(*values: Real) -> list[Real]:
    common = math.lcm(*(value.denominator for value in values))
    return [
        replace(value, numerator=value.numerator * n, denominator=common, size=value.size * n)
        for value in values
        for n in [common // value.denominator]
    ]


def _is_exact_integer(value: Real) -> bool:
    return not value.error and terms.divide(value.numerator, value.denominator)[1] == 0


def _sum(left: Real, right: Real) -> Real:
    is_exact_if_whole = not (left.error or right.error) or any(
        _is_exact_integer(one) and other.is_exact_if_whole
        for one, other in ((left, right), (right, left))
    )
    left, right = _with_common_denominator(left, right)
    numerator, size = left.numerator + right.numerator, left.size + right.size
    error = max(left.error, right.error)
    return Real(left.bits, numerator, left.denominator, size, error, is_exact_if_whole)


def _product(left: Real, right: Real) -> Real:
    numerator = arithmetic.multiply(left.numerator, right.numerator)
    size = arithmetic.multiply(left.size, right.size)
    error = left.error + right.error + left.error * right.error
    return Real(left.bits, numerator, left.denominator * right.denominator, size, error, not error)


def _quotient(machine: SymbolicMachine, left: Real, right: Real) -> Real:
    divisor = right.constant
    if not divisor:
        machine.refuse("a division by a float that is not a constant")
    right = constant(machine, divisor, right.bits)
    assert isinstance(right.numerator, int)
    factor = Fraction(right.denominator, right.numerator * left.denominator)
    numerator, size = left.numerator * factor.numerator, left.size * abs(factor.numerator)
    error = (left.error + right.error) / (1 - right.error)
    is_exact_if_whole = not error or (left.is_exact_if_whole and _is_exact_integer(right))
    return Real(left.bits, numerator, factor.denominator, size, error, is_exact_if_whole)


def _cases(value: Real) -> Cases | None:
    if value.cases or value.error:
        return value.cases
    numerators = arithmetic.possible_values(value.numerator)
    if not numerators or max(map(abs, numerators)) > 2**DOUBLE:
        return None
    return Cases(value.numerator, {each: each / value.denominator for each in numerators})


def _mapped(value: Real, function: Callable[[float], float]) -> Cases | None:
    cases = _cases(value)
    return cases and Cases(cases.selector, {key: function(x) for key, x in cases.values.items()})


def _combined(left: Real, right: Real, function: Callable[[float, float], float]) -> Cases | None:
    if (other := right.constant) is not None:
        return _mapped(left, lambda each: function(each, other))
    if (one := left.constant) is not None:
        return _mapped(right, lambda each: function(one, each))
    return None


def _by_cases(cases: Cases, function: Callable[[float], Term]) -> Term:
    results = {key: function(value) for key, value in cases.values.items()}
    return arithmetic.by_cases(cases.selector, results)
