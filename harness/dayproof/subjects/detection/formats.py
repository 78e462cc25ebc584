"""The forms of text that are recognised without `--format`, plainest first."""

import re
from functools import cache

from dayproof.calendars import GREGORIAN
from dayproof.calendars.calendar import Calendar
from dayproof.operations.spellings.text import parse_pattern

_NUMERIC = (
    *("%Y-%m-%d", "%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%Y%m%d", "%Y/%m/%d", "%d-%m-%Y"),
    *("%m-%d-%Y", "%Y.%m.%d", "%d%m%Y", "%m%d%Y"),
)
_WITH_NAMES = (
    *("%d %B %Y", "%B %d, %Y", "%d %b %Y", "%b %d, %Y", "%b %d %Y", "%B %d %Y", "%d-%b-%Y"),
    *("%A, %B %d, %Y", "%A, %d %B %Y", "%A %d %B %Y", "%a, %d %b %Y", "%a %b %d %Y"),
)
_ISO_TIMES = tuple(
    f"T%H:%M:%S{fraction}{zone}" for fraction in ("", ".%L", ".%f") for zone in ("", "Z", "+00:00")
)
_OTHERS = (
    *(f"%Y-%m-%d{time}" for time in (*_ISO_TIMES, " %H:%M:%S.%f", " %H:%M:%S UTC", "T%H:%M")),
    *(f"{date} {time}" for date in _NUMERIC[:6] for time in ("%H:%M:%S", "%H:%M")),
    *("%Y%m%dT%H%M%S", "%Y%m%dT%H%M%SZ", "%Y%m%d%H%M%S", "%Y%m%d_%H%M%S", "%y%m%d%H%M%SZ"),
    *("%a, %d %b %Y %H:%M:%S GMT", "%a, %d %b %Y %H:%M:%S +0000", "%a %b %e %H:%M:%S %Y"),
    *("%m/%d/%Y %I:%M %p", "%m/%d/%Y %I:%M:%S %p", "%Y-%m-%d %I:%M %p", "%d/%b/%Y:%H:%M:%S"),
    *("%G-W%V-%u", "%GW%V%u", "%Y-%j", "%Y%j", "%G-W%V", "%GW%V", "%G-%V", "%G%V"),
    *("%Y-%m", "%m/%Y", "%Y%m", "%Y/%m", "%m-%Y", "%m.%Y", "%m %Y", "%m/%y", "%B %Y", "%b %Y"),
    *("%A", "%a", "Q%q", "%Y-Q%q", "%YQ%q", "%Y Q%q", "Q%q %Y", "Q%q-%Y"),
)


def _unpadded(pattern: str) -> str:
    return re.sub(r"%([md])", r"%-\1", pattern)


_ALL = (
    *_NUMERIC,
    *_WITH_NAMES,
    *(pattern.replace("%Y", "%y") for pattern in (*_NUMERIC, "%d-%b-%Y")),
    *_OTHERS,
)
# These are only for results. A function that reads 2024-8-9 must read 2024-08-09 too.
_UNPADDED = (
    *map(_unpadded, (*_NUMERIC[:4], *_NUMERIC[5:9], *_WITH_NAMES)),
    *("%-m/%Y", "%-m %Y"),
)


@cache
def formats_showing(role: str, *, is_result: bool) -> tuple[str, ...]:
    """Those that show a `day`, a `month`, a `weekday`..."""
    patterns = _ALL + _UNPADDED if is_result else _ALL
    return tuple(pattern for pattern in patterns if parse_pattern(pattern).shows == role)


def in_calendar(patterns: tuple[str, ...], calendar: Calendar) -> tuple[str, ...]:
    """Those of the patterns that can be judged in a calendar.

    Other months have no agreed spelling in English. Years of three digits may be padded to that
    many, or not at all.
    """
    if calendar.month_names != GREGORIAN.month_names:
        patterns = tuple(each for each in patterns if not re.search("%[bB]", each))
    if calendar.home_year >= 1000:
        return patterns
    years = ("%-Y", "%3Y", "%Y")
    return tuple(dict.fromkeys(each.replace("%Y", year) for each in patterns for year in years))


def formats_beginning(date: str) -> tuple[str, ...]:
    """A pattern for a date, and those that add a time to it."""
    timed = (each for each in _ALL if each.startswith(date) and "%H" in each[len(date) :][:3])
    return (date, *timed)


def iso_formats() -> tuple[str, ...]:
    return tuple(each for each in _ALL if re.match(r"%Y(-%m|%m|-?%j)|%G", each))


def with_short_years(pattern: str) -> str:
    """As some C libraries write the year 999 for `%Y`: with three digits."""
    return pattern.replace("%Y", "%-Y").replace("%G", "%-G")
