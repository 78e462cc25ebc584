"""Time zones: which ones a claim names, and how far each is from UTC at any time.

A *wall time* is what a zone's clocks show, as seconds since the start of day number 0.
"""

import datetime
import importlib.util
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from dayproof.calendars.epochs import SECONDS_PER_DAY
from dayproof.errors import DayproofError, unknown_name
from dayproof.spans import Span

if TYPE_CHECKING:
    from zoneinfo import ZoneInfo

UTC = "UTC"
# `docs/zones-and-clocks.md` gives the reason for each. The likeliest to show a fault come first.
WORLD = (
    *("Europe/Berlin", "America/New_York", "Europe/London", "Australia/Lord_Howe"),
    *("America/Sao_Paulo", "America/Havana", "Asia/Kolkata", "Pacific/Kiritimati", "Pacific/Apia"),
)
MAX_ZONES = 1000

# `datetime` holds these days. A zone's rules are constant before them, and repeat after them.
_DAYS_HELD = Span(3, datetime.date.max.toordinal() - 2)
_DAYS_IN_400_YEARS = 146_097
# No zone has changed its offset twice within so many days.
_STRIDE = 5
# Every day that a zone skipped lies in these years.
_YEARS_OF_SKIPS = range(1840, 2030)


class Zones(NamedTuple):
    """The zones, beside UTC, in which a claim must hold."""

    names: tuple[str, ...] = ()
    # Whether the user named them one by one, so that each is swept in full.
    are_named: bool = False

    def __str__(self) -> str:
        return ",".join(self.names) if self.are_named else "world" if self.names else "utc"


def parse_zones(text: str) -> Zones:
    """`utc`, `world`, or IANA names with commas."""
    if text.strip().lower() == "world":
        return Zones(WORLD)
    words = [word.strip() for word in text.split(",")]
    if len(words) > MAX_ZONES:
        raise DayproofError(f"--zones takes at most {MAX_ZONES:,} zones")
    names = tuple(dict.fromkeys(known_zone(word) for word in words if word.upper() != UTC))
    return Zones(names, are_named=bool(names))


def known_zone(name: str) -> str:
    """The zone's name as the data spells it, or else an error."""
    from zoneinfo import available_timezones

    known = available_timezones() - {"localtime", "Factory"}
    for each in known:
        if each.lower() == name.lower():
            return each
    raise unknown_name("zone", name, sorted(known))


@cache
def folder_of(name: str) -> Path:
    """The folder of zone data that holds a zone: the system's, or else that of `tzdata`."""
    from zoneinfo import TZPATH

    package = importlib.util.find_spec("tzdata")
    bundled = [Path(package.origin).with_name("zoneinfo")] if package and package.origin else []
    for folder in (*map(Path, TZPATH), *bundled):
        if (folder / name).is_file():
            return folder
    raise DayproofError(f"this machine has no data for the zone {name}: pip install tzdata")


def exists(name: str) -> bool:
    try:
        _rules(name)
    except (DayproofError, OSError, ValueError):
        return False
    return True


@cache
def _rules(name: str) -> "ZoneInfo":
    from zoneinfo import ZoneInfo

    with (folder_of(name) / name).open("rb") as file:
        return ZoneInfo.from_file(file, name)


def _moment(wall: int, fold: int) -> datetime.datetime:
    day, seconds = divmod(wall, SECONDS_PER_DAY)
    if day > _DAYS_HELD.last:
        day = _DAYS_HELD.last - (_DAYS_HELD.last - day) % _DAYS_IN_400_YEARS
    naive = datetime.datetime.min + datetime.timedelta(max(day, _DAYS_HELD.first) - 1, seconds)
    return naive.replace(fold=1) if fold else naive


def offset(name: str, wall: int, fold: int = 0) -> int:
    """Seconds ahead of UTC at a wall time. Near a change, `fold` 0 is before it and 1 is after."""
    ahead = _rules(name).utcoffset(_moment(wall, fold))
    return int(ahead.total_seconds()) if ahead else 0


def skipped_seconds(name: str, wall: int) -> int:
    """How far the clocks jumped, if they jumped over this wall time; else 0."""
    return max(0, offset(name, wall, 1) - offset(name, wall, 0))


@cache
def changes_in(name: str, year: int) -> tuple[int, ...]:
    """The days of a Gregorian year that begin and end with different offsets."""
    first, last = (datetime.date(year, *day).toordinal() for day in ((1, 1), (12, 31)))
    offset_at, midnight = _rules(name).utcoffset, datetime.datetime.fromordinal

    def at_start(day: int) -> datetime.timedelta | None:
        return offset_at(midnight(day if day < _DAYS_HELD.last else _DAYS_HELD.last))

    starts = {day: at_start(day) for day in range(first, last + _STRIDE + 1, _STRIDE)}
    return tuple(
        day
        for start in range(first, last + 1, _STRIDE)
        if starts[start] != starts[start + _STRIDE]
        for day in range(start, min(start + _STRIDE, last + 1))
        if at_start(day) != at_start(day + 1)
    )


def changes(name: str, days: Span) -> list[int]:
    """The days of a span on which the offset changes, in order."""
    if not (held := days.cut(_DAYS_HELD)).size:
        return []
    first, last = (datetime.date.fromordinal(end).year for end in held)
    every = (day for year in range(first, last + 1) for day in changes_in(name, year))
    return list(filter(days.holds, every))


@cache
def skipped_days(name: str) -> tuple[int, ...]:
    """The days that a zone left out when it crossed the date line."""

    def at_new_year(year: int) -> int:
        return offset(name, datetime.date(year, 1, 2).toordinal() * SECONDS_PER_DAY)

    half_a_day = SECONDS_PER_DAY // 2
    return tuple(
        day
        for year in _YEARS_OF_SKIPS
        if at_new_year(year + 1) - at_new_year(year) > half_a_day
        for day in changes_in(name, year)
        if skipped_seconds(name, day * SECONDS_PER_DAY + half_a_day) > half_a_day
    )
