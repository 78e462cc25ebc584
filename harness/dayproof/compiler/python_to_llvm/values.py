"""How Python values are represented while a function is compiled, and how variables hold them.

The *shape* of a value is what is known of it at compile time, such as "a tuple of two integers".
Compiled code has no types at run time, so each variable and expression must keep one shape.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from math import prod
from typing import Any, cast

from llvmlite import ir

from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.python_to_llvm.machine import BIT, FLOAT, INT, IR, Machine

# Below this magnitude a float holds every integer. No float is ever allowed to reach it, so none
# is infinite or NaN, and comparing one with an integer is exact.
EXACT_FLOAT_LIMIT = 2**53
# A constant tuple or list with more numbers than this is kept in memory, as a `Table`. No date has
# so many fields, so a date is always a `Group`.
MAX_FIELDS = 9
# Larger tables take longer to compile than they save.
MAX_TABLE = 20_000
# A flat table of integers whose length is in this range is not compiled, but pointed at.
_POINTED_AT = range(1000, 200_000)


@dataclass(frozen=True)
class Number:
    """A 64-bit integer or a float, as an LLVM value. A bool is the integer 0 or 1."""

    ir: IR

    @property
    def real(self) -> bool:
        """Whether it is a float."""
        return bool(self.ir.type == FLOAT)

    @property
    def constant_value(self) -> int | None:
        """Its value, if it is an integer constant."""
        return self.ir.constant if isinstance(self.ir, ir.Constant) and not self.real else None


@dataclass(frozen=True)
class Group:
    """A tuple or list of known length, such as `(year, month)`, with a value for each item.

    `kind` is `tuple` or `list`. The sequence itself does not exist at run time.
    """

    kind: type
    items: tuple["Value", ...]


@dataclass(frozen=True)
class Table:
    """A constant tuple or list in memory, such as the lengths of the months.

    It may be nested if all rows are equally long. Its numbers are all integers or all floats, and
    `ir` points to the first.
    """

    ir: IR
    # The type and the length of each level, outermost first.
    levels: tuple[tuple[type, int], ...]


@dataclass(frozen=True, eq=False)
class Known:
    """An object that is known at compile time, such as a function, a module or None.

    This covers everything but numbers, tuples and lists. It does not exist at run time.
    """

    value: Any


Value = Number | Group | Table | Known


def constant(machine: Machine, value: object) -> Value:
    """A real Python object as a value."""
    if type(value) is int or type(value) is bool:
        if not -(2**63) <= value < 2**63:
            raise Unsupported("a constant that needs more than 64 bits")
        return Number(INT(int(value)))
    if type(value) is float:
        if not abs(value) < EXACT_FLOAT_LIMIT:
            raise Unsupported(f"the float {value}")
        return Number(FLOAT(value))
    if type(value) is tuple or type(value) is list:
        if len(value) > MAX_TABLE:
            raise Unsupported("a very large table")
        return Group(type(value), tuple(constant(machine, item) for item in value))
    return Known(value)


def outside_constant(machine: Machine, value: object) -> Value:
    """An object from outside the function, such as a global, in its quickest form."""
    is_long = (type(value) is tuple or type(value) is list) and len(value) in _POINTED_AT
    if is_long and all(type(item) is int and abs(item) < 2**63 for item in cast(list[Any], value)):
        numbers = cast(list[int], value)
        return Table(machine.buffer(numbers), ((type(numbers), len(numbers)),))
    return as_table_if_possible(machine, constant(machine, value))


def as_table_if_possible(machine: Machine, value: Value) -> Value:
    """A value as a `Table`, if it is a constant that is large and regular enough to be one."""
    parts = list(llvm_values(value))
    if len(parts) <= MAX_FIELDS or not all(isinstance(part, ir.Constant) for part in parts):
        return value
    # Go down one level of nesting at a time, for as long as every item is a tuple or list.
    levels, level = [], [value]
    while all(isinstance(item, Group) for item in level):
        groups = cast(list[Group], level)
        if len({shape(group) for group in groups}) > 1 or not groups[0].items:
            return value
        levels.append((groups[0].kind, len(groups[0].items)))
        level = [item for group in groups for item in group.items]
    if not isinstance(level[0], Number) or len({shape(item) for item in level}) > 1:
        return value
    return Table(machine.table(parts), tuple(levels))


def number(value: Value) -> Number:
    """The value itself, which is refused unless it is a number."""
    if not isinstance(value, Number):
        raise Unsupported(f"{describe(value)} where a number is expected")
    return value


def integer(value: Value) -> IR:
    """The LLVM value of an integer. Anything else is refused."""
    if number(value).real:
        raise Unsupported("a float where an integer is expected")
    return number(value).ir


def kind_and_length(value: Value) -> tuple[type, int]:
    """Such as `(tuple, 3)`. Anything but a tuple, a list or a constant range is refused."""
    if isinstance(value, Group):
        return value.kind, len(value.items)
    if isinstance(value, Table):
        return value.levels[0]
    if known := as_range(value):
        return range, len(known)
    raise Unsupported(f"{describe(value)} where a tuple or a list is expected")


def as_range(value: Value) -> range | None:
    """The constant range that a value is, if its numbers are far from the ends of 64 bits."""
    known = value.value if isinstance(value, Known) else None
    if type(known) is range and max(map(abs, (known.start, known.stop, known.step))) < 2**61:
        return known
    return None


def describe(value: Value) -> str:
    if isinstance(value, Number):
        return "a float" if value.real else "an integer"
    kind = type(value.value) if isinstance(value, Known) else kind_and_length(value)[0]
    return f"a {kind.__name__}"


def items(machine: Machine, value: Value) -> list[Value]:
    return [item(machine, value, INT(position)) for position in range(kind_and_length(value)[1])]


def item(machine: Machine, sequence: Value, index: IR) -> Value:
    """`sequence[index]`."""
    code, constant_value = machine.code, Number(index).constant_value
    _, length = kind_and_length(sequence)
    if (
        isinstance(sequence, Group)
        and constant_value is not None
        and -length <= constant_value < length
    ):
        return sequence.items[constant_value]
    index = code.select(code.icmp_signed("<", index, INT(0)), code.add(index, INT(length)), index)
    machine.require(code.icmp_unsigned("<", index, INT(length)))
    if known := as_range(sequence):
        return Number(code.add(INT(known.start), code.mul(index, INT(known.step))))
    if isinstance(sequence, Table):
        inner = sequence.levels[1:]
        pointer = code.gep(sequence.ir, [code.mul(index, INT(prod(size for _, size in inner)))])
        return Table(pointer, inner) if inner else Number(code.load(pointer))
    if not length:
        raise Unsupported("an item of an empty sequence")
    chosen, *others = items(machine, sequence)
    for position, other in enumerate(others, 1):
        chosen = select(machine, code.icmp_signed("==", index, INT(position)), other, chosen)
    return chosen


def select(machine: Machine, condition: IR, then: Value, other: Value) -> Value:
    """`then if condition else other`, for two values of one shape that are already computed."""
    _require_same_shape(then, other)
    parts = zip(llvm_values(then), llvm_values(other), strict=True)
    return _with_llvm_values(then, (machine.code.select(condition, *pair) for pair in parts))


def shape(value: Value) -> object:
    """A key that is equal for two values if one variable can hold both."""
    match value:
        case Number():
            return value.real
        case Group():
            return value.kind, tuple(map(shape, value.items))
        case Table():
            return str(value.ir.type), value.levels
    return Known, id(value.value)


def llvm_values(value: Value) -> Iterator[IR]:
    """The LLVM values in a value, in order: three for `(a, (b, c))`, and none for a `Known`."""
    if isinstance(value, Group):
        for part in value.items:
            yield from llvm_values(part)
    elif not isinstance(value, Known):
        yield value.ir


class Variable:
    """Stack slots for a value. The first value stored sets the shape that all must have."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._first: Value | None = None
        self._slots: list[IR] = []

    @property
    def used(self) -> bool:
        return self._first is not None

    def fits(self, value: Value) -> bool:
        return self._first is None or shape(self._first) == shape(value)

    def store(self, value: Value) -> None:
        if self._first is None:
            self._first = value
            self._slots = [self._machine.local(part.type) for part in llvm_values(value)]
        _require_same_shape(self._first, value)
        for part, slot in zip(llvm_values(value), self._slots, strict=True):
            self._machine.code.store(part, slot)

    def load(self) -> Value:
        """The value last stored. The caller must see that every path to here has stored one."""
        if self._first is None:
            raise Unsupported("a variable that is read before the line that sets it")
        return _with_llvm_values(self._first, map(self._machine.code.load, self._slots))


