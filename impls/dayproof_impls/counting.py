"""The calendar by adding up years and months, for any year. Day 1 is 0001-01-01."""

from bisect import bisect_right
from functools import cache

# The years that are added up one by one and remembered. The leap rule cannot tell years apart that
# differ by a multiple of 400, so years further out are reached in whole laps of these. That bounds
# time and memory.
_YEARS = range(-10_000, 10_000)
_SHORT_MONTHS = frozenset({4, 6, 9, 11})


def leap_year(year: int) -> bool:
    if year % 100 == 0:
        return year % 400 == 0
    return year % 4 == 0


def month_length(year: int, month: int) -> int:
    if month == 2:
        return 29 if leap_year(year) else 28
    return 30 if month in _SHORT_MONTHS else 31


def day_of_year(year: int, month: int, day: int) -> int:
    for length in _months(year)[: month - 1]:
        day += length
    return day


def days(year: int, month: int, day: int) -> int:
    return _new_year(year) + day_of_year(year, month, day) - 1


def date(count: int) -> tuple[int, int, int]:
    starts = _new_years()
    laps, rest = divmod(count - starts[0], starts[-1] - starts[0])
    count = starts[0] + rest
    index = bisect_right(starts, count) - 1
    year, month, day = _YEARS[index] + laps * len(_YEARS), 1, count - starts[index] + 1
    for length in _months(year):
        if day <= length:
            break
        month, day = month + 1, day - length
    return year, month, day


def weekday(year: int, month: int, day: int) -> int:
    """Monday is 1 and Sunday 7."""
    return days(year, month, day) % 7 or 7


def iso_week(year: int, month: int, day: int) -> tuple[int, int, int]:
    """The ISO 8601 week date: its year, week and weekday."""
    count = days(year, month, day)
    year += month == 12
    while (monday := _first_monday(year)) > count:
        year -= 1
    weeks, rest = divmod(count - monday, 7)
    return year, weeks + 1, rest + 1


def _first_monday(year: int) -> int:
    """The start of week 1, which is the week of 4 January."""
    fourth = _new_year(year) + 3
    return fourth - (fourth - 1) % 7


def _new_year(year: int) -> int:
    starts = _new_years()
    laps, index = divmod(year - _YEARS.start, len(_YEARS))
    return starts[index] + laps * (starts[-1] - starts[0])


@cache
def _new_years() -> list[int]:
    """The day of each 1 January of the remembered years, and of the one after them."""
    starts = [0]
    for year in _YEARS:
        starts.append(starts[-1] + sum(_months(year)))
    before_day_one = starts[_YEARS.index(1)] - 1
    return [start - before_day_one for start in starts]


def _months(year: int) -> tuple[int, ...]:
    return _LEAP_MONTHS if leap_year(year) else _COMMON_MONTHS


_COMMON_MONTHS = tuple(month_length(1, month) for month in range(1, 13))
_LEAP_MONTHS = tuple(month_length(4, month) for month in range(1, 13))
