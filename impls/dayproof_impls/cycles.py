"""A day count built from equation 1.73 of Dershowitz and Reingold's "Calendrical Calculations".

Day 1 is 0001-01-01.
"""

# From 0000-03-01, where the cycles begin, to the end of that year.
_MARCH_TO_DECEMBER = 306


def days_before(year: int, leaps: int, cycle: int, offset: int, common: int) -> int:
    """The days from the start of year 1 to the start of `year`.

    The calendar spreads `leaps` leap years evenly over `cycle` years, `offset` says where in the
    cycle it begins, and a common year has `common` days.
    """
    return (leaps * year - leaps + offset * leaps % cycle) // cycle + (year - 1) * common


def days(year: int, month: int, day: int) -> int:
    """Gregorian leap years are not evenly spread, so the equation is applied three times.

    Counted from March, one century in four is long, as are one year in four within a century and
    seven months in twelve within a year.
    """
    if month <= 2:
        year, month = year - 1, month + 12
    return (
        days_before(year // 100 + 1, 1, 4, 0, 36524)
        + days_before(year % 100 + 1, 1, 4, 0, 365)
        + days_before(month - 2, 7, 12, 1, 30)
        + day
        - _MARCH_TO_DECEMBER
    )
