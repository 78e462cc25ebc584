"""What a Python value is while it is being compiled, and where variables keep it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from math import prod
from typing import Any

from llvmlite import ir

from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.python_to_llvm.machine import BIT, FLOAT, INT, IR, Machine

# Below this magnitude a float holds every integer. No float is ever allowed to reach it, so none
# is infinite or NaN, and comparing one with an integer is exact.
EXACT = 2**53
# A constant with more numbers than any date has fields is kept in memory, as a table.
MAX_FIELDS = 9
# Larger tables take longer to compile than they save.
MAX_TABLE = 20_000


@dataclass(frozen=True)
class Number:
    """An integer or a float. A bool is the integer 0 or 1."""

    ir: IR

    @property
    def real(self) -> bool:
        return bool(self.ir.type == FLOAT)

    @property
    def fixed(self) -> int | None:
        """Its value, if it is an integer constant."""
        return self.ir.constant if isinstance(self.ir, ir.Constant) and not self.real else None


@dataclass(frozen=True)
class Group:
    """A tuple or a list, item by item."""

    kind: type
    items: tuple["Value", ...]


@dataclass(frozen=True)
class Table:
    """A rectangular constant of numbers of one type. `ir` points to the first."""

    ir: IR
    # The type and the length of each level, outermost first.
    levels: tuple[tuple[type, int], ...]


@dataclass(frozen=True, eq=False)
class Known:
    """Any other object, such as a function, a module or None. It takes no room at run time."""

    value: Any


Value = Number | Group | Table | Known


def constant(machine: Machine, value: object) -> Value:
    if type(value) is int or type(value) is bool:
        if not -(2**63) <= value < 2**63:
            raise Unsupported("a constant that needs more than 64 bits")
        return Number(INT(int(value)))
    if type(value) is float:
        if not abs(value) < EXACT:
            raise Unsupported(f"the float {value}")
        return Number(FLOAT(value))
    if type(value) is tuple or type(value) is list:
        if len(value) > MAX_TABLE:
            raise Unsupported("a very large table")
        return Group(type(value), tuple(constant(machine, item) for item in value))
    return Known(value)


def packed(machine: Machine, value: Value) -> Value:
    """A large rectangular constant as a table; anything else as it is."""
    parts = list(leaves(value))
    if len(parts) <= MAX_FIELDS or not all(isinstance(part, ir.Constant) for part in parts):
        return value
    levels, level = [], [value]
    while len(groups := [item for item in level if isinstance(item, Group)]) == len(level):
        if len({shape(group) for group in groups}) > 1 or not groups[0].items:
            return value
        levels.append((groups[0].kind, len(groups[0].items)))
        level = [item for group in groups for item in group.items]
    if not isinstance(level[0], Number) or len({shape(item) for item in level}) > 1:
        return value
    return Table(machine.array(parts), tuple(levels))


def number(value: Value) -> Number:
    if not isinstance(value, Number):
        raise Unsupported(f"{describe(value)} where a number is expected")
    return value


def integer(value: Value) -> IR:
    if number(value).real:
        raise Unsupported("a float where an integer is expected")
    return number(value).ir


def kind_and_length(value: Value) -> tuple[type, int]:
    if isinstance(value, Group):
        return value.kind, len(value.items)
    if isinstance(value, Table):
        return value.levels[0]
    raise Unsupported(f"{describe(value)} where a tuple or a list is expected")


def describe(value: Value) -> str:
    if isinstance(value, Number):
        return "a float" if value.real else "an integer"
    kind = type(value.value) if isinstance(value, Known) else kind_and_length(value)[0]
    return f"a {kind.__name__}"


def items(machine: Machine, value: Value) -> list[Value]:
    return [item(machine, value, INT(place)) for place in range(kind_and_length(value)[1])]


def item(machine: Machine, sequence: Value, index: IR) -> Value:
    """`sequence[index]`."""
    code, (_, length), fixed = machine.code, kind_and_length(sequence), Number(index).fixed
    if isinstance(sequence, Group) and fixed is not None and -length <= fixed < length:
        return sequence.items[fixed]
    index = code.select(code.icmp_signed("<", index, INT(0)), code.add(index, INT(length)), index)
    machine.require(code.icmp_unsigned("<", index, INT(length)))
    if isinstance(sequence, Table):
        inner = sequence.levels[1:]
        pointer = code.gep(sequence.ir, [code.mul(index, INT(prod(size for _, size in inner)))])
        return Table(pointer, inner) if inner else Number(code.load(pointer))
    if not length:
        raise Unsupported("an item of an empty sequence")
    chosen, *others = items(machine, sequence)
    for place, other in enumerate(others, 1):
        chosen = select(machine, code.icmp_signed("==", index, INT(place)), other, chosen)
    return chosen


def select(machine: Machine, condition: IR, then: Value, other: Value) -> Value:
    _check_alike(then, other)
    parts = zip(leaves(then), leaves(other), strict=True)
    return _rebuilt(then, (machine.code.select(condition, *pair) for pair in parts))


def shape(value: Value) -> object:
    """All that is known of a value before it is run."""
    match value:
        case Number():
            return value.real
        case Group():
            return value.kind, tuple(map(shape, value.items))
        case Table():
            return str(value.ir.type), value.levels
    return Known, id(value.value)


def leaves(value: Value) -> Iterator[IR]:
    """Its run-time parts."""
    if isinstance(value, Group):
        for part in value.items:
            yield from leaves(part)
    elif not isinstance(value, Known):
        yield value.ir


class Variable:
    """Room for values of one shape, which is that of the first to be stored."""

    def __init__(self, machine: Machine) -> None:
        self._machine = machine
        self._first: Value | None = None
        self._places: list[IR] = []

    @property
    def used(self) -> bool:
        return self._first is not None

    def fits(self, value: Value) -> bool:
        return self._first is None or shape(self._first) == shape(value)

    def store(self, value: Value) -> None:
        if self._first is None:
            self._first = value
            self._places = [self._machine.local(part.type) for part in leaves(value)]
        _check_alike(self._first, value)
        for part, place in zip(leaves(value), self._places, strict=True):
            self._machine.code.store(part, place)

    def load(self) -> Value:
        """Sound only where something was stored on every path."""
        if self._first is None:
            raise Unsupported("a variable that is read before the line that sets it")
        return _rebuilt(self._first, map(self._machine.code.load, self._places))


def choose(
    machine: Machine, condition: IR, then: Callable[[], Value], other: Callable[[], Value]
) -> Value:
    """One of two values; the other is not computed."""
    result = Variable(machine)
    machine.either(condition, lambda: result.store(then()), lambda: result.store(other()))
    return result.load()


def truth(machine: Machine, value: Value) -> IR:
    if not isinstance(value, Number):
        return BIT(kind_and_length(value)[1] > 0)
    if value.real:
        return machine.code.fcmp_ordered("!=", value.ir, FLOAT(0))
    return machine.code.icmp_signed("!=", value.ir, INT(0))


def from_truth(machine: Machine, bit: IR) -> Number:
    return Number(machine.code.zext(bit, INT))


def _check_alike(one: Value, other: Value) -> None:
    if shape(one) != shape(other):
        first, second = describe(one), describe(other)
        second = "a different one" if first == second else second
        raise Unsupported(f"a value that is sometimes {first} and sometimes {second}")


def _rebuilt(value: Value, parts: Iterator[IR]) -> Value:
    if isinstance(value, Group):
        return Group(value.kind, tuple(_rebuilt(part, parts) for part in value.items))
    return value if isinstance(value, Known) else replace(value, ir=next(parts))
