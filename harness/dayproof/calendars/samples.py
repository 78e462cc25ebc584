"""The dates most worth trying in a calendar, for whatever cannot try them all."""

from collections.abc import Sequence

from dayproof.calendars.calendar import Calendar
from dayproof.spans import Span

# Stands for the month that is longer in a leap year, in the table below.
_LEAP = 0
# Months and days that take in every month and weekday, with more from the leap month. A calendar
# that lacks one of these dates gets its nearest.
_SCATTERED = (
    *((3, 15), (_LEAP, 13), (11, 20), (1, 1), (6, 30), (_LEAP, 28), (9, 14), (4, 19), (12, 30)),
    *((7, 25), (_LEAP, 17), (5, 6), (10, 31), (8, 22), (3, 1), (_LEAP, 21), (1, 29), (4, 2)),
    *((12, 16), (_LEAP, 5), (6, 18), (11, 3), (9, 27), (_LEAP, 24)),
)


def landmarks(calendar: Calendar, year: int) -> list[int]:
    """The day numbers of a year's ends, of the days around its leap day, and of an ordinary day."""
    leap_month = calendar.leap_month_in(year)
    leap_day = calendar.day_number(year, leap_month, calendar.month_length(year, leap_month))
    ordinary = calendar.day_number(year, calendar.months_in(year) * 2 // 3, 15)
    first, last = calendar.new_year(year), calendar.new_year(year + 1) - 1
    days = {first, leap_day - 1, leap_day, leap_day + 1, ordinary, last}
    return sorted(day for day in days if day <= last)


def month_ends(calendar: Calendar, year: int) -> list[int]:
    """The day numbers of the first and last day of each month."""
    return [
        calendar.day_number(year, month, day)
        for month in range(1, calendar.months_in(year) + 1)
        for day in (1, calendar.month_length(year, month))
    ]


def notable_days(calendar: Calendar) -> list[int]:
    """The landmarks of the notable years, and of some near the present."""
    home = calendar.home_year
    years = sorted({*calendar.notable_years, home - 1, home, home + 24})
    return [day for year in years for day in landmarks(calendar, year)]


def scattered_days(calendar: Calendar, spans_of_years: Sequence[Span]) -> list[int]:
    """Two dozen ordinary days, drawn from each span in turn. A third are in leap years."""
    days = []
    for index, (month, day) in enumerate(_SCATTERED):
        years = spans_of_years[index // 2 % len(spans_of_years)]
        year = years.first + index * years.size // len(_SCATTERED)
        while index % 3 == 1 and year < years.last and not calendar.is_leap(year):
            year += 1
        month = calendar.leap_month_in(year) if month == _LEAP else month
        days.append(calendar.nearest_real_date(year, month, day).number)
    return days
