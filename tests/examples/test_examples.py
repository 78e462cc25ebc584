"""The examples pass, and each failure in docs/real-code.md shows without dayproof.

RTClib's is the exception, since its source is not a package.
The libraries are imported by the tests that use them, since the default run lacks them.
"""

import calendar
import ctypes
import datetime
import shutil
import sqlite3
import subprocess
from contextlib import closing
from fractions import Fraction
from pathlib import Path

import pytest

pytestmark = pytest.mark.slow

EXAMPLES = Path(__file__).parents[2] / "examples"
NAMES = sorted(path.parent.name for path in EXAMPLES.glob("*/dayproof.toml"))
# A claim of every year cannot be swept.
PROVED = {"skyfield"}
UNIX_JD = Fraction("2440587.5")
MJD_ZERO = 2400000.5
DAY_MS = 86_400_000


def unix_days(year, month, day):
    cycles, year = divmod(year - 2000, 400)
    near = datetime.date(2000 + year, month, day) - datetime.date(1970, 1, 1)
    return cycles * 146097 + near.days


def jd(*date):
    """Exact, as a float cannot hold the half of a distant day."""
    return UNIX_JD + unix_days(*date)


def mjd(*date):
    return int(jd(*date) - Fraction(MJD_ZERO))


def jd_of_julian(year, month, day):
    """From 1901 to 2099 the Julian calendar is 13 days behind."""
    cycles, year = divmod(year - 2000, 4)
    return cycles * 1461 + jd(2000 + year, month, day) + 13


def sql(expression, value):
    with closing(sqlite3.connect(":memory:")) as connection:
        return connection.execute(f"select {expression}", [value]).fetchone()[0]


def node(expression):
    command = ["node", "--print", f"String({expression})"]
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout.strip()


@pytest.mark.parametrize("name", NAMES)
def test_the_example_passes(project, name):
    verb = "prove" if name in PROVED else "sweep"
    shutil.copytree(EXAMPLES / name, project.folder, dirs_exist_ok=True)
    if (project.folder / "package.json").exists():
        assert project.shell("npm install --ignore-scripts --no-audit").returncode == 0
    finished = project.dayproof(verb)
    assert finished.status == 0, finished.out + finished.err
    assert {subject["verdict"] for subject in project.record()["subjects"]} == {"pass"}


def test_convertdate_loses_gregorian_days_where_floats_run_out():
    from convertdate import gregorian

    for date in (-12330183789437, 12, 31), (12330183780013, 1, 1):
        assert abs(Fraction(gregorian.to_jd(*date)) - jd(*date)) == Fraction(1, 2)
    assert gregorian.from_jd(float(jd(12330184165459, 8, 31))) == (12330184165459, 9, 1)


def test_convertdate_loses_julian_days_where_floats_run_out():
    from convertdate import julian

    for date in (-6165091897080, 2, 29), (6165091887647, 3, 1):
        assert julian.to_jd(*date) == jd_of_julian(*date) + 1
    assert julian.from_jd(float(jd_of_julian(6831988881887, 3, 1))) == (6831988881888, 2, 31)


def test_jdcal_is_wrong_before_the_origins_of_its_formulas():
    import jdcal

    assert sum(jdcal.gcal2jd(-4800, 2, 29)) == jd(-4800, 2, 29) + 1
    assert jdcal.jd2gcal(MJD_ZERO, mjd(-4900, 2, 28)) == (-4900, 2, 30, 0)


def test_jdcal_loses_days_where_floats_run_out():
    import jdcal

    assert sum(jdcal.gcal2jd(6165091887563, 3, 1)) == jd(6165091887563, 3, 1) + 1
    assert jdcal.jd2gcal(MJD_ZERO, mjd(6165218485400, 3, 1)) == (6165218485400, 2, 30, 0)


def test_pyerfa_refuses_an_early_year_with_the_wrong_error_unless_given_an_array():
    import erfa

    with pytest.raises(TypeError, match="does not support item assignment"):
        erfa.cal2jd(-4800, 12, 31)
    with pytest.raises(erfa.ErfaError, match="bad year"):
        erfa.cal2jd([-4800], 12, 31)


def test_pyerfa_refuses_a_year_that_an_int_cannot_hold():
    import erfa

    with pytest.raises(OverflowError):
        erfa.cal2jd(2147483648, 1, 1)


@pytest.mark.parametrize("date", [(-4900, 2, 28), (2733194, 11, 28)])
def test_pyerfa_refuses_a_julian_date_outside_its_range(date):
    import erfa

    with pytest.raises(erfa.ErfaError, match="unacceptable date"):
        erfa.jd2cal(float(jd(*date)), 0)


