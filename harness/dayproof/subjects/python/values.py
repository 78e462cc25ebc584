"""Reading whatever a Python function returns as a row of numbers, or as a text."""

import dataclasses
import datetime
import enum
import math
import numbers
import operator
import reprlib
import time
from collections.abc import Iterator, Mapping, Set
from decimal import Decimal
from fractions import Fraction
from itertools import islice
from types import MethodType
from typing import Any

from dayproof import files
from dayproof.calendars.epochs import UNITS
from dayproof.operations.roles import Number
from dayproof.operations.spellings import DATE, TIME
from dayproof.record import Kind
from dayproof.spans import Span
from dayproof.subjects.detection.names import roles_named
from dayproof.subjects.interface import DATE_TYPE, Outcome, Slot
from dayproof.subjects.python.pages import page_text

# No date has more parts than this, and no count within reach has more bits.
MAX_PARTS = 16
MAX_BITS = 512
MAX_TEXT = 200
# A longer text is no date, and is compared with another function's by its digest.
MAX_TEXT_RESULT = 2000
# A longer sequence, which may be an endless generator, cannot be compared.
_MAX_ITEMS = 100_000

_MICROSECONDS_A_DAY = UNITS["microseconds"]
# What objects for Chinese dates call their flag for a leap month.
_LEAP_FLAGS = ("is_leap_month", "isLeapMonth", "leap_month", "is_leap", "isleap", "leap")
_YEARS = Span(datetime.MINYEAR, datetime.MAXYEAR)
DATE_SLOTS = (
    Slot("year", DATE_TYPE, _YEARS, real=False, standard="date"),
    *(Slot(name, real=False, standard="date") for name in DATE[1:]),
)
DATETIME_SLOTS = (
    *DATE_SLOTS,
    *(Slot(name, real=False, standard="date") for name in (*TIME, "microsecond")),
)
STRUCT_TIME_SLOTS = tuple(
    Slot(name, "time.struct_time", real=False, standard="date")
    for name in (*DATE, *TIME, "weekday", "yday")
)
_TEXT_SLOTS, _PAGE_SLOTS = ((Slot(name, "str", real=False, text=True),) for name in ("", "grid"))
_BOOL_SLOTS, _NUMBER_SLOTS = (Slot(type="bool", real=False),), (Slot(),)


def read(value: object) -> Outcome:
    """A result as numbers, such as `(2024, 2, 29)` for a date. Anything else is a wrong answer."""
    try:
        if isinstance(value, str) and len(value) <= MAX_TEXT_RESULT:
            return Outcome((str.__str__(value),), slots=_TEXT_SLOTS)
        if isinstance(value, list | tuple) and (page := page_text(value)):
            return Outcome((page,), slots=_PAGE_SLOTS)
        slots, parts = _split(value)
        return Outcome(tuple(map(_number, parts)), slots=slots)
    except BaseException:  # Its own methods may raise anything.
        return Outcome(kind="wrong", detail=_show(value), whole=_whole(value))


def failed_with(error: BaseException) -> Outcome:
    kind: Kind = "crash" if isinstance(error, SystemExit) else "raises"
    return Outcome(kind=kind, detail=describe_error(error))


def describe_error(error: BaseException) -> str:
    try:
        message = str(error)[:MAX_TEXT]
    except BaseException:
        message = ""
    return f"{type(error).__name__}: {message}" if message else type(error).__name__


