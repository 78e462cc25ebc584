"""Spans of dates as people type them, and the spans that a function's types can hold."""

import re
from collections.abc import Callable
from fractions import Fraction

from dayproof.calendars.calendar import Calendar
from dayproof.errors import DayproofError
from dayproof.operations.convention import Convention
from dayproof.operations.lookup import date_roles
from dayproof.operations.places import EXACT_IN_FLOAT
from dayproof.operations.roles import Context, first_dates
from dayproof.operations.scale import Scale
from dayproof.spans import ENDLESS, EVERYTHING, Span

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


def parse_amounts(text: str) -> Span:
    """`-24..24`, `1-12` or `6`; and for `all`, every integer."""
    cleaned = text.strip().lower().replace("\u2212", "-")
    if cleaned == "all":
        return EVERYTHING
    match = _RANGE.fullmatch(cleaned[:100].replace("+", ""))
    if not match or match[2] or match[4] or len(cleaned) > 100:
        raise DayproofError(f"--amounts {text[:100]!r} is not a range: write -24..24, 6 or all")
    amounts = Span(int(match[1]), int(match[3] or match[1]))
    if not amounts.size:
        raise DayproofError(f"--amounts {text!r} is reversed: put the lesser end first")
    return amounts


def days_spelled(convention: Convention, is_result: bool) -> Span:
    """The days that one side's spelling can write at all: a hundred years, in two digits."""
    if not is_result:
        calendar = convention.argument_calendar
        return convention.argument_spelling.days_held(calendar, convention, False)
    spelling, style = convention.result_spelling, convention.result_style
    return spelling.days_held(convention.result_calendar, style, True) if spelling else EVERYTHING


def days_held(convention: Convention, is_result: bool, name: str, limits: Span) -> Span:
    """The days whose value in a role is within some limits, at every time of day."""
    role = date_roles().get(first_dates(name))
    style = convention.result_style if is_result else convention
    if not (role and role.grows):
        return EVERYTHING
    calendar = convention.result_calendar if is_result else convention.argument_calendar
    numbering, value_of = style.numbering(), role.value

    def value(day: int, nanoseconds: int) -> int:
        found: int = value_of(Context(calendar, numbering, calendar.date(day), nanoseconds, (), 0))
        return found

    denominator = style.denominator(role.name)
    if denominator > 1:
        # A result needs room for half a unit, and an argument for each time of day that is tried.
        times = () if is_result else convention.times_of_day
        parts = max([2, *(Fraction(value(0, time), denominator).denominator for time in times)])
        limits = limits.cut(Span(-(EXACT_IN_FLOAT // parts), EXACT_IN_FLOAT // parts - 1))
    if limits == EVERYTHING:
        return EVERYTHING
    latest = max(convention.times_of_day)
    first = _least(lambda day: value(day, 0) >= limits.first * denominator)
    beyond = _least(lambda day: value(day, latest) > limits.last * denominator)
    return Span(first, beyond - 1)


def whole_inputs(scale: Scale, days: Span) -> Span:
    """The positions whose first day, which is the one that is spelled, is among the days."""
    positions = scale.positions(days)
    is_cut = positions.size and scale.day(positions.first) < days.first
    return Span(positions.first + 1, positions.last) if is_cut else positions


def _least(reached: Callable[[int], bool]) -> int:
    """The first day at which a condition holds, given that it holds from there on."""
    low, high = -ENDLESS + 1, ENDLESS - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (low, middle) if reached(middle) else (middle + 1, high)
    return low
