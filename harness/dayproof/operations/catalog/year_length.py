"""The number of days in a year."""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.operation import Operation
from dayproof.operations.roles import Role
from dayproof.operations.spellings import ANY_DATE, AS_YEAR


def truth(calendar: Calendar, date: Date) -> int:
    return calendar.year_length(date.year)


OPERATION = Operation(
    name="year-length",
    truth=truth,
    takes=(AS_YEAR, *ANY_DATE),
    gives_numbers=(Role("year_length", words="year length"),),
    names=r"(num|number(of)?)?days(in|per)year|year(len|length)|lengthofyear",
    hint="in_?(a_|the_)?year|year_?(len|days)",
    look_alikes="none",
)
