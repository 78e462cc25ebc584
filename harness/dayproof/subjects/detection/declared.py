"""Conventions as options: reading those that were declared, and spelling one out."""

import re
import shlex
from collections.abc import Iterable
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from dayproof.calendars import CALENDARS, GREGORIAN
from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import WEEKDAY_NAMES
from dayproof.calendars.epochs import EPOCHS, UNITS, Epoch, parse_epoch, spell_epoch
from dayproof.errors import DayproofError, unknown_name
from dayproof.operations import sides
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.claims import parse_amounts, parse_years
from dayproof.operations.convention import Convention
from dayproof.operations.lookup import every_role
from dayproof.operations.operation import ALL_YEARS, Operation
from dayproof.operations.roles import IGNORED, Layout
from dayproof.operations.scale import Scale
from dayproof.operations.spellings.text import parse_pattern
from dayproof.operations.style import STYLE_FIELDS, Style, Weekdays
from dayproof.options import Options
from dayproof.spans import Span

# The values that are allowed for some fields of a `Style`, or for some policies, by name. A name
# that begins with `result_` is for the result alone.
Allowed = dict[str, tuple[Any, ...]]

_UNIT_ALIASES = {"s": "seconds", "ms": "milliseconds", "us": "microseconds", "ns": "nanoseconds"}
_MAX_YEAR = 10**9
_NUMBERS = {
    **dict.fromkeys(("year_base", "window"), (-_MAX_YEAR, _MAX_YEAR)),
    **dict.fromkeys(("month_base", "day_of_year_base"), (0, 1)),
}
_MAX_STEP = 10**6
# The parts of a convention that have options of their own. `--convention` takes these and the rest.
_OWN_OPTIONS = (
    *("epoch", "unit", "year_base", "month_base", "day_of_year_base", "weekdays"),
    *("format", "result_format", "month_end"),
)
# These are spelled only where they are not plain, as they seldom are.
_UNSPELLED = ("digits", "count_fraction", "day_fraction", "second_fraction")
# The ways of each choice between variants of a calendar, by its name.
_CALENDAR_CHOICES = {
    name: ways for calendar in CALENDARS.values() for name, ways in calendar.choices.items()
}


class Declared(Struct, frozen=True, eq=False):
    calendar: Calendar
    operations: tuple[Operation, ...]
    has_operation: bool
    arguments: Layout | None
    result: Layout | None
    allowed: Allowed
    amounts: Span | None
    options: Options
    gregorian_side: str = sides.NEITHER
    # What is claimed if the options give no years, where that is not the operation's default.
    default_days: Span | None = None
    # The name of a calendar that the subject's file keeps mentioning, if there is one.
    calendar_of_file: str = ""

    @property
    def place(self) -> str:
        """How the user named the subject, which may show its file, module or class."""
        options = self.options
        names = options.call, options.command, options.subject or options.name
        return " ".join(filter(None, (self.calendar_of_file, *names)))

    @property
    def is_pinned(self) -> bool:
        """Whether the convention is declared whole, as `init` writes it."""
        has_roles = self.has_operation and bool(self.arguments and self.result)
        return has_roles and not {"year_base", "month_base"}.isdisjoint(self.allowed)


def read(options: Options) -> Declared:
    calendar = CALENDARS[_one_of("calendar", options.calendar or "gregorian", CALENDARS)]
    operations = [op for op in OPERATIONS.values() if op.suits(calendar) and op.is_detected]
    name = options.operation or ("against" if options.against else None)
    if options.operation is not None or name:
        operation = OPERATIONS[_one_of("operation", name or "", OPERATIONS)]
        if not operation.suits(calendar):
            raise DayproofError(f"{operation.name} has no meaning in the {calendar.name} calendar")
        operations = [operation]
    texts = _pairs(options.convention) | {
        name: str(value) for name in _OWN_OPTIONS if (value := getattr(options, name)) is not None
    }
    return Declared(
        calendar,
        tuple(operations),
        has_operation=bool(name),
        arguments=_roles(options.arguments),
        result=_roles(options.result),
        allowed={name: _values(name, text, calendar) for name, text in texts.items()},
        amounts=None if options.amounts is None else parse_amounts(options.amounts),
        options=options,
    )


def in_calendar(declared: Declared, calendar: Calendar, gregorian_side: str) -> Declared:
    """The same options, for a function that may be in another calendar."""
    allowed = declared.allowed
    if "epoch" in allowed or "result_epoch" in allowed:
        allowed = read(replace(declared.options, calendar=calendar.name)).allowed
    operations = tuple(
        each
        for each in declared.operations
        if each.suits(calendar) and sides.suits(each, gregorian_side)
    )
    return replace(
        declared,
        calendar=calendar,
        gregorian_side=gregorian_side,
        operations=operations,
        allowed=allowed,
    )


def claimed_days(declared: Declared) -> Span:
    """The days among which detection looks: a span with ends, in which the calendar is known."""
    calendar, years = declared.calendar, declared.options.years
    stated = declared.default_days if years is None else parse_years(years, calendar)
    days = (stated or Scale(calendar, "day").years(*ALL_YEARS)).cut(calendar.known_days)
    return days if days.size else calendar.known_days


def check_years(declared: Declared) -> None:
    """Raise an error unless `--years` makes sense in a calendar that the subject could have."""
    errors = []
    for calendar in [declared.calendar] if declared.options.calendar else CALENDARS.values():
        try:
            claimed_days(replace(declared, calendar=calendar))
        except DayproofError as error:
            errors.append(error)
        else:
            return
    raise errors[0]


