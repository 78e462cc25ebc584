"""A date so many days later or earlier."""

from typing import Any

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations import amounts, moving
from dayproof.operations.amounts import NEGATIVE_AMOUNTS, shift
from dayproof.operations.operation import Operation
from dayproof.operations.spellings import ANY_DATE


def truth(calendar: Calendar, date: Date, given: Any) -> Date:
    return calendar.date(date.number + shift(given))


_FIXED = amounts.fixed(
    "day",
    (1, -1, 7, -7),
    {"tomorrow": (1,), "yesterday": (-1,), "day": (1, -1), "week": (7, -7), "last": (-1, -7)},
)
OPERATION = Operation(
    name="add-days",
    truth=truth,
    takes=ANY_DATE,
    gives_date=ANY_DATE,
    amounts=amounts.DAYS,
    policies=(amounts.step("day", {"week": 7}), _FIXED, NEGATIVE_AMOUNTS),
    other_date=truth,
    refuses=moving.refuses_negative,
    names=(
        r"(date)?(add|plus|sub|subtract|minus|shift|advance)n?(days?|weeks?)(todate|fromdate)?"
        r"|n?(days|weeks)(after|before|later|earlier|ago)|(next|prev|previous)(day|date)"
        r"|day(after|before)|tomorrow|yesterday|(increment|decrement|advance)(one)?(day|date)"
    ),
    hint=r"days|weeks|(next|prev|previous|last)_(day|date|week)|tomorrow|yesterday|one_day",
    counts_days=True,
    **moving.FIELDS,
)
