"""Python's objects as values: numbers, sequences and dictionaries."""

import inspect
from collections import namedtuple
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from math import isfinite
from types import FunctionType, MethodType

from dayproof.compiler.python_source import definition
from dayproof.compiler.python_to_terms import classes, standins
from dayproof.compiler.symbolic import floats, terms
from dayproof.compiler.symbolic.floats import DOUBLE, Real
from dayproof.compiler.symbolic.machine import JumpTarget, SymbolicMachine
from dayproof.compiler.symbolic.terms import Term, all_of, any_of, equal, less
from dayproof.compiler.symbolic.values import UNSET, Allocation, Value, is_number, merge, select

_PLAIN_NAMED_TUPLE = namedtuple("_PLAIN_NAMED_TUPLE", "field")
# Special names that a named tuple may have, beyond a plain one's, and still behave like it.
_HARMLESS_NAMES = ("__annotations__", "__orig_bases__", "__firstlineno__", "__static_attributes__")
_NAMES = {str: "a string", Real: "a float", Allocation: "a list", type(None): "None"}
_NAMES |= {dict: "a dictionary", classes.Instance: "an object"}


class ConstantList(tuple[Value, ...]):
    """A list from outside the call, such as a global table, which the call may not change.

    A list that the call makes itself is an `Allocation`, and may be changed.
    """


class Dictionary(tuple[tuple[Value, Value], ...]):
    """A dictionary that cannot be changed, as pairs of a constant key and a value."""


_CONSTANT_KINDS: dict[type, Value] = {list: ConstantList, dict: Dictionary}


class Message:
    """A string made from unknowns, such as `f"bad month {month}"`. It can only be handed on."""


@dataclass(eq=False)
class Caught(Allocation):
    """The `e` of `except ValueError as e`. Only its class is known."""

    kind: type = Exception


@dataclass(frozen=True, eq=False)
class Walk:
    """An `enumerate`, `zip` or `reversed` that a loop reads at once.

    Its items are made again for each round, since the loop may change a list under it.
    """

    items: Callable[[], tuple[Value, ...]]


@dataclass(frozen=True, eq=False)
class Range:
    """A `range` whose ends may be unknown."""

    start: Term
    stop: Term
    step: int

    def is_before_stop(self, value: Term) -> Term:
        """The condition that a value comes before `stop`, in the direction of the step."""
        return less(value, self.stop) if self.step > 0 else less(self.stop, value)


class CapturedValues:
    """The globals, closures and defaults that a model uses, each converted to a value once.

    Instances of the `stateless` classes are known to have no attributes of their own, so their
    methods may be called and their class attributes read.
    """

    def __init__(self, stateless: tuple[type, ...] = ()) -> None:
        self.stateless = stateless
        self._values: dict[int, tuple[object, Value]] = {}
        self._functions: dict[FunctionType, tuple[Value, inspect.Signature]] = {}

    def value(self, real: Value) -> Value:
        """A real Python object as a value. A list becomes a `ConstantList`, item by item."""
        if type(real) is range:
            return Range(real.start, real.stop, real.step)
        if type(real) is float:
            return floats.constant(SymbolicMachine(), real, DOUBLE) if isfinite(real) else object()
        if type(real) is MethodType:
            return classes.Bound(real.__func__, self.value(real.__self__))
        if type(real) in standins.OF_CLASS:
            return standins.of_value(real)
        if classes.is_integer_enum(type(real)):
            return int(real)
        if type(real) not in (list, tuple, dict) and not is_named_tuple(type(real)):
            # A subclass of tuple may behave differently, so it is hidden behind an opaque object.
            is_ours = type(real) in (ConstantList, Dictionary)
            return object() if issubclass(type(real), tuple) and not is_ours else real
        if id(real) not in self._values:
            kind = _CONSTANT_KINDS.get(type(real), type(real))
            parts = real.items() if type(real) is dict else real
            self._values[id(real)] = real, object()  # In case it holds itself.
            self._values[id(real)] = real, tuple.__new__(kind, map(self.value, parts))
        return self._values[id(real)][1]

    def function(self, real: FunctionType) -> tuple[Value, inspect.Signature]:
        """A function's syntax tree and real parameters, whatever a decorator claims them to be."""
        if real not in self._functions:
            bare = FunctionType(real.__code__, {}, None, None, real.__closure__)
            bare.__defaults__ = tuple(map(self.value, real.__defaults__ or ()))
            keywords = real.__kwdefaults__ or {}
            bare.__kwdefaults__ = {name: self.value(value) for name, value in keywords.items()}
            self._functions[real] = definition(real), inspect.signature(bare)
        return self._functions[real]


def is_named_tuple(kind: Value) -> bool:
    """Whether a class is a named tuple that redefines none of a tuple's behaviour."""
    if type(kind) is not type or kind.__bases__ != (tuple,) or "_fields" not in vars(kind):
        return False
    special = {name for name in vars(kind) if name.startswith("__")}
    generated = getattr(kind.__new__, "__globals__", {}).get("_tuple_new") == tuple.__new__
    getters = (vars(kind).get(name) for name in vars(kind)["_fields"])
    all_plain = all(type(getter) is type(_PLAIN_NAMED_TUPLE.field) for getter in getters)
    return generated and all_plain and special <= {*vars(_PLAIN_NAMED_TUPLE), *_HARMLESS_NAMES}


def is_sequence(value: Value) -> bool:
    return type(value) in (tuple, ConstantList, Allocation) or is_named_tuple(type(value))


