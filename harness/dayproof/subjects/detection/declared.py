"""Conventions as options: reading those that were declared, and spelling one out."""

import re
from dataclasses import dataclass
from typing import Any

from dayproof.calendars import CALENDARS
from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import WEEKDAY_NAMES
from dayproof.calendars.epochs import UNITS, parse_epoch
from dayproof.errors import DayproofError, unknown_name
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.operations.lookup import every_role
from dayproof.operations.operation import Operation
from dayproof.operations.roles import IGNORED
from dayproof.options import Options

# Values for some fields of a `Convention`.
Choice = dict[str, Any]

_UNIT_ALIASES = {"s": "seconds", "ms": "milliseconds", "us": "microseconds", "ns": "nanoseconds"}
_MAX_YEAR_BASE = 10**9


@dataclass(frozen=True)
class Declared:
    calendar: Calendar
    operations: tuple[Operation, ...]
    arguments: tuple[str, ...] | None
    result: tuple[str, ...] | None
    fields: Choice


def read(options: Options) -> Declared:
    calendar = CALENDARS[_one_of("calendar", options.calendar or "gregorian", CALENDARS)]
    operations = [op for op in OPERATIONS.values() if op.suits(calendar)]
    if options.operation is not None:
        operation = OPERATIONS[_one_of("operation", options.operation, OPERATIONS)]
        if operation not in operations:
            raise DayproofError(f"{operation.name} has no meaning in the {calendar.name} calendar")
        operations = [operation]
    fields: Choice = {}
    if options.epoch is not None:
        fields["epoch"] = parse_epoch(options.epoch, calendar)
    if options.unit is not None:
        fields["unit"] = _one_of("unit", _UNIT_ALIASES.get(options.unit, options.unit), UNITS)
    if options.weekdays is not None:
        fields |= _weekdays(options.weekdays)
    for name, low, high in (
        ("year_base", -_MAX_YEAR_BASE, _MAX_YEAR_BASE),
        ("month_base", 0, 1),
        ("day_of_year_base", 0, 1),
    ):
        if (value := getattr(options, name)) is not None:
            if not low <= value <= high:
                raise DayproofError(f"--{name.replace('_', '-')} must be from {low} to {high}")
            fields[name] = value
    return Declared(
        calendar, tuple(operations), _roles(options.arguments), _roles(options.result), fields
    )


def spell(convention: Convention) -> dict[str, str]:
    """The options that declare a convention whole, by their names on the command line."""
    options = {
        "operation": convention.operation.name,
        "arguments": ",".join(convention.arguments),
        "result": ",".join(convention.result),
    }
    weekdays = f"{WEEKDAY_NAMES[convention.first_weekday]}={convention.weekday_base}"
    for role, name, value in (
        ("count", "epoch", convention.epoch.name),
        ("count", "unit", convention.unit),
        ("year", "year-base", convention.year_base),
        ("month", "month-base", convention.month_base),
        ("yday", "day-of-year-base", convention.day_of_year_base),
        ("weekday", "weekdays", weekdays),
    ):
        if convention.uses(role):
            options[name] = str(value)
    if convention.calendar.name != "gregorian":
        options["calendar"] = convention.calendar.name
    return options


def _one_of(what: str, text: str, known: Any) -> str:
    for name in known:
        if _bare(name) == _bare(text):
            return str(name)
    raise unknown_name(what, text, known)


def _bare(name: str) -> str:
    return name.strip().lower().replace("_", "-")


def _roles(text: str | None) -> tuple[str, ...] | None:
    if text is None:
        return None
    known = dict.fromkeys(role.name for role in every_role())
    roles = tuple(_one_of("role", word, known) for word in text.split(","))
    for role in roles:
        if role != IGNORED and roles.count(role) > 1:
            raise DayproofError(f"the role {role} is given twice")
    return roles


def _weekdays(text: str) -> Choice:
    match = re.fullmatch(r"\s*([a-zA-Z]+)\s*=\s*([01])\s*", text)
    if not match:
        raise DayproofError(
            f"--weekdays {text[:100]!r} is not the first day of the week and its number, "
            "such as sunday=0 or monday=1"
        )
    first = WEEKDAY_NAMES.index(_one_of("weekday", match[1], WEEKDAY_NAMES))
    return {"first_weekday": first, "weekday_base": int(match[2])}
