"""Recognising the standard types that say what a number means, however the user spells them."""

import re

from dayproof.subjects.c.reading.syntax import Type, kind, qualified_name

# The classes of std::chrono that wrap one part of a date.
DATE_PARTS = ("year", "month", "day", "weekday")

# The names of durations, by the seconds in one tick as a numerator and a denominator.
_DURATIONS = {
    (1, 10**9): "nanoseconds",
    (1, 10**6): "microseconds",
    (1, 1000): "milliseconds",
    (1, 1): "seconds",
    (60, 1): "minutes",
    (3600, 1): "hours",
    (86_400, 1): "days",
    (604_800, 1): "weeks",
    (2_629_746, 1): "months",
    (31_556_952, 1): "years",
}
_CLOCKS = {"std::chrono::system_clock": "sys", "std::chrono::local_t": "local"}


def standard_name(ctype: Type) -> str:
    """The name of a class in `std`, without template arguments or any versioning namespace."""
    name = qualified_name(ctype.get_canonical().get_declaration())
    return re.sub(r"::_\w+(?=::)", "", name) if name.startswith("std::") else ""


def chrono_spelling(record: Type) -> str:
    """How `Slot.type` spells a class of std::chrono that holds one number, or else ""."""
    name = standard_name(record)
    if name.removeprefix("std::chrono::") in DATE_PARTS:
        return name
    if name == "std::chrono::duration":
        return f"std::chrono::{_unit(record) or 'duration'}"
    if name != "std::chrono::time_point":
        return ""
    clock = _CLOCKS.get(standard_name(record.get_template_argument_type(0)))
    unit = _unit(record.get_template_argument_type(1).get_canonical())
    if not clock or not unit:
        return name
    if unit in ("days", "seconds"):
        return f"std::chrono::{clock}_{unit}"
    return f"std::chrono::{clock}_time<std::chrono::{unit}>"


def is_unix_time_t(ctype: Type) -> bool:
    """Whether it is the C library's `time_t`, or a name for that.

    One that the user defines may count from any date. avr-libc's, which is unsigned, is from 2000.
    """
    if kind(ctype.get_canonical()) not in ("INT", "LONG", "LONGLONG"):
        return False
    while kind(declaration := ctype.get_declaration()) in ("TYPEDEF_DECL", "TYPE_ALIAS_DECL"):
        if declaration.spelling in ("time_t", "__time_t"):
            return bool(declaration.location.is_in_system_header)
        ctype = declaration.underlying_typedef_type
    # libclang shows no declaration for a name that `using` has brought in.
    return str(ctype.spelling).removeprefix("const ") == "std::time_t"


def _unit(duration: Type) -> str | None:
    ratio = duration.get_template_argument_type(1).get_canonical().spelling
    numerator, denominator, *_ = (*map(int, re.findall(r"\d+", ratio)), 1, 1)
    return _DURATIONS.get((numerator, denominator))
