"""A date as the time since an epoch."""

from fractions import Fraction

from msgspec.structs import replace

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.epochs import EPOCHS, SECONDS_PER_DAY
from dayproof.operations.roles import Context, Layout, Role, Row
from dayproof.operations.spellings.spelling import Spelling
from dayproof.operations.style import Style
from dayproof.operations.variants import DAY, MILLISECOND, SECOND
from dayproof.spans import ENDLESS, EVERYTHING, Span

COUNT = ("count",)

_GPS_ZERO = EPOCHS["gps"].zero


def _count_at_midnight(at: Context) -> int:
    numbering, number = at.numbering, at.date.number
    if numbering.gap and number < numbering.gap_before:
        number -= numbering.gap
    return numbering.ticks_at_day_zero + number * numbering.ticks_a_day


def _count(at: Context) -> int:
    return _count_at_midnight(at) + at.nanoseconds * at.numbering.ticks_a_day // DAY


def _gps_seconds(at: Context) -> int:
    return (at.date.number - _GPS_ZERO) % 7 * SECONDS_PER_DAY + at.nanoseconds // SECOND


ROLES = (
    Role("count", value=_count, styled_by=("epoch", "unit", "count_fraction"), grows=True),
    Role(
        "gps_week",
        r"(gps_?)?(weeks?|wn)(_?(num(ber)?|no))?",
        lambda at: (at.date.number - _GPS_ZERO) // 7,
        words="GPS week",
        grows=True,
    ),
    Role(
        "gps_seconds",
        r"(gps_?)?(tow|sow|sec(ond)?s?|(time|sec(ond)?s?)_?(of|in)_?week)",
        _gps_seconds,
        words="seconds of the week",
        time_step=SECOND,
    ),
    # What is left over from a count of whole days, or of whole seconds.
    Role(
        "fraction_of_day",
        value=lambda at: at.nanoseconds // MILLISECOND,
        words="fraction of the day",
        time_step=MILLISECOND,
        denominator=lambda _: DAY // MILLISECOND,
    ),
    Role(
        "second_of_day",
        value=lambda at: at.nanoseconds // SECOND,
        words="seconds of the day",
        time_step=SECOND,
    ),
    Role(
        "fraction_of_second",
        value=lambda at: at.nanoseconds % SECOND // MILLISECOND,
        words="fraction of the second",
        time_step=MILLISECOND,
        denominator=lambda _: SECOND // MILLISECOND,
    ),
)
_COUNT_AT_MIDNIGHT = replace(ROLES[0], value=_count_at_midnight)


def among(role: Role, layout: Layout) -> Role:
    """A count leaves out the time of day if another place holds that."""
    has_remainder = "fraction_of_day" in layout or "second_of_day" in layout
    return _COUNT_AT_MIDNIGHT if role.name == "count" and has_remainder else role


def _read_count(at: Context, row: Row) -> Fraction:
    return (Fraction(row[0]) - at.numbering.ticks_at_day_zero) / at.numbering.ticks_a_day


def _read_gps(_: Context, row: Row) -> Fraction:
    return _GPS_ZERO + 7 * Fraction(row[0]) + Fraction(row[1]) / SECONDS_PER_DAY


def _days_counted(_: Calendar, style: Style, __: bool) -> Span:
    """Excel's own numbering begins at serial 1."""
    return EVERYTHING if style.epoch.gap_before is None else Span(style.epoch.zero + 2, ENDLESS)


AS_COUNT = Spelling(COUNT, day_number=_read_count, days_held=_days_counted)
AS_GPS = Spelling(
    ("gps_week", "gps_seconds"), day_number=_read_gps, days_held=lambda *_: Span(_GPS_ZERO, ENDLESS)
)
