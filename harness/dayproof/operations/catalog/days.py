"""A date as a count of days, or of smaller units, from an epoch."""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.operation import Operation
from dayproof.operations.spellings import ANY_MONTH, AS_COUNT, AS_YEAR, NOT_A_COUNT


def truth(calendar: Calendar, date: Date) -> Date:
    return date


OPERATION = Operation(
    name="days",
    truth=truth,
    takes=(*NOT_A_COUNT, *ANY_MONTH, AS_YEAR),
    gives_date=(AS_COUNT,),
    impossible_dates="parsers",
    names=(
        r"(date|ymd|civil|tm|datetime)?(to|2)?(unix|posix|epoch|jdn?|mjd|ordinal|ratadie)"
        r"(time|timestamp|days?|seconds|secs|millis|milliseconds|ms)?|timegm|daysfromcivil"
        r"|(days|seconds|secs|millis|milliseconds)(since|from)(epoch|unixepoch|[0-9]{4})"
        r"|(bcd)?(date|ymd|tm|datetime)to(days|seconds|secs|millis)"
    ),
    hint="days|ordinal|unix|epoch|jd|julian|timegm|timestamp|serial|seconds",
    look_alikes="none",
    allows_spare_arguments=True,
)
