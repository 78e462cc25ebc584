"""Python's operators on 64-bit numbers. The code gives CPython's answer, or else gives up."""

import ast
from functools import reduce

from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.python_to_llvm.machine import BIT, FLOAT, INT, IR, Machine
from dayproof.compiler.python_to_llvm.values import (
    EXACT_FLOAT_LIMIT,
    Known,
    Number,
    Value,
    as_range,
    constant,
    integer,
    items,
    kind_and_length,
    number,
    truth,
)

_BITS = 64
_LEAST = -(2 ** (_BITS - 1))
_CHECKED = {ast.Add: "sadd", ast.Sub: "ssub", ast.Mult: "smul"}
_BITWISE = {ast.BitAnd: "and_", ast.BitOr: "or_", ast.BitXor: "xor"}
_FLOAT = {ast.Add: "fadd", ast.Sub: "fsub", ast.Mult: "fmul", ast.Div: "fdiv"}
_COMPARISONS = {
    ast.Eq: "==",
    ast.NotEq: "!=",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
}


def binary(machine: Machine, operator: type[ast.operator], left: Value, right: Value) -> Number:
    left, right = number(left), number(right)
    if operator in (ast.FloorDiv, ast.Mod):
        quotient, remainder = divide(machine, left, right)
        return remainder if operator is ast.Mod else quotient
    if operator is ast.Div or (operator in _FLOAT and (left.real or right.real)):
        a, b = to_float(machine, left), to_float(machine, right)
        # Division by zero gives an infinity or NaN, which gives up like any large float.
        return _checked_float(machine, getattr(machine.code, _FLOAT[operator])(a, b))
    a, b = integer(left), integer(right)
    if operator in _CHECKED:
        return Number(_checked_integer(machine, _CHECKED[operator], a, b))
    if operator in _BITWISE:
        return Number(getattr(machine.code, _BITWISE[operator])(a, b))
    if operator in (ast.LShift, ast.RShift):
        return _shift(machine, a, b, left=operator is ast.LShift)
    if operator is ast.Pow:
        return _power(machine, left, right)
    raise Unsupported("the @ operator")


def negative(machine: Machine, value: Number) -> Number:
    if value.constant_value is not None:
        return number(constant(machine, -value.constant_value))
    if value.real:
        return Number(machine.code.fneg(value.ir))
    return Number(_checked_integer(machine, "ssub", INT(0), value.ir))


def divide(machine: Machine, left: Number, right: Number) -> tuple[Number, Number]:
    """`divmod`."""
    machine.require(truth(machine, right))
    if left.real or right.real:
        return _divide_floats(machine, to_float(machine, left), to_float(machine, right))
    code, a, b = machine.code, left.ir, right.ir
    # A negative divisor is made positive by negating both operands. That would overflow if either
    # is the least integer.
    negate = code.icmp_signed("<", b, INT(0))
    has_least = code.or_(*(code.icmp_signed("==", part, INT(_LEAST)) for part in (a, b)))
    machine.require(code.not_(code.and_(negate, has_least)))
    dividend, divisor = (code.select(negate, code.neg(part), part) for part in (a, b))
    # With a positive divisor, a // b is ~(~a // b), which leaves no negative number to round.
    sign = code.ashr(dividend, INT(_BITS - 1))
    quotient = code.xor(code.udiv(code.xor(dividend, sign), divisor), sign)
    # The product may wrap, but the remainder is in range, so the difference wraps back.
    return Number(quotient), Number(code.sub(a, code.mul(quotient, b)))


def compare(machine: Machine, operator: type[ast.cmpop], left: Value, right: Value) -> IR:
    code = machine.code
    if operator in (ast.In, ast.NotIn):
        found = _contains(machine, right, left)
        return found if operator is ast.In else code.not_(found)
    if operator not in _COMPARISONS:
        raise Unsupported("the `is` operator")
    if not isinstance(left, Number):
        return _compare_sequences(machine, operator, left, right)
    right = number(right)
    if left.real or right.real:
        return code.fcmp_ordered(
            _COMPARISONS[operator], to_float(machine, left), to_float(machine, right)
        )
    return code.icmp_signed(_COMPARISONS[operator], left.ir, right.ir)


def to_float(machine: Machine, value: Number) -> IR:
    return (
        value.ir if value.real else _checked_float(machine, machine.code.sitofp(value.ir, FLOAT)).ir
    )


