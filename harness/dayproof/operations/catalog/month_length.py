"""The number of days in a month."""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.operation import Operation
from dayproof.operations.roles import Role
from dayproof.operations.spellings import AS_MONTH


def truth(calendar: Calendar, date: Date) -> int:
    return calendar.month_length(date.year, date.month)


OPERATION = Operation(
    name="month-length",
    hint="in_?month|month_?(len|days)",
    truth=truth,
    takes=(AS_MONTH,),
    gives_numbers=(Role("length", words="month length"),),
)
