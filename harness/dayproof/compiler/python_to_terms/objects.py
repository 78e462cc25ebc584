"""Python's objects as values: numbers, sequences and constant collections."""

import inspect
from collections import namedtuple
from collections.abc import Callable
from dataclasses import dataclass
from types import FunctionType, MethodType, ModuleType

from dayproof.compiler.python_source import definition
from dayproof.compiler.symbolic import terms
from dayproof.compiler.symbolic.arithmetic import COMPARISONS
from dayproof.compiler.symbolic.machine import Label, Machine
from dayproof.compiler.symbolic.terms import Term, all_of, any_of, equal, less
from dayproof.compiler.symbolic.values import Block, Value, is_number, merge, select

_PLAIN_RECORD = namedtuple("_PLAIN_RECORD", "field")
# Special names that a named tuple may have, beyond a plain one's, and still behave like it.
_HARMLESS = ("__annotations__", "__orig_bases__", "__firstlineno__", "__static_attributes__")
_NAMES = {str: "a string", dict: "a dictionary", Block: "a list", type(None): "None"}


class FixedList(tuple[Value, ...]):
    """A list that outlives the call, so must not change. The call's own lists are `Block`s."""


@dataclass(frozen=True, eq=False)
class Range:
    start: Term
    stop: Term
    step: int

    def reaches(self, value: Term) -> Term:
        return less(value, self.stop) if self.step > 0 else less(self.stop, value)


class Constants:
    """What the functions find outside themselves, each thing read once.

    Instances of the `stateless` classes are known to have no attributes of their own, so their
    methods and class attributes can be followed.
    """

    def __init__(self, stateless: tuple[type, ...] = ()) -> None:
        self.stateless = stateless
        self._values: dict[int, tuple[object, Value]] = {}
        self._functions: dict[FunctionType, tuple[Value, inspect.Signature]] = {}

    def value(self, live: Value) -> Value:
        if type(live) is range:
            return Range(live.start, live.stop, live.step)
        if type(live) not in (list, tuple) and not is_record(type(live)):
            # Any other kind of tuple has ways of its own, so must not be merged like one.
            return object() if isinstance(live, tuple) and type(live) is not FixedList else live
        if id(live) not in self._values:
            kind = FixedList if type(live) is list else type(live)
            self._values[id(live)] = live, tuple.__new__(kind, map(self.value, live))
        return self._values[id(live)][1]

    def function(self, live: FunctionType) -> tuple[Value, inspect.Signature]:
        """Its tree and its real parameters, whatever a decorator has claimed them to be."""
        if live not in self._functions:
            bare = FunctionType(live.__code__, {}, None, None, live.__closure__)
            bare.__defaults__ = tuple(map(self.value, live.__defaults__ or ()))
            named = live.__kwdefaults__ or {}
            bare.__kwdefaults__ = {name: self.value(value) for name, value in named.items()}
            self._functions[live] = definition(live), inspect.signature(bare)
        return self._functions[live]


def is_record(kind: Value) -> bool:
    """Whether a class is a named tuple that redefines none of a tuple's behaviour."""
    if type(kind) is not type or kind.__bases__ != (tuple,) or "_fields" not in vars(kind):
        return False
    special = {name for name in vars(kind) if name.startswith("__")}
    generated = getattr(kind.__new__, "__globals__", {}).get("_tuple_new") == tuple.__new__
    getters = (vars(kind).get(name) for name in vars(kind)["_fields"])
    plain = all(type(getter) is type(_PLAIN_RECORD.field) for getter in getters)
    return generated and plain and special <= {*vars(_PLAIN_RECORD), *_HARMLESS}


def is_sequence(value: Value) -> bool:
    return type(value) in (tuple, FixedList, Block) or is_record(type(value))


def is_list(value: Value) -> bool:
    return type(value) in (FixedList, Block)


def describe(value: Value) -> str:
    if is_number(value):
        return "a number"
    name = "list" if type(value) is FixedList else type(value).__name__.lower()
    return _NAMES.get(type(value), f"{'an' if name[0] in 'aeiou' else 'a'} {name}")


def number(machine: Machine, value: Value) -> Term:
    def checked(option: Value) -> Term:
        if option is None:
            machine.stop("None in place of a number", fault=False)
        if not is_number(option):
            machine.refuse(describe(option))
        return option + 0

    result: Term = machine.each(value, checked)
    return result


def truth(machine: Machine, value: Value) -> Term:
    def test(option: Value) -> Term:
        if option is None or is_sequence(option):
            return int(option is not None and len(items(machine, option)) > 0)
        return terms.truth(number(machine, option))

    result: Term = machine.each(value, test)
    return result


