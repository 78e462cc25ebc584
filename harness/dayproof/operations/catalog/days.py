"""A date as a count of days, or of smaller units, from an epoch."""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.operation import Operation
from dayproof.operations.spellings import AS_COUNT, AS_FIELDS


def truth(calendar: Calendar, date: Date) -> Date:
    return date


OPERATION = Operation(
    name="days",
    hint="days|ordinal|unix|epoch|jd|julian|timegm",
    truth=truth,
    takes=(AS_FIELDS,),
    gives_date=(AS_COUNT,),
)
