"""Hypothesis strategies that go where calendar bugs are.

They spread over the whole range, favour month ends, leap days, century years and the limits of
integer types, and shrink towards 2000-01-01. Years are proleptic, with a year 0.
"""

from hypothesis import strategies as _st

from dayproof.calendars.dates import CALENDARS as _CALENDARS
from dayproof.calendars.dates import Calendar as _Calendar
from dayproof.errors import DayproofError as _Error
from dayproof.errors import unknown_name as _unknown_name
from dayproof.spans import Span as _Span

__all__ = ["dates", "day_numbers", "years"]

# Hypothesis favours small integers unless the range is small, so a range is cut into this many
# parts, and one is drawn first.
_PARTS = 120
_TYPE_BITS = (7, 8, 15, 16, 31, 32, 53, 63, 64)
_FAMOUS_YEARS = (0, 100, 1582, 1600, 1752, 1900, 1970, 2038, 2100, 2106, 2400, 9999)
# A day past a month's end is cut to its last.
_LANDMARKS = ((1, 1), (2, 28), (2, 29), (3, 1), (12, 31))


def years(min_year: int = 1, max_year: int = 9999) -> _st.SearchStrategy[int]:
    """Years from `min_year` to `max_year`."""
    span = _Span(min_year, max_year)
    if not span.size:
        raise _Error(f"min_year={min_year} is after max_year={max_year}")
    home = span.nearest(2000)
    step = -(-span.size // _PARTS)
    starts = sorted(range(min_year, max_year + 1, step), key=lambda year: abs(year - home))
    spread = _st.builds(int.__add__, _st.sampled_from(starts), _st.integers(0, step - 1))
    limits = [sign * 2**bits for bits in _TYPE_BITS for sign in (1, -1)]
    marks = [year for year in (*_FAMOUS_YEARS, *limits, *span) if span.holds(year)]
    marks.sort(key=lambda year: abs(year - home))
    return _st.one_of(
        _st.integers(max(-100, min_year - home), min(100, max_year - home)).map(home.__add__),
        spread,
        spread.map(lambda year: year - year % 4),
        spread.map(lambda year: year - year % 100),
        _st.builds(int.__add__, _st.sampled_from(marks), _st.integers(-1, 1)),
    ).map(span.nearest)


def dates(
    min_year: int = 1, max_year: int = 9999, *, calendar: str = "gregorian"
) -> _st.SearchStrategy[tuple[int, int, int]]:
    """Valid `(year, month, day)` tuples in the `gregorian` or `julian` calendar."""
    month_length = _calendar(calendar).month_length
    months = _st.integers(1, 12)
    places = _st.one_of(
        _st.tuples(months, _st.integers(1, 31)),
        _st.tuples(months, _st.sampled_from((1, 31))),
        _st.sampled_from(_LANDMARKS),
    )

    def valid(year: int, place: tuple[int, int]) -> tuple[int, int, int]:
        return year, place[0], min(place[1], month_length(year, place[0]))

    return _st.builds(valid, years(min_year, max_year), places)


def day_numbers(
    min_year: int = 1, max_year: int = 9999, *, calendar: str = "gregorian"
) -> _st.SearchStrategy[int]:
    """The same dates as day numbers, in which Gregorian 0001-01-01 is 1."""
    days = _calendar(calendar).days
    return dates(min_year, max_year, calendar=calendar).map(lambda date: days(*date))


def _calendar(name: str) -> _Calendar:
    if name not in _CALENDARS:
        raise _unknown_name("calendar", name, _CALENDARS)
    return _CALENDARS[name]