def items(machine: Machine, value: Value) -> tuple[Value, ...]:
    if type(value) is Block:
        return tuple(machine.store[value, place] for place in range(value.size))
    if value is None:
        machine.stop("None in place of a sequence", fault=False)
    if not is_sequence(value):
        machine.refuse(f"{describe(value)} in place of a tuple or list")
    return tuple(value)


def new_list(machine: Machine, values: tuple[Value, ...]) -> Block:
    block = Block(len(values))
    machine.store.update({(block, place): value for place, value in enumerate(values)})
    return block


def iterate(machine: Machine, iterable: Value, visit: Callable[[Value], object]) -> None:
    def over(source: Value) -> None:
        done: Label = []

        def one_round(count: int) -> None:
            if type(source) is Range:
                item = source.start + count * source.step
                machine.jump_if(1 - source.reaches(item), done)
                visit(item)
            else:
                present = items(machine, source)  # The loop's body may have changed a list.
                machine.jump_if(int(count >= len(present)), done)
                visit(present[count])

        machine.land(done, lambda: machine.loop(one_round))

    machine.each(iterable, over)


def _place(machine: Machine, index: Value, size: int) -> Term:
    place = number(machine, index)
    machine.require(terms.within(place, -size, size - 1) if size else 0, "an IndexError")
    return place + less(place, 0) * size


def get_item(machine: Machine, constants: Constants, container: Value, index: Value) -> Value:
    if type(container) is not dict:
        values = items(machine, container)
        return select(_place(machine, index, len(values)), values)
    key = number(machine, index)
    matches = [equal(key, number(machine, known)) for known in container]
    machine.require(any_of(*matches), "a KeyError")
    found, *others = map(constants.value, container.values())
    for match, other in zip(matches[1:], others, strict=True):
        found = merge(match, other, found)
    return found


def set_item(machine: Machine, container: Value, index: Value, value: Value) -> None:
    if type(container) is not Block:
        machine.refuse(f"a change to {describe(container)} that is not the call's own list")
    place = _place(machine, index, container.size)
    for cell, old in enumerate(items(machine, container)):
        machine.store[container, cell] = merge(equal(place, cell), value, old)


def get_slice(machine: Machine, container: Value, ends: list[Value]) -> Value:
    values = items(machine, container)

    def cut(known: list[int | None]) -> Value:
        if len(known) == len(ends):
            part = values[slice(*known)]
            return new_list(machine, part) if is_list(container) else part
        end = ends[len(known)]
        if end is None:
            return cut([*known, None])
        # An end outside the sequence acts like the nearest end within it.
        place, size = number(machine, end) + len(values), 2 * len(values) + 1
        case = select(place, [slice(n - len(values)) for n in range(size)])
        return machine.each(case, lambda chosen: cut([*known, chosen.stop]))

    return cut([])


def contains(machine: Machine, container: Value, item: Value) -> Term:
    if type(container) is Range:
        value = number(machine, item)
        offset = (value - container.start) * (1 if container.step > 0 else -1)
        on_step = equal(terms.divide(offset, abs(container.step))[1], 0)
        return all_of(terms.at_most(0, offset), container.reaches(value), on_step)
    if type(container) in (set, frozenset, dict):
        value = number(machine, item)
        return any_of(*(equal(value, number(machine, member)) for member in container))
    return any_of(*(compare(machine, "==", item, member) for member in items(machine, container)))


def compare(machine: Machine, operator: str, left: Value, right: Value) -> Term:
    def plain(one: Value, other: Value) -> Term:
        if not (is_sequence(one) and is_sequence(other) and is_list(one) == is_list(other)):
            return COMPARISONS[operator](number(machine, one), number(machine, other))
        ones, others = items(machine, one), items(machine, other)
        result = COMPARISONS[operator](len(ones), len(others))
        for a, b in reversed(list(zip(ones, others, strict=False))):
            a, b = number(machine, a), number(machine, b)
            result = terms.choose(equal(a, b), result, COMPARISONS[operator](a, b))
        return result

    result: Term = machine.each(left, lambda a: machine.each(right, lambda b: plain(a, b)))
    return result


def attribute(machine: Machine, constants: Constants, owner: Value, name: str) -> Value:
    if is_record(type(owner)) and name in owner._fields:
        return getattr(owner, name)
    if type(owner) is ModuleType and name in vars(owner):
        return constants.value(vars(owner)[name])
    if issubclass(type(owner), constants.stateless):
        found = getattr(owner, name)
        return found if type(found) is MethodType else constants.value(found)
    if type(owner) is type and not hasattr(type, name):
        for base in owner.__mro__:
            if name in vars(base):
                found = vars(base)[name]
                if type(found) is classmethod:
                    return MethodType(found.__func__, owner)
                return found.__func__ if type(found) is staticmethod else constants.value(found)
    machine.refuse(f"the attribute {name} of {describe(owner)}")
