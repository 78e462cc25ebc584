"""A month's first, second... or last Monday, Tuesday..."""

from collections.abc import Iterator
from typing import Any

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import WEEKDAY_NAMES, Date
from dayproof.operations.amounts import Asking
from dayproof.operations.catalog.weekday import WEEKDAY, renumbered
from dayproof.operations.operation import Operation, two_centuries
from dayproof.operations.policies import TIME_OF_RESULT, Policy
from dayproof.operations.roles import Role
from dayproof.operations.spellings import ANY_DATE, ANY_MONTH, AS_DAY
from dayproof.operations.variants import Variant

LAST = -1
_ORDINALS = ("first", "second", "third", "fourth")


def truth(calendar: Calendar, date: Date, given: Any) -> Date:
    first = calendar.day_number(date.year, date.month, 1)
    day = _day(calendar, date, given)
    return Date(date.year, date.month, day, first + day - 1)


def asks(calendar: Calendar, date: Date, given: Any) -> bool:
    """A fifth one is asked for only where there is one."""
    if given.nth == LAST and given.last != LAST:
        return False
    return _day(calendar, date, given) <= calendar.month_length(date.year, date.month)


def _day(calendar: Calendar, date: Date, given: Any) -> int:
    weekday, nth = given.weekday + given.fixed_weekday, given.nth + given.fixed_nth
    earliest: int = 1 + (weekday - calendar.day_number(date.year, date.month, 1)) % 7
    if nth == LAST or nth == given.last:
        return earliest + (calendar.month_length(date.year, date.month) - earliest) // 7 * 7
    day: int = earliest + 7 * (nth - 1)
    return day


def _variants(asking: Asking) -> Iterator[Variant]:
    for nth in (1, LAST, 2, 5, 3, 4) if "nth" in asking.arguments else (0,):
        for weekday in range(7) if "weekday" in asking.arguments else (0,):
            yield Variant(0, (weekday, nth))


def _nth(at: Any) -> int:
    nth: int = at.given.nth
    return nth if nth == LAST else nth - 1 + at.given.nth_base


_FIXED_WEEKDAY = Policy(
    "fixed_weekday",
    {name: number for number, name in enumerate(WEEKDAY_NAMES)},
    first_is_plain=False,
    applies=lambda arguments, _: "weekday" not in arguments,
    in_name={name: (name,) for name in WEEKDAY_NAMES},
    words=lambda name: f"a {name.title()}",
)
_FIXED_NTH = Policy(
    "fixed_nth",
    {**{name: number for number, name in enumerate(_ORDINALS, 1)}, "last": LAST},
    first_is_plain=False,
    applies=lambda arguments, _: "nth" not in arguments,
    otherwise=0,
    in_name={name: (name,) for name in (*_ORDINALS, "last")},
    words=lambda name: f"the {name} of its month",
)
_LAST = Policy(
    "last",
    {"-1": LAST, "5": 5, "none": 6},
    shows_rarely=True,
    applies=lambda arguments, _: "nth" in arguments,
    in_comment={r"(?<![0-9])-1\b[^.]*\blast\b|\blast\b[^.]*(?<![0-9])-1\b": ("-1",)},
    words=lambda way: "having no number for the last" if way == "none" else f"{way} being the last",
)
_NTH_BASE = Policy(
    "nth_base",
    {"1": 1, "0": 0},
    unusual=("0",),
    applies=lambda arguments, _: "nth" in arguments,
    in_comment={r"\b0 (is|for|=|means) the first\b|\bn is (0|zero)[- ](based|indexed)": ("0",)},
    words=lambda way: f"{way} being the first",
)
_NTH_NAMES = r"n|nth|k|which|occurrence|ordinal|index|week|num(ber)?|count|instance"
OPERATION = Operation(
    name="nth-weekday",
    truth=truth,
    takes=(*ANY_MONTH, *ANY_DATE),
    gives_date=(*ANY_DATE, AS_DAY),
    inputs=(("weekday", "nth"), ("weekday",), ("nth",), ()),
    input_roles=(
        Role(
            "weekday",
            WEEKDAY.names,
            lambda at: renumbered(at.given.weekday, at.numbering),
            styled_by=("weekdays",),
        ),
        Role("nth", _NTH_NAMES, _nth),
    ),
    variants=_variants,
    value_names=("weekday", "nth"),
    policies=(_FIXED_WEEKDAY, _FIXED_NTH, _LAST, _NTH_BASE, TIME_OF_RESULT),
    asks=asks,
    default_years=two_centuries,
    names=(
        rf"(nth|first|second|third|fourth|last)(weekday|dayofweek|dow|{'|'.join(WEEKDAY_NAMES)})"
        r"((of|in)month)?"
    ),
    hint=rf"nth|(first|second|third|fourth|last)_(week_?day|dow|{'|'.join(WEEKDAY_NAMES)})",
    counts_days=True,
)
