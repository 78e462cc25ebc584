"""Calendars that never were, but that faulty functions believe in."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from dayproof.calendars.dates import GREGORIAN, Calendar, Date

# The number of leap years up to and including a year, counted from any origin.
LeapCount = Callable[[int], int]

_DAYS_BEFORE = (0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334)


def leap_count(calendar: Calendar) -> LeapCount:
    if calendar.century_rule:
        return lambda year: year // 4 - year // 100 + year // 400
    return lambda year: year // 4


def invent(leaps: LeapCount, date: Date, day: int, moved: Mapping[int, int]) -> Calendar:
    """A calendar in which `date` is `day`, and then some months begin `moved` days late."""

    def start(year: int, month: int) -> int:
        return 365 * year + leaps(year - (month <= 2)) + _DAYS_BEFORE[month - 1]

    origin = day - start(*date[:2]) - date[2]

    def days(year: int, month: int, day: int) -> int:
        return origin + start(year, month) + moved.get(month, 0) + day

    def date_of(n: int) -> Date:
        year = date[0]
        # No year is longer than 366 days, so this ends in the right year or the one before.
        while steps := (n - origin - start(year, 1) - 1) // 366:
            year += steps
        year += n > origin + start(year + 1, 1)
        month = next((month for month in range(12, 1, -1) if days(year, month, 1) <= n), 1)
        return year, month, n - days(year, month, 0)

    return replace(GREGORIAN, name="invented", days=days, date=date_of)
