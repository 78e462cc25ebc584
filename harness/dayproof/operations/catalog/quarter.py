"""The quarter of the year, from 1 to 4."""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.operation import Operation
from dayproof.operations.roles import Role
from dayproof.operations.spellings import ANY_SPELLING


def truth(calendar: Calendar, date: Date) -> int:
    return (date.month - 1) * 4 // calendar.months_in(date.year) + 1


OPERATION = Operation(
    name="quarter",
    hint="quarter|qtr",
    truth=truth,
    takes=ANY_SPELLING,
    gives_numbers=(Role("quarter", "quarter|qtr"),),
    suits=lambda calendar: len(calendar.month_names) % 4 == 0,
    error_unit="quarter",
)
