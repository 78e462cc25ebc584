"""Python's arithmetic, and the built-in functions that a model may call."""

import ast
import bisect
import operator
from collections.abc import Callable
from functools import reduce

from dayproof.compiler.python_to_terms import objects
from dayproof.compiler.python_to_terms.objects import items, number
from dayproof.compiler.symbolic import arithmetic, terms
from dayproof.compiler.symbolic.machine import SymbolicMachine
from dayproof.compiler.symbolic.terms import Term, choose, less, within
from dayproof.compiler.symbolic.values import Allocation, Value

# The widest operand of a bit operation, and the longest shift. There must be a limit, since two
# unknown operands are combined bit by bit, and an unknown shift count is split into cases.
WORD_BITS = 128
# The largest exponent, length of `[0] * n`, or number of arguments to `min` or `max`.
MAX_COUNT = 512

_BITWISE = {ast.BitAnd: "&", ast.BitOr: "|", ast.BitXor: "^"}


def binary(machine: SymbolicMachine, operation: ast.operator, left: Value, right: Value) -> Value:
    if objects.is_sequence(left):
        return _concatenate_or_repeat(machine, operation, left, right)
    if isinstance(operation, ast.Div):
        machine.refuse("a float, from /,")
    a, b = number(machine, left), number(machine, right)
    match operation:
        case ast.Add():
            return a + b
        case ast.Sub():
            return a - b
        case ast.Mult():
            return arithmetic.multiply(a, b)
        case ast.FloorDiv() | ast.Mod():
            quotient, remainder = _divmod(machine, a, b)
            return remainder if isinstance(operation, ast.Mod) else quotient
        case ast.LShift() | ast.RShift():
            machine.require(terms.at_most(0, b), "a negative shift count")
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
    """`left + right` or `left * right`, where `left` is a tuple or list."""
    values = items(machine, left)
    if isinstance(operation, ast.Add) and objects.is_list(left) == objects.is_list(right):
        values += items(machine, right)
    elif (
        isinstance(operation, ast.Mult) and type(right) is int and right * len(values) <= MAX_COUNT
    ):
        values *= right
    else:
        machine.refuse(f"arithmetic on {objects.describe(left)}")
    return objects.new_list(machine, values) if objects.is_list(left) else values


def _divmod(machine: SymbolicMachine, left: Value, right: Value) -> tuple[Term, Term]:
    dividend, divisor = number(machine, left), number(machine, right)
    machine.require(terms.truth(divisor), "a ZeroDivisionError")
    return arithmetic.floor_divide(dividend, divisor)


def collect(machine: SymbolicMachine, produce: Callable[[Callable[[Value], None]], None]) -> Value:
    """Call `produce(keep)`, and give the tuple of all the values that it passed to `keep`."""
    # Paths may keep different values, so the tuple lives in the store, where paths are merged.
    memory = Allocation()
    cell = memory, 0
    machine.store[cell] = ()

    def keep(value: Value) -> None:
        machine.store[cell] = machine.for_each_shape(
            machine.store[cell], lambda kept: (*kept, value)
        )

    produce(keep)
    memory.alive = False
    return machine.store[cell]


def _tuple(machine: SymbolicMachine, iterable: Value) -> Value:
    if objects.is_sequence(iterable):
        return items(machine, iterable)
    return collect(machine, lambda keep: objects.iterate(machine, iterable, keep))


def _on_any_iterable(action: Callable[..., Value]) -> Callable[..., Value]:
    """Turn a model that takes a tuple into one that takes any iterable."""
    return lambda machine, iterable, *rest: machine.for_each_shape(
        _tuple(machine, iterable), lambda values: action(machine, values, *rest)
    )


def _sum(machine: SymbolicMachine, values: tuple[Value, ...], start: Value = 0) -> Term:
    return sum((number(machine, value) for value in values), number(machine, start))


def _min_or_max(keep: Callable[[Term, Term], Term]) -> Callable[..., Value]:
    """The model of `min` or `max`, given which of two terms to keep."""

    def best(machine: SymbolicMachine, values: tuple[Value, ...]) -> Term:
        machine.require(int(len(values) > 0), "a ValueError")
        return reduce(keep, [number(machine, value) for value in values])

    def call(machine: SymbolicMachine, *positional: Value) -> Value:
        iterable = positional if len(positional) > 1 else positional[0]
        return _on_any_iterable(best)(machine, iterable)

    return call


def _range(machine: SymbolicMachine, *positional: Value) -> objects.Range:
    numbers = [number(machine, value) for value in positional]
    start, stop = numbers[:2] if len(numbers) > 1 else (0, numbers[0])
    step = numbers[2] if len(numbers) > 2 else 1
    if not isinstance(step, int) or step == 0:
        machine.refuse("a range whose step is zero or not a constant")
    return objects.Range(start, stop, step)


def _isinstance(machine: SymbolicMachine, value: Value, kind: Value) -> int:
    number(machine, value)
    if kind is not int:
        machine.refuse("isinstance with a class other than int")
    return 1


def _bisect(before: Callable[[Term, Term], Term]) -> Callable[..., Value]:
    """The model of a bisection: how many items of the table come `before` the value."""

    def count(machine: SymbolicMachine, table: Value, value: Value) -> Term:
        values = items(machine, table)
        if any(type(item) is not int for item in values) or list(values) != sorted(values):
            machine.refuse("bisect on a table that is not sorted constants")
        return sum(before(item, number(machine, value)) for item in values)

    return count


# For the `id` of each real function: its model, and the fewest and most arguments that it takes.
BUILTINS: dict[int, tuple[Callable[..., Value], int, int]] = {
    id(abs): (lambda machine, value: arithmetic.absolute(number(machine, value)), 1, 1),
    id(bool): (objects.truth, 1, 1),
    id(divmod): (_divmod, 2, 2),
    id(int): (number, 1, 1),
    id(isinstance): (_isinstance, 2, 2),
    id(len): (lambda machine, value: len(items(machine, value)), 1, 1),
    id(list): (_on_any_iterable(objects.new_list), 1, 1),
    id(max): (_min_or_max(lambda a, b: choose(less(a, b), b, a)), 1, MAX_COUNT),
    id(min): (_min_or_max(lambda a, b: choose(less(b, a), b, a)), 1, MAX_COUNT),
    id(range): (_range, 1, 3),
    id(sum): (_on_any_iterable(_sum), 1, 2),
    id(tuple): (_tuple, 1, 1),
    id(bisect.bisect_left): (_bisect(less), 2, 2),
    id(bisect.bisect_right): (_bisect(terms.at_most), 2, 2),
    id(operator.index): (number, 1, 1),
}
