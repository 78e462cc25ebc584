"""What the operations that measure the time between two dates have in common.

A variant's values are an `amount` and a `slack`: the second date is so many days past that
anniversary of the first. `later` is its time of day less the first's, in quarters of a day.
"""

from collections.abc import Iterator
from typing import Any

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.amounts import Asking
from dayproof.operations.moving import month_after
from dayproof.operations.operation import SECOND_DATE, two_centuries
from dayproof.operations.policies import CLAMP, NEXT, OVERFLOW, Policy
from dayproof.operations.variants import HOUR, Variant

FIELDS: dict[str, Any] = {
    "inputs": ((SECOND_DATE,),),
    "value_names": ("amount", "slack", "later"),
    "default_years": two_centuries,
    "default_zones": "world",
}
# Amounts up to this size are tried at other times of day too.
_TIMED_AMOUNTS = 2

FLOOR, TRUNCATE, SWAP, ABSOLUTE, ABSOLUTE_TRUNCATE, REFUSE_BACKWARDS = range(6)
_BACKWARDS_WORDS = {
    "floor": "negative and rounded down when the dates are reversed",
    "truncate": "counting back from the first date when the dates are reversed",
    "swap": "minus the answer for the other order when the dates are reversed",
    "absolute": "the same for either order of the dates",
    "absolute-truncate": "counting back, without a sign, when the dates are reversed",
    "refuse": "refusing dates that are reversed",
}
BACKWARDS = Policy(
    "backwards",
    dict(zip(_BACKWARDS_WORDS, range(6), strict=True)),
    shows_rarely=True,
    in_name={"abs|absolute": ("absolute", "absolute-truncate")},
    in_comment={
        r"\bnegative (if|when)\b|\bsigned\b": ("floor", "truncate", "swap"),
        r"\babsolute\b|\b(either|any) order\b": ("absolute", "absolute-truncate"),
    },
    words=_BACKWARDS_WORDS.__getitem__,
)
_BOTH_ENDS = {
    r"(?<!not )(?<!non-)\binclusive\b(?![^.]*exclusive)|(counting|including) both": ("both",),
    r"\bexclusive\b": ("one",),
}


def ends(*, is_usual: bool) -> Policy:
    return Policy(
        "ends",
        {"one": 0, "both": 1},
        unusual=() if is_usual else ("both",),
        in_name={"inclusive": ("both",), "exclusive|nights": ("one",)},
        in_comment=_BOTH_ENDS,
        words=lambda way: "counting both ends" if way == "both" else "counting one end",
    )


def variants(
    asking: Asking, slacks: tuple[int, ...], between: tuple[int, ...]
) -> Iterator[Variant]:
    """Each amount with each slack, and the simplest with the slacks `between` anniversaries too."""
    first_has_time, second_has_time = _have_times(asking)
    for amount in asking.amounts:
        # Short of the least amount's anniversary, the true size is outside the claim.
        may_fall_short = amount > asking.limits.first
        for slack in slacks + between if abs(amount) <= 1 else slacks:
            if slack >= 0 or may_fall_short:
                yield Variant(0, (amount, slack, 0))
        if second_has_time and abs(amount) <= _TIMED_AMOUNTS:
            yield Variant(0, (amount, 0, 3))
        if first_has_time and may_fall_short and abs(amount) <= _TIMED_AMOUNTS:
            yield Variant(18 * HOUR, (amount, 0, -3))


def _have_times(asking: Asking) -> tuple[bool, bool]:
    """Whether each of the two dates has a time of day. They are spelled alike, but for a clock."""
    roles, first_has_time = set(asking.arguments), len(asking.times) > 1
    if "today" in roles:
        return True, "hour2" in roles
    if "today2" in roles:
        return first_has_time, True
    both = first_has_time and not roles.isdisjoint(("hour2", "count2", "text2"))
    return both, both


def is_reversed(first: Date, second: Date, later: int) -> bool:
    return 4 * (second.number - first.number) + later < 0


def signed(forwards: int, swapped: int, truncated: int, backwards: int) -> int:
    """The answer for reversed dates, from the three ways of counting them."""
    if backwards in (SWAP, ABSOLUTE):
        return -swapped if backwards == SWAP else swapped
    if backwards in (TRUNCATE, ABSOLUTE_TRUNCATE):
        return truncated if backwards == TRUNCATE else -truncated
    return forwards


# ---- Months and years

