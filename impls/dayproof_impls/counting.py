"""The calendar by adding up years and months, for any year. Day 1 is 0001-01-01."""

from bisect import bisect_right
from functools import cache

# The years that are added up one by one and remembered. The leap rule cannot tell years apart that
# differ by a multiple of 400, so years further out are reached in whole laps of these. That bounds
# time and memory.
_YEARS = range(-10_000, 10_000)
_SHORT_MONTHS = frozenset({4, 6, 9, 11})
# More days than these are added by way of the remembered years, so that no amount takes long.
_MOST_DAYS_COUNTED = 1000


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


def year_length(year: int) -> int:
    return sum(_months(year))


def quarter(year: int, month: int, day: int) -> int:
    quarters = 0
    while month > 0:
        quarters, month = quarters + 1, month - 3
    return quarters


def month_end(year: int, month: int, day: int) -> tuple[int, int, int]:
    """The day before the first of the next month."""
    return add_days(*_next_month(year, month), 1, -1)


def valid(year: int, month: int, day: int) -> bool:
    return month in range(1, 13) and day in range(1, month_length(year, month) + 1)


def add_days(year: int, month: int, day: int, amount: int) -> tuple[int, int, int]:
    if abs(amount) > _MOST_DAYS_COUNTED:
        return date(days(year, month, day) + amount)
    day += amount
    while day < 1:
        year, month = _previous_month(year, month)
        day += month_length(year, month)
    while day > (length := month_length(year, month)):
        year, month = _next_month(year, month)
        day -= length
    return year, month, day


def add_months(year: int, month: int, day: int, amount: int) -> tuple[int, int, int]:
    """A day that the new month lacks becomes its last: 31 March and a month is 30 April."""
    years, months = divmod(amount, 12)
    year += years
    for _ in range(months):
        year, month = _next_month(year, month)
    while day > month_length(year, month):
        day -= 1
    return year, month, day


def add_years(year: int, month: int, day: int, amount: int) -> tuple[int, int, int]:
    """In a common year, 29 February becomes the 28th."""
    return add_months(year, month, day, 12 * amount)


def days_between(year: int, month: int, day: int, year2: int, month2: int, day2: int) -> int:
    """Negative if the second date is the earlier."""
    between_new_years = _new_year(year2) - _new_year(year)
    return between_new_years + day_of_year(year2, month2, day2) - day_of_year(year, month, day)


def months_between(year: int, month: int, day: int, year2: int, month2: int, day2: int) -> int:
    """The most that `add_months` can add to the first date without passing the second."""
    months = 12 * years_between(year, month, day, year2, month2, day2)
    while add_months(year, month, day, months + 1) <= (year2, month2, day2):
        months += 1
    return months


def years_between(year: int, month: int, day: int, year2: int, month2: int, day2: int) -> int:
    """The most that `add_years` can add to the first date without passing the second."""
    years = year2 - year
    while add_years(year, month, day, years) > (year2, month2, day2):
        years -= 1
    return years


def _next_month(year: int, month: int) -> tuple[int, int]:
    return (year + 1, 1) if month == 12 else (year, month + 1)


def _previous_month(year: int, month: int) -> tuple[int, int]:
    return (year - 1, 12) if month == 1 else (year, month - 1)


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
