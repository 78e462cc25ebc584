"""The judge: the standard library's `datetime`, folded by 400 years to reach any year.

The Gregorian calendar repeats every 400 years, which are 146,097 days and a whole number of weeks.
Day 1 is 0001-01-01.
"""

from datetime import date as _date

_CYCLE_YEARS = 400
_CYCLE_DAYS = 146097
_from_ordinal = _date.fromordinal


def days(year: int, month: int, day: int) -> int:
    cycles, past = divmod(year - 1, _CYCLE_YEARS)
    return _date(past + 1, month, day).toordinal() + cycles * _CYCLE_DAYS


def date(count: int) -> tuple[int, int, int]:
    cycles, past = divmod(count - 1, _CYCLE_DAYS)
    found = _from_ordinal(past + 1)
    return found.year + cycles * _CYCLE_YEARS, found.month, found.day


def month_length(year: int, month: int) -> int:
    return days(year + month // 12, month % 12 + 1, 1) - days(year, month, 1)


def leap_year(year: int) -> bool:
    return month_length(year, 2) == 29


def weekday(year: int, month: int, day: int) -> int:
    """Monday is 1 and Sunday 7."""
    return _date((year - 1) % _CYCLE_YEARS + 1, month, day).isoweekday()


def day_of_year(year: int, month: int, day: int) -> int:
    folded = (year - 1) % _CYCLE_YEARS + 1
    return (_date(folded, month, day) - _date(folded, 1, 1)).days + 1


def iso_week(year: int, month: int, day: int) -> tuple[int, int, int]:
    """The ISO 8601 week date: its year, week and weekday."""
    folded = (year - 1) % _CYCLE_YEARS + 1
    week_year, week, day_of_week = _date(folded, month, day).isocalendar()
    return week_year + year - folded, week, day_of_week
