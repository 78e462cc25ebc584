"""The last day of a date's month, or of one so many months away."""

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
    return calendar.date_of(year, month, calendar.month_length(year, month))


OPERATION = Operation(
    name="month-end",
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
        r"(end|last(day|date)?)(of)?(this|next|prev|previous|last)?month(?<!^lastmonth)"
        r"|(next|prev|previous)?month(end|lastday)|eomonth|eom"
    ),
    hint="(end|last).*month|month.*(end|last)|eom|^last_day$",
    **moving.FIELDS,
)
