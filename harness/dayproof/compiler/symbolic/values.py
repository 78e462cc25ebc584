"""What a variable can hold, and how the values of two paths are merged into one.

A value is a term, a tuple of values, a float, `Alternatives`, or any other object, such as None or
a function, which stands for itself. Two values have the same *shape* if both are integers or floats
of one precision, if they are tuples of one type and length, or if they are the same object.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, Self, TypeGuard

from dayproof.compiler.symbolic import terms
from dayproof.compiler.symbolic.terms import Sum, Term

Value = Any

# What a variable holds before it is given a value.
UNSET = object()


@dataclass(frozen=True, eq=False)
class Alternatives:
    """A value whose shape depends on the input, such as `None if x < 0 else (x, 1)`.

    `options` holds one value of each shape, with the condition on which that is the real value.
    """

    options: list[tuple[Term, Value]]


class Mergeable(ABC):
    """A kind of value that says for itself how two of its shape are merged."""

    @abstractmethod
    def shape(self) -> object:
        """A key that is equal for values that can be merged."""

    @abstractmethod
    def merged(self, condition: Term, other: Self) -> Self:
        """`self if condition else other`."""


@dataclass(eq=False)
class Allocation:
    """Memory that can change, such as a list or a call's local variables.

    Its contents differ from path to path, so they are kept in the machine's store, under the keys
    `(allocation, index or name)`. They are dropped from there once `alive` is false.
    """

    size: int = 0
    alive: bool = True


def is_number(value: Value) -> TypeGuard[Term]:
    """Whether a value is a term. A subclass of int is not, since it can redefine the operators."""
    return type(value) in (int, bool, Sum)


def options(value: Value) -> list[tuple[Term, Value]]:
    """Each shape that a value can have, as a condition and the value on that condition."""
    return value.options if type(value) is Alternatives else [(1, value)]


def each_changed(value: Value, change: Callable[[Value], Value]) -> Value:
    """`change` on each shape. It must have no effects, and must keep different shapes apart."""
    if type(value) is not Alternatives:
        return change(value)
    return Alternatives([(when, change(option)) for when, option in value.options])


def merge(condition: Term, yes: Value, no: Value) -> Value:
    """`yes if condition else no`, for values of any shape."""
    if yes is no or isinstance(condition, int):
        return no if condition == 0 else yes
    if is_number(yes) and is_number(no):
        return terms.choose(condition, yes, no)
    if _shape(yes) == _shape(no):
        if not issubclass(type(yes), tuple):
            return yes.merged(condition, no)
        return tuple.__new__(type(yes), map(merge, [condition] * len(yes), yes, no))
    left = {_shape(value): (when, value) for when, value in options(yes)}
    right = {_shape(value): (when, value) for when, value in options(no)}
    merged = []
    for shape in left | right:
        # A side that lacks a shape has it on the condition 0, and borrows the other side's value.
        when_yes, one = left.get(shape) or (0, right[shape][1])
        when_no, other = right.get(shape) or (0, one)
        merged.append((terms.choose(condition, when_yes, when_no), merge(condition, one, other)))
    return Alternatives(merged)


def select(index: Term, items: Sequence[Value]) -> Value:
    """`items[index]`, for values of any shape. An index past an end gives the item at that end."""
    first, last = terms.reachable(index, len(items))
    index, items = index - first, items[first : last + 1]
    if first == last:
        return items[0]
    if all(map(is_number, items)):
        return terms.pick(index, items)
    if isinstance(items[0], tuple) and len(set(map(_shape, items))) == 1:
        columns = zip(*items, strict=True)
        return tuple.__new__(type(items[0]), [select(index, column) for column in columns])
    found = items[0]
    for position in range(1, len(items)):
        found = merge(terms.at_most(position, index), items[position], found)
    return found


def _shape(value: Value) -> object:
    """A key that is equal for values that can be merged part by part."""
    if is_number(value):
        return int
    if Mergeable in type(value).__mro__:
        return value.shape()
    return (type(value), len(value)) if issubclass(type(value), tuple) else id(value)
