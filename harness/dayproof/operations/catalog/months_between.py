"""The number of whole months from one date to another."""

from collections.abc import Iterator
from typing import Any

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations import amounts, differences, moving
from dayproof.operations.amounts import Asking
from dayproof.operations.operation import Operation
from dayproof.operations.policies import MONTH_END, REFUSE
from dayproof.operations.roles import Role
from dayproof.operations.spellings import ANY_DATE, ANY_MONTH
from dayproof.operations.variants import Variant


def second_date(calendar: Calendar, date: Date, given: Any) -> Date:
    anniversary = moving.clamped_months_after(calendar, date, given.amount)
    return calendar.date(anniversary.number + given.slack)


def truth(calendar: Calendar, date: Date, given: Any) -> int:
    return differences.periods_between(calendar, date, second_date(calendar, date, given), given, 1)


def refuses(calendar: Calendar, date: Date, given: Any) -> bool:
    second = second_date(calendar, date, given)
    if given.month_end == REFUSE and date.day > calendar.month_length(second.year, second.month):
        return True
    later = given.later if given.counting == differences.WHOLE else 0
    return differences.refuses_reversed(date, second, given, later)


def _variants(asking: Asking) -> Iterator[Variant]:
    if "day" in asking.arguments or not {"month", "yyyymm", "month_text"} & set(asking.arguments):
        return differences.variants(asking, (0, -1, 1), (16,))
    return differences.variants(asking, (0,), ())


OPERATION = Operation(
    name="months-between",
    truth=truth,
    takes=(*ANY_DATE, *ANY_MONTH),
    gives_numbers=(Role("difference", words="months"),),
    variants=_variants,
    amounts=amounts.MONTHS,
    policies=(
        *(MONTH_END, differences.BACKWARDS),
        *(differences.COUNTING, differences.ends(is_usual=False)),
    ),
    other_date=second_date,
    refuses=refuses,
    names=(
        r"(num|number(of)?|whole|full|complete|completed)?months?"
        r"(between|diff|difference|apart|until|elapsed)(dates)?"
        r"|(diff|difference|elapsed|whole|full)(in)?months|ageinmonths"
    ),
    hint="month",
    error_unit="month",
    **differences.FIELDS,
)
