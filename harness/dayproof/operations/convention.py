"""How a function spells dates: what to pass it for an input, and what it must answer.

Every subject is flattened to a function from a row of numbers to a row of numbers. A convention
gives each place in the two rows a *role*, and says what the numbers count from.
"""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import NamedTuple, cast

from dayproof.calendars.dates import GREGORIAN, Calendar
from dayproof.calendars.epochs import EPOCHS, SECONDS_PER_DAY, UNITS, Epoch
from dayproof.operations.operation import COUNT, DATE, TIME, Operation, Scale
from dayproof.spans import Span
from dayproof_impls import oracle

Number = int | float
Row = tuple[Number, ...]

# An argument in this role is passed 0; a result in it is not judged.
IGNORED = "_"
# Results that report success: `status` by being zero, `ok` by not being zero.
STATUS_ROLES = ("status", "ok")
# Results judged only by whether they are zero.
TRUTH_ROLES = ("leap", *STATUS_ROLES)
ROLES = (
    *(*DATE, *TIME, "count", "length", "leap", "weekday", "yday", "iso_year", "iso_week"),
    *(*STATUS_ROLES, IGNORED),
)

# A float holds every half from the first of these to the one after the last.
HALVES = Span(-(2**52), 2**52 - 1)
# The instants of a day that are tried, and their times. The third is for functions that spell the
# time out: at the other two, minutes and seconds could be swapped unnoticed.
FIRST, LAST, MIDDAY = range(3)
_TIMES = {FIRST: (0, 0, 0), LAST: (23, 59, 59), MIDDAY: (12, 34, 56)}
_SECONDS = (3600, 60, 1)


class Term(NamedTuple):
    """The value of one role: `scale * fact + offset`, plus one half if `half`.

    The facts of a day are `n` (its day number), `year`, `month`, `day`, `yday` (from 1), `length`
    (of its month), `leap` (0 or 1), `iso_year`, `iso_week`, and `weekday`, which is
    `(n - convention.first_weekday) mod 7`. With no fact the value is the offset.

    Fast loops and the solver build their own expressions from terms, so that they cannot come to
    differ from the judge about a convention.
    """

    fact: str | None
    scale: int = 1
    offset: int = 0
    half: bool = False