def spell(convention: Convention) -> dict[str, str]:
    """The options that declare a convention whole, by their names on the command line."""
    options = {
        "operation": convention.operation.name,
        "arguments": ",".join(convention.arguments),
        "result": ",".join(convention.result),
    }
    parts = parts_of(convention)
    options |= {_bare(name): parts.pop(name) for name in _OWN_OPTIONS if name in parts}
    if parts:
        options["convention"] = ",".join(f"{_bare(name)}={text}" for name, text in parts.items())
    if convention.calendar.name != "gregorian":
        options["calendar"] = convention.calendar.name
    return options


def parts_of(convention: Convention) -> dict[str, str]:
    """The text of each field and policy that matters to a convention, by its name in `Allowed`."""
    taken, given = map(convention.style_fields, (convention.arguments, convention.result))
    plain, parts = Style(), {}
    for name in STYLE_FIELDS:
        value, in_result = getattr(convention, name), getattr(convention.result_style, name)
        is_idle = name == "window" and not has_window(convention)
        is_plain = name in _UNSPELLED and value == in_result == getattr(plain, name)
        if name in taken + given and not is_idle and not is_plain:
            parts[name] = _text(value)
            may_differ = convention.operation.respells and name != "window"
            if name in taken and name in given and (may_differ or in_result != value):
                parts[f"result_{name}"] = _text(in_result)
    if convention.calendar != GREGORIAN:
        parts |= _calendar_parts(convention, parts)
    return parts | {policy.name: way for policy, way in convention.policies.items()}


def _calendar_parts(convention: Convention, parts: dict[str, str]) -> dict[str, str]:
    """The variant, the Gregorian side, and any epoch's date, which is read in this calendar."""
    own = convention.calendar.ways
    if convention.gregorian_side != sides.NEITHER:
        own["gregorian"] = convention.gregorian_side
    for name, style in (("epoch", convention), ("result_epoch", convention.result_style)):
        if name in parts and style.epoch.name not in EPOCHS:
            own[name] = spell_epoch(style.epoch.zero, style.epoch.half, convention.calendar)
    return own


def has_window(convention: Convention) -> bool:
    """Whether the arguments give the year as two digits."""
    if {"text", "month_text"} & set(convention.arguments):
        return parse_pattern(convention.format).has_short_year
    return "window" in convention.style_fields(convention.arguments)


def option_for(name: str, text: str) -> str:
    """How the command line declares one part: `--month-base 0`, `--convention ends=both`."""
    if name in _OWN_OPTIONS:
        return f"--{_bare(name)} {shlex.quote(text)}"
    return f"--convention {shlex.quote(f'{_bare(name)}={text}')}"


def _text(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    return value.name if isinstance(value, Epoch) else str(value)


def _pairs(text: str | None) -> dict[str, str]:
    known = [*STYLE_FIELDS, *(f"result_{name}" for name in STYLE_FIELDS)]
    known += (policy.name for operation in OPERATIONS.values() for policy in operation.policies)
    known += ("gregorian", *_CALENDAR_CHOICES)
    pairs = {}
    for pair in text.split(",") if text is not None else ():
        name, equals, value = pair.partition("=")
        if not equals:
            raise DayproofError(f"--convention {pair[:100]!r} is not NAME=VALUE, as in ends=both")
        pairs[_one_of("convention", name, map(_bare, known)).replace("-", "_")] = value.strip()
    return pairs


def _values(name: str, text: str, calendar: Calendar) -> tuple[Any, ...]:
    """What an option's text allows, which is nearly always one value."""
    field = name.removeprefix("result_")
    if field == "epoch" and text.strip().lower() == "excel":
        return EPOCHS["spreadsheet"], EPOCHS["excel-1900"]
    if field == "epoch":
        return (parse_epoch(text, calendar),)
    if field == "unit":
        return (_one_of("unit", _UNIT_ALIASES.get(text, text), UNITS),)
    if field == "weekdays":
        return (_weekdays(text),)
    if field == "format":
        if not parse_pattern(text).shows:
            raise DayproofError(f"the format {text!r} shows no date: write it as in %Y-%m-%d")
        return (text,)
    if field == "digits":
        return (_one_of("digits", text, ("binary", "bcd")),)
    if name == "gregorian" or name in _CALENDAR_CHOICES:
        return (_one_of(_bare(name), text, _CALENDAR_CHOICES.get(name) or sides.SIDES),)
    if field in _NUMBERS:
        return (_integer(name, text, *_NUMBERS[field]),)
    if field in STYLE_FIELDS:
        return (_one_of(_bare(name), text, ("yes", "no")) == "yes",)
    policies = [
        p for operation in OPERATIONS.values() for p in operation.policies if p.name == name
    ]
    if policies[0].is_number:
        return (str(_integer(name, text, -_MAX_STEP, _MAX_STEP)),)
    return (_one_of(_bare(name), text, dict.fromkeys(w for each in policies for w in each.ways)),)


def _integer(name: str, text: str, low: int, high: int) -> int:
    if not re.fullmatch(r"[-+]?[0-9]{1,12}", text) or not low <= int(text) <= high:
        dashes = "--" if name in _OWN_OPTIONS else ""
        raise DayproofError(f"{dashes}{_bare(name)} must be from {low} to {high}")
    return int(text)


def _one_of(what: str, text: str, known: Iterable[str]) -> str:
    known = list(known)
    for name in known:
        if _bare(name) == _bare(text):
            return name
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


def _weekdays(text: str) -> Weekdays:
    match = re.fullmatch(r"\s*([a-zA-Z]+)\s*=\s*([01])\s*", text)
    if not match:
        raise DayproofError(
            f"--weekdays {text[:100]!r} is not the first day of the week and its number, "
            "such as sunday=0 or monday=1"
        )
    first = WEEKDAY_NAMES.index(_one_of("weekday", match[1], WEEKDAY_NAMES))
    return Weekdays(first, int(match[2]))