def choose(
    machine: Machine, condition: IR, then: Callable[[], Value], other: Callable[[], Value]
) -> Value:
    """`then() if condition else other()`. At run time only the chosen one is computed."""
    result = Variable(machine)
    machine.if_else(condition, lambda: result.store(then()), lambda: result.store(other()))
    return result.load()


def truth(machine: Machine, value: Value) -> IR:
    """`bool(value)`, as one bit."""
    if not isinstance(value, Number):
        return BIT(kind_and_length(value)[1] > 0)
    if value.real:
        return machine.code.fcmp_ordered("!=", value.ir, FLOAT(0))
    return machine.code.icmp_signed("!=", value.ir, INT(0))


def from_truth(machine: Machine, bit: IR) -> Number:
    """One bit as the integer 0 or 1."""
    return Number(machine.code.zext(bit, INT))


def _require_same_shape(one: Value, other: Value) -> None:
    if shape(one) != shape(other):
        first, second = describe(one), describe(other)
        if first == second:
            second = "a different one"
        raise Unsupported(f"a value that is sometimes {first} and sometimes {second}")


def _with_llvm_values(value: Value, parts: Iterator[IR]) -> Value:
    """A value of the same shape as `value`, whose LLVM values are taken from `parts`."""
    if isinstance(value, Group):
        return Group(value.kind, tuple(_with_llvm_values(part, parts) for part in value.items))
    return value if isinstance(value, Known) else replace(value, ir=next(parts))
