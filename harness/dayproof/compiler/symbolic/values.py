"""What a variable can hold, and how the values of two paths become one.

A value is a term, a tuple of values, or any other object, which stands for itself.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeGuard

from dayproof.compiler.symbolic import terms
from dayproof.compiler.symbolic.terms import Sum, Term

Value = Any

# What a variable holds before it is given a value.
UNSET = object()


@dataclass(frozen=True, eq=False)
class Mixed:
    """Values of different shapes, each with the condition on which it is the one."""

    options: list[tuple[Term, Value]]


@dataclass(eq=False)
class Block:
    """Memory that can change: its cells are in the machine's store, under (block, key)."""

    size: int = 0
    alive: bool = True


def is_number(value: Value) -> TypeGuard[Term]:
    """Subclasses of int can redefine its operators, so they do not count."""
    return type(value) in (int, bool, Sum)


def options(value: Value) -> list[tuple[Term, Value]]:
    return value.options if type(value) is Mixed else [(1, value)]


def merge(condition: Term, yes: Value, no: Value) -> Value:
    if yes is no or isinstance(condition, int):
        return no if condition == 0 else yes
    if is_number(yes) and is_number(no):
        return terms.choose(condition, yes, no)
    if _shape(yes) == _shape(no):
        return tuple.__new__(type(yes), map(merge, [condition] * len(yes), yes, no))
    left, right = ({_shape(pair[1]): pair for pair in options(value)} for value in (yes, no))
    merged = []
    for shape in left | right:
        when_yes, one = left.get(shape) or (0, right[shape][1])
        when_no, other = right.get(shape) or (0, one)
        merged.append((terms.choose(condition, when_yes, when_no), merge(condition, one, other)))
    return Mixed(merged)


def select(index: Term, items: Sequence[Value]) -> Value:
    """An item of a table. An index past either end gives the item at that end."""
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
    for place in range(1, len(items)):
        found = merge(terms.at_most(place, index), items[place], found)
    return found


def _shape(value: Value) -> object:
    """Values of one shape merge part by part."""
    if is_number(value):
        return int
    return (type(value), len(value)) if issubclass(type(value), tuple) else id(value)
