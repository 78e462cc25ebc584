"""Whether a year is a leap year."""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.operation import Operation
from dayproof.operations.roles import Role
from dayproof.operations.spellings import ANY_DATE, AS_MONTH, AS_YEAR


def truth(calendar: Calendar, date: Date) -> int:
    return int(calendar.is_leap(date.year))


LEAP = Role(
    "leap",
    "(is_?)?leap(_?year)?",
    words="is leap",
    yes_or_no=True,
    neutral=lambda leap, _: "leap" if leap else "common",
)
OPERATION = Operation(
    name="leap-year",
    truth=truth,
    takes=(AS_YEAR, AS_MONTH, *ANY_DATE),
    gives_numbers=(LEAP,),
    names=r"(year)?(is)?(gregorian)?leap(year)?p?|bissextile|schaltjahr",
    hint="leap",
    look_alikes="many",
    allows_spare_arguments=True,
    too_low_or_high=("wrongly common", "wrongly leap"),
)
