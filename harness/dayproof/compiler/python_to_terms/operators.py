"""Python's operators, on numbers, sequences and strings."""

import ast
from collections.abc import Callable, Sequence
from functools import reduce
from math import gcd

from dayproof.compiler.python_to_terms import objects, standins
from dayproof.compiler.python_to_terms.objects import Message, items, number, real
from dayproof.compiler.symbolic import arithmetic, floats, terms
from dayproof.compiler.symbolic.floats import DOUBLE, Real
from dayproof.compiler.symbolic.machine import SymbolicMachine
from dayproof.compiler.symbolic.terms import Term, within
from dayproof.compiler.symbolic.values import Value, is_number, merge, options

# The widest operand of a bit operation, and the longest shift. There must be a limit, since two
# unknown operands are combined bit by bit, and an unknown shift count is split into cases.
WORD_BITS = 128
# The largest exponent, length of `[0] * n`, or number of arguments to `min` or `max`.
MAX_COUNT = 512

_BITWISE = {ast.BitAnd: "&", ast.BitOr: "|", ast.BitXor: "^"}
_FLOAT_SYMBOLS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/"}
_PRINTABLE = (str, Message, Real, *standins.REAL_CLASS)


def binary(machine: SymbolicMachine, operation: ast.operator, left: Value, right: Value) -> Value:
    if objects.is_sequence(left):
        return objects.allocated(machine, _concatenate_or_repeat(machine, operation, left, right))
    if objects.is_sequence(right) and is_number(left) and isinstance(operation, ast.Mult):
        return binary(machine, operation, right, left)
    if type(left) is str and isinstance(operation, ast.Mod):
        parts = right if type(right) is tuple else (right,)
        return formatted(machine, lambda *samples: left % samples, parts)
    if {type(left), type(right)} <= {str, Message} and isinstance(operation, ast.Add):
        return Message()
    if Real in (type(left), type(right)):
        return _float_operation(machine, operation, real(machine, left), real(machine, right))
    a, b = number(machine, left), number(machine, right)
    match operation:
        case ast.Add():
            return a + b
        case ast.Sub():
            return a - b
        case ast.Mult():
            return arithmetic.multiply(a, b)
        case ast.Div():
            return _true_quotient(machine, a, b)
        case ast.FloorDiv() | ast.Mod():
            quotient, remainder = divide(machine, a, b)
            return remainder if isinstance(operation, ast.Mod) else quotient
        case ast.LShift() | ast.RShift():
            machine.throw_unless(terms.at_most(0, b), ValueError)
            machine.require(terms.at_most(b, WORD_BITS), "a huge shift count", fault=False)
            return arithmetic.shift(a, b, WORD_BITS, left=isinstance(operation, ast.LShift))
        case ast.BitAnd() | ast.BitOr() | ast.BitXor():
            fits = (within(term, -(2**WORD_BITS), 2**WORD_BITS - 1) for term in (a, b))
            machine.require(terms.any_of(*fits), "the bits of two huge numbers", fault=False)
            return arithmetic.bitwise(_BITWISE[type(operation)], a, b, WORD_BITS)
        case ast.Pow() if isinstance(b, int) and 0 <= b <= MAX_COUNT:
            return reduce(arithmetic.multiply, [a] * b) if b else 1
    machine.refuse("a power that is not a small constant" if type(operation) is ast.Pow else "@")


def _concatenate_or_repeat(
    machine: SymbolicMachine, operation: ast.operator, left: Value, right: Value
) -> Value:
    """The contents of `left + right` or `left * right`, where `left` is a tuple or list."""
    values, kind = items(machine, left), objects.ConstantList if objects.is_list(left) else tuple
    if isinstance(operation, ast.Add) and objects.is_list(left) == objects.is_list(right):
        return kind(values + items(machine, right))
    counts = arithmetic.possible_values(right + 0) if is_number(right) else []
    is_small = counts and max(map(abs, counts)) * max(1, len(values)) <= MAX_COUNT
    if not (isinstance(operation, ast.Mult) and is_small):
        machine.refuse(f"arithmetic on {objects.describe(left)}")
    repeated: Value = kind(values * counts[0])
    for count in counts[1:]:
        repeated = merge(terms.equal(right, count), kind(values * count), repeated)
    return repeated


