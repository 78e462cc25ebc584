"""A date as the time that the clock shows, for a function that asks it: `yesterday()`."""

from dayproof.calendars import GREGORIAN
from dayproof.calendars.epochs import EPOCHS, SECONDS_PER_DAY
from dayproof.operations.roles import Context, Role
from dayproof.operations.spellings.spelling import Spelling
from dayproof.operations.variants import HOUR, SECOND
from dayproof.spans import Span

TODAY = "today"
# The clock may be a function's first date, or its second.
CLOCK_ROLES = frozenset((TODAY, f"{TODAY}2"))

_UNIX_ZERO = EPOCHS["unix"].zero
# The todays that are claimed by default: 1970 to 2100.
DAYS_OF_A_CLOCK = Span(_UNIX_ZERO, GREGORIAN.new_year(2101) - 1)
# Differences are tried in quarters of a day. The clock takes the last for the day's last second.
_EVENING = 18 * HOUR


def _seconds_since_1970(at: Context) -> int:
    seconds = SECONDS_PER_DAY - 1 if at.nanoseconds == _EVENING else at.nanoseconds // SECOND
    return (at.date.number - _UNIX_ZERO) * SECONDS_PER_DAY + seconds


ROLES = (Role(TODAY, value=_seconds_since_1970, grows=True, time_step=SECOND),)
AS_TODAY = Spelling((TODAY,))
