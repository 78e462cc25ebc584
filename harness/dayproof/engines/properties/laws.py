"""What must hold between a subject's answers."""

from collections.abc import Callable
from fractions import Fraction
from typing import NamedTuple

from dayproof.operations.operation import Scale

# A subject's main answer at a position, with its convention removed: a day number for `days` and
# `date`, a weekday from 0, and so on. It raises if the subject fails to give one there.
Ask = Callable[[int], Fraction]
COUNTS = ("days", "date")


class Law(NamedTuple):
    name: str
    operations: tuple[str, ...]
    # Of the subject, its scale and two positions, of which most laws need one.
    holds: Callable[[Ask, Scale, int, int], bool]


def _month_between_firsts(ask: Ask, scale: Scale, at: int, _: int) -> bool:
    year, month, day = scale.calendar.date(at)
    length = scale.calendar.month_length(year, month)
    return ask(at - day + 1 + length) - ask(at - day + 1) == length


def _round_trip(ask: Ask, scale: Scale, at: int, _: int) -> bool:
    count = ask(at)
    return count.denominator == 1 and scale.calendar.date(int(count)) == scale.calendar.date(at)


LAWS = (
    Law("the next day counts one more", COUNTS, lambda ask, _, a, __: ask(a + 1) - ask(a) == 1),
    Law("order is kept", COUNTS, lambda ask, _, a, b: (ask(a) < ask(b)) == (a < b)),
    Law(
        "a cycle of the calendar has a fixed number of days",
        COUNTS,
        lambda ask, scale, a, _: ask(a + scale.cycle) - ask(a) == scale.calendar.cycle_days,
    ),
    Law("a month's length is the difference of two firsts", COUNTS, _month_between_firsts),
    Law("the round trip through the inverse", COUNTS, _round_trip),
    Law(
        "a month's length is the difference of two firsts",
        ("month-length",),
        lambda ask, scale, a, _: ask(a) == scale.day(a + 1) - scale.day(a),
    ),
    Law(
        "the next day is the next weekday",
        ("weekday",),
        lambda ask, _, a, __: ask(a + 1) == (ask(a) + 1) % 7,
    ),
    Law(
        "the next day counts one more, or begins a year",
        ("day-of-year",),
        lambda ask, _, a, __: ask(a + 1) in (ask(a) + 1, 1),
    ),
    Law(
        "it repeats with the calendar",
        ("month-length", "leap-year", "weekday", "day-of-year", "iso-week"),
        lambda ask, scale, a, _: ask(a + scale.cycle) == ask(a),
    ),
)
