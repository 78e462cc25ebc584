"""Easter Sunday of a year from 1583, as the Western churches reckon it."""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.operation import ALL_YEARS, Operation
from dayproof.operations.spellings import ANY_DATE, AS_MONTH_AND_DAY, AS_YEAR
from dayproof.spans import Span

FIRST_YEAR = 1583


def truth(calendar: Calendar, date: Date) -> Date:
    """The Sunday after the full moon of the church's tables that falls on or after 21 March."""
    year = date.year
    golden, century = year % 19, year // 100 + 1
    # The age of the moon, corrected for skipped leap days and for the drift of the 19-year cycle.
    epact = (14 + 11 * golden - 3 * century // 4 + (5 + 8 * century) // 25) % 30
    if epact == 0 or (epact == 1 and golden > 10):
        epact += 1
    full_moon = calendar.day_number(year, 4, 19) - epact
    return calendar.date(full_moon + 7 - full_moon % 7)


OPERATION = Operation(
    name="easter",
    truth=truth,
    takes=(AS_YEAR,),
    gives_date=(*ANY_DATE, AS_MONTH_AND_DAY),
    suits=lambda calendar: calendar.name == "gregorian",
    default_years=lambda _: Span(FIRST_YEAR, ALL_YEARS.last),
    first_year=FIRST_YEAR,
    names=r"(western|gregorian)?easter(sunday|date|day)?|computus",
    hint="easter|computus|pasch",
)
