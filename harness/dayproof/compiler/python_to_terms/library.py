"""The built-in and standard functions that a model may call. Each takes the calling frame first."""

import bisect
import math
import numbers
import operator
import time
from collections.abc import Callable
from functools import partial
from types import UnionType
from typing import get_args

from dayproof.compiler.python_to_terms import classes, iterators, objects, operators, standins
from dayproof.compiler.python_to_terms.objects import items, number, real
from dayproof.compiler.python_to_terms.operators import MAX_COUNT
from dayproof.compiler.python_to_terms.protocols import COMPARING, Function
from dayproof.compiler.python_to_terms.protocols import PythonProtocols as Frame
from dayproof.compiler.symbolic import arithmetic, floats, terms
from dayproof.compiler.symbolic.floats import Real
from dayproof.compiler.symbolic.terms import Term, less
from dayproof.compiler.symbolic.values import Value, is_number, merge

_NUMBER_CLASSES = (numbers.Number, numbers.Real, numbers.Rational, numbers.Integral)


def _range(frame: Frame, *positional: Value) -> objects.Range:
    ends = [number(frame.machine, value) for value in positional]
    start, stop = ends[:2] if len(ends) > 1 else (0, ends[0])
    step = ends[2] if len(ends) > 2 else 1
    if not isinstance(step, int) or step == 0:
        frame.machine.refuse("a range whose step is zero or not a constant")
    return objects.Range(start, stop, step)


def _real_class(frame: Frame, value: Value) -> type:
    """The class of a value. That of a number may be `bool` or an enum in place of `int`."""
    plain: dict[type, type] = {Real: float, objects.Message: str}
    plain |= {objects.Dictionary: dict, objects.OwnDictionary: dict}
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


def _format(frame: Frame, template: str, *values: Value) -> objects.Message:
    if "." in "".join(part.partition("}")[0] for part in template.split("{")[1:]):
        frame.machine.refuse("a format that reads attributes")
    return operators.formatted(frame.machine, template.format, values)


def _require(frame: Frame, condition: Value, exception: type) -> None:
    frame.machine.throw_unless(frame.truth(condition), exception)


def _length(frame: Frame, value: Value) -> Term:
    machine = frame.machine

    def length(held: Value) -> Term:
        if type(held) is objects.Range:
            machine.require(less(held.length, 2**31), "the length of a huge range", fault=False)
            return held.length
        return len(held if type(held) is objects.Dictionary else items(machine, held))

    found: Term = machine.for_each_shape(objects.contents(machine, value), length)
    return found


def _copysign(frame: Frame, size: Value, sign: Value) -> Value:
    machine, magnitude = frame.machine, floats.absolute(real(frame.machine, size))

    def is_negative(one: Value) -> Term:
        if type(one) is Real:  # A float's zero has a sign, which the model does not keep.
            machine.require(frame.truth(one), "the sign of a float that is zero", fault=False)
        return frame.compare("<", real(machine, one), 0)

    return merge(machine.for_each_shape(sign, is_negative), floats.negative(magnitude), magnitude)


def _comparison(symbol: str, frame: Frame, left: Value, right: Value) -> Term:
    return frame.compare(symbol, left, right)


# By the `id` of each real function.
FUNCTIONS: dict[int, Function] = {
    id(abs): Function(_abs),
    id(bool): Function(lambda frame, value: frame.truth(value)),
    id(divmod): Function(_divmod, 2, 2),
    id(float): Function(lambda frame, value: real(frame.machine, value)),
    id(getattr): Function(_getattr, 2, 2),
    id(int): Function(partial(_to_integer, "trunc")),
    id(isinstance): Function(_isinstance, 2, 2),
    id(len): Function(_length),
    id(range): Function(_range, 1, 3),
    id(repr): Function(_text),
    id(round): Function(partial(_to_integer, "even")),
    id(str): Function(_text),
    id(type): Function(_type),
    id(bisect.bisect_left): Function(_bisect(less), 2, 2),
    id(bisect.bisect_right): Function(_bisect(terms.at_most), 2, 2),
    id(math.ceil): Function(partial(_to_integer, "ceil")),
    id(math.copysign): Function(_copysign, 2, 2),
    id(math.fabs): Function(lambda frame, value: floats.absolute(real(frame.machine, value))),
    id(math.floor): Function(partial(_to_integer, "floor")),
    id(math.fmod): Function(_fmod, 2, 2),
    id(math.modf): Function(_modf),
    id(math.trunc): Function(partial(_to_integer, "trunc")),
    **{
        id(getattr(operator, name)): Function(partial(_comparison, symbol), 2, 2)
        for symbol, name in COMPARING.items()
    },
    id(operator.index): Function(lambda frame, value: number(frame.machine, value)),
    id(str.format): Function(_format, 1, MAX_COUNT),
    id(object.__init__): Function(lambda frame, owner: None),
    id(object.__setattr__): Function(_set_attribute, 3, 3),
    id(Exception.__init__): Function(_initialise, 1, MAX_COUNT),
    id(ValueError.__init__): Function(_initialise, 1, MAX_COUNT),
    id(standins.is_certain): Function(lambda frame, condition: int(condition == 1)),
    id(standins.require): Function(_require, 2, 2),
    **iterators.FUNCTIONS,
}
