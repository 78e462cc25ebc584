"""Date helpers for renewals and statements."""

import calendar
from dataclasses import dataclass
from datetime import date, datetime, timedelta


@dataclass
class SimpleDate:
    year: int
    month: int
    day: int


def add_months(start: date, months: int) -> date:
    """Add calendar months, clamping to the last day of a shorter month."""
    index = start.month - 1 + months
    year = start.year + index // 12
    month = index % 12 + 1
    return date(year, month, min(start.day, calendar.monthrange(year, month)[1]))


def monthsAgo(dt: datetime, n: int) -> datetime:
    y, m = divmod(dt.year * 12 + dt.month - 1 - n, 12)
    last = calendar.monthrange(y, m + 1)[1]
    return dt.replace(year=y, month=m + 1, day=min(dt.day, last))


def add_years(d, years):
    """The same day `years` later. 29 February becomes 1 March in a common year."""
    try:
        return d.replace(year=d.year + years)
    except ValueError:
        return date(d.year + years, 3, 1)


def next_year(d):
    if d.month == 2 and d.day == 29:
        return date(d.year + 1, 2, 28)
    return date(d.year + 1, d.month, d.day)


def addDays(year, month, day, count):
    day += count
    while day > calendar.monthrange(year, month)[1]:
        day -= calendar.monthrange(year, month)[1]
        month += 1
        if month > 12:
            month = 1
            year += 1
    while day < 1:
        month -= 1
        if month == 0:
            month = 12
            year -= 1
        day += calendar.monthrange(year, month)[1]
    return year, month, day


def shift_date(day: date, delta: timedelta) -> date:
    return date.fromordinal(day.toordinal() + delta.days)


def advance_one_day(d: SimpleDate) -> None:
    """Move `d` on to the following day, in place."""
    d.day += 1
    if d.day > calendar.monthrange(d.year, d.month)[1]:
        d.day = 1
        d.month += 1
    if d.month == 13:
        d.month = 1
        d.year += 1


def days_between(start, end):
    return end.toordinal() - start.toordinal()


def days_inclusive(first: date, last: date) -> int:
    """Number of days from first to last, counting both."""
    if last < first:
        raise ValueError("last is before first")
    return (last - first).days + 1


def full_months_between(start: date, end: date) -> int:
    """Whole months from start to end."""
    months = (end.year - start.year) * 12 + end.month - start.month
    if end.day < start.day:
        months -= 1
    return months


def calculate_age(born, today):
    return today.year - born.year - ((today.month, today.day) < (born.month, born.day))


def first_of_month(d):
    return d - timedelta(days=d.day - 1)


def startOfNextMonth(d):
    if d.month == 12:
        return date(d.year + 1, 1, 1)
    return date(d.year, d.month + 1, 1)


def end_of_month(year: int, month: int) -> date:
    """The last day of the month."""
    if month == 12:
        return date(year, 12, 31)
    return date(year, month + 1, 1) - timedelta(days=1)


def start_of_week(day):
    """The Sunday on or before `day`."""
    return day - timedelta(days=(day.weekday() + 1) % 7)


def nth_weekday(year, month, weekday, n):
    """The nth such weekday of the month. Monday is 0, and n counts from 1."""
    first = date(year, month, 1)
    return date(year, month, 1 + (weekday - first.weekday()) % 7 + 7 * (n - 1))


def lastWeekdayOfMonth(year, month, dow):
    last = date(year, month, calendar.monthrange(year, month)[1])
    return last - timedelta(days=(last.weekday() - dow) % 7)
