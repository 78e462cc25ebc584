"""A day's number within its year."""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.operation import Operation
from dayproof.operations.roles import Role
from dayproof.operations.spellings import ANY_DATE, AS_MONTH


def truth(calendar: Calendar, date: Date) -> int:
    return date.number - calendar.new_year(date.year) + 1


DAY_OF_YEAR = Role(
    "yday",
    r"yday|doy|day_?of_?(the_?)?year|year_?day|ordinal_?day",
    lambda at: at.answer - 1 + at.numbering.day_of_year_base,
    words="day of year",
    styled_by=("day_of_year_base",),
    neutral=lambda day, numbering: day + 1 - numbering.day_of_year_base,
)
OPERATION = Operation(
    name="day-of-year",
    truth=truth,
    takes=(*ANY_DATE, AS_MONTH),
    gives_numbers=(DAY_OF_YEAR,),
    may_give=("year",),
    names=r"day(number)?ofyear|doy|yday|yearday",
    hint="of_?(the_)?year|doy|yday|before_month",
    look_alikes="none",
    allows_spare_arguments=True,
    known_from_a_count=True,
)
