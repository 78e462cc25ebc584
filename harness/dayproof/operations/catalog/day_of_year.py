"""A day's number within its year."""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.operation import Operation
from dayproof.operations.roles import Role
from dayproof.operations.spellings import ANY_SPELLING


def truth(calendar: Calendar, date: Date) -> int:
    return date.number - calendar.new_year(date.year) + 1


DAY_OF_YEAR = Role(
    "yday",
    r"yday|doy|day_?of_?(the_?)?year|year_?day",
    lambda at: at.answer - 1 + at.numbering.day_of_year_base,
    words="day of year",
    numbered_by="day-of-year-base",
    neutral=lambda day, numbering: day + 1 - numbering.day_of_year_base,
)
OPERATION = Operation(
    name="day-of-year",
    hint="of_?year|doy|yday",
    truth=truth,
    takes=ANY_SPELLING,
    gives_numbers=(DAY_OF_YEAR,),
)
