"""The number of days in a month."""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.operation import Operation
from dayproof.operations.roles import Role
from dayproof.operations.spellings import ANY_DATE, ANY_MONTH


def truth(calendar: Calendar, date: Date) -> int:
    return calendar.month_length(date.year, date.month)


OPERATION = Operation(
    name="month-length",
    truth=truth,
    takes=(*ANY_MONTH, *ANY_DATE),
    gives_numbers=(Role("length", words="month length"),),
    names=r"(num|number(of)?)?days(in|of|per)month|month(len|length|days)|lengthofmonth",
    hint="(in|of)_?(a_|the_)?month|month_?(len|days|range)",
    look_alikes="none",
    allows_spare_arguments=True,
)
