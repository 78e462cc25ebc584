"""Small sets of inputs on which a mutant is compared with its original.

Each lies within the default claim of the functions that use it. An input is a row of integers.
"""

import calendar
from collections.abc import Callable, Iterable, Iterator
from datetime import date, timedelta
from itertools import product
from typing import NamedTuple

# The ends of each claim, both kinds of century, and leap and common years.
ALL_YEARS = (1, 4, 100, 1600, 1900, 1970, 2000, 2020, 2021, 2023, 2100, 9999)
NEAR_YEARS = (1900, 2000, 2023, 2024, 2100)
UNSIGNED_UNIX_YEARS = (1970, 2000, 2023, 2024, 2038, 2100, 2105)
GPS_YEARS = (1981, 1999, 2000, 2019, 2100)
FAT_YEARS = (1980, 2000, 2023, 2044, 2107)
TWO_DIGIT_YEARS = (2000, 2001, 2019, 2024, 2099)

_TIMES = ((0, 0, 0), (12, 34, 56), (23, 59, 59))


class Inputs(NamedTuple):
    # What an original's `call` names the integers of a row, with commas between.
    names: str
    rows: Callable[[], Iterable[tuple[int, ...]]]


def _days(years: Iterable[int]) -> Iterator[date]:
    for year in years:
        for offset in range(365 + calendar.isleap(year)):
            yield date(year, 1, 1) + timedelta(offset)


def _fields(day: date) -> tuple[int, int, int]:
    return day.year, day.month, day.day


def _near_month_ends() -> Iterator[date]:
    return (day for day in _days(NEAR_YEARS) if day.day in (1, 2, 15) or day.day >= 28)


def years(first: int = 1) -> Inputs:
    return Inputs("y", lambda: ((year,) for year in range(first, 10000)))


def months(among=ALL_YEARS) -> Inputs:
    return Inputs("y, m", lambda: product(among, range(1, 13)))


def dates(among=ALL_YEARS) -> Inputs:
    return Inputs("y, m, d", lambda: map(_fields, _days(among)))


def instants(among=ALL_YEARS) -> Inputs:
    return Inputs(
        "y, m, d, h, mi, s",
        lambda: (_fields(day) + _TIMES[day.toordinal() % 3] for day in _days(among)),
    )


def day_counts(epoch: date) -> Inputs:
    return Inputs("n", lambda: (((day - epoch).days,) for day in _days(ALL_YEARS)))


def second_counts(epoch: date, among=ALL_YEARS) -> Inputs:
    def rows():
        for *day, hour, minute, second in instants(among).rows():
            yield ((date(*day) - epoch).days * 86400 + hour * 3600 + minute * 60 + second,)

    return Inputs("n", rows)


def iso_week_dates() -> Inputs:
    return Inputs("y, w, wd", lambda: (tuple(day.isocalendar()) for day in _days(ALL_YEARS)))


def years_and_days() -> Inputs:
    return Inputs("y, n", lambda: ((day.year, day.timetuple().tm_yday) for day in _days(ALL_YEARS)))


def possible_dates() -> Inputs:
    """Real dates, and those that only look like dates."""
    return Inputs("y, m, d", lambda: product(ALL_YEARS, range(14), range(33)))


def steps(days: int) -> Inputs:
    """Dates from which a fixed step of at most so many days stays within 1900..2100."""
    return Inputs(
        "y, m, d",
        lambda: (_fields(day) for day in _days(NEAR_YEARS) if _is_near(day + timedelta(days))),
    )


def amounts(unit_days: int, *sizes: int) -> Inputs:
    """Dates with amounts, each way, of a unit that is at most so many days long."""

    def rows():
        for day, size in product(_near_month_ends(), (0, *sizes)):
            reach = timedelta(size * unit_days)
            if _is_near(day - reach) and _is_near(day + reach):
                yield from ((*_fields(day), amount) for amount in sorted({-size, size}))

    return Inputs("y, m, d, n", rows)


def pairs(*gaps: int) -> Inputs:
    """Two dates, the second so many days after the first."""

    def rows():
        for day, gap in product(_near_month_ends(), gaps):
            if _is_near(later := day + timedelta(gap)):
                yield _fields(day) + _fields(later)

    return Inputs("y, m, d, y2, m2, d2", rows)


def weekdays_of_months() -> Inputs:
    """A month, a weekday from 0, and which one of the four that every month has."""
    return Inputs("y, m, wd, n", lambda: product(NEAR_YEARS, range(1, 13), range(7), range(1, 5)))


def _is_near(day: date) -> bool:
    return 1900 <= day.year <= 2100
