"""Conversions between calendar dates and the numbers other systems keep."""

from datetime import date, datetime, timedelta

SECONDS_PER_DAY = 86400
GPS_EPOCH = datetime(1980, 1, 6)
_CUMULATIVE = (0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334)


def _leap(year):
    return year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)


def _ordinal(year, month, day):
    past = year - 1
    n = past * 365 + past // 4 - past // 100 + past // 400 + _CUMULATIVE[month - 1] + day
    if month > 2 and _leap(year):
        n += 1
    return n


def days_since_epoch(year, month, day):
    """Number of days since 1970-01-01."""
    return _ordinal(year, month, day) - 719163


def to_unix_millis(year, month, day, hour=0, minute=0, second=0):
    days = _ordinal(year, month, day) - 719163
    return (days * SECONDS_PER_DAY + hour * 3600 + minute * 60 + second) * 1000


def julian_day_number(y, m, d):
    """Julian Day Number of a Gregorian date. 2000-01-01 is 2451545."""
    a = (14 - m) // 12
    y = y + 4800 - a
    m = m + 12 * a - 3
    return d + (153 * m + 2) // 5 + 365 * y + y // 4 - y // 100 + y // 400 - 32045


def toMJD(when: date) -> int:
    return when.toordinal() - 678576


def dotnet_ticks(dt: datetime) -> int:
    """Same as DateTime.Ticks: 100 ns intervals since 0001-01-01 00:00."""
    seconds = (dt.toordinal() - 1) * SECONDS_PER_DAY + dt.hour * 3600 + dt.minute * 60 + dt.second
    return seconds * 10_000_000 + dt.microsecond * 10


def jdn_to_ymd(jdn):
    a = jdn + 32044
    b = (4 * a + 3) // 146097
    c = a - 146097 * b // 4
    d = (4 * c + 3) // 1461
    e = c - 1461 * d // 4
    m = (5 * e + 2) // 153
    return 100 * b + d - 4800 + m // 10, m + 3 - 12 * (m // 10), e - (153 * m + 2) // 5 + 1


def from_cocoa(seconds):
    """Core Data stores seconds since 2001-01-01. Returns a naive UTC datetime."""
    return datetime(2001, 1, 1) + timedelta(seconds=seconds)


def decode_sas_date(value):
    return date(1960, 1, 1) + timedelta(days=value)


def gps_to_datetime(week, tow):
    """Full GPS week number and seconds of week to a datetime, with no leap seconds applied."""
    return GPS_EPOCH + timedelta(seconds=week * 604800 + tow)


def gps_week_and_seconds(t: datetime):
    elapsed = t - GPS_EPOCH
    week, day = divmod(elapsed.days, 7)
    return week, day * SECONDS_PER_DAY + elapsed.seconds
