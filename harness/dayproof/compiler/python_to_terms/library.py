"""The built-in and standard functions that a model may call. Each takes the calling frame first."""

import ast
import bisect
import math
import numbers
import operator
import time
from collections.abc import Callable
from functools import partial, reduce
from types import UnionType
from typing import NamedTuple, get_args

from dayproof.compiler.python_to_terms import classes, objects, operators, standins
from dayproof.compiler.python_to_terms.objects import items, number, real
from dayproof.compiler.python_to_terms.operators import MAX_COUNT
from dayproof.compiler.python_to_terms.protocols import PythonProtocols as Frame
from dayproof.compiler.symbolic import arithmetic, floats, terms
from dayproof.compiler.symbolic.floats import Real
from dayproof.compiler.symbolic.machine import SymbolicMachine
from dayproof.compiler.symbolic.terms import Term, less
from dayproof.compiler.symbolic.values import Allocation, Value, is_number, merge

_NUMBER_CLASSES = (numbers.Number, numbers.Real, numbers.Rational, numbers.Integral)


class Function(NamedTuple):
    model: Callable[..., Value]
    # The fewest and the most arguments that it takes.
    least: int = 1
    most: int = 1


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


def _tuple(frame: Frame, iterable: Value) -> Value:
    machine = frame.machine
    if objects.is_sequence(iterable):
        return items(machine, iterable)
    return collect(machine, lambda keep: objects.iterate(machine, iterable, keep))


def _on_any_iterable(action: Callable[..., Value]) -> Callable[..., Value]:
    """Turn a model that takes a tuple into one that takes any iterable."""
    return lambda frame, iterable, *rest: frame.machine.for_each_shape(
        _tuple(frame, iterable), lambda values: action(frame, values, *rest)
    )


def _sum(frame: Frame, values: tuple[Value, ...], start: Value = 0) -> Value:
    def add(left: Value, right: Value) -> Value:
        total = frame.binary(ast.Add(), left, right)
        if any(type(each) is Real and each.error for each in (left, right, total)):
            frame.machine.refuse("a sum of inexact floats, which depends on Python's version,")
        return total

    return reduce(add, values, start)


def _min_or_max(is_better: str) -> Callable[..., Value]:
    """The model of `min` or `max`, given the comparison by which a later item wins."""

    def best(frame: Frame, values: tuple[Value, ...]) -> Value:
        frame.machine.throw_unless(int(len(values) > 0), ValueError)
        return reduce(lambda old, new: merge(frame.compare(is_better, new, old), new, old), values)

    def call(frame: Frame, *positional: Value) -> Value:
        return _on_any_iterable(best)(frame, positional if len(positional) > 1 else positional[0])

    return call


def _range(frame: Frame, *positional: Value) -> objects.Range:
    ends = [number(frame.machine, value) for value in positional]
    start, stop = ends[:2] if len(ends) > 1 else (0, ends[0])
    step = ends[2] if len(ends) > 2 else 1
    if not isinstance(step, int) or step == 0:
        frame.machine.refuse("a range whose step is zero or not a constant")
    return objects.Range(start, stop, step)


def _real_class(frame: Frame, value: Value) -> type:
    """The class of a value. That of a number may be `bool` or an enum in place of `int`."""
    plain: dict[type, type] = {Real: float, objects.Message: str, objects.Dictionary: dict}
    plain |= {standins.StructTime: time.struct_time, standins.IsoCalendarDate: tuple}
    plain |= {kind: kind for kind in (str, tuple, type(None))} | standins.REAL_CLASS
    kind = int if is_number(value) else list if objects.is_list(value) else plain.get(type(value))
    return kind or frame.class_of(value) or frame.machine.refuse("the class of such a value")


def _isinstance(frame: Frame, value: Value, kind: Value) -> int:
    if type(kind) is tuple or type(kind) is UnionType:
        parts = kind if type(kind) is tuple else get_args(kind)
        return int(any(_isinstance(frame, value, part) for part in parts))
    if frame.is_stand_in and kind in standins.REAL_CLASS:
        return int(isinstance(value, kind))
    if not (classes.is_class(kind) and (type(kind) is type or kind in _NUMBER_CLASSES)):
        frame.machine.refuse("isinstance with an unusual class")
    if is_number(value) and kind is not int and issubclass(kind, int):
        frame.machine.refuse("isinstance with a subclass of int")
    return int(issubclass(_real_class(frame, value), kind))


def _type(frame: Frame, value: Value) -> type:
    if frame.is_stand_in:
        return type(value)
    if not frame.is_object(value):
        frame.machine.refuse(f"the type of {objects.describe(value)}")
    return _real_class(frame, value)


def _bisect(before: Callable[[Term, Term], Term]) -> Callable[..., Value]:
    """The model of a bisection: how many items of the table come `before` the value."""

    def count(frame: Frame, table: Value, value: Value) -> Term:
        values = items(frame.machine, table)
        if any(type(item) is not int for item in values) or list(values) != sorted(values):
            frame.machine.refuse("bisect on a table that is not sorted constants")
        return sum(before(item, number(frame.machine, value)) for item in values)

    return count


def _to_integer(way: str, frame: Frame, value: Value) -> Term:
    if type(value) is Real:
        return floats.to_integer(frame.machine, value, way)
    return number(frame.machine, value)


