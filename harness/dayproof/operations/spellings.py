"""Spellings: the ways in which numbers can stand for a date, as an argument or as a result."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from dayproof.calendars.calendar import Calendar
from dayproof.operations.roles import Context, Numbering, Role, Row
from dayproof.operations.variants import DAY, HOUR, MINUTE, SECOND

# What one input is, when all of them are tried in turn.
Grain = Literal["day", "month", "year"]

DATE = ("year", "month", "day")
TIME = ("hour", "minute", "second")
COUNT = ("count",)


@dataclass(frozen=True)
class Spelling:
    roles: tuple[str, ...]
    # A year alone, or a year and a month, stands for its first day.
    grain: Grain
    # The day number that some values of the roles stand for, so that a wrong answer can be called
    # so many days late. It raises `ValueError` if they stand for none.
    read: Callable[[Calendar, Numbering, Row], Fraction]


def _count(at: Context) -> int:
    per_day = at.numbering.ticks_a_day
    midnight = at.numbering.ticks_at_day_zero + at.date.number * per_day
    return midnight + at.nanoseconds * per_day // DAY


DATE_ROLES = (
    Role(
        "year",
        r"(full_?)?years?|yr|yea|y{1,4}|iy|y_?off(set)?",
        lambda at: at.date.year - at.numbering.year_base,
        numbered_by="year-base",
        grows=True,
        neutral=lambda year, numbering: year + numbering.year_base,
    ),
    Role(
        "month",
        r"months?|mon|mo|mth|mnth|m|mm|im",
        lambda at: at.date.month - 1 + at.numbering.month_base,
        numbered_by="month-base",
        neutral=lambda month, numbering: month + 1 - numbering.month_base,
    ),
    Role(
        "day", r"days?|mday|dom|date|d|dd|dy|id|day_?of_?month|month_?day", lambda at: at.date.day
    ),
    Role("hour", r"hours?|hrs?|h|hh", lambda at: at.nanoseconds // HOUR),
    Role("minute", r"minutes?|mins?|mi|mn|m|mm", lambda at: at.nanoseconds // MINUTE % 60),
    Role("second", r"seconds?|secs?|sc|s|ss", lambda at: at.nanoseconds // SECOND % 60),
    Role("count", value=_count, numbered_by="epoch", grows=True),
)


def _read_fields(calendar: Calendar, numbering: Numbering, row: Row) -> Fraction:
    defaults: Row = (0, numbering.month_base, 1)
    year, month, day = row + defaults[len(row) :]
    year, month = year + numbering.year_base, month + 1 - numbering.month_base
    if year % 1 or month % 1 or not 1 <= month <= calendar.months_in(int(year)):
        raise ValueError
    return calendar.day_number(int(year), int(month), 1) + Fraction(day) - 1


def _read_count(_: Calendar, numbering: Numbering, row: Row) -> Fraction:
    return (Fraction(row[0]) - numbering.ticks_at_day_zero) / numbering.ticks_a_day


AS_FIELDS = Spelling(DATE, "day", _read_fields)
AS_MONTH = Spelling(DATE[:2], "month", _read_fields)
AS_YEAR = Spelling(DATE[:1], "year", _read_fields)
AS_COUNT = Spelling(COUNT, "day", _read_count)
# Every way to give a whole date.
ANY_SPELLING = (AS_FIELDS, AS_COUNT)
