"""Writes a day count for an epoch, as Python or C."""

from dayproof.calendars import GREGORIAN
from dayproof.calendars.derive import notation, search
from dayproof.calendars.epochs import Epoch, spell_epoch
from dayproof.errors import DayproofError
from dayproof.spans import Span

# Where a function's result has a fixed width, it is made to hold for the years of an `int32_t`.
_YEARS = Span(-(2**31), 2**31 - 1)
_INT64_LIMIT = 2**63
# Below this, a double holds every half.
_HALVES_LIMIT = 2**52

_PYTHON = '''\
def days(year: int, month: int, day: int) -> {type}:
    """The Gregorian day count in which {meaning}.

    It holds for {holds}.
    Written by `dayproof derive --emit python --epoch={epoch}`, after Tony Finch's formulas.
    """
    y, m = (year, month {later}) if month > 2 else (year - 1, month {earlier})
    return {formula}
'''
_C = """\
#include <stdint.h>

/* The Gregorian day count in which {meaning}.
 *
 * It holds from 0000-03-01 to the end of year {last}{proviso}.
 * Written by `dayproof derive --emit c --epoch={epoch}`, after Tony Finch's formulas.
 */
{type} days(int32_t year, int month, int day)
{{
    int64_t y = month > 2 ? year : (int64_t)year - 1;
    int m = month > 2 ? month {later} : month {earlier};
    return {formula};
}}
"""


def python(epoch: Epoch) -> str:
    if epoch.half:
        _check_room(epoch, _HALVES_LIMIT, "a float")
    holds = f"years {_YEARS.first}..{_YEARS.last} at least" if epoch.half else "every year"
    return _PYTHON.format(type="float" if epoch.half else "int", holds=holds, **_parts(epoch, "//"))


def c(epoch: Epoch) -> str:
    type_, limit = ("double", _HALVES_LIMIT) if epoch.half else ("int64_t", _INT64_LIMIT)
    _check_room(epoch, limit, f"C's {type_}")
    proviso = ", where double has 64 bits" * epoch.half
    return _C.format(type=type_, last=_YEARS.last, proviso=proviso, **_parts(epoch, "/"))


EMITTERS = {"python": python, "c": c}


def _parts(epoch: Epoch, over: str) -> dict[str, str]:
    months = search.renumbered(search.month_cycles()[0])
    shift = months.first - search.MARCH
    return {
        "meaning": epoch.meaning,
        "epoch": spell_epoch(epoch.zero, epoch.half, GREGORIAN),
        "later": notation.plus(shift),
        "earlier": notation.plus(shift + search.MONTHS),
        "formula": notation.day_count(search.day_count(months, epoch), epoch.half, over),
    }


def _check_room(epoch: Epoch, limit: int, type_: str) -> None:
    ends = GREGORIAN.day_number(_YEARS.first, 1, 1), GREGORIAN.day_number(_YEARS.last, 12, 31)
    if any(abs(day - epoch.zero) + 1 >= limit for day in ends):
        raise DayproofError(
            f"counts in which {epoch.meaning} are too large for {type_}: choose a nearer epoch"
        )