def _abs(frame: Frame, value: Value) -> Value:
    if frame.is_object(value):
        return frame.implemented(frame.special(value, "__abs__"))
    if type(value) is Real:
        return floats.absolute(value)
    return arithmetic.absolute(number(frame.machine, value))


def _divmod(frame: Frame, left: Value, right: Value) -> Value:
    return frame.machine.for_each_shape(right, partial(operators.divide, frame.machine, left))


def _modf(frame: Frame, value: Value) -> tuple[Real, Real]:
    machine, whole = frame.machine, real(frame.machine, _to_integer("trunc", frame, value))
    return floats.operate(machine, "-", real(machine, value), whole), whole


def _fmod(frame: Frame, left: Value, right: Value) -> Real:
    machine = frame.machine
    return floats.remainder_towards_zero(machine, real(machine, left), real(machine, right))


def _text(frame: Frame, value: Value) -> objects.Message:
    operators.require_printable(frame.machine, value)
    return objects.Message()


def _getattr(frame: Frame, owner: Value, name: Value) -> Value:
    if type(name) is not str:
        frame.machine.refuse("getattr with a name that is not a constant")
    return frame.attribute(owner, name)


def _set_attribute(frame: Frame, owner: Value, name: Value, value: Value) -> None:
    """`object.__setattr__`, by which a frozen dataclass sets its own fields."""
    if type(name) is not str:
        frame.machine.refuse("an attribute whose name is not a constant")
    classes.set_own_attribute(frame.machine, owner, name, value)


def _initialise(frame: Frame, owner: Value, *arguments: Value) -> None:
    """The `__init__` of an exception."""
    for argument in arguments:
        operators.require_printable(frame.machine, argument)


def _get(frame: Frame, pairs: Value, key: Value, default: Value = None) -> Value:
    return objects.look_up(frame.machine, pairs, key, default)


def _format(frame: Frame, template: str, *values: Value) -> objects.Message:
    if "." in "".join(part.partition("}")[0] for part in template.split("{")[1:]):
        frame.machine.refuse("a format that reads attributes")
    return operators.formatted(frame.machine, template.format, values)


def _require(frame: Frame, condition: Value, exception: type) -> None:
    frame.machine.throw_unless(frame.truth(condition), exception)


def walk(frame: Frame, maker: Value, *arguments: Value) -> objects.Walk:
    """`enumerate`, `zip` or `reversed`."""
    machine, count = frame.machine, len(arguments) if maker is zip else 1
    sources = [
        each if objects.is_sequence(each) else _tuple(frame, each) for each in arguments[:count]
    ]
    start = [number(machine, each) for each in arguments[count:]]
    if not sources or len(start) > (maker is enumerate):
        machine.refuse(f"{maker.__name__} with such arguments")

    def present() -> tuple[Value, ...]:
        rows = [items(machine, source) for source in sources]
        if maker is enumerate:
            return tuple((sum(start) + index, item) for index, item in enumerate(rows[0]))
        return tuple(maker(*rows))

    return objects.Walk(present)


# By the `id` of each real function.
FUNCTIONS: dict[int, Function] = {
    id(abs): Function(_abs),
    id(bool): Function(lambda frame, value: frame.truth(value)),
    id(divmod): Function(_divmod, 2, 2),
    id(float): Function(lambda frame, value: real(frame.machine, value)),
    id(getattr): Function(_getattr, 2, 2),
    id(int): Function(partial(_to_integer, "trunc")),
    id(isinstance): Function(_isinstance, 2, 2),
    id(len): Function(lambda frame, value: len(items(frame.machine, value))),
    id(list): Function(_on_any_iterable(lambda frame, row: objects.new_list(frame.machine, row))),
    id(max): Function(_min_or_max(">"), 1, MAX_COUNT),
    id(min): Function(_min_or_max("<"), 1, MAX_COUNT),
    id(range): Function(_range, 1, 3),
    id(repr): Function(_text),
    id(round): Function(partial(_to_integer, "even")),
    id(str): Function(_text),
    id(sum): Function(_on_any_iterable(_sum), 1, 2),
    id(tuple): Function(_tuple),
    id(type): Function(_type),
    id(bisect.bisect_left): Function(_bisect(less), 2, 2),
    id(bisect.bisect_right): Function(_bisect(terms.at_most), 2, 2),
    id(math.ceil): Function(partial(_to_integer, "ceil")),
    id(math.fabs): Function(lambda frame, value: floats.absolute(real(frame.machine, value))),
    id(math.floor): Function(partial(_to_integer, "floor")),
    id(math.fmod): Function(_fmod, 2, 2),
    id(math.modf): Function(_modf),
    id(math.trunc): Function(partial(_to_integer, "trunc")),
    id(operator.index): Function(lambda frame, value: number(frame.machine, value)),
    id(dict.get): Function(_get, 2, 3),
    id(str.format): Function(_format, 1, MAX_COUNT),
    id(object.__init__): Function(lambda frame, owner: None),
    id(object.__setattr__): Function(_set_attribute, 3, 3),
    id(Exception.__init__): Function(_initialise, 1, MAX_COUNT),
    id(ValueError.__init__): Function(_initialise, 1, MAX_COUNT),
    id(standins.require): Function(_require, 2, 2),
}
