"""C's arithmetic: conversions wrap, division truncates, and undefined behaviour is a fault."""

from dayproof.compiler.c_to_terms.types import BOOL, Integer
from dayproof.compiler.symbolic import arithmetic
from dayproof.compiler.symbolic.machine import SymbolicMachine
from dayproof.compiler.symbolic.terms import (
    Term,
    all_of,
    at_most,
    choose,
    equal,
    less,
    residue,
    truth,
    within,
)

_OVERFLOW = "a signed overflow"
# The largest divisor whose reciprocal is recognised. Leap rules need no more.
_MAX_DIVISOR = 400


def convert(machine: SymbolicMachine, value: Term, source: Integer, target: Integer) -> Term:
    if target.valid and target != source:
        machine.require(within(value, *target.valid), "a value outside its enum", fault=False)
    if target.low <= source.low and source.high <= target.high:
        return value
    return truth(value) if target.bits == BOOL.bits else wrap(value, target)


def wrap(value: Term, kind: Integer) -> Term:
    """A value brought into a type's range, modulo 2**bits: 256 as an `unsigned char` is 0."""
    if within(value, kind.low, kind.high) == 1:
        return value
    return residue(value - kind.low, 1 << kind.bits) + kind.low


def promoted(kind: Integer, plain_int: Integer) -> Integer:
    """The type in which C computes with an operand: `int`, if its own type is narrower."""
    return plain_int if kind.bits < plain_int.bits else kind


def common(left: Integer, right: Integer) -> Integer:
    """The type to which two promoted operands are converted: the wider, or else the unsigned."""
    return max(left, right, key=lambda kind: (kind.bits, not kind.signed))


def fit(machine: SymbolicMachine, exact: Term, kind: Integer) -> Term:
    """An exact result as a value of its type. It wraps if unsigned, and must fit if signed."""
    if not kind.signed:
        return wrap(exact, kind)
    machine.require(within(exact, kind.low, kind.high), _OVERFLOW)
    return exact


def operate(
    machine: SymbolicMachine, operator: str, left: Term, right: Term, kind: Integer, cpp: int
) -> Term:
    """An operation in a promoted type. `cpp` is the year of the C++ standard, or 0 for C."""
    match operator:
        case "+" | "-":
            return fit(machine, left + right if operator == "+" else left - right, kind)
        case "*" if not kind.signed:
            return wrap(_product_modulo(left, right, 1 << kind.bits), kind)
        case "*":
            return fit(machine, arithmetic.multiply(left, right), kind)
        case "/" | "%":
            quotient, remainder = divide(machine, left, right, kind)
            return quotient if operator == "/" else remainder
        case "&" | "|" | "^":
            return arithmetic.bitwise(operator, left, right, kind.bits)
        case "<<" | ">>":
            machine.require(within(right, 0, kind.bits - 1), "a shift count out of range")
            exact = arithmetic.shift(left, right, kind.bits - 1, left=operator == "<<")
            if operator == ">>":
                return exact
            if kind.signed and cpp < 2020:
                # C++11 lets a bit move into the sign, and C++20 defines every overflow as a wrap.
                most = 2 * kind.high + 1 if cpp >= 2011 else kind.high
                machine.require(at_most(0, left), "a left shift of a negative number")
                machine.require(at_most(exact, most), _OVERFLOW)
            return wrap(exact, kind)
    machine.refuse(f"the operator {operator}")


def _product_modulo(left: Term, right: Term, modulus: int) -> Term:
    """A term that equals `left * right`, but for a multiple of the modulus.

    Fast code tests `x % 100 == 0` by multiplying by 2**32 / 100, rounded up, which z3 cannot see
    through. Each whole 100 in `x` adds just 4 to that product, so it is written that way.
    """
    factor, other = (left, right) if isinstance(left, int) else (right, left)
    if isinstance(factor, int) and factor > 0:
        divisor = -(-modulus // factor)
        excess = factor * divisor - modulus
        if 0 < excess < divisor <= _MAX_DIVISOR:
            quotient, remainder = arithmetic.floor_divide(other, divisor)
            return quotient * excess + remainder * factor
    return arithmetic.multiply(left, right)


def divide(machine: SymbolicMachine, left: Term, right: Term, kind: Integer) -> tuple[Term, Term]:
    """The quotient, rounded towards zero, and the remainder."""
    machine.require(truth(right), "a division by zero")
    if kind.signed:
        machine.require(1 - all_of(equal(left, kind.low), equal(right, -1)), _OVERFLOW)
    negative = less(left, 0)
    if negative == 1:
        quotient, remainder = _divide_towards_zero(-left, right)
        return -quotient, -remainder
    return _divide_towards_zero(left, right)


def _divide_towards_zero(left: Term, right: Term) -> tuple[Term, Term]:
    quotient, remainder = arithmetic.floor_divide(left, right)
    # Rounding down gives one less than C does if the division is inexact and the signs differ.
    one_too_low = all_of(truth(remainder), 1 - equal(less(left, 0), less(right, 0)))
    return quotient + one_too_low, remainder - choose(one_too_low, right, 0)