MIDNIGHTS, WHOLE, BOUNDARIES = range(3)
_COUNTING_WORDS = {
    "midnights": "going by the dates alone",
    "whole": "counting whole periods, by the time of day too",
    "boundaries": "counting the starts of months or years that lie between, whatever the days",
}
COUNTING = Policy(
    "counting",
    {"midnights": MIDNIGHTS, "whole": WHOLE, "boundaries": BOUNDARIES},
    unusual=("boundaries",),
    shows_rarely=True,
    in_name={"calendar|boundaries": tuple(_COUNTING_WORDS)},
    in_comment={
        r"(ignor(e|es|ing)|regardless of|whatever) the days?\b|\bboundaries\b"
        r"|days?( of (the )?month)? (is|are) ignored": ("boundaries",)
    },
    words=_COUNTING_WORDS.__getitem__,
)


def periods_between(calendar: Calendar, first: Date, second: Date, given: Any, months: int) -> int:
    """How many periods of so many months lie between two dates."""
    later = given.later if given.counting == WHOLE else 0
    if given.counting == BOUNDARIES:
        count = _month_number(calendar, second) // months - _month_number(calendar, first) // months
        if is_reversed(first, second, 0):
            count = signed(count, -count, count, given.backwards)
        return count + 1 if given.ends else count
    if given.ends:
        second = calendar.date(second.number + 1)
    count = _whole_months(calendar, first, second, later, given.month_end) // months
    if given.backwards in (FLOOR, REFUSE_BACKWARDS) or not is_reversed(first, second, later):
        return count
    if given.backwards in (SWAP, ABSOLUTE):
        swapped = _whole_months(calendar, second, first, -later, given.month_end) // months
        return signed(count, swapped, 0, given.backwards)
    back = -_months_back(calendar, first, second, later, given.month_end) // months
    return signed(count, 0, -back, given.backwards)


def uneven_years_between(calendar: Calendar, first: Date, second: Date, given: Any) -> int:
    """As `periods_between`, for years that do not all have the same number of months."""
    later = given.later if given.counting == WHOLE else 0
    if given.counting == BOUNDARIES:
        count = second.year - first.year
        if is_reversed(first, second, 0):
            count = signed(count, -count, count, given.backwards)
        return count + 1 if given.ends else count
    if given.ends:
        second = calendar.date(second.number + 1)
    past, years = _past_yearly(calendar, first, second, later, given), second.year - first.year
    count = years - 1 if past < 0 else years
    if not is_reversed(first, second, later):
        return count
    swapped = -years - 1 if _past_yearly(calendar, second, first, -later, given) < 0 else -years
    return signed(count, swapped, years + 1 if past > 0 else years, given.backwards)


def _past_yearly(calendar: Calendar, first: Date, second: Date, later: int, given: Any) -> int:
    """How far the second date is past the first's anniversary in its year, in quarters of a day."""
    month = calendar.same_month(first.year, first.month, second.year, given.anniversary)
    day = first.day
    if given.month_end not in (NEXT, OVERFLOW):
        day = min(day, calendar.month_length(second.year, month))
    return 4 * (second.number - calendar.day_number(second.year, month, day)) + later


def _month_number(calendar: Calendar, date: Date) -> int:
    return calendar.month_number(date.year, date.month)


def _past_anniversary(calendar: Calendar, first: Date, second: Date, later: int, end: int) -> int:
    """How far the second date is past the first's day in its own month, in quarters of a day."""
    day = first.day
    if end not in (NEXT, OVERFLOW):
        day = min(day, calendar.month_length(second.year, second.month))
    return 4 * (second.day - day) + later


def _whole_months(calendar: Calendar, first: Date, second: Date, later: int, end: int) -> int:
    """The number of the last monthly anniversary that is not after the second date."""
    months = _month_number(calendar, second) - _month_number(calendar, first)
    if _past_anniversary(calendar, first, second, later, end) >= 0:
        return months
    if end == OVERFLOW:
        year, month = month_after(calendar, second, -1)
        if second.day < first.day - calendar.month_length(year, month):
            return months - 2
    return months - 1


def monthly_anniversaries(calendar: Calendar, first: Date, second: Date) -> int:
    """The `amount` of months that a second date has reached, whatever the policies are."""
    return _whole_months(calendar, first, second, 0, CLAMP)


def _months_back(calendar: Calendar, first: Date, second: Date, later: int, end: int) -> int:
    """The number of the first monthly anniversary that is not before the second date."""
    months = _month_number(calendar, second) - _month_number(calendar, first)
    return months + 1 if _past_anniversary(calendar, first, second, later, end) > 0 else months


def refuses_reversed(first: Date, second: Date, given: Any, later: int) -> bool:
    refused: bool = given.backwards == REFUSE_BACKWARDS and is_reversed(first, second, later)
    return refused
