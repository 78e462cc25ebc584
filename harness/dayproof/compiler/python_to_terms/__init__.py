"""Translates a Python function into a `Model`, by running its syntax tree on terms."""

import dataclasses
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from math import inf
from types import FunctionType

from dayproof.calendars.calendar import Calendar
from dayproof.compiler.python_source import Unsupported, definition
from dayproof.compiler.python_to_terms import classes, objects, standins
from dayproof.compiler.python_to_terms.calls import Closure
from dayproof.compiler.python_to_terms.objects import CapturedValues, is_sequence, items, number
from dayproof.compiler.python_to_terms.statements import PythonFrame
from dayproof.compiler.symbolic import floats, pages, terms
from dayproof.compiler.symbolic.machine import NO_CALLS, KnownCalls, PathEnded, SymbolicMachine
from dayproof.compiler.symbolic.model import Model
from dayproof.compiler.symbolic.values import UNSET, Value, options

# The attributes that are read from a result that has a `month`.
_DATE_PARTS = ("year", "month", "day", "hour", "minute", "second")
# Fewer numbers than a calendar page has. A longer result is not read as numbers.
_MAX_RESULTS = 16


def model(
    function: Callable[..., object], count: int | None = None, *, reads_result: bool = True
) -> Model:
    """The model of a call with `count` arguments, by default one for each parameter.

    Without `reads_result` it gives 0 whatever is returned. Raises `Unsupported` if the function,
    or any that it calls, is outside the subset.
    """
    if count is None:
        definition(function)
        count = function.__code__.co_argcount
    captured = CapturedValues((type(standins.CALENDAR),))
    callee = captured.value(function)

    def body(machine: SymbolicMachine, arguments: Sequence[Value]) -> Value:
        # This frame only makes the call, so any function would do for it.
        frame = PythonFrame(machine, captured, Closure(model, {}))  # type: ignore[arg-type]
        result = frame.call(callee, arguments)
        if not reads_result:
            return (0,)
        return machine.for_each_shape(
            objects.contents(machine, result), partial(_result_row, frame)
        )

    return Model(body, ((-inf, inf),) * count)


def run(
    function: Callable[..., object], arguments: Sequence[Value], known_calls: KnownCalls = NO_CALLS
) -> Value:
    """What one of dayproof's own functions returns when some of its arguments are terms.

    It may call the methods of calendars. Raises `Unsupported` if it is outside the subset, or if it
    might raise an exception.
    """
    assert isinstance(function, FunctionType)
    machine = SymbolicMachine(known_calls=known_calls)
    frame = PythonFrame(machine, CapturedValues((Calendar,)), Closure(function, {}))
    with suppress(PathEnded):
        result = frame.enter(arguments, {})
    for trouble in machine.troubles:
        raise Unsupported(f"{function.__name__}, which may meet {trouble.reason}")
    return result


def _result_row(frame: PythonFrame, result: Value) -> tuple[Value, ...] | None:
    """A returned value as the numbers that the harness reads from it. None stays None."""
    if result is None:
        return None
    if is_sequence(result) and (weeks := _weeks(frame.machine, result)):
        return pages.page(frame.machine, weeks, partial(_page_cells, frame.machine))
    machine, parts = frame.machine, _parts(frame, result)
    if len(parts) > _MAX_RESULTS:
        machine.refuse("a result of many numbers")
    return tuple(
        part
        if any(type(each) is floats.Real for _, each in options(part)) and _is_numbers(part)
        else number(machine, part)
        for part in parts
    )


def _weeks(machine: SymbolicMachine, result: Value) -> Sequence[Value]:
    """The rows of a sequence that the harness would read as a calendar page. Otherwise none."""
    held = [objects.contents(machine, each) for each in result]
    if held and all(is_sequence(row) for each in held for _, row in options(each)):
        machine.require(int(len(held) in pages.ROWS), "a result that is no page")
        return held
    if len(held) // pages.WEEK not in pages.ROWS:
        return ()
    return [tuple(held[start : start + pages.WEEK]) for start in range(0, len(held), pages.WEEK)]


def _page_cells(machine: SymbolicMachine, week: Value) -> list[Value]:
    """The days in a row of a page, with 0 for any kind of blank."""

    def day(cell: Value) -> Value:
        is_blank = cell is None or (type(cell) is str and not cell.strip())
        return 0 if is_blank else number(machine, cell)

    return [machine.for_each_shape(cell, day) for cell in week]


def _is_numbers(value: Value) -> bool:
    return all(type(each) in (floats.Real, terms.Sum, int) for _, each in options(value))


def _parts(frame: PythonFrame, result: Value) -> Sequence[Value]:
    machine = frame.machine
    if type(result) is standins.StructTime:
        return result[:-1]
    if is_sequence(result):
        return items(machine, result)
    if type(result) is objects.Dictionary:
        return [value for _, value in result]
    if type(result) is standins.Timedelta:
        days, rest = terms.divide(result.key, standins.DAY)
        machine.require(terms.equal(rest, 0), "a result with a fraction", fault=False)
        return [days]
    if type(result) in standins.FIELDS:
        return [frame.attribute(result, name) for name in standins.FIELDS[type(result)]]
    if type(result) is not classes.Instance:
        return [result]
    kind = result.kind
    if result.date:
        return [frame.attribute(result, name) for name in standins.FIELDS[type(result.date)]]
    if issubclass(kind, Mapping) or any(hasattr(kind, name) for name in ("ndim", "__getattr__")):
        machine.refuse("a result of an unusual class")
    if dataclasses.is_dataclass(kind):
        return [frame.attribute(result, field.name) for field in dataclasses.fields(kind)]
    names = [
        name
        for name in (*_DATE_PARTS, "ndim")
        if hasattr(kind, name) or classes.own_attribute(machine, result, name) is not UNSET
    ]
    if "month" not in names or "ndim" in names:
        machine.refuse("a result that is an object with no month")
    return [frame.attribute(result, name) for name in names]
