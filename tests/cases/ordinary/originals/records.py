"""Dates as they come in and go out of files."""

import calendar
import re
from datetime import date, datetime, timedelta


def format_date(d):
    """YYYY-MM-DD."""
    return f"{d.year:04d}-{d.month:02d}-{d.day:02d}"


def parse_iso_date(text: str) -> date:
    match = re.fullmatch(r"(\d{4})-(\d\d)-(\d\d)", text)
    if match is None:
        raise ValueError(f"not a date: {text!r}")
    return date(int(match[1]), int(match[2]), int(match[3]))


def usToIso(s):
    """Turn MM/DD/YYYY into YYYY-MM-DD."""
    parts = s.split("/")
    return date(int(parts[2]), int(parts[0]), int(parts[1])).isoformat()


def is_date_string(value: str) -> bool:
    """Is this a real date in the form DD.MM.YYYY?"""
    try:
        datetime.strptime(value, "%d.%m.%Y")
    except ValueError:
        return False
    return True


def date_key(d: date) -> int:
    """The warehouse's integer key, such as 20240229."""
    return d.year * 10000 + d.month * 100 + d.day


def from_yyyymmdd(n):
    return date(n // 10000, n // 100 % 100, n % 100)


def period_end(yyyymm):
    """Last day of a month given as 202401."""
    year, month = divmod(yyyymm, 100)
    return date(year, month, calendar.monthrange(year, month)[1])


def from_iso_week(iso_year, week, weekday):
    """The date of an ISO week date. Monday is 1."""
    jan4 = date(iso_year, 1, 4)
    return jan4 + timedelta(days=(week - 1) * 7 + weekday - jan4.isoweekday())


def doy_to_date(year, doy):
    """1 January is day 1."""
    result = date(year, 1, 1) + timedelta(days=doy - 1)
    if result.year != year:
        raise ValueError("day of year out of range")
    return result
