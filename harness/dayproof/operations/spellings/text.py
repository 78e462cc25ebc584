"""A date as text, by a `strftime` pattern."""

import re
from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import WEEKDAY_NAMES
from dayproof.errors import DayproofError
from dayproof.operations.roles import Role
from dayproof.operations.spellings.spelling import TWO_DIGITS, Spelling, days_of_years
from dayproof.operations.style import Style
from dayproof.spans import EVERYTHING, Span

MAX_PATTERN_LENGTH = 200


class Directive(NamedTuple):
    # The role whose value it shows, in the plainest style, and how `%` lays that out.
    role: str
    layout: str
    # What is shown in place of the value, if anything.
    shown: Callable[[Calendar, int], object] | None = None


def _month_name(calendar: Calendar, month: int) -> str:
    names = calendar.month_names
    return names[month - 1] if 1 <= month <= len(names) else str(month)


def _weekday_name(_: Calendar, weekday: int) -> str:
    return WEEKDAY_NAMES[weekday % 7].title()


# As in C, with a dash for no padding. `%L` is milliseconds, `%q` the quarter, and `%3Y` a
# year of three digits.
_DIRECTIVES = {
    "Y": Directive("year", "%04d"),
    "3Y": Directive("year", "%03d"),
    "y": Directive("year", "%02d", lambda _, year: year % 100),
    "m": Directive("month", "%02d"),
    "B": Directive("month", "%s", _month_name),
    "b": Directive("month", "%.3s", _month_name),
    "d": Directive("day", "%02d"),
    "e": Directive("day", "%2d"),
    "j": Directive("yday", "%03d"),
    "G": Directive("iso_year", "%04d"),
    "V": Directive("iso_week", "%02d"),
    "u": Directive("weekday", "%d"),
    "w": Directive("weekday", "%d", lambda _, weekday: weekday % 7),
    "A": Directive("weekday", "%s", _weekday_name),
    "a": Directive("weekday", "%.3s", _weekday_name),
    "q": Directive("quarter", "%d"),
    "H": Directive("hour", "%02d"),
    "I": Directive("hour", "%02d", lambda _, hour: hour % 12 or 12),
    "p": Directive("hour", "%s", lambda _, hour: "AM" if hour < 12 else "PM"),
    "M": Directive("minute", "%02d"),
    "S": Directive("second", "%02d"),
    "L": Directive("millisecond", "%03d"),
    "f": Directive("microsecond", "%06d"),
}
_SHORT_FORMS = {"F": "%Y-%m-%d", "T": "%H:%M:%S", "D": "%m/%d/%y", "z": "+0000", "Z": "UTC"}


class Pattern(NamedTuple):
    # For Python's `%` operator, with a place for each directive.
    template: str
    directives: tuple[Directive, ...]

    @property
    def roles(self) -> tuple[str, ...]:
        return tuple(directive.role for directive in self.directives)

    @property
    def has_short_year(self) -> bool:
        years = [each for each in self.directives if each.role == "year"]
        return bool(years) and all(each.shown for each in years)

    @property
    def shows(self) -> str:
        """The role that says most of what it shows: `day` for a whole date, `month`, `weekday`."""
        roles = set(self.roles)
        whole = ({"year", "month", "day"}, {"year", "yday"}, {"iso_year", "iso_week", "weekday"})
        if any(needed <= roles for needed in whole):
            return "day"
        if {"year", "month"} <= roles:
            return "month"
        return next((role for role in ("iso_week", "quarter", "weekday") if role in roles), "")

    def writer(self, calendar: Calendar) -> Callable[..., str]:
        """A function from the values of its roles to the text."""
        template, directives = self

        def write_plain(*values: int) -> str:
            return template % values

        def write(*values: int) -> str:
            pairs = zip(directives, values, strict=True)
            return template % tuple(d.shown(calendar, v) if d.shown else v for d, v in pairs)

        return write if any(each.shown for each in directives) else write_plain


@cache
def parse_pattern(text: str) -> Pattern:
    if len(text) > MAX_PATTERN_LENGTH:
        raise DayproofError(f"a format is at most {MAX_PATTERN_LENGTH} characters long")
    expanded = re.sub(r"%(.)", lambda found: _SHORT_FORMS.get(found[1], found[0]), text)
    directives = []

    def place(found: re.Match[str]) -> str:
        dash, letter = found.groups()
        if found[0] == "%%":
            return "%%"
        if letter not in _DIRECTIVES:
            known = " ".join(f"%{each}" for each in (*_DIRECTIVES, *_SHORT_FORMS))
            raise DayproofError(f"the format {text!r} has {found[0]!r}, which is none of {known}")
        directive = _DIRECTIVES[letter]
        directives.append(directive)
        return re.sub(r"[0-9]+d", "d", directive.layout) if dash else directive.layout

    return Pattern(re.sub(r"(?s)%(-?)(3Y|.?)", place, expanded), tuple(directives))


def _days_held(calendar: Calendar, style: Style, is_result: bool) -> Span:
    pattern = parse_pattern(style.format)
    if pattern.has_short_year:
        return EVERYTHING if is_result else days_of_years(calendar, style.window, 100)
    has_year = not {"year", "iso_year"}.isdisjoint(pattern.roles)
    return days_of_years(calendar, 1, 9999) if has_year else EVERYTHING


# What they are worked out from, and how they are written, comes from the style's `format`.
ROLES = tuple(
    Role(name, words="text", styled_by=("format", "window")) for name in ("text", "month_text")
)
TEXT_ROLES = tuple(role.name for role in ROLES)
AS_TEXT = Spelling(("text",), days_held=_days_held, month_and_day_limits=(TWO_DIGITS, TWO_DIGITS))
AS_MONTH_TEXT = Spelling(("month_text",), "month", days_held=_days_held)