def to_integer(machine: Machine, value: Number, rounding: str) -> Number:
    """A number as an integer. `rounding` names an LLVM function, such as "floor" or "trunc"."""
    if not value.real:
        return value
    return Number(machine.code.fptosi(machine.intrinsic(rounding, value.ir), INT))


def is_within(machine: Machine, value: Value, start: IR, stop: IR) -> IR:
    """`value in range(start, stop)`."""
    code, whole = machine.code, integer(value)
    return code.and_(code.icmp_signed("<=", start, whole), code.icmp_signed("<", whole, stop))


def _contains(machine: Machine, container: Value, wanted: Value) -> IR:
    if (span := as_range(container)) and span.step == 1:
        return is_within(machine, wanted, INT(span.start), INT(span.stop))
    if isinstance(container, Known) and type(container.value) in (set, frozenset):
        # For numbers, a set holds the same as a tuple does.
        wanted, container = number(wanted), constant(machine, tuple(container.value))
    hits = [compare(machine, ast.Eq, wanted, part) for part in items(machine, container)]
    return reduce(machine.code.or_, hits, BIT(0))


def _checked_integer(machine: Machine, operation: str, a: IR, b: IR) -> IR:
    """An integer operation, such as "sadd", that gives up if it overflows."""
    code = machine.code
    pair = getattr(code, f"{operation}_with_overflow")(a, b)
    machine.require(code.not_(code.extract_value(pair, 1)))
    return code.extract_value(pair, 0)


def _checked_float(machine: Machine, value: IR) -> Number:
    """A float, with a check that gives up unless its magnitude is below `EXACT_FLOAT_LIMIT`."""
    machine.require(
        machine.code.fcmp_ordered("<", machine.intrinsic("fabs", value), FLOAT(EXACT_FLOAT_LIMIT))
    )
    return Number(value)


def _shift(machine: Machine, a: IR, b: IR, left: bool) -> Number:
    code = machine.code
    machine.require(code.icmp_unsigned("<", b, INT(_BITS)))
    if not left:
        return Number(code.ashr(a, b))
    shifted = code.shl(a, b)
    machine.require(code.icmp_signed("==", code.ashr(shifted, b), a))
    return Number(shifted)


def _power(machine: Machine, base: Number, exponent: Number) -> Number:
    if exponent.constant_value is None or not 0 <= exponent.constant_value <= _BITS:
        raise Unsupported("a power whose exponent is not a small whole constant")
    if base.constant_value is not None:
        return number(constant(machine, base.constant_value**exponent.constant_value))
    product = INT(1)
    for _ in range(exponent.constant_value):
        product = _checked_integer(machine, "smul", product, base.ir)
    return Number(product)


def _divide_floats(machine: Machine, a: IR, b: IR) -> tuple[Number, Number]:
    """`divmod` of floats. It takes the same steps as CPython, so that it rounds in the same way."""
    code, zero = machine.code, FLOAT(0)
    remainder = code.frem(a, b)
    quotient = code.fdiv(code.fsub(a, remainder), b)
    inexact = code.fcmp_ordered("!=", remainder, zero)
    signs_differ = code.xor(
        code.fcmp_ordered("<", b, zero), code.fcmp_ordered("<", remainder, zero)
    )
    adjust = code.and_(inexact, signs_differ)
    remainder = code.select(adjust, code.fadd(remainder, b), remainder)
    quotient = code.select(adjust, code.fsub(quotient, FLOAT(1)), quotient)
    whole = machine.intrinsic("floor", quotient)
    nearer_next = code.fcmp_ordered(">", code.fsub(quotient, whole), FLOAT(0.5))
    whole = code.select(nearer_next, code.fadd(whole, FLOAT(1)), whole)
    # The sign of a zero may differ from CPython's, but nothing in the subset can observe it.
    return _checked_float(machine, whole), _checked_float(machine, remainder)


def _compare_sequences(
    machine: Machine, operator: type[ast.cmpop], left: Value, right: Value
) -> IR:
    """The first items that differ decide, or else the lengths."""
    (kind, length), (other_kind, other_length) = kind_and_length(left), kind_and_length(right)
    if kind is not other_kind or kind is range:
        raise Unsupported(f"a comparison of a {kind.__name__} with a {other_kind.__name__}")
    result = machine.code.icmp_signed(_COMPARISONS[operator], INT(length), INT(other_length))
    for a, b in reversed(list(zip(items(machine, left), items(machine, right), strict=False))):
        same = compare(machine, ast.Eq, a, b)
        result = machine.code.select(same, result, compare(machine, operator, a, b))
    return result
