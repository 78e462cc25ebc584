"""Working days, accounting periods and interest."""

import calendar
from datetime import date, timedelta


def next_business_day(d: date) -> date:
    d += timedelta(days=1)
    while d.weekday() >= 5:
        d += timedelta(days=1)
    return d


def addWorkdays(start, n):
    step = timedelta(days=1 if n > 0 else -1)
    weeks, rest = divmod(max(abs(n) - 1, 0), 5)
    day = start + step * 7 * weeks
    for _ in range(rest + (n != 0)):
        day += step
        while day.weekday() > 4:
            day += step
    return day


def business_days_between(start: date, end: date) -> int:
    """Mondays to Fridays from start up to, but not including, end."""

    def before(d):
        weeks, rest = divmod(d.toordinal() - 1, 7)
        return weeks * 5 + min(rest, 5)

    return before(end) - before(start)


def working_days_in_month(year, month):
    first, length = calendar.monthrange(year, month)
    return sum((first + i) % 7 < 5 for i in range(length))


def roll_forward(d):
    """A payment that falls due at the weekend is made on the Monday."""
    return d + timedelta(days={5: 2, 6: 1}.get(d.weekday(), 0))


def payday(year, month):
    last = date(year, month, calendar.monthrange(year, month)[1])
    return last - timedelta(days=max(0, last.weekday() - 4))


def is_weekend(year, month, day):
    return date(year, month, day).weekday() >= 5


def fiscal_quarter(d):
    return (d.month - 10) % 12 // 3 + 1


def get_period(d: date) -> int:
    """The quarter of our financial year, which begins on 1 February."""
    return (d.month - 2) % 12 // 3 + 1


def tax_year(d):
    return d.year if (d.month, d.day) >= (4, 6) else d.year - 1


def days360(start, end):
    d1, d2 = min(start.day, 30), min(end.day, 30)
    return (end.year - start.year) * 360 + (end.month - start.month) * 30 + d2 - d1


def accrual_days(start: date, end: date) -> int:
    """Days between two dates on the Actual/365 No Leap basis: 29 February is never counted."""

    def serial(d):
        day = 28 if (d.month, d.day) == (2, 29) else d.day
        return d.year * 365 + date(2001, d.month, day).timetuple().tm_yday

    return serial(end) - serial(start)


def days_left_in_year(d):
    return (date(d.year, 12, 31) - d).days


def week_of_month(d):
    return (d.day - 1) // 7 + 1


def quarter_start(d):
    return date(d.year, (d.month - 1) // 3 * 3 + 1, 1)


def billing_date(year, month, day):
    """Nobody is billed after the 28th, so that every month has their day."""
    return date(year, month, min(day, 28))


def age_next_birthday(born, today):
    """The age that insurers quote on."""
    return today.year - born.year + ((today.month, today.day) >= (born.month, born.day))