def test_numpy_wraps_around_when_it_reads_a_date_past_64_bits():
    import numpy

    assert numpy.datetime64("-25252734927764585-06-06").astype("int64") == 2**63 - 1
    assert numpy.isnat(numpy.datetime64("25252734927768524-07-28"))


def test_numpy_misprints_its_earliest_days_and_refuses_a_count_past_64_bits():
    import numpy

    early = numpy.datetime64(unix_days(-25252734927764555, 6, 5), "D")
    assert str(early) == "25252734927768554-07-27"
    with pytest.raises(OverflowError):
        numpy.datetime64(unix_days(25252734927768524, 7, 28), "D")


@pytest.mark.parametrize("date", [(0, 12, 31), (10000, 1, 1)])
def test_calendar_timegm_takes_only_the_years_of_datetime(date):
    with pytest.raises(ValueError, match="year"):
        calendar.timegm((*date, 0, 0, 0))


@pytest.mark.skipif(sqlite3.sqlite_version_info[:2] != (3, 40), reason="found in SQLite 3.40")
def test_sqlite_invents_a_leap_day_in_300_and_is_a_day_late_before_year_0():
    assert sql("date(?)", float(jd(300, 3, 1))) == "0300-02-29"
    assert sql("julianday(?)", "-0099-02-28") == jd(-99, 2, 28) + 1


def test_sqlite_gives_null_after_9999():
    assert sql("julianday(?)", "10000-01-01") is None
    assert sql("date(?)", float(jd(10000, 1, 1))) is None


@pytest.mark.parametrize(
    ("inside", "outside"),
    [((-2147481748, 1, 1), (-2147481749, 12, 31)), ((2147485547, 12, 31), (2147485548, 1, 1))],
)
def test_gmtime_r_refuses_a_year_that_an_int_cannot_hold(inside, outside):
    gmtime_r = ctypes.CDLL("libc.so.6").gmtime_r
    gmtime_r.restype = ctypes.c_void_p
    result = ctypes.create_string_buffer(256)

    def call(date):
        return gmtime_r(ctypes.byref(ctypes.c_int64(unix_days(*date) * 86400)), result)

    assert call(inside) == ctypes.addressof(result)
    assert call(outside) is None


def test_node_reads_year_99_as_1999():
    assert int(node("Date.UTC(99, 11, 31)")) == unix_days(1999, 12, 31) * DAY_MS


def test_node_gives_nan_past_a_hundred_million_days():
    assert node("Date.UTC(275760, 8, 14)") == "NaN"
    assert node("Date.UTC(-271821, 3, 19)") == "NaN"
    for instant in unix_days(-271821, 4, 19) * DAY_MS, unix_days(275760, 9, 14) * DAY_MS - 1:
        assert node(f"new Date({instant}).getUTCDate()") == "NaN"


def test_pendulum_counts_a_month_or_a_year_a_day_early():
    from pendulum import Date

    assert Date(2019, 1, 2).diff(Date(2019, 4, 1)).in_months() == 3
    assert Date(2012, 4, 2).diff(Date(2013, 4, 1)).in_years() == 1
    assert Date(2012, 5, 2).diff(Date(2013, 5, 1)).in_years() == 0


def test_isodate_reads_month_0_as_january():
    import isodate

    assert isodate.parse_date("2001-00-01") == datetime.date(2001, 1, 1)


def test_convertdate_takes_any_month_as_legal():
    from convertdate import gregorian

    assert gregorian.legal_date(2000, 0, 31) is True
    assert gregorian.legal_date(2000, 13, 1) is True


def test_convertdate_puts_thanksgiving_on_a_fifth_thursday():
    from convertdate import holidays

    assert holidays.thanksgiving(2000) == (2000, 11, 30)


def test_boltons_cannot_step_to_a_day_that_the_month_lacks():
    from boltons.timeutils import daterange

    with pytest.raises(ValueError, match="day"):
        list(daterange(datetime.date(2019, 1, 29), datetime.date(2019, 6, 1), step=(0, 1, 0)))


def test_sqlite_overflows_into_the_next_month():
    assert sql("date(?, '1 months')", "2019-01-30") == "2019-03-02"


def test_parsers_take_a_week_or_a_day_that_the_year_lacks():
    import isodate
    from dateutil.parser import isoparse

    assert isoparse("2021-W53-1") == datetime.datetime(2022, 1, 3)
    assert isodate.parse_date("2021-W53-1") == datetime.date(2022, 1, 3)
    assert isodate.parse_date("2021-366") == datetime.date(2022, 1, 1)
