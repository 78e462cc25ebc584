"""The same day of the year, so many years later or earlier."""

from typing import Any

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations import amounts, moving
from dayproof.operations.amounts import NEGATIVE_AMOUNTS, shift
from dayproof.operations.operation import Operation
from dayproof.operations.policies import ANNIVERSARY, MONTH_END, REFUSE
from dayproof.operations.spellings import ANY_DATE


def truth(calendar: Calendar, date: Date, given: Any) -> Date:
    year = date.year + shift(given)
    month = calendar.same_month(date.year, date.month, year, given.anniversary)
    return moving.day_in_month(calendar, year, month, date.day, given.month_end)


def refuses(calendar: Calendar, date: Date, given: Any) -> bool:
    year = date.year + shift(given)
    month = calendar.same_month(date.year, date.month, year, given.anniversary)
    exists = calendar.has_date(year, month, date.day)
    lacks_the_day = given.month_end == REFUSE and not exists
    return lacks_the_day or moving.refuses_negative(calendar, date, given)


_FIXED = amounts.fixed("year", (1, -1), {"last": (-1,)})
OPERATION = Operation(
    name="add-years",
    truth=truth,
    takes=ANY_DATE,
    gives_date=ANY_DATE,
    amounts=amounts.YEARS,
    policies=(amounts.step("year", {}), _FIXED, MONTH_END, NEGATIVE_AMOUNTS, ANNIVERSARY),
    other_date=truth,
    refuses=refuses,
    names=(
        r"(date)?(add|plus|sub|subtract|minus|shift|advance)(n|one|calendar)?years?"
        r"(todate|fromdate)?|(n|one)?years?(after|before|later|earlier|ago)"
        r"|(same(day|date))?(next|prev|previous|last)year"
    ),
    hint="year|anniversary|birthday",
    **moving.FIELDS,
)
