"""The number of days from one date to another."""

from typing import Any

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations import amounts, differences
from dayproof.operations.operation import Operation
from dayproof.operations.policies import Policy
from dayproof.operations.roles import Layout, Role
from dayproof.operations.spellings import ANY_DATE
from dayproof.operations.spellings.today import CLOCK_ROLES

MIDNIGHTS, WHOLE, NEAREST, EXACT = range(4)
_COUNTING_WORDS = {
    "midnights": "counting midnights",
    "whole": "counting whole days of 24 hours",
    "nearest": "rounding to the nearest day",
    "exact": "days with their fraction",
}
_MAY_HAVE_TIMES = {"hour2", "count2", "text2", "today", "today2"}


def _odd_for_a_bare_date(arguments: Layout) -> tuple[str, ...]:
    """From now to a date with no time of day, these make tomorrow 0 days away."""
    is_bare = {"day", "day2"} & set(arguments) and not {"hour", "hour2"} & set(arguments)
    return ("whole", "nearest") if is_bare and CLOCK_ROLES & set(arguments) else ()


COUNTING = Policy(
    "counting",
    dict(zip(_COUNTING_WORDS, range(4), strict=True)),
    also_unusual=_odd_for_a_bare_date,
    first_is_plain=False,
    shows_rarely=True,
    applies=lambda arguments, _: not _MAY_HAVE_TIMES.isdisjoint(arguments),
    words=_COUNTING_WORDS.__getitem__,
)


def second_date(calendar: Calendar, date: Date, given: Any) -> Date:
    return calendar.date(date.number + given.amount)


def truth(calendar: Calendar, date: Date, given: Any) -> int:
    """In quarters of a day if the counting is exact."""
    quarters = 4 * given.amount + _later(given)
    count, both_ends = _rounded(quarters, given), _rounded(4 * given.ends, given)
    if quarters >= 0:
        return count + both_ends
    swapped = _rounded(-quarters, given) + both_ends
    return differences.signed(count + both_ends, swapped, -swapped, given.backwards)


def refuses(calendar: Calendar, date: Date, given: Any) -> bool:
    second = second_date(calendar, date, given)
    return differences.refuses_reversed(date, second, given, _later(given))


def _later(given: Any) -> int:
    later: int = 0 if given.counting == MIDNIGHTS else given.later
    return later


def _rounded(quarters: int, given: Any) -> int:
    if given.counting == EXACT:
        return quarters
    return (quarters + 2) // 4 if given.counting == NEAREST else quarters // 4


DAYS = Role(
    "difference",
    words="days",
    denominator=lambda policies: 4 if policies.counting == EXACT else 1,
)
OPERATION = Operation(
    name="days-between",
    truth=truth,
    takes=ANY_DATE,
    gives_numbers=(DAYS,),
    variants=lambda asking: differences.variants(asking, (0,), ()),
    amounts=amounts.DAYS,
    policies=(differences.BACKWARDS, differences.ends(is_usual=True), COUNTING),
    other_date=second_date,
    refuses=refuses,
    names=(
        r"(num|number(of)?|whole|calendar)?days?(between|diff|difference|apart|until|elapsed)"
        r"(dates)?|(date)?(diff|difference|elapsed)(in)?days|ageindays|days(in|ex)clusive"
    ),
    hint="days?($|_)|nights|date_?diff",
    counts_days=True,
    **differences.FIELDS,
)
