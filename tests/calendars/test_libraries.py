"""Each calendar against at least two libraries that we did not write, for years 1..9999.

A calendar is its months' first days, so those are compared. `test_calendars.py` shows that the
other days follow. The libraries are imported late, since only `tox -e calendars` has them.
"""

import subprocess
from datetime import date, timedelta
from functools import cache, partial
from importlib import import_module
from pathlib import Path

import pytest

from dayproof.calendars import CALENDARS, variant
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.operations.operation import ALL_YEARS
from dayproof.operations.spellings import DATE

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore:month_days is deprecated")]

JDN_OF_DAY_0 = 1721425
UNIX_EPOCH = date(1970, 1, 1).toordinal()


@cache
def icu_calendar(name):
    import icu

    if name not in ("gregorian", "julian"):
        return icu.Calendar.createInstance(icu.TimeZone.getGMT(), icu.Locale(f"@calendar={name}"))
    calendar = icu.GregorianCalendar(icu.TimeZone.getGMT())
    # The reform, in seconds from 1970, is moved out of the way.
    calendar.setGregorianChange(1e14 if name == "julian" else -1e14)
    return calendar


def by_icu(name, year, month):
    from icu import UCalendarDateFields as Field

    calendar = icu_calendar(name)
    calendar.clear()
    calendar.set(Field.YEAR, year)
    calendar.set(Field.MONTH, month - 1)
    return calendar.get(Field.JULIAN_DAY) - JDN_OF_DAY_0


def by_convertdate(module, year, month):
    return import_module(f"convertdate.{module}").to_jd(year, month, 1) + 0.5 - JDN_OF_DAY_0


def by_pyluach(year, month):
    from pyluach.dates import HebrewDate

    return HebrewDate(year, month, 1).jd + 0.5 - JDN_OF_DAY_0


def by_jdatetime(year, month):
    import jdatetime

    return jdatetime.date(year, month, 1).togregorian().toordinal()


def by_hijridate(year, month):
    from hijridate import Hijri

    return Hijri(year, month, 1).to_gregorian().toordinal()


def by_lunar_python(year, month):
    from lunar_python import LunarMonth

    return LunarMonth.fromYm(year, month).getFirstJulianDay() - JDN_OF_DAY_0


def by_borax(year, month):
    from borax.calendars.lunardate import LunarDate

    return LunarDate(year, abs(month), 1, int(month < 0)).to_solar_date().toordinal()


def by_ethiopian_date_converter(year, month):
    from ethiopian_date_converter.ethiopian_date_convertor import EthDate, to_gregorian

    return to_gregorian(EthDate(1, month, year)).toordinal()


NISAN, NEGATIVE = {"months": "nisan"}, {"leap_months_as": "negative"}
# A calendar and its variant; then a library's name, and its day number for the start of a month.
LIBRARIES = [
    ("gregorian", {}, "ICU", partial(by_icu, "gregorian")),
    ("gregorian", {}, "datetime", lambda year, month: date(year, month, 1).toordinal()),
    ("julian", {}, "ICU", partial(by_icu, "julian")),
    ("julian", {}, "convertdate", partial(by_convertdate, "julian")),
    ("persian", {}, "ICU", partial(by_icu, "persian")),
    ("persian", {}, "jdatetime", by_jdatetime),
    ("hebrew", {"months": "tishri-no-6"}, "ICU", partial(by_icu, "hebrew")),
    ("hebrew", NISAN, "convertdate", partial(by_convertdate, "hebrew")),
    ("hebrew", NISAN, "pyluach", by_pyluach),
    ("islamic", {}, "ICU", partial(by_icu, "islamic-civil")),
    ("islamic", {"hijri_epoch": "astronomical"}, "ICU", partial(by_icu, "islamic-tbla")),
    ("islamic", {}, "convertdate", partial(by_convertdate, "islamic")),
    ("umm-al-qura", {}, "ICU", partial(by_icu, "islamic-umalqura")),
    ("umm-al-qura", {}, "hijridate", by_hijridate),
    ("coptic", {}, "ICU", partial(by_icu, "coptic")),
    ("coptic", {}, "convertdate", partial(by_convertdate, "coptic")),
    ("ethiopic", {}, "ICU", partial(by_icu, "ethiopic")),
    ("ethiopic", {}, "py-ethiopian-date-converter", by_ethiopian_date_converter),
    ("indian", {}, "ICU", partial(by_icu, "indian")),
    ("indian", {}, "convertdate", partial(by_convertdate, "indian_civil")),
    ("buddhist", {}, "ICU", partial(by_icu, "buddhist")),
    ("roc", {}, "ICU", partial(by_icu, "roc")),
    ("chinese", NEGATIVE, "lunar-python", by_lunar_python),
    ("chinese", NEGATIVE, "borax", by_borax),
]
IN_JAVA = {"umm-al-qura": "Hijrah-umalqura", "buddhist": "ThaiBuddhist", "roc": "Minguo"}
# Where a library has fewer years than ours.
YEARS = {
    # Its version 72 begins about one year in 180 a day late, such as 5560 and 5807.
    ("hebrew", "ICU"): range(5561, 5806),
    # It is Julian before the reform of 1582.
    ("buddhist", "ICU"): range(2126, 10_000),
    # It gives a `datetime`, which ends with the Gregorian year 9999.
    ("ethiopic", "py-ethiopian-date-converter"): range(1, 9992),
}


