"""Python's arithmetic, and the built-in functions that a model may call."""

import ast
import bisect
import operator
from collections.abc import Callable
from functools import reduce

from dayproof.compiler.python_to_terms import objects
from dayproof.compiler.python_to_terms.objects import items, number
from dayproof.compiler.symbolic import arithmetic, terms
from dayproof.compiler.symbolic.machine import Machine
from dayproof.compiler.symbolic.terms import Term, choose, less, within
from dayproof.compiler.symbolic.values import Block, Value

# Two unknown operands are combined bit by bit, and an unknown shift count case by case.
WORD_BITS = 128
# The largest exponent or number of repeats.
MAX_COUNT = 512

_BITWISE = {ast.BitAnd: "&", ast.BitOr: "|", ast.BitXor: "^"}


def binary(machine: Machine, kind: ast.operator, left: Value, right: Value) -> Value:
    if objects.is_sequence(left):
        return _extend(machine, kind, left, right)
    if isinstance(kind, ast.Div):
        machine.refuse("a float, from /,")
    a, b = number(machine, left), number(machine, right)
    match kind:
        case ast.Add():
            return a + b
        case ast.Sub():
            return a - b
        case ast.Mult():
            return arithmetic.multiply(a, b)
        case ast.FloorDiv() | ast.Mod():
            return _divmod(machine, a, b)[isinstance(kind, ast.Mod)]
        case ast.LShift() | ast.RShift():
            machine.require(terms.at_most(0, b), "a negative shift count")
            machine.require(terms.at_most(b, WORD_BITS), "a huge shift count", fault=False)
            return arithmetic.shift(a, b, WORD_BITS, left=isinstance(kind, ast.LShift))
        case ast.BitAnd() | ast.BitOr() | ast.BitXor():
            fits = (within(term, -(2**WORD_BITS), 2**WORD_BITS - 1) for term in (a, b))
            machine.require(terms.any_of(*fits), "the bits of two huge numbers", fault=False)
            return arithmetic.bitwise(_BITWISE[type(kind)], a, b, WORD_BITS)
        case ast.Pow() if isinstance(b, int) and 0 <= b <= MAX_COUNT:
            return reduce(arithmetic.multiply, [a] * b) if b else 1
    machine.refuse("a power that is not a small constant" if type(kind) is ast.Pow else "@")


def _extend(machine: Machine, kind: ast.operator, left: Value, right: Value) -> Value:
    values = items(machine, left)
    if isinstance(kind, ast.Add) and objects.is_list(left) == objects.is_list(right):
        values += items(machine, right)
    elif isinstance(kind, ast.Mult) and type(right) is int and right * len(values) <= MAX_COUNT:
        values *= right
    else:
        machine.refuse(f"arithmetic on {objects.describe(left)}")
    return objects.new_list(machine, values) if objects.is_list(left) else values


def _divmod(machine: Machine, left: Value, right: Value) -> tuple[Term, Term]:
    dividend, divisor = number(machine, left), number(machine, right)
    machine.require(terms.truth(divisor), "a ZeroDivisionError")
    return arithmetic.floor_divide(dividend, divisor)


def collect(machine: Machine, produce: Callable[[Callable[[Value], None]], None]) -> Value:
    """The tuple of the values that `produce` hands to its argument."""
    cell = Block(), 0
    machine.store[cell] = ()

    def keep(value: Value) -> None:
        machine.store[cell] = machine.each(machine.store[cell], lambda kept: (*kept, value))

    produce(keep)
    cell[0].alive = False
    return machine.store[cell]


def _tuple(machine: Machine, iterable: Value) -> Value:
    if objects.is_sequence(iterable):
        return items(machine, iterable)
    return collect(machine, lambda keep: objects.iterate(machine, iterable, keep))


def _of_items(action: Callable[..., Value]) -> Callable[..., Value]:
    """Make a function of a tuple into one of any iterable."""
    return lambda machine, iterable, *rest: machine.each(
        _tuple(machine, iterable), lambda values: action(machine, values, *rest)
    )


def _sum(machine: Machine, values: tuple[Value, ...], start: Value = 0) -> Term:
    return sum((number(machine, value) for value in values), number(machine, start))


def _extreme(sign: int) -> Callable[..., Value]:
    def best(machine: Machine, values: tuple[Value, ...]) -> Term:
        machine.require(int(len(values) > 0), "a ValueError")
        numbers = [number(machine, value) for value in values]
        return reduce(lambda a, b: choose(less(a * sign, b * sign), b, a), numbers)

    return lambda machine, *given: _of_items(best)(machine, given if given[1:] else given[0])


def _range(machine: Machine, *given: Value) -> objects.Range:
    numbers = [number(machine, value) for value in given]
    start, stop, step = (*([0] if len(numbers) == 1 else []), *numbers, 1)[:3]
    if not isinstance(step, int) or step == 0:
        machine.refuse("a range whose step is zero or not a constant")
    return objects.Range(start, stop, step)


def _isinstance(machine: Machine, value: Value, kind: Value) -> int:
    number(machine, value)
    if kind is not int:
        machine.refuse("isinstance with a class other than int")
    return 1


def _bisect(before: Callable[[Term, Term], Term]) -> Callable[..., Value]:
    def count(machine: Machine, table: Value, value: Value) -> Term:
        values = items(machine, table)
        if any(type(item) is not int for item in values) or list(values) != sorted(values):
            machine.refuse("bisect on a table that is not sorted constants")
        return sum(before(item, number(machine, value)) for item in values)

    return count


# By the identity of the real function: its model, and its least and most arguments.
BUILTINS: dict[int, tuple[Callable[..., Value], int, int]] = {
    id(abs): (lambda machine, value: arithmetic.absolute(number(machine, value)), 1, 1),
    id(bool): (objects.truth, 1, 1),
    id(divmod): (_divmod, 2, 2),
    id(int): (number, 1, 1),
    id(isinstance): (_isinstance, 2, 2),
    id(len): (lambda machine, value: len(items(machine, value)), 1, 1),
    id(list): (_of_items(objects.new_list), 1, 1),
    id(max): (_extreme(1), 1, MAX_COUNT),
    id(min): (_extreme(-1), 1, MAX_COUNT),
    id(range): (_range, 1, 3),
    id(sum): (_of_items(_sum), 1, 2),
    id(tuple): (_tuple, 1, 1),
    id(bisect.bisect_left): (_bisect(less), 2, 2),
    id(bisect.bisect_right): (_bisect(terms.at_most), 2, 2),
    id(operator.index): (number, 1, 1),
}
