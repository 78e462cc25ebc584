"""A count from an epoch as a date."""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.operation import Operation
from dayproof.operations.spellings import AS_COUNT, AS_ISO_WEEK_DATE, AS_YEAR_AND_DAY, NOT_A_COUNT


def truth(calendar: Calendar, date: Date) -> Date:
    return date


OPERATION = Operation(
    name="date",
    truth=truth,
    takes=(AS_COUNT,),
    # An ISO week date, and a year with its day, are the answers of other operations.
    gives_date=tuple(s for s in NOT_A_COUNT if s not in (AS_ISO_WEEK_DATE, AS_YEAR_AND_DAY)),
    names=(
        r"gmtime|civilfromdays|(date|ymd|civil|datetime)?from(unix|posix|epoch|jdn?|mjd|ordinal)"
        r"(time|timestamp|days|seconds|millis)?"
        r"|(unix|posix|epoch|jdn?|mjd|ordinal)(time|days|seconds)?(to|2)(date|ymd|civil|tm)"
    ),
    hint="from|civil|gmtime|to_(date|ymd)",
    look_alikes="none",
    allows_spare_arguments=True,
    known_from_a_count=True,
)
