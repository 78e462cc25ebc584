"""Whether a year is a leap year."""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.operation import Operation
from dayproof.operations.roles import Role
from dayproof.operations.spellings import AS_YEAR


def truth(calendar: Calendar, date: Date) -> int:
    return int(calendar.is_leap(date.year))


LEAP = Role(
    "leap", words="is leap", yes_or_no=True, neutral=lambda leap, _: "leap" if leap else "common"
)
OPERATION = Operation(
    name="leap-year",
    hint="leap",
    truth=truth,
    takes=(AS_YEAR,),
    gives_numbers=(LEAP,),
    too_low_or_high=("wrongly common", "wrongly leap"),
)