@dataclass(frozen=True)
class Convention:
    operation: Operation
    arguments: tuple[str, ...]
    result: tuple[str, ...]
    calendar: Calendar = GREGORIAN
    epoch: Epoch = EPOCHS["rd"]
    unit: str = "days"
    # The year that is written as 0, and the numbers of January and of 1 January.
    year_base: int = 0
    month_base: int = 1
    day_of_year_base: int = 1
    # The week begins on this day (0 is Sunday, 1 Monday), whose number is `weekday_base`.
    first_weekday: int = 1
    weekday_base: int = 1

    @cached_property
    def scale(self) -> Scale:
        return Scale(self.calendar, self.operation.grain)

    @cached_property
    def instants(self) -> tuple[int, ...]:
        """Those to try on each input."""
        if self.unit == "days" or {"count", "hour"}.isdisjoint(self.arguments):
            return (FIRST,)
        return (FIRST, LAST, MIDDAY) if self.uses("minute") else (FIRST, LAST)

    def uses(self, role: str) -> bool:
        return role in self.arguments or role in self.result

    def term(self, role: str, instant: int = FIRST) -> Term:
        if role == "count":
            per_day = UNITS[self.unit]
            offset = self._ticks(instant) - self.epoch.zero * per_day
            if self.epoch.half and per_day > 1:
                return Term("n", per_day, offset + per_day // 2)
            return Term("n", per_day, offset, self.epoch.half)
        if role in TIME:
            return Term(None, 0, _TIMES[instant][TIME.index(role)])
        if role in (*STATUS_ROLES, IGNORED):
            return Term(None, 0, int(role == "ok"))
        offsets = {
            "year": -self.year_base,
            "month": self.month_base - 1,
            "yday": self.day_of_year_base - 1,
            "weekday": self.weekday_base,
        }
        return Term(role, 1, offsets.get(role, 0))

    def values(self, roles: tuple[str, ...], position: int, instant: int = FIRST) -> Row:
        """What the oracle says that each role is, at an input."""
        n = self.scale.day(position)
        date = self.calendar.date(n)
        row: list[Number] = []
        for role in roles:
            fact, scale, offset, half = self.term(role, instant)
            value = offset + (scale * self._fact(fact, n, *date) if fact else 0)
            row.append(_plus_half(value) if half else value)
        return tuple(row)

    def arguments_at(self, position: int, instant: int = FIRST) -> Row:
        return self.values(self.arguments, position, instant)

    def expected_at(self, position: int, instant: int = FIRST) -> Row:
        return self.values(self.result, position, instant)

    def matches(self, got: Row, expected: Row) -> bool:
        return len(got) == len(expected) and all(
            role == IGNORED or (_truth(have) == want if role in TRUTH_ROLES else have == want)
            for role, have, want in zip(self.result, got, expected, strict=True)
        )

    def time_of_day(self, instant: int) -> str | None:
        """How a failure names its instant, if more than one is tried."""
        if len(self.instants) == 1:
            return None
        per_second = UNITS[self.unit] // SECONDS_PER_DAY
        seconds, rest = divmod(self._ticks(instant), per_second)
        fraction = f".{rest}" if rest else ""
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}{fraction}"

    def days_off(self, got: Row, position: int, instant: int = FIRST) -> Fraction | None:
        """How far a result is from the right one, in days where that has a meaning."""
        if len(got) != len(self.result):
            return None
        have = dict(zip(self.result, got, strict=True))
        try:
            if self.operation.gives == DATE:
                year, month, day = (have[role] - self.term(role).offset for role in DATE)
                if year % 1 or month % 1:
                    return None
                first = self.calendar.days(int(year), int(month), 1)
                return first + Fraction(day) - 1 - position
            (role,) = self.operation.gives
            value = bool(have[role]) if role in TRUTH_ROLES else have[role]
            off = Fraction(value) - Fraction(self.values((role,), position, instant)[0])
        except (ValueError, OverflowError):  # No such month, or not a finite number.
            return None
        return off / UNITS[self.unit] if role == "count" else off

    def neutral(self, got: Row, position: int, instant: int = FIRST) -> Fraction | None:
        """The main answer without the convention: for a count or a date, a day number."""
        off = self.days_off(got, position, instant)
        if off is None:
            return None
        if self.operation.gives in (DATE, COUNT):
            return position + off
        (role,) = self.operation.gives
        return Fraction(self.values((role,), position)[0]) - self.term(role).offset + off

    def _ticks(self, instant: int) -> int:
        """An instant as nearly as the arguments can spell it, in units since midnight."""
        if instant == FIRST:
            return 0
        per_day, counted = UNITS[self.unit], "count" in self.arguments
        if counted and instant == LAST:
            return per_day - 1
        parts = zip(TIME, _TIMES[instant], _SECONDS, strict=True)
        seconds = sum(
            value * size for role, value, size in parts if counted or role in self.arguments
        )
        return seconds * per_day // SECONDS_PER_DAY

    def _fact(self, fact: str, n: int, year: int, month: int, day: int) -> int:
        match fact:
            case "weekday":
                return (oracle.weekday(*oracle.date(n)) - self.first_weekday) % 7
            case "yday":
                return n - self.calendar.days(year, 1, 1) + 1
            case "length":
                return self.calendar.month_length(year, month)
            case "leap":
                return int(self.calendar.is_leap(year))
            case "iso_year" | "iso_week":
                return oracle.iso_week(year, month, day)[fact == "iso_week"]
        return {"n": n, "year": year, "month": month, "day": day}[fact]


def _plus_half(value: int) -> Number:
    """Where a float would round it, this is a fraction, which no float answer can equal."""
    return value + 0.5 if HALVES.holds(value) else cast(float, value + Fraction(1, 2))


def _truth(value: Number) -> bool | None:
    """NaN is neither true nor false."""
    return bool(value) if value == value else None
