"""The number of whole years from one date to another, such as an age."""

from typing import Any

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations import amounts, differences
from dayproof.operations.operation import Operation
from dayproof.operations.policies import ANNIVERSARY, MONTH_END, REFUSE
from dayproof.operations.roles import Role
from dayproof.operations.spellings import ANY_DATE


def second_date(calendar: Calendar, date: Date, given: Any) -> Date:
    year = date.year + given.amount
    month = calendar.same_month(date.year, date.month, year, given.anniversary)
    anniversary = calendar.nearest_real_date(year, month, date.day)
    return calendar.date(anniversary.number + given.slack)


def truth(calendar: Calendar, date: Date, given: Any) -> int:
    second = second_date(calendar, date, given)
    if calendar.has_leap_months:
        return differences.uneven_years_between(calendar, date, second, given)
    return differences.periods_between(calendar, date, second, given, len(calendar.month_names))


def refuses(calendar: Calendar, date: Date, given: Any) -> bool:
    second = second_date(calendar, date, given)
    month = calendar.same_month(date.year, date.month, second.year, given.anniversary)
    if given.month_end == REFUSE and not calendar.has_date(second.year, month, date.day):
        return True
    later = given.later if given.counting == differences.WHOLE else 0
    return differences.refuses_reversed(date, second, given, later)


OPERATION = Operation(
    name="years-between",
    truth=truth,
    takes=ANY_DATE,
    gives_numbers=(Role("difference", "age|years", words="years"),),
    variants=lambda asking: differences.variants(asking, (0, -1, 1), (45, 200, 320)),
    amounts=amounts.YEARS,
    policies=(
        *(MONTH_END, differences.BACKWARDS, ANNIVERSARY),
        *(differences.COUNTING, differences.ends(is_usual=False)),
    ),
    other_date=second_date,
    refuses=refuses,
    names=(
        r"(num|number(of)?|whole|full|complete|completed)?years?"
        r"(between|diff|difference|apart|until|elapsed|old)(dates)?"
        r"|(diff|difference|elapsed|whole|full)(in)?years|age(inyears|years|on|at)?(date)?"
    ),
    hint="year|(^|_)(age|old)($|_)|born|birth|dob",
    error_unit="year",
    **differences.FIELDS,
)
