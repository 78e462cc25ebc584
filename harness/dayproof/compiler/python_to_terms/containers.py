"""The methods of lists and dictionaries, and the changes that a call makes to its own."""

import sys
from collections.abc import Callable, Iterable
from functools import partial
from operator import itemgetter

from dayproof.compiler.python_to_terms import objects, operators
from dayproof.compiler.python_to_terms.iteration import View, iterate
from dayproof.compiler.python_to_terms.objects import (
    ConstantList,
    Dictionary,
    OwnDictionary,
    OwnList,
    contents,
    describe,
    items,
)
from dayproof.compiler.python_to_terms.protocols import Function
from dayproof.compiler.python_to_terms.protocols import PythonProtocols as Frame
from dayproof.compiler.symbolic import terms
from dayproof.compiler.symbolic.machine import SymbolicMachine
from dayproof.compiler.symbolic.terms import Term
from dayproof.compiler.symbolic.values import UNSET, Value, merge


def dictionary(machine: SymbolicMachine, pairs: Iterable[tuple[Value, Value]]) -> Dictionary:
    return Dictionary(_by_key(machine, pairs).items())


def _by_key(machine: SymbolicMachine, pairs: Iterable[tuple[Value, Value]]) -> dict[Value, Value]:
    found = {}
    for key, value in pairs:
        if type(key) not in (int, str):
            machine.refuse("a dictionary whose keys are not constants")
        # Only the very same string merges with itself.
        found[sys.intern(key) if type(key) is str else key] = value
    return found


def _change(
    machine: SymbolicMachine, owner: Value, kind: type, edit: Callable[[Value], Value]
) -> Value:
    """Run `edit` on a real list or dictionary with the owner's values, and keep the outcome."""
    cell = owner, 0
    if type(owner) is not kind:
        machine.refuse(f"a change to {describe(owner)} that is not the call's own")

    def change(held: Value) -> Value:
        copy = list(held) if kind is OwnList else _by_key(machine, held)
        result = edit(copy)
        if len(copy) > operators.MAX_COUNT:
            machine.refuse(f"more than {operators.MAX_COUNT} items")
        machine.store[cell] = (
            ConstantList(copy) if isinstance(copy, list) else dictionary(machine, copy.items())
        )
        return result

    return machine.for_each_shape(machine.store[cell], change)


def set_item(machine: SymbolicMachine, index: Value, value: Value, container: Value) -> None:
    """`container[index] = value`."""

    def set_in_list(values: list[Value]) -> None:
        position = objects.checked_index(machine, index, len(values))
        values[:] = [merge(terms.equal(position, n), value, old) for n, old in enumerate(values)]

    if objects.is_dictionary(container):
        pair = _by_key(machine, [(index, value)])
        _change(machine, container, OwnDictionary, lambda pairs: pairs.update(pair))
    else:
        _change(machine, container, OwnList, set_in_list)


def _append(frame: Frame, owner: Value, item: Value) -> None:
    _change(frame.machine, owner, OwnList, lambda values: values.append(item))


def extend(frame: Frame, owner: Value, iterable: Value) -> None:
    machine = frame.machine

    def add(source: Value) -> None:
        if objects.is_sequence(source):
            _change(machine, owner, OwnList, lambda values: values.extend(source))
        else:  # An iterator may read the list as it grows.
            _change(machine, owner, OwnList, len)
            iterate(machine, source, partial(_append, frame, owner))

    machine.for_each_shape(contents(machine, iterable), add)


def _position(machine: SymbolicMachine, index: Value) -> int:
    if type(index) is not int or abs(index) > operators.MAX_COUNT:
        machine.refuse("a list that grows or shrinks at a place that is not a small constant")
    return index


def _insert(frame: Frame, owner: Value, index: Value, item: Value) -> None:
    position = _position(frame.machine, index)
    _change(frame.machine, owner, OwnList, lambda values: values.insert(position, item))


def _pop(frame: Frame, owner: Value, index: Value = -1) -> Value:
    machine, position = frame.machine, _position(frame.machine, index)

    def pop(values: list[Value]) -> Value:
        objects.checked_index(machine, position, len(values))
        return values.pop(position)

    return _change(machine, owner, OwnList, pop)


def _index(frame: Frame, owner: Value, item: Value) -> Term:
    machine = frame.machine

    def first(held: Value) -> Term:
        matches = frame.matches(item, items(machine, held))
        machine.throw_unless(terms.any_of(*matches), ValueError)
        found: Term = 0
        for position, match in reversed(list(enumerate(matches))):
            found = terms.choose(match, position, found)
        return found

    found: Term = machine.for_each_shape(contents(machine, owner), first)
    return found


def _get(frame: Frame, owner: Value, key: Value, default: Value = None) -> Value:
    machine = frame.machine
    return machine.for_each_shape(
        contents(machine, owner), lambda pairs: objects.look_up(machine, pairs, key, default)
    )


def _pop_key(frame: Frame, owner: Value, key: Value, default: Value = UNSET) -> Value:
    machine = frame.machine
    (known,) = _by_key(machine, [(key, None)])

    def pop(pairs: dict[Value, Value]) -> Value:
        machine.throw_unless(int(known in pairs or default is not UNSET), KeyError)
        return pairs.pop(known, default)

    return _change(machine, owner, OwnDictionary, pop)


def _setdefault(frame: Frame, owner: Value, key: Value, default: Value = None) -> Value:
    (known,) = _by_key(frame.machine, [(key, None)])
    return _change(
        frame.machine, owner, OwnDictionary, lambda pairs: pairs.setdefault(known, default)
    )


def _view(part: Callable[[Value], Value], frame: Frame, owner: Value) -> View:
    return View(owner, part, contents(frame.machine, owner))


def _copy(frame: Frame, owner: Value) -> Value:
    return objects.allocated(frame.machine, contents(frame.machine, owner))


_LIST_METHODS = {
    "append": Function(_append, 2, 2),
    "copy": Function(_copy),
    "extend": Function(extend, 2, 2),
    "index": Function(_index, 2, 2),
    "insert": Function(_insert, 3, 3),
    "pop": Function(_pop, 1, 2),
    "reverse": Function(lambda frame, owner: _change(frame.machine, owner, OwnList, list.reverse)),
}
_DICTIONARY_METHODS = {
    "copy": Function(_copy),
    "get": Function(_get, 2, 3),
    "items": Function(partial(_view, tuple)),
    "keys": Function(partial(_view, itemgetter(0))),
    "pop": Function(_pop_key, 2, 3),
    "setdefault": Function(_setdefault, 2, 3),
    "values": Function(partial(_view, itemgetter(1))),
}
# By the class that stands for a list, tuple or dictionary, and then by name.
METHODS: dict[type, dict[str, Function]] = {
    **dict.fromkeys((ConstantList, OwnList), _LIST_METHODS),
    **dict.fromkeys((Dictionary, OwnDictionary), _DICTIONARY_METHODS),
    tuple: {"index": _LIST_METHODS["index"]},
}