def month_starts(calendar, years=None):
    """The day number of each month's first day, by its year and its number as written."""
    first, last = ALL_YEARS.cut(calendar.known_years)
    return {
        (year, calendar.written_month(year, month)): calendar.day_number(year, month, 1)
        for year in years or range(first, last + 1)
        for month in range(1, calendar.months_in(year) + 1)
    }


@pytest.mark.parametrize(
    ("name", "ways", "library", "start_of"),
    [pytest.param(*each, id=f"{each[0]} {each[2]}") for each in LIBRARIES],
)
def test_every_month_begins_when_a_library_says(name, ways, library, start_of):
    ours = month_starts(variant(name, ways).compilable(), YEARS.get((name, library)))
    assert sorted({month[0] for month, day in ours.items() if start_of(*month) != day}) == []


@pytest.mark.needs("java")
@pytest.mark.parametrize("name", IN_JAVA)
def test_every_month_begins_when_java_says(name):
    ours = month_starts(CALENDARS[name])
    command = ["java", Path(__file__).with_name("MonthStarts.java"), IN_JAVA[name]]
    months = "".join(f"{year} {month}\n" for year, month in ours)
    days = subprocess.run(command, input=months, capture_output=True, text=True, check=True).stdout
    assert [int(day) + UNIX_EPOCH for day in days.split()] == list(ours.values())


def test_every_calendar_is_compared_with_two_libraries():
    for name in CALENDARS:
        libraries = {each[2] for each in LIBRARIES if each[0] == name}
        assert len(libraries) + (name in IN_JAVA) >= 2, name


def nowruz(year):
    """The first day on which the March equinox is past at true noon on Iran's standard meridian."""
    import astronomy

    equinox = astronomy.Seasons(year + 621).mar_equinox
    noon = astronomy.SearchHourAngle(astronomy.Body.Sun, astronomy.Observer(35.7, 52.5), 0, equinox)
    return noon.time.Utc().toordinal()


def test_the_persian_years_that_are_judged_are_all_those_that_follow_the_equinox():
    persian = CALENDARS["persian"]
    first, last = persian.known_years
    years = range(first - 1, last + 3)
    # A year is known only if the start of the next one is.
    assert [year for year in years if nowruz(year) != persian.new_year(year)] == [1177, 1503]


def test_chinese_months_begin_on_the_day_of_the_computed_new_moon_but_one():
    import astronomy

    elsewhere = []
    for (year, month), day in month_starts(variant("chinese", NEGATIVE)).items():
        before = date.fromordinal(day - 5)
        moon = astronomy.SearchMoonPhase(0, astronomy.Time.Make(*before.timetuple()[:6]), 10)
        # Until 1929 the calendar went by Beijing's own time.
        offset = timedelta(hours=8) if year >= 1929 else timedelta(hours=7, minutes=45, seconds=40)
        if (moon.Utc() + offset).toordinal() != day:
            elsewhere.append((year, month))
    assert elsewhere == [(1906, 4)]


def test_the_umm_al_qura_years_that_are_judged_end_where_the_sources_part():
    first, last = CALENDARS["umm-al-qura"].known_years
    for year in (first - 1, last + 1):
        months = [*((year, month) for month in range(1, 13)), (year + 1, 1)]
        assert any(by_hijridate(*each) != by_icu("islamic-umalqura", *each) for each in months)


@pytest.mark.parametrize("start", ["sunday", "monday", "saturday"])
@pytest.mark.parametrize(("rule", "least_days"), [("first-day", 1), ("fourth-day", 4)])
def test_weeks_are_numbered_as_icu_does_through_a_whole_cycle(start, rule, least_days):
    from icu import UCalendarDateFields as Field

    calendar = icu_calendar("gregorian")
    calendar.setFirstDayOfWeek({"sunday": 1, "monday": 2, "saturday": 7}[start])
    calendar.setMinimalDaysInFirstWeek(least_days)
    convention = Convention(OPERATIONS["week"], DATE, ("week",))
    convention = convention.with_ways({"week_rule": rule, "week_start": start})
    for year in range(2000, 2400):
        new_year = date(year, 1, 1).toordinal()
        for day in (*range(new_year - 8, new_year + 9), new_year + year % 365):
            calendar.clear()
            calendar.set(Field.JULIAN_DAY, day + JDN_OF_DAY_0)
            assert convention.expected_at(day) == (calendar.get(Field.WEEK_OF_YEAR),)
