"""Hypothesis strategies that go where calendar bugs are.

They spread over the whole range, favour month ends, leap days, century years and the limits of
integer types, and shrink towards 2000-01-01. Years are proleptic, with a year 0.
"""

from hypothesis import strategies as _st

from dayproof.calendars import CALENDARS as _CALENDARS
from dayproof.calendars import GREGORIAN as _GREGORIAN
from dayproof.calendars.calendar import MAX_MONTH_LENGTH as _MAX_MONTH_LENGTH
from dayproof.calendars.calendar import Calendar as _Calendar
from dayproof.calendars.dates import Date as _Date
from dayproof.calendars.samples import landmarks as _landmarks
from dayproof.errors import DayproofError as _Error
from dayproof.errors import unknown_name as _unknown_name
from dayproof.spans import Span as _Span

__all__ = ["dates", "day_numbers", "years"]

# Hypothesis favours small integers unless the range is small, so a range is cut into this many
# parts, and one is drawn first.
_PARTS = 120
_TYPE_BITS = (7, 8, 15, 16, 31, 32, 53, 63, 64)


def years(min_year: int = 1, max_year: int = 9999) -> _st.SearchStrategy[int]:
    """Years from `min_year` to `max_year`."""
    return _years(_GREGORIAN, min_year, max_year)


def dates(
    min_year: int = 1, max_year: int = 9999, *, calendar: str = "gregorian"
) -> _st.SearchStrategy[tuple[int, int, int]]:
    """Valid `(year, month, day)` tuples in a calendar, named as for `--calendar`."""
    return _dates(_calendar(calendar), min_year, max_year).map(lambda date: date[:3])


def day_numbers(
    min_year: int = 1, max_year: int = 9999, *, calendar: str = "gregorian"
) -> _st.SearchStrategy[int]:
    """The same dates as day numbers, in which Gregorian 0001-01-01 is 1."""
    return _dates(_calendar(calendar), min_year, max_year).map(lambda date: date.number)


def _years(calendar: _Calendar, min_year: int, max_year: int) -> _st.SearchStrategy[int]:
    span = _Span(min_year, max_year)
    if not span.size:
        raise _Error(f"min_year={min_year} is after max_year={max_year}")
    home = span.nearest(calendar.home_year)
    step = -(-span.size // _PARTS)
    starts = sorted(range(min_year, max_year + 1, step), key=lambda year: abs(year - home))
    spread = _st.builds(int.__add__, _st.sampled_from(starts), _st.integers(0, step - 1))
    limits = [sign * 2**bits for bits in _TYPE_BITS for sign in (1, -1)]
    marks = [year for year in (*calendar.notable_years, *limits, *span) if span.holds(year)]
    marks.sort(key=lambda year: abs(year - home))
    return _st.one_of(
        _st.integers(max(-100, min_year - home), min(100, max_year - home)).map(home.__add__),
        spread,
        spread.map(lambda year: year - year % 4),
        spread.map(lambda year: year - year % 100),
        _st.builds(int.__add__, _st.sampled_from(marks), _st.integers(-1, 1)),
    ).map(span.nearest)


def _dates(calendar: _Calendar, min_year: int, max_year: int) -> _st.SearchStrategy[_Date]:
    months = _st.integers(1, len(calendar.month_names))
    landmarks = map(calendar.date, _landmarks(calendar, calendar.home_leap_year()))
    # A day past a month's end is cut to its last.
    months_and_days = _st.one_of(
        _st.tuples(months, _st.integers(1, _MAX_MONTH_LENGTH)),
        _st.tuples(months, _st.sampled_from((1, _MAX_MONTH_LENGTH))),
        _st.sampled_from([(date.month, date.day) for date in landmarks]),
    )
    return _st.builds(
        lambda year, month_and_day: calendar.nearest_real_date(year, *month_and_day),
        _years(calendar, min_year, max_year),
        months_and_days,
    )


def _calendar(name: str) -> _Calendar:
    if name not in _CALENDARS:
        raise _unknown_name("calendar", name, _CALENDARS)
    return _CALENDARS[name]
