import math
import struct

import pytest

from dayproof.operations.spellings import DATE, TIME
from dayproof.operations.style import SUNDAY_0
from dayproof_impls.oracle import date, days

UNIX = days(1970, 1, 1)
SECONDS = {"epoch": "unix", "unit": "seconds"}
TRUNCATES = "behaves as if dividing a negative number of years rounded towards zero"
WHOLE_YEARS = "the number of days in the whole years does not fit a signed"


def div(a, b):
    return a // b if a >= 0 else -(-a // b)


def checked(value, bits):
    if not -(2 ** (bits - 1)) <= value < 2 ** (bits - 1):
        raise OverflowError
    return value


def wrapped(value, bits):
    return (value + 2 ** (bits - 1)) % 2**bits - 2 ** (bits - 1)


def single(value):
    return struct.unpack("f", struct.pack("f", value))[0]


def seconds(*ymd):
    return (days(*ymd) - UNIX) * 86400


def in_c(year, month, day):
    y, m = (year, month - 2) if month > 2 else (year - 1, month + 10)
    return checked(365 * y + div(y, 4), 32) - div(y, 100) + div(y, 400) + 367 * m // 12 + day - 336


def refusing(wrong, error=ValueError):
    def function(*ymd):
        if wrong(*ymd):
            raise error
        return days(*ymd) - UNIX

    return function


def test_each_edge_gets_its_own_cause(diagnosis):
    assert diagnosis(in_c, "days", "0000-02-29", "5879490-03-01") == (
        f"at 0000-02-29, one day late: {TRUNCATES}; "
        f"at 5879490-03-01, overflows where {WHOLE_YEARS} 32-bit integer"
    )


def test_truncation_is_found_below_year_zero_and_below_an_epoch(diagnosis):
    def posix(year, month, day):
        leaps = div(year - 1969, 4) - div(year - 1901, 100) + div(year - 1601, 400)
        return 365 * (year - 1970) + leaps + days(year, month, day) - days(year, 1, 1)

    assert diagnosis(in_c, "days", "0000-02-29", years="-2000..2500").endswith(TRUNCATES)
    assert diagnosis(posix, "days", "1968-12-31", epoch="unix").endswith(TRUNCATES)


def test_a_negative_remainder_is_found_and_squares_with_the_sweep(diagnosis):
    options = {"epoch": "unix", "arguments": ("count",), "weekdays": SUNDAY_0}
    swept = [("1900-01-01", "1969-12-27", 21_912), ("1969-12-28", "2100-12-31", 0)]
    found = diagnosis(
        lambda n: int(math.fmod(n + 4, 7)), "weekday", "1969-12-27", swept=swept, **options
    )
    assert found.startswith("the weekday is 7 too low: behaves as if %")


def test_truncation_of_a_count_shows_at_the_last_instant(diagnosis):
    def split(count):
        day = div(count, 86400)
        rest = count - day * 86400
        return *date(day + UNIX), div(rest, 3600), div(rest, 60) % 60, rest % 60

    found = diagnosis(split, "date", "1969-12-31", result=(*DATE, *TIME), **SECONDS)
    assert found.startswith("gives the next day at the last instant of each day before 1970-01-01")


@pytest.mark.parametrize(
    ("function", "operation", "edges", "options", "what"),
    [
        (
            lambda *ymd: wrapped(seconds(*ymd), 32),
            *("days", ["1901-12-13", "2038-01-20"], SECONDS),
            "the count of seconds does not fit a signed 32",
        ),
        (
            lambda count: date(count % 2**32 // 86400 + UNIX),
            *("date", ["1969-12-31", "2106-02-07"], SECONDS),
            "the count of seconds does not fit an unsigned 32",
        ),
        (
            lambda y, m, d: days(2000 + y % 256, m, 1) + d - 1,
            *("days", ["1999-12-31", "2256-01-01"], {"year_base": 2000}),
            "the year less 2000 does not fit an unsigned 8",
        ),
        (
            lambda y, m, d: days(y, m, d) - 730120 - (n := 365 * (y - 2000)) + wrapped(n, 16),
            *("days", ["2090-01-01"], {"epoch": "2000", "years": "2000..2400"}),
            f"{WHOLE_YEARS} 16",
        ),
    ],
)
def test_a_wrap_names_its_width(diagnosis, function, operation, edges, options, what):
    found = diagnosis(function, operation, *edges, **options)
    assert found == f"wraps around where {what}-bit integer"


def test_negative_years_that_wrap_are_not_blamed_on_a_product(diagnosis):
    def firmware(year, month, day):
        elapsed = (year - 2000) % 2**16
        in_year = days(year, month, day) - days(year, 1, 1)
        return (elapsed * 365 + (elapsed + 3) // 4 + in_year) % 2**16

    assert (
        diagnosis(firmware, "days", "1999-12-31", epoch="2000", years="2000..2030")
        == "wraps around where the number of years does not fit an unsigned 16-bit integer"
    )


def test_a_trap_and_a_refusal_name_their_width(diagnosis):
    edges, where = ("1901-12-13", "2038-01-20"), "does not fit a signed"
    found = diagnosis(lambda *ymd: checked(seconds(*ymd), 32), "days", *edges, **SECONDS)
    assert found == f"overflows where the count of seconds {where} 32-bit integer"
    found = diagnosis(refusing(lambda y, m, d: y > 32767), "days", "32768-01-01", epoch="unix")
    assert found == f"gives an error where the year {where} 16-bit integer"


def test_lost_precision_names_the_float(diagnosis):
    def from_nanoseconds(count):
        return date(math.floor(count / 10**9 / 86400) + UNIX)

    found = diagnosis(lambda *ymd: single(seconds(*ymd)), "days", "2038-01-21", **SECONDS)
    assert found.endswith("the count were rounded to a 32-bit float")
    found = diagnosis(from_nanoseconds, "date", "2000-01-01", epoch="unix", unit="nanoseconds")
    assert found.endswith("the count were rounded to a float")


def test_rounding_to_the_nearest_day_is_not_lost_precision(diagnosis):
    def nearest(count):
        return date((count + 43200) // 86400 + UNIX)

    assert diagnosis(nearest, "date", "2000-01-01", years="1990..2030", **SECONDS) == ""


def test_years_of_365_and_a_quarter_days_lose_precision_far_out(diagnosis):
    def meeus(year, month, day):
        exact = 365.25 * (year - (month < 3) + 4716)
        return days(year, month, day) + math.floor(single(exact)) - math.floor(exact)

    assert diagnosis(meeus, "days", "6771-03-01").endswith("year were rounded to a 32-bit float")


@pytest.mark.parametrize(
    ("function", "edges"),
    [
        (refusing(lambda y, m, d: y < 1970), ["1969-12-31"]),
        (refusing(lambda y, m, d: y >= 2060), ["2060-01-01"]),
        (refusing(lambda y, m, d: y >= 2060, IndexError), ["2060-01-01"]),
        (refusing(lambda y, m, d: y >= 2062, OverflowError), ["2062-01-01"]),
        (refusing(lambda y, m, d: not 0 < y < 10000), ["0000-12-31", "10000-01-01"]),
        (lambda *ymd: (days(*ymd) - UNIX) % 60000, ["1969-12-31", "2134-04-11"]),
        (lambda *ymd: days(*ymd) - UNIX + (ymd[0] < 1970), ["1969-12-31"]),
    ],
)
def test_a_near_miss_gets_no_diagnosis(diagnosis, function, edges):
    assert diagnosis(function, "days", *edges, epoch="unix") == ""
