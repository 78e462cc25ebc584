"""Spans of dates as people type them, and the spans that a function's types can hold."""

import re
from collections.abc import Callable, Sequence

from dayproof.calendars.calendar import Calendar
from dayproof.errors import DayproofError
from dayproof.operations.convention import EXACT_IN_FLOAT, Convention
from dayproof.operations.scale import Scale
from dayproof.spans import ENDLESS, EVERYTHING, Span

DEFAULT_YEARS = (1, 9999)

_END = r"(-?[0-9]{1,30})(-[0-9]{1,2}-[0-9]{1,2})?"
_RANGE = re.compile(rf"{_END}(?:(?:\s*(?:\.{{2,3}}|[-:/,\u2013\u2014]|to)\s*|\s+){_END})?")


def parse_years(text: str, calendar: Calendar) -> Span | None:
    """The days of `1900..2100`, `1900-2100`, `2024`, two dates and the like; None for `all`."""
    cleaned = text.strip().lower().replace("\u2212", "-")
    if cleaned == "all":
        return None
    # In "-400 -300" the second dash is a sign.
    match = _RANGE.fullmatch(re.sub(r"(?<=[0-9])\s+(?=-[0-9])", "..", cleaned[:200]))
    if not match or len(cleaned) > 200:
        problem = f"{text[:200]!r} is not a range" if cleaned else "is empty"
        raise DayproofError(
            f"--years {problem}: write 1900..2100, 2024, 2000-01-01..2100-02-28 or all"
        )
    first, last = match.group(1, 2), match.group(3, 4) if match[3] else match.group(1, 2)
    days = Span(_days_of(calendar, *first).first, _days_of(calendar, *last).last)
    if not days.size:
        raise DayproofError(f"--years {text!r} is reversed: put the earlier end first")
    return days


def _days_of(calendar: Calendar, year: str, month_and_day: str | None) -> Span:
    """The days of one end of a range, which is a date or a whole year."""
    if month_and_day is None:
        return Scale(calendar, "day").years(int(year), int(year))
    day = calendar.parse(year + month_and_day)
    return Span(day, day)


def parse_shard(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"\s*([0-9]{1,6})\s*/\s*([0-9]{1,6})\s*", text)
    if not match or not 1 <= int(match[1]) <= int(match[2]):
        raise DayproofError(f"--shard {text[:200]!r} is not I/N with I from 1 to N, such as 2/8")
    return int(match[1]), int(match[2])


def shard_of(claim: Span, index: int, count: int) -> Span:
    if claim.endless:
        raise DayproofError("an endless claim cannot be split into shards: give --years A..B")
    if count > claim.size:
        raise DayproofError(f"a claim of {claim.size} inputs cannot be split into {count} shards")
    start, stop = (claim.first + claim.size * part // count for part in (index - 1, index))
    return Span(start, stop - 1)


def holdable(convention: Convention, roles: Sequence[str], limits: Sequence[Span]) -> Span:
    """The positions at which the value of each role is within its limits, at every time of day."""
    span = EVERYTHING
    for role, bounds in zip(roles, limits, strict=True):
        if (denominator := convention.denominator(role)) > 1:
            exact = EXACT_IN_FLOAT // denominator
            bounds = bounds.cut(Span(-exact, exact - 1))
        if convention.role(role).grows and bounds != EVERYTHING:
            span = span.cut(_within(convention, role, bounds))
    return span


def _within(convention: Convention, role: str, bounds: Span) -> Span:
    early, late = min(convention.variants), max(convention.variants)
    first = _least(lambda at: convention.value_at(role, at, early) >= bounds.first)
    beyond = _least(lambda at: convention.value_at(role, at, late) > bounds.last)
    return Span(first, beyond - 1)


def _least(reached: Callable[[int], bool]) -> int:
    """The first position at which a condition holds, given that it holds from there on."""
    low, high = -ENDLESS + 1, ENDLESS - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if reached(middle) else (middle + 1, high)
    return low
