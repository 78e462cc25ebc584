"""The quarter of the year, from 1 to 4."""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.operation import Operation
from dayproof.operations.roles import Role
from dayproof.operations.spellings import ANY_DATE, ANY_MONTH


def truth(calendar: Calendar, date: Date) -> int:
    return (date.month - 1) * 4 // calendar.months_in(date.year) + 1


OPERATION = Operation(
    name="quarter",
    truth=truth,
    takes=(*ANY_DATE, *ANY_MONTH),
    gives_numbers=(Role("quarter", "quarter|qtr"),),
    other_answers=(("text",),),
    may_give=("year",),
    suits=lambda calendar: len(calendar.month_names) % 4 == 0,
    names=r"(calendar)?quarter(of(year|date|month)?|number)?",
    hint="quarter|qtr",
    look_alikes="many",
    error_unit="quarter",
)