def divide(machine: SymbolicMachine, left: Value, right: Value) -> tuple[Value, Value]:
    """`divmod`."""
    if Real in (type(left), type(right)):
        return _float_divmod(machine, real(machine, left), real(machine, right))
    dividend, divisor = number(machine, left), number(machine, right)
    machine.throw_unless(terms.truth(divisor), ZeroDivisionError)
    return arithmetic.floor_divide(dividend, divisor)


def _float_operation(machine: SymbolicMachine, operation: ast.operator, a: Real, b: Real) -> Value:
    if isinstance(operation, ast.FloorDiv | ast.Mod):
        return _float_divmod(machine, a, b)[isinstance(operation, ast.Mod)]
    if type(operation) not in _FLOAT_SYMBOLS:
        machine.refuse("a power of a float, or its bits,")
    if isinstance(operation, ast.Div) and b.constant == 0:
        machine.throw(ZeroDivisionError)
    return floats.operate(machine, _FLOAT_SYMBOLS[type(operation)], a, b)


def _float_divmod(machine: SymbolicMachine, left: Real, right: Real) -> tuple[Real, Real]:
    if right.constant == 0:
        machine.throw(ZeroDivisionError)
    if right.error or right.constant is None:
        machine.refuse("a remainder by a float that is not an exact constant")
    whole = floats.floor_of_quotient(machine, left, right)
    # CPython works the quotient out in floats, which is sure to be right while it is this small.
    quotient = floats.converted(machine, floats.exactly(machine, whole, DOUBLE - 3), DOUBLE)
    multiple = floats.exactly(
        machine, arithmetic.multiply(whole, right.numerator), DOUBLE, right.denominator
    )
    return quotient, floats.operate(machine, "-", left, multiple)


def _true_quotient(machine: SymbolicMachine, left: Term, right: Term) -> Value:
    """Integers are divided before they are rounded, so a common factor may be taken out first."""
    if isinstance(right, int) and right:
        common = gcd(right, terms.common_factor(left))
        left, right = terms.divide(left, common)[0], right // common
    return _float_operation(machine, ast.Div(), real(machine, left), real(machine, right))


def compare_numbers(machine: SymbolicMachine, symbol: str, left: Value, right: Value) -> Term:
    if Real in (type(left), type(right)):
        return floats.compare(machine, symbol, real(machine, left), real(machine, right))
    return arithmetic.COMPARISONS[symbol](number(machine, left), number(machine, right))


def require_printable(machine: SymbolicMachine, value: Value) -> None:
    """Refuse a value unless turning it into a string can neither fail nor run the user's code."""
    for _, option in options(objects.contents(machine, value)):
        if objects.is_sequence(option):
            for item in items(machine, option):
                require_printable(machine, item)
        elif (
            type(option) is objects.Caught and option.alive and option.kind.__module__ == "builtins"
        ):
            continue
        elif not (is_number(option) or option is None or type(option) in _PRINTABLE):
            machine.refuse(f"{objects.describe(option)} in a string")


def formatted(
    machine: SymbolicMachine, form: Callable[..., str], values: Sequence[Value]
) -> Message:
    """A string made from values. `form` makes it from real ones, which shows that they fit it."""
    samples = []
    for value in values:
        require_printable(machine, value)
        if not (is_number(value) or type(value) is str):
            machine.refuse(f"{objects.describe(value)} with a format")
        # This is no character's code, so a format that takes it takes any integer.
        samples.append(value if type(value) is str else -(10**400))
    try:
        form(*samples)
    except (ArithmeticError, LookupError, TypeError, ValueError, AttributeError):
        machine.refuse("a string whose format may not fit")
    return Message()
