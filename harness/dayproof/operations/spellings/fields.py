"""A date as separate numbers: a year, a month, a day, and the time of day."""

from functools import partial

from dayproof.calendars.calendar import Calendar
from dayproof.operations.roles import Context, Layout, Role, Row
from dayproof.operations.spellings.spelling import Grain, Spelling, days_of_years
from dayproof.operations.style import Numbering, Style
from dayproof.operations.variants import DAY, HOUR, MILLISECOND, MINUTE, SECOND
from dayproof.spans import EVERYTHING, Span

DATE = ("year", "month", "day")
TIME = ("hour", "minute", "second")
PARTS_OF_A_SECOND = ("millisecond", "microsecond", "nanosecond")
# It goes with a month's number, in a calendar whose leap month shares that with another month.
LEAP_MONTH = "leap_month"


def _encoded(value: int, at: Context) -> int:
    """In BCD, 2024 is written 0x2024."""
    if at.numbering.is_bcd:
        return value + 6 * (value // 10) + 96 * (value // 100) + 1536 * (value // 1000)
    return value


def _decoded(value: int, numbering: Numbering) -> int:
    if numbering.is_bcd:
        return value - 6 * (value // 16) - 60 * (value // 256) - 600 * (value // 4096)
    return value


def month_of(at: Context) -> int:
    """The number that the date's month is written as, where the first is 1."""
    return at.calendar.written_month(at.date.year, at.date.month)


def _day(at: Context) -> int:
    parts = at.numbering.day_parts
    return _encoded(at.date.day, at) * parts + at.nanoseconds // (DAY // parts)


def _second(at: Context) -> int:
    return _encoded(at.nanoseconds % MINUTE // (SECOND // at.numbering.second_parts), at)


ROLES = (
    Role(
        "year",
        r"(full_?)?years?|yrs?|yea|y{1,4}|iy|y_?off(set)?",
        lambda at: _encoded(at.date.year - at.numbering.year_base, at),
        styled_by=("year_base", "digits"),
        grows=True,
        neutral=lambda year, numbering: _decoded(year, numbering) + numbering.year_base,
    ),
    Role(
        "month",
        r"months?|mon|mo|mth|mnth|m|mm|im",
        lambda at: _encoded(month_of(at) - 1 + at.numbering.month_base, at),
        styled_by=("month_base", "digits"),
        neutral=lambda month, numbering: _decoded(month, numbering) + 1 - numbering.month_base,
    ),
    Role(
        "day",
        r"days?|mday|dom|date|d|dd|dy|id|day_?of_?month|month_?day",
        _day,
        styled_by=("digits", "day_fraction"),
        neutral=_decoded,
    ),
    Role(
        LEAP_MONTH,
        r"(is_?)?(lunar_?)?(leap|intercalary|intercalation)(_?(month|flag))?|(is_?)?run(_?yue)?",
        lambda at: int(at.calendar.is_leap_month(at.date.year, at.date.month)),
        words="is leap month",
        yes_or_no=True,
    ),
    Role(
        "hour",
        r"hours?|hrs?|h|hh|ihr",
        lambda at: _encoded(at.nanoseconds // HOUR, at),
        styled_by=("digits",),
        time_step=HOUR,
    ),
    Role(
        "minute",
        r"minutes?|mins?|mi|mn|m|mm|imn|imin",
        lambda at: _encoded(at.nanoseconds // MINUTE % 60, at),
        styled_by=("digits",),
        time_step=MINUTE,
    ),
    Role(
        "second",
        r"seconds?|secs?|sc|s|ss|isec",
        _second,
        styled_by=("digits", "second_fraction"),
        time_step=SECOND,
    ),
    Role(
        "millisecond",
        r"milli_?(s|secs?|seconds?)?|msecs?|ms",
        lambda at: at.nanoseconds % SECOND // MILLISECOND,
        time_step=MILLISECOND,
    ),
    Role(
        "microsecond",
        r"micro_?(s|secs?|seconds?)?|usecs?|us",
        lambda at: at.nanoseconds % SECOND // 1000,
        time_step=1000,
    ),
    Role(
        "nanosecond",
        r"nano_?(s|secs?|seconds?)?|nsecs?|ns",
        lambda at: at.nanoseconds % SECOND,
        time_step=1,
    ),
)


_NEUTRAL = {role.name: role.neutral for role in ROLES}


def _fields(roles: Layout, at: Context, row: Row) -> Row:
    named = {
        role: _NEUTRAL[role](value, at.numbering) for role, value in zip(roles, row, strict=True)
    }
    year, month, day = (named.get(role, getattr(at.date, role)) for role in DATE)
    return in_order(at, year, month, day) if "month" in named else (year, month, day)


def in_order(at: Context, year: int, written_month: int, day: int) -> Row:
    """Fields as a function wrote them, with the month counted as a `Date` counts it."""
    if year % 1 != 0:
        return year, written_month, day
    return year, at.calendar.month_written_as(int(year), written_month, at.date.month), day


def _days_held(calendar: Calendar, style: Style, _: bool) -> Span:
    """BCD has four digits for a full year, and two for a year from any other base."""
    if style.digits == "bcd":
        return days_of_years(calendar, style.year_base, 100 if style.year_base else 10_000)
    return EVERYTHING


def _spelling(roles: Layout, grain: Grain) -> Spelling:
    return Spelling(roles, grain, partial(_fields, roles), days_held=_days_held)


AS_FIELDS = _spelling(DATE, "day")
AS_MONTH = _spelling(DATE[:2], "month")
AS_YEAR = _spelling(DATE[:1], "year")
# For a result whose year, or year and month, the caller knows.
AS_MONTH_AND_DAY = Spelling(DATE[1:], fields=partial(_fields, DATE[1:]))
AS_DAY = Spelling(DATE[2:], fields=partial(_fields, DATE[2:]))
# The roles of these are the answers of operations.
AS_ISO_WEEK_DATE = Spelling(("iso_year", "iso_week", "weekday"))
AS_YEAR_AND_DAY = Spelling(("year", "yday"))
