"""Impossible dates, for validators and parsers.

Each is made from a real date near it, and counts as a variant of that one: 30 February is asked
about on 27 or 29 February, and month 13 on 1 and 31 December. So every year gets all of them.
"""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.variants import Variant

# `BAD_COUNT` is for a text that counts the days or weeks of the year: 0, or one past the last.
BAD_DAY, BAD_MONTH, BAD_COUNT = 1, 2, 3

# No larger month or day is listed.
LARGEST = 1_000_000
# Cut to 8 or 16 bits, 257, -255 and 65537 are 1.
_DAYS = (0, 32, -1, 99, 257, -255, 65537, LARGEST)
_MONTHS = (-1, 14, 99, 257, -255, 65537, LARGEST)
# So many days past the end of each month are tried.
_PAST_THE_END = 3
# The day of a `BAD_COUNT` date that stands for one past the year's last day or week.
_PAST_THE_YEAR = 99


def is_made(calendar: Calendar, date: Date, variant: Variant) -> bool:
    """Whether an impossible date is made from this real one in a variant's way."""
    if variant.month_and_day:
        month, day = variant.month_and_day
        # As `has_date`, but the solver can see from its bounds that this month exists.
        real = (month - 1) % calendar.months_in(date.year) + 1
        return month != real or not 1 <= day <= calendar.month_length(date.year, real)
    way = variant.impossible
    days_left = calendar.month_length(date.year, date.month) - date.day
    if way == BAD_COUNT:
        # These always lie in the first and the last ISO week of their own year.
        is_last_month = date.month == calendar.months_in(date.year)
        return (date.month == 1 and date.day == 4) or (is_last_month and days_left == 3)
    if way == BAD_DAY:
        return days_left < _PAST_THE_END or date.day <= len(_DAYS)
    if date.day == 1 or days_left == 0:
        return date.month == 1 or date.month == calendar.months_in(date.year)
    return date.month == 1 and date.day <= len(_MONTHS) + 1


def made(calendar: Calendar, date: Date, variant: Variant) -> Date:
    """The impossible date, if `is_made`. It keeps the day number of the real one."""
    year, month, day, number = date
    length, way = calendar.month_length(year, month), variant.impossible
    if variant.month_and_day:
        month, day = variant.month_and_day
    elif way == BAD_COUNT:
        day = 0 if month == 1 else _PAST_THE_YEAR
    elif way == BAD_DAY:
        days_left = length - day
        day = length + 1 + days_left if days_left < _PAST_THE_END else _DAYS[(day - 1) % len(_DAYS)]
    elif day == 1 or day == length:
        month = 0 if month == 1 else calendar.months_in(year) + 1
    else:
        month = _MONTHS[(day - 2) % len(_MONTHS)]
    return Date(year, month, day, number)


def count_in_year(calendar: Calendar, date: Date, real: int, is_week: bool) -> int:
    """The number of a date's day or week in its year, or what `BAD_COUNT` has in its place."""
    if date.day == 0:
        return 0
    if date.day == _PAST_THE_YEAR:
        return real + 1 if is_week else calendar.year_length(date.year) + 1
    return real
