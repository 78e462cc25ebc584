"""The first day of a date's month, or of one so many months away."""

from typing import Any

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations import amounts, moving
from dayproof.operations.amounts import NEGATIVE_AMOUNTS, shift
from dayproof.operations.operation import Operation
from dayproof.operations.policies import TIME_OF_RESULT
from dayproof.operations.spellings import ANY_DATE, ANY_MONTH


def truth(calendar: Calendar, date: Date, given: Any) -> Date:
    year, month = moving.month_after(calendar, date, shift(given))
    return calendar.date_of(year, month, 1)


OPERATION = Operation(
    name="month-start",
    truth=truth,
    takes=(*ANY_DATE, *ANY_MONTH),
    gives_date=ANY_DATE,
    amounts=amounts.MONTHS,
    policies=(
        *(amounts.step("month", {}), moving.offset("month")),
        *(NEGATIVE_AMOUNTS, TIME_OF_RESULT),
    ),
    other_date=truth,
    refuses=moving.refuses_negative,
    names=(
        r"(start|beginning|begin|first(day|date)?)(of)?(this|next|prev|previous|last)?month"
        r"|(next|prev|previous)?month(start|begin|first(day)?)"
    ),
    hint="(start|begin|first|floor|trunc).*month|month.*(start|begin|first|floor)",
    **moving.FIELDS,
)
