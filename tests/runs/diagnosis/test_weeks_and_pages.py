"""Results that are texts, packed numbers, weeks and pages."""

import calendar
from datetime import date, timedelta

import pytest

YEARS = "1990..2030"
ISO_YEAR = "gives the year of the ISO week in place of the year, as %G does for %Y"
OWN_YEAR = "gives the calendar's year with the ISO week, in place of the week's own year"


def printing(pattern):
    return lambda *fields: date(*fields).strftime(pattern)


def page(year, month, rows=slice(None), spare=()):
    weeks = [*calendar.monthcalendar(year, month), *spare][rows]
    return " / ".join(" ".join(map(str, week)) for week in weeks)


def test_the_weeks_year_is_printed_for_the_year(diagnosis):
    options = {"years": YEARS, "result": ("text",)}
    assert diagnosis(printing("%G-%m-%d"), "convert", "2000-01-01", **options) == ISO_YEAR


def test_the_year_of_a_week_from_sunday_is_told_from_the_iso_one(diagnosis):
    def text(y, m, d):
        saturday = date(y, m, d) + timedelta((5 - date(y, m, d).weekday()) % 7)
        return f"{saturday.year}-{m:02}-{d:02}"

    assert "YYYY" in diagnosis(text, "convert", "2000-12-31", years=YEARS, result=("text",))


def test_another_wrong_year_at_new_year_is_not_the_weeks(diagnosis):
    def text(y, m, d):
        return f"{y - ((m, d) == (1, 1))}-{m:02}-{d:02}"

    assert diagnosis(text, "convert", "2000-01-01", years=YEARS, result=("text",)) == ""


@pytest.mark.parametrize(
    ("function", "options"),
    [
        (lambda y, m, d: (y, date(y, m, d).isocalendar()[1]), {"result": ("iso_year", "iso_week")}),
        (lambda y, m, d: 100 * y + date(y, m, d).isocalendar()[1], {"result": ("yyyyww",)}),
        (printing("%Y-W%V"), {"result": ("text",), "format": "%G-W%V"}),
    ],
)
def test_the_calendars_year_is_given_with_an_iso_week(diagnosis, function, options):
    assert diagnosis(function, "iso-week", "2000-01-01", years=YEARS, **options) == OWN_YEAR


@pytest.mark.parametrize(
    ("function", "sentence"),
    [
        (lambda y, m: page(y, m, slice(5)), "loses the sixth row of each month that needs one"),
        (
            lambda y, m: page(y, m, slice(5), [[0] * 7]),
            "always has five rows, and so loses the sixth row of each month that needs one",
        ),
        (lambda y, m: page(y, m, slice(-5, None)), ""),
    ],
)
def test_a_page_loses_its_sixth_row(diagnosis, function, sentence):
    assert diagnosis(function, "month-grid", "2000-01-01", years=YEARS) == sentence


def test_a_packed_date_is_late_by_days_and_not_by_digits(diagnosis):
    def packed(y, m, d):
        return int(f"{date(y, m, d) + timedelta(1):%Y%m%d}")

    said = diagnosis(packed, "convert", "2000-01-01", years=YEARS, result=("yyyymmdd",))
    assert said == "one day late on every date tried"


def test_easter_can_be_late_in_every_year(diagnosis):
    def easter_monday(year):
        golden, century = year % 19, year // 100
        moon = (19 * golden + 15 + century - century // 4 - (8 * century + 13) // 25) % 30
        moon -= moon == 29 or (moon == 28 and golden > 10)
        weekday = (year + year // 4 - century + century // 4 + moon + 2) % 7
        return (date(year, 3, 1) + timedelta(28 + moon - weekday)).timetuple()[:3]

    said = diagnosis(easter_monday, "easter", "2000-01-01", years=YEARS)
    assert said == "one day late on every date tried"
