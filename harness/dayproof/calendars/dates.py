"""Proleptic calendars with a year 0, and how dates are written.

A day number is the same day in every calendar: day 1 is Gregorian 0001-01-01.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass

from dayproof.errors import DayproofError
from dayproof_impls import oracle

Date = tuple[int, int, int]

MONTH_NAMES = (
    *("January", "February", "March", "April", "May", "June", "July"),
    *("August", "September", "October", "November", "December"),
)
# In the order of a day number's remainder by 7.
WEEKDAY_NAMES = ("sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday")

_DATE = re.compile(r"(-?[0-9]{1,100})-([0-9]{1,2})-([0-9]{1,2})")


@dataclass(frozen=True)
class Calendar:
    name: str
    days: Callable[[int, int, int], int]
    date: Callable[[int], Date]
    # The shortest period after which both the dates and the weekdays repeat.
    cycle_years: int
    cycle_days: int
    # Whether a century year is common unless 400 divides it. The fast loops count with this.
    century_rule: bool

    def month_length(self, year: int, month: int) -> int:
        return self.days(year + month // 12, month % 12 + 1, 1) - self.days(year, month, 1)

    def is_leap(self, year: int) -> bool:
        return self.month_length(year, 2) == 29

    def format(self, day: int) -> str:
        return format_date(self.date(day))

    def parse(self, text: str) -> int:
        """The day number of a date written YYYY-MM-DD."""
        year, month, day = parse_date(text)
        if not (1 <= month <= 12 and 1 <= day <= self.month_length(year, month)):
            raise DayproofError(f"the {self.name.title()} calendar has no date {text}")
        return self.days(year, month, day)


def format_date(date: Date) -> str:
    year, month, day = date
    return f"{'-' * (year < 0)}{abs(year):04}-{month:02}-{day:02}"


def parse_date(text: str) -> Date:
    match = _DATE.fullmatch(text)
    if not match:
        raise DayproofError(f"{text[:120]!r} is not a date: write it as YYYY-MM-DD")
    return int(match[1]), int(match[2]), int(match[3])


# Every four Julian years are laid out like the Gregorian years 1 to 4, and the Julian year 1
# begins two days before the Gregorian one.
_JULIAN_DAYS = 1461
_JULIAN_LEAD = 2


def _julian_days(year: int, month: int, day: int) -> int:
    cycles, past = divmod(year - 1, 4)
    return oracle.days(past + 1, month, day) + cycles * _JULIAN_DAYS - _JULIAN_LEAD


def _julian_date(count: int) -> Date:
    cycles, past = divmod(count + _JULIAN_LEAD - 1, _JULIAN_DAYS)
    year, month, day = oracle.date(past + 1)
    return year + 4 * cycles, month, day


GREGORIAN = Calendar("gregorian", oracle.days, oracle.date, 400, 146097, century_rule=True)
JULIAN = Calendar("julian", _julian_days, _julian_date, 28, 10227, century_rule=False)
CALENDARS = {calendar.name: calendar for calendar in (GREGORIAN, JULIAN)}
