"""A date packed into one number: 20240229, or the bit fields of a FAT file system."""

from dayproof.calendars.calendar import Calendar
from dayproof.operations.roles import Context, Role, Row
from dayproof.operations.spellings.fields import in_order, month_of
from dayproof.operations.spellings.spelling import TWO_DIGITS, Grain, Spelling, days_of_years
from dayproof.operations.style import Style
from dayproof.operations.variants import HOUR, MINUTE, SECOND
from dayproof.spans import ENDLESS, EVERYTHING, Span

# FAT has seven bits for the year, four for the month and five for the day.
_FAT_YEARS, _FAT_MONTHS, _FAT_DAYS = 128, 16, 32


def _yyyymmdd(at: Context) -> int:
    return 10000 * at.date.year + 100 * month_of(at) + at.date.day


def _hhmmss(at: Context) -> int:
    time = at.nanoseconds
    return time // HOUR * 10000 + time // MINUTE % 60 * 100 + time // SECOND % 60


def _yyyyddd(at: Context) -> int:
    return 1000 * at.date.year + at.date.number - at.calendar.new_year(at.date.year) + 1


def _fat_date(at: Context) -> int:
    years = at.date.year - at.numbering.year_base
    return (years * _FAT_MONTHS + month_of(at)) * _FAT_DAYS + at.date.day


def _fat_time(at: Context) -> int:
    time = at.nanoseconds
    return time // HOUR * 2048 + time // MINUTE % 60 * 32 + time // SECOND % 60 // 2


ROLES = (
    Role("yyyymmdd", r"yyyymmdd|ymd", _yyyymmdd, grows=True),
    Role("yyyymm", r"yyyymm|ym", lambda at: 100 * at.date.year + month_of(at), grows=True),
    Role("yyyyddd", r"yyyyddd|yyyyjjj", _yyyyddd, grows=True),
    Role(
        "yyyymmddhhmmss",
        r"yyyymmddhhmmss",
        lambda at: _yyyymmdd(at) * 10**6 + _hhmmss(at),
        grows=True,
        time_step=SECOND,
    ),
    Role(
        "yymmdd",
        r"yymmdd",
        lambda at: at.date.year % 100 * 10000 + 100 * month_of(at) + at.date.day,
        styled_by=("window",),
    ),
    Role(
        "ddmmyy",
        r"ddmmyy",
        lambda at: 10000 * at.date.day + 100 * month_of(at) + at.date.year % 100,
        styled_by=("window",),
    ),
    Role("hhmmss", r"hhmmss", _hhmmss, time_step=SECOND),
    Role(
        "fat_date",
        r"(fat|dos|f|wrt|crt)_?date",
        _fat_date,
        words="FAT date",
        styled_by=("year_base",),
        grows=True,
    ),
    Role(
        "fat_time", r"(fat|dos|f|wrt|crt)_?time", _fat_time, words="FAT time", time_step=2 * SECOND
    ),
    Role(
        "fat_date_and_time",
        r"(fat|dos)_?(date_?time|(time)?stamp|time)",
        lambda at: _fat_date(at) * 2**16 + _fat_time(at),
        words="FAT date and time",
        styled_by=("year_base",),
        grows=True,
        time_step=2 * SECOND,
    ),
)


def _decimal_fields(at: Context, row: Row) -> Row:
    return in_order(at, row[0] // 10000, row[0] // 100 % 100, row[0] % 100)


def _fat_fields(at: Context, row: Row) -> Row:
    months, day = divmod(row[0], _FAT_DAYS)
    return months // _FAT_MONTHS + at.numbering.year_base, months % _FAT_MONTHS, day


def _fat_stamp_fields(at: Context, row: Row) -> Row:
    return _fat_fields(at, (row[0] // 2**16,))


def _from_year_zero(calendar: Calendar, _: Style, __: bool) -> Span:
    return Span(calendar.new_year(0), ENDLESS)


def _in_the_window(calendar: Calendar, style: Style, is_result: bool) -> Span:
    return EVERYTHING if is_result else days_of_years(calendar, style.window, 100)


def _fat_years(calendar: Calendar, style: Style, is_result: bool) -> Span:
    if style.year_base == 0:
        return _from_year_zero(calendar, style, is_result)
    return days_of_years(calendar, style.year_base, _FAT_YEARS)


_DIGITS, _BITS = (TWO_DIGITS, TWO_DIGITS), (Span(0, _FAT_MONTHS - 1), Span(0, _FAT_DAYS - 1))


def _decimal(role: str, grain: Grain = "day") -> Spelling:
    return Spelling((role,), grain, days_held=_from_year_zero, month_and_day_limits=_DIGITS)


WHOLE_DATES = (
    Spelling(("yyyymmdd",), "day", _decimal_fields, None, _from_year_zero, _DIGITS),
    Spelling(("fat_date",), "day", _fat_fields, None, _fat_years, _BITS),
    Spelling(("fat_date_and_time",), "day", _fat_stamp_fields, None, _fat_years, _BITS),
    Spelling(("yymmdd",), days_held=_in_the_window, month_and_day_limits=_DIGITS),
    Spelling(("ddmmyy",), days_held=_in_the_window, month_and_day_limits=_DIGITS),
    _decimal("yyyymmddhhmmss"),
)
AS_YYYYMM, AS_YYYYDDD = _decimal("yyyymm", "month"), _decimal("yyyyddd")