def _split(value: Any) -> tuple[tuple[Slot, ...], list[object]]:
    if isinstance(value, int | float):
        return _BOOL_SLOTS if isinstance(value, bool) else _NUMBER_SLOTS, [value]
    if isinstance(value, datetime.date):
        slots = DATETIME_SLOTS if isinstance(value, datetime.datetime) else DATE_SLOTS
        return slots, [getattr(value, slot.name) for slot in slots]
    if isinstance(value, datetime.timedelta):
        return _NUMBER_SLOTS, [Fraction(value // value.resolution, _MICROSECONDS_A_DAY)]
    if isinstance(value, time.struct_time):
        return STRUCT_TIME_SLOTS, list(value[: len(STRUCT_TIME_SLOTS)])
    if isinstance(value, tuple | list) or getattr(value, "ndim", 0) == 1:
        names = getattr(value, "_fields", [""] * min(len(value), MAX_PARTS + 1))
        parts = value
    elif isinstance(value, Mapping):
        names, parts = list(value), value.values()
    elif dataclasses.is_dataclass(value):
        names = [field.name for field in dataclasses.fields(value)]
        parts = [getattr(value, name) for name in names]
    elif hasattr(value, "month"):
        names = [name for name in (*DATE, *TIME) if hasattr(value, name)]
        flags = [name for name in _LEAP_FLAGS if type(getattr(value, name, None)) in (bool, int)]
        names += flags[:1]
        parts = [_called(getattr(value, name)) for name in names]
    elif held := _date_within(value):
        return _split(held)
    else:
        names, parts = [""], [value]
    if not 0 < len(names) <= MAX_PARTS:
        raise ValueError
    return tuple(Slot(str(name)[:MAX_TEXT]) for name in names), list(parts)


def _called(attribute: object) -> object:
    """A class may give its year by `year()`."""
    return attribute() if isinstance(attribute, MethodType) else attribute


def _date_within(value: object) -> object:
    """The one `date` that an object holds, or its fields such as `_y`, `_m` and `_d`; else None."""
    held = getattr(value, "__dict__", {})
    dates = [each for each in held.values() if isinstance(each, datetime.date)]
    if len(dates) == 1:
        return dates[0]
    # `lunar_year` is a year, but `year_code` is none.
    roles = {name: roles_named(name) & roles_named(name.rpartition("_")[2]) for name in held}
    fields = {name: each for name, each in held.items() if roles[name] & {*DATE, *TIME}}
    fields |= {name: held[name] for name in _LEAP_FLAGS if type(held.get(name)) is bool}
    named = {role for name in fields for role in roles_named(name)}
    return fields if named >= set(DATE) and len(fields) >= len(DATE) else None


def _number(value: Any) -> Number:
    """A plain int of exactly the same value, or else the nearest float that is not whole."""
    if type(value) is int and value.bit_length() <= MAX_BITS:
        return value
    if type(value).__module__ == "numpy":
        value = value.item()
    if isinstance(value, float):
        return float.__float__(value)
    if isinstance(value, numbers.Real | Decimal) and not isinstance(value, numbers.Integral):
        if float(value) == value:
            return float(value)
        if value % 1 and float(value) % 1:
            return float(value)
        if abs(float(value)) >= 2**MAX_BITS or value % 1:
            raise ValueError
        value = int(value)  # type: ignore[arg-type]
    whole = int(operator.index(value))
    if whole.bit_length() > MAX_BITS:
        raise ValueError
    return whole


def _show(value: object) -> str:
    if isinstance(value, int) and int.bit_length(value) > MAX_BITS:
        return f"an integer of {int.bit_length(value):,} bits"
    try:
        # An address would make the same answer look different each time.
        text = reprlib.repr(value)[:MAX_TEXT]
        return f"<{type(value).__name__}>" if " at 0x" in text or "..." in text[1:-1] else text
    except BaseException:
        return f"<{type(value).__name__}>"


def _whole(value: object) -> str:
    """A digest that equal values share, even in another process; empty if there is none."""
    try:
        return files.digest(_canonical(value))
    except BaseException:
        return ""


def _canonical(value: Any) -> str:
    if isinstance(value, enum.Enum):
        return _canonical(value.value)
    if isinstance(value, tuple | list | Iterator):
        items = list(islice(value, _MAX_ITEMS + 1))
        if len(items) > _MAX_ITEMS:
            raise ValueError
        return f"[{', '.join(map(_canonical, items))}]"
    if isinstance(value, Mapping | Set):
        members = value.items() if isinstance(value, Mapping) else value
        return f"{{{', '.join(sorted(map(_canonical, members)))}}}"
    if isinstance(value, numbers.Real | Decimal):
        return str(Fraction(value)) if math.isfinite(value) else repr(float(value))  # type: ignore[arg-type]
    if dataclasses.is_dataclass(value):
        return _canonical(
            {each.name: getattr(value, each.name) for each in dataclasses.fields(value)}
        )
    text = repr(value)
    return _canonical(vars(value)) if " at 0x" in text and not isinstance(value, str) else text