def is_list(value: Value) -> bool:
    return type(value) in (ConstantList, Allocation)


def describe(value: Value) -> str:
    """A value's kind, for a message: "a number", "a list", "a float"."""
    if is_number(value):
        return "a number"
    name = {ConstantList: "list", Message: "string"}.get(type(value), type(value).__name__.lower())
    return _NAMES.get(type(value), f"{'an' if name[0] in 'aeiou' else 'a'} {name}")


def number(machine: SymbolicMachine, value: Value) -> Term:
    """A value as a term. None is a trouble, and any other kind of value is refused."""

    def checked(option: Value) -> Term:
        if option is None:
            machine.stop("None in place of a number", fault=False)
        if not is_number(option):
            machine.refuse(describe(option))
        return option + 0  # This turns a bool into an int.

    result: Term = machine.for_each_shape(value, checked)
    return result


def real(machine: SymbolicMachine, value: Value) -> Real:
    """A float, or an integer as one."""
    if type(value) is Real:
        return value
    return floats.exactly(machine, number(machine, value), DOUBLE)


def items(machine: SymbolicMachine, value: Value) -> tuple[Value, ...]:
    """The present items of a tuple or list."""
    if type(value) is Allocation:
        return tuple(machine.store[value, position] for position in range(value.size))
    if value is None:
        machine.stop("None in place of a sequence", fault=False)
    if not is_sequence(value):
        machine.refuse(f"{describe(value)} in place of a tuple or list")
    return tuple(value)


def new_list(machine: SymbolicMachine, values: tuple[Value, ...]) -> Allocation:
    block = Allocation(len(values))
    machine.store.update({(block, position): value for position, value in enumerate(values)})
    return block


def iterate(machine: SymbolicMachine, iterable: Value, visit: Callable[[Value], object]) -> None:
    """Call `visit` on each item of a range, tuple or list, as a `for` loop would."""

    def over(source: Value) -> None:
        done: JumpTarget = []

        def one_round(count: int) -> None:
            if type(source) is Range:
                item = source.start + count * source.step
                machine.jump_if(1 - source.is_before_stop(item), done)
                visit(item)
            else:
                # The loop's body may have changed a list.
                present = source.items() if type(source) is Walk else items(machine, source)
                machine.jump_if(int(count >= len(present)), done)
                visit(present[count])

        machine.run_and_join(done, lambda: machine.loop(one_round))

    machine.for_each_shape(iterable, over)


def _checked_index(machine: SymbolicMachine, index: Value, size: int) -> Term:
    """An index counted from the start, so -1 becomes `size - 1`. Out of range, it is a fault."""
    position = number(machine, index)
    machine.throw_unless(terms.within(position, -size, size - 1) if size else 0, IndexError)
    return terms.choose(less(position, 0), position + size, position)


def get_item(machine: SymbolicMachine, container: Value, index: Value) -> Value:
    if type(container) is Dictionary:
        return look_up(machine, container, index)
    values = items(machine, container)
    return select(_checked_index(machine, index, len(values)), values)


def key_matches(machine: SymbolicMachine, keys: Sequence[Value], key: Value) -> list[Term]:
    """For each integer or string among the keys of a dictionary or set, whether it is this one."""
    if type(key) is str and all(type(each) is str for each in keys):
        return [int(each == key) for each in keys]
    term = number(machine, key)
    return [equal(term, number(machine, each)) for each in keys]


def look_up(
    machine: SymbolicMachine, pairs: Dictionary, key: Value, default: Value = UNSET
) -> Value:
    """`pairs[key]`, or with a default, `pairs.get(key, default)`."""
    matches = key_matches(machine, [each for each, _ in pairs], key)
    if default is UNSET:
        machine.throw_unless(any_of(*matches), KeyError)
    found = pairs[0][1] if default is UNSET else default
    for match, (_, other) in zip(matches, pairs, strict=True):
        found = merge(match, other, found)
    return found


def set_item(machine: SymbolicMachine, container: Value, index: Value, value: Value) -> None:
    if type(container) is not Allocation:
        machine.refuse(f"a change to {describe(container)} that is not the call's own list")
    position = _checked_index(machine, index, container.size)
    for cell, old in enumerate(items(machine, container)):
        machine.store[container, cell] = merge(equal(position, cell), value, old)


def get_slice(machine: SymbolicMachine, container: Value, ends: list[Value]) -> Value:
    """`container[start:stop]`, where `ends` holds the start and the stop, or None for either."""
    values = items(machine, container)

    def cut(decided: list[int | None]) -> Value:
        if len(decided) == len(ends):
            part = values[slice(*decided)]
            return new_list(machine, part) if is_list(container) else part
        end = ends[len(decided)]
        if end is None:
            return cut([*decided, None])
        # The length of the result depends on this end, so each value from -len to len is a case,
        # and one outside those acts like the nearest. Numbers would be merged into one term, so
        # each is wrapped in a slice object, which keeps the cases apart.
        position, size = number(machine, end) + len(values), 2 * len(values) + 1
        case = select(position, [slice(n - len(values)) for n in range(size)])
        return machine.for_each_shape(case, lambda chosen: cut([*decided, chosen.stop]))

    return cut([])


def is_in_range(span: Range, value: Term) -> Term:
    offset = (value - span.start) * (1 if span.step > 0 else -1)
    on_step = equal(terms.divide(offset, abs(span.step))[1], 0)
    return all_of(terms.at_most(0, offset), span.is_before_stop(value), on_step)
