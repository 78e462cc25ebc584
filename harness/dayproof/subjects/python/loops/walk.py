"""Writes the loop that counts through a convention's inputs, and ties it to the oracle.

The loop is Python text. The interpreter runs it as it is and the compiler translates it, each with
a body of its own, so the two cannot come to count differently.
"""

from collections.abc import Iterable
from itertools import accumulate
from textwrap import indent
from types import FunctionType
from typing import Any

from dayproof.compiler.python_source import define
from dayproof.errors import DayproofError, InternalError
from dayproof.operations.convention import IGNORED, TRUTH_ROLES, Convention, Row

# Indexed by `leap`, then by the month.
_LENGTHS = tuple((0, 31, 28 + leap, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31) for leap in (0, 1))
_BEFORE = tuple((0, *accumulate(lengths[:-1])) for lengths in _LENGTHS)

# A walk tries the inputs `start` to `stop - 1`, given the date and day number of the first. It
# returns the arguments and the expected result of the last.
_BY_DAY = """\
def walk(year, month, day, n, start, stop, failed, {locals}):
    origin, day = n - start, day - 1
    while True:
        leap = {leap}
        length = LENGTHS[leap][month]
        end = min(start + length - day, stop)
        for index in range(start, end):
            day += 1
{body}
        if end == stop:
            return {row}
        start, day = end, 0
        year, month = (year, month + 1) if month < 12 else (year + 1, 1)
"""
_BY_PERIOD = """\
def walk(year, month, day, n, start, stop, failed, {locals}):
    leap = length = 0
    for index in range(start, stop):
        if index > start:
            {step}
        leap = {leap}
        length = LENGTHS[leap][month]
{body}
    return {row}
"""
_STEPS = {
    "month": "n, year, month = n + length, year + month // 12, month % 12 + 1",
    "year": "n, year = n + 365 + leap, year + 1",
}
# A week belongs to the year of its Thursday.
_ISO_WEEK = """\
iso_year, thursday = year, BEFORE[leap][month] + day + 3 - ({n} - 1) % 7
if thursday < 1:
    iso_year = year - 1
    thursday += 365 + ({leap})
elif thursday > 365 + leap:
    iso_year, thursday = year + 1, thursday - 365 - leap
iso_week = (thursday + 6) // 7"""


class Walk:
    """The pieces of a loop over one instant of each input."""

    def __init__(self, convention: Convention, instant: int) -> None:
        self.convention, self.instant = convention, instant
        self._n = "(index + origin)" if convention.operation.grain == "day" else "n"
        self.call = f"entry({self._row(convention.arguments)})"
        self.expected = f"({self._row(convention.result)})"

    def differs(self, values: Iterable[str]) -> str:
        """A test of whether these numbers, one for each result, are a wrong answer."""
        tests = [
            f"{f'({value} != 0)' if role in TRUTH_ROLES else value} != {self._value(role)}"
            for role, value in zip(self.convention.result, values, strict=True)
            if role != IGNORED
        ]
        return " or ".join(tests) or "False"

    def function(self, body: str, names: dict[str, Any]) -> FunctionType:
        """The loop, with a body that tries the input `index`."""
        convention = self.convention
        grain = convention.operation.grain
        template, depth = (_BY_DAY, 12) if grain == "day" else (_BY_PERIOD, 8)
        text = template.format(
            # Locals are quicker to read than globals.
            locals=", ".join(f"{name}={name}" for name in names),
            leap=self._leap("year"),
            step=_STEPS.get(grain),
            body=indent("\n".join([*self._facts(), body]), " " * depth),
            row=f"({self._row(convention.arguments + convention.result)})",
        )
        return define(text, "walk", {"LENGTHS": _LENGTHS, "BEFORE": _BEFORE, **names})

    def start_at(self, position: int) -> tuple[int, int, int, int]:
        """The date and day number with which a walk begins."""
        n = self.convention.scale.day(position)
        return (*self.convention.calendar.date(n), n)

    def tie(self, row: Row, position: int) -> None:
        """Check where a walk says that it ended."""
        convention = self.convention
        right = convention.values(convention.arguments + convention.result, position, self.instant)
        if row != right:
            raise InternalError(
                f"the sweep counted {row} on {convention.scale.format(position)}, "
                f"where the oracle has {right}"
            )

    def _facts(self) -> list[str]:
        """Statements for the facts that are used and that the templates do not keep."""
        convention = self.convention
        used = {convention.term(role).fact for role in convention.arguments + convention.result}
        iso = {"iso_year", "iso_week"}
        if used & iso and not convention.calendar.century_rule:
            raise DayproofError("ISO weeks exist only in the Gregorian calendar: drop --calendar")
        statements = [
            ({"yday"}, "yday = BEFORE[leap][month] + day"),
            ({"weekday"}, f"weekday = ({self._n} - {convention.first_weekday}) % 7"),
            (iso, _ISO_WEEK.format(n=self._n, leap=self._leap("iso_year"))),
        ]
        return [statement for facts, statement in statements if facts & used]

    def _leap(self, year: str) -> str:
        if self.convention.calendar.century_rule:
            return f"0 if {year} % 4 else 1 if {year} % 100 else 0 if {year} % 400 else 1"
        return f"0 if {year} % 4 else 1"

    def _row(self, roles: tuple[str, ...]) -> str:
        return "".join(f"{self._value(role)}, " for role in roles)

    def _value(self, role: str) -> str:
        fact, scale, offset, half = self.convention.term(role, self.instant)
        fact = self._n if fact == "n" else fact
        parts = [fact if scale == 1 else f"{scale} * {fact}"] if fact else []
        return " + ".join([*parts, *[str(offset)] * bool(offset), *["0.5"] * half]) or "0"


def ends(start: int, stop: int) -> list[tuple[int, int]]:
    """A stretch as two walks, one ending on its first input and one on its last."""
    pieces = [(start, min(start + 1, stop)), (start + 1, stop)]
    return [(first, after) for first, after in pieces if first < after]
