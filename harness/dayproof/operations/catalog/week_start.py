"""The first day of a date's week, or of one so many weeks away."""

from typing import Any

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations import amounts, moving
from dayproof.operations.amounts import NEGATIVE_AMOUNTS, shift
from dayproof.operations.operation import Operation
from dayproof.operations.policies import TIME_OF_RESULT, WEEK_START
from dayproof.operations.spellings import ANY_DATE


def truth(calendar: Calendar, date: Date, given: Any) -> Date:
    return calendar.date(date.number - (date.number - given.week_start) % 7 + 7 * shift(given))


OPERATION = Operation(
    name="week-start",
    truth=truth,
    takes=ANY_DATE,
    gives_date=ANY_DATE,
    amounts=amounts.WEEKS,
    policies=(
        *(WEEK_START, amounts.step("week", {}), moving.offset("week")),
        *(NEGATIVE_AMOUNTS, TIME_OF_RESULT),
    ),
    other_date=truth,
    refuses=moving.refuses_negative,
    names=(
        r"(start|beginning|begin|first(day|date)|monday)(of)?(this|next|prev|previous|last)?"
        r"(iso)?week|(iso)?week(start|begin|beginning|commencing)|monday"
    ),
    hint="(start|begin|first|monday|floor|trunc).*week|week.*(start|begin|commenc|monday|floor)",
    counts_days=True,
    **moving.FIELDS,
)
