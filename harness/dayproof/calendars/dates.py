"""A date, and how one is written."""

import re
from typing import NamedTuple

from dayproof.errors import DayproofError

# In the order of a day number's remainder by 7.
WEEKDAY_NAMES = ("sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday")

_DATE = re.compile(r"(-?[0-9]{1,100})-([0-9]{1,2})-([0-9]{1,2})")


class Date(NamedTuple):
    """A day in some calendar. Every calendar has a year 0, and counts months and days from 1."""

    year: int
    month: int
    day: int
    # The day number, which is the same in every calendar: Gregorian 0001-01-01 is day 1.
    number: int


def format_date(year: int, month: int, day: int) -> str:
    sign = "-" if year < 0 else ""
    return f"{sign}{abs(year):04}-{month:02}-{day:02}"


def parse_date(text: str) -> tuple[int, int, int]:
    """The year, month and day of YYYY-MM-DD, whether or not a calendar has such a date."""
    match = _DATE.fullmatch(text)
    if not match:
        raise DayproofError(f"{text[:120]!r} is not a date: write it as YYYY-MM-DD")
    return int(match[1]), int(match[2]), int(match[3])
