"""A count from an epoch as a year, a month and a day."""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.operation import Operation
from dayproof.operations.spellings import AS_COUNT, AS_FIELDS, TIME


def truth(calendar: Calendar, date: Date) -> Date:
    return date


OPERATION = Operation(
    name="date",
    hint="from|civil|gmtime",
    truth=truth,
    takes=(AS_COUNT,),
    gives_date=(AS_FIELDS,),
    may_give=(*TIME, "weekday", "yday"),
)
