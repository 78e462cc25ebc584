"""Python's objects as values: numbers, sequences and dictionaries."""

import inspect
from collections import namedtuple
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from math import isfinite
from types import BuiltinMethodType, FunctionType, MethodType

from dayproof.compiler.python_source import definition
from dayproof.compiler.python_to_terms import classes, standins
from dayproof.compiler.symbolic import floats, terms
from dayproof.compiler.symbolic.floats import DOUBLE, Real
from dayproof.compiler.symbolic.machine import SymbolicMachine
from dayproof.compiler.symbolic.terms import Term, all_of, any_of, equal, less
from dayproof.compiler.symbolic.values import (
    UNSET,
    Allocation,
    Alternatives,
    Value,
    each_changed,
    is_number,
    merge,
    options,
    select,
)

_PLAIN_NAMED_TUPLE = namedtuple("_PLAIN_NAMED_TUPLE", "field")
# Special names that a named tuple may have, beyond a plain one's, and still behave like it.
_HARMLESS_NAMES = ("__annotations__", "__orig_bases__", "__firstlineno__", "__static_attributes__")


class ConstantList(tuple[Value, ...]):
    """A list that cannot be changed: a global table, or what an `OwnList` holds just now."""


class Dictionary(tuple[tuple[Value, Value], ...]):
    """A dictionary that cannot be changed, as pairs of a constant key and a value."""


class OwnList(Allocation):
    """A list that the call has made, and so may change. Its one cell holds a `ConstantList`."""


class OwnDictionary(Allocation):
    """A dictionary that the call has made. Its one cell holds a `Dictionary`."""


_CONSTANT_KINDS: dict[type, Value] = {list: ConstantList, dict: Dictionary}


class Message:
    """A string made from unknowns, such as `f"bad month {month}"`. It can only be handed on."""


@dataclass(eq=False)
class Caught(Allocation):
    """The `e` of `except ValueError as e`. Only its class is known."""

    kind: type = Exception


@dataclass(frozen=True, eq=False)
class Range:
    """A `range` whose ends may be unknown."""

    start: Term
    stop: Term
    step: int

    @property
    def length(self) -> Term:
        gap = (self.stop - self.start) * (1 if self.step > 0 else -1)
        return terms.choose(less(0, gap), -terms.divide(-gap, abs(self.step))[0], 0)

    def is_before_stop(self, value: Term) -> Term:
        """The condition that a value comes before `stop`, in the direction of the step."""
        return less(value, self.stop) if self.step > 0 else less(self.stop, value)


_NAMES: dict[type, str] = {
    **{str: "string", Message: "string", Real: "float", classes.Instance: "object"},
    **{ConstantList: "list", OwnList: "list", dict: "dictionary", OwnDictionary: "dictionary"},
    Alternatives: "value whose kind or length depends on the input",
}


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
        if type(real) is BuiltinMethodType and real in standins.CLASS_METHODS:
            return self.value(standins.CLASS_METHODS[real])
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
    return type(value) in (tuple, ConstantList, OwnList) or is_named_tuple(type(value))


def is_list(value: Value) -> bool:
    return type(value) in (ConstantList, OwnList)


def is_dictionary(value: Value) -> bool:
    return type(value) in (Dictionary, OwnDictionary)


def describe(value: Value) -> str:
    """A value's kind, for a message: "a number", "a list", "a float"."""
    if is_number(value):
        return "a number"
    if value is None:
        return "None"
    name = _NAMES.get(type(value), type(value).__name__.lower())
    return f"{'an' if name[0] in 'aeiou' else 'a'} {name}"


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


def contents(machine: SymbolicMachine, value: Value) -> Value:
    """What the call's own list or dictionary holds just now. Any other value is left as it is.

    If the length depends on the input, this gives `Alternatives`, one for each length.
    """
    if type(value) in (OwnList, OwnDictionary):
        return machine.store[value, 0]
    if type(value) is not Alternatives:
        return value
    if not any(type(option) in (OwnList, OwnDictionary) for _, option in value.options):
        return value
    *others, (_, last) = value.options
    held = contents(machine, last)
    for when, option in others:
        held = merge(when, contents(machine, option), held)
    return held


def allocated(machine: SymbolicMachine, held: Value) -> Value:
    """The reverse of `contents`: a new list or dictionary that holds this, if it is one's."""
    kinds = {type(option) for _, option in options(held)}
    if kinds.isdisjoint((ConstantList, Dictionary)):
        return held
    if len(kinds) > 1:
        return machine.for_each_shape(held, partial(allocated, machine))
    made = OwnList() if ConstantList in kinds else OwnDictionary()
    machine.store[made, 0] = held
    return made


def new_list(machine: SymbolicMachine, values: Value) -> Value:
    """A new list with the items of a tuple, whose length may depend on the input."""
    return allocated(machine, each_changed(values, ConstantList))


def items(machine: SymbolicMachine, value: Value) -> tuple[Value, ...]:
    """The present items of a tuple or list, whose length must not depend on the input."""
    value = contents(machine, value)
    if value is None:
        machine.stop("None in place of a sequence", fault=False)
    if not is_sequence(value):
        machine.refuse(f"{describe(value)} in place of a tuple or list")
    return tuple(value)


def checked_index(machine: SymbolicMachine, index: Value, size: int) -> Term:
    """An index counted from the start, so -1 becomes `size - 1`. Out of range, it is a fault."""
    position = number(machine, index)
    machine.throw_unless(terms.within(position, -size, size - 1) if size else 0, IndexError)
    return terms.choose(less(position, 0), position + size, position)


def get_item(machine: SymbolicMachine, container: Value, index: Value) -> Value:
    """`container[index]`, for one shape of a container's `contents`."""
    if type(container) is Dictionary:
        return look_up(machine, container, index)
    values = items(machine, container)
    return select(checked_index(machine, index, len(values)), values)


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


def get_slice(machine: SymbolicMachine, container: Value, ends: list[Value]) -> Value:
    """The `contents` of `container[start:stop:step]`. `ends` holds those three, or None for any."""
    values, kind = items(machine, container), ConstantList if is_list(container) else tuple
    if all(end is None or type(end) is int for end in ends) and ends[2] != 0:
        return kind(values[slice(*ends)])
    if ends[2] is not None:
        machine.refuse("a slice with a step, whose ends are not constants,")

    def cut(decided: list[int | None]) -> Value:
        if len(decided) == len(ends):
            return kind(values[slice(*decided)])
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
