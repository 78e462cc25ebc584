"""The same day of the month, so many months later or earlier."""

from typing import Any

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations import amounts, moving
from dayproof.operations.amounts import NEGATIVE_AMOUNTS, shift
from dayproof.operations.operation import Operation
from dayproof.operations.policies import MONTH_END, REFUSE
from dayproof.operations.spellings import ANY_DATE, ANY_MONTH


def truth(calendar: Calendar, date: Date, given: Any) -> Date:
    year, month = moving.month_after(calendar, date, shift(given))
    return moving.day_in_month(calendar, year, month, date.day, given.month_end)


def refuses(calendar: Calendar, date: Date, given: Any) -> bool:
    year, month = moving.month_after(calendar, date, shift(given))
    lacks_the_day = given.month_end == REFUSE and date.day > calendar.month_length(year, month)
    return lacks_the_day or moving.refuses_negative(calendar, date, given)


_FIXED = amounts.fixed(
    "month", (1, -1, 3, -3, 6, -6), {"month": (1, -1), "quarter": (3, -3), "last": (-1, -3)}
)
OPERATION = Operation(
    name="add-months",
    truth=truth,
    takes=(*ANY_DATE, *ANY_MONTH),
    gives_date=(*ANY_DATE, *ANY_MONTH),
    amounts=amounts.MONTHS,
    policies=(amounts.step("month", {"quarter": 3}), _FIXED, MONTH_END, NEGATIVE_AMOUNTS),
    other_date=truth,
    refuses=refuses,
    names=(
        r"(date)?(add|plus|sub|subtract|minus|shift|advance)(n|one|calendar)?(months?|quarters)"
        r"(todate|fromdate)?|(n|one)?months?(after|before|later|earlier|ago)|monthdelta"
        r"|(sameday)?(next|prev|previous)month"
    ),
    hint="month|quarters",
    **moving.FIELDS,
)
