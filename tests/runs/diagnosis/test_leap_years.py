import pytest

from dayproof.calendars import GREGORIAN, JULIAN
from dayproof_impls.oracle import date, day_of_year, days, iso_week, leap_year, month_length

BEFORE = (0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334)
EVERY_FOURTH = "behaves as if every fourth year were a leap year, with no rule for centuries"


def every_fourth(year, month, day):
    """Days since 1970."""
    return (year - 1970) * 365 + (year - (month < 3) - 1968) // 4 + BEFORE[month - 1] + day - 1


def every_fourth_date(count):
    return JULIAN.date(count + JULIAN.day_number(1970, 1, 1))[:3]


def no_400(year, month, day):
    past = year - (month < 3)
    return (year - 1970) * 365 + past // 4 - past // 100 - 473 + BEFORE[month - 1] + day - 1


def test_one_century_taken_as_leap_is_named(diagnosis):
    def instant(*ymd):
        return days(*ymd) + (ymd >= (2100, 3, 1))

    assert (
        diagnosis(instant, "days", "2100-03-01")
        == "one day late from 2100-03-01 on: behaves as if 2100 were a leap year"
    )


def test_a_spreadsheet_date_makes_room_for_1900(diagnosis):
    def from_serial(serial):
        return (1900, 2, 29) if serial == 60 else date(serial + days(1899, 12, 30) + (serial < 60))

    assert (
        diagnosis(from_serial, "date", "1900-02-28", epoch="spreadsheet")
        == "one day late up to 1900-02-28: behaves as if 1900 were a leap year"
    )


@pytest.mark.parametrize(
    ("function", "operation", "options"),
    [
        (every_fourth, "days", {"epoch": "unix"}),
        (every_fourth_date, "date", {"epoch": "unix"}),
        (lambda *ymd: (every_fourth(*ymd) + 3) % 7 + 1, "weekday", {}),
    ],
)
def test_a_missing_century_rule_is_named(diagnosis, function, operation, options):
    assert diagnosis(function, operation, "1900-02-28", "2100-03-01", **options) == EVERY_FOURTH


def test_drift_from_before_the_claim_is_not_taken_for_another_epoch(diagnosis):
    found = diagnosis(every_fourth, "days", "2101-01-01", years="2101..2199", epoch="unix")
    assert found == f"one day late: {EVERY_FOURTH}"


def test_the_edges_of_a_claim_that_holds_are_explained(diagnosis):
    edges = ("1900-02-28", "2100-03-01")
    assert diagnosis(every_fourth, "days", *edges, years="1970..2099", epoch="unix") == EVERY_FOURTH


def test_a_missing_400_year_rule_is_named(diagnosis):
    missing = "behaves as if no century were a leap year: the 400-year rule is missing"
    assert diagnosis(no_400, "days", "1600-02-28", "2000-03-01", epoch="unix") == missing
    found = diagnosis(lambda y: y % 4 == 0 and y % 100 != 0, "leap-year", "2000-01-01")
    assert found == missing


def test_years_outside_the_claim_tell_two_rules_apart(diagnosis):
    def length(year, month):
        return month_length(year - 1900, month)

    assert diagnosis(length, "month-length", "2000-02-01", years="1950..2050") == (
        "one day too low: behaves as if the leap rule were applied to the years since 1900"
    )


def test_the_julian_calendar_gets_its_option(diagnosis):
    assert diagnosis(JULIAN.day_number, "days", "2000-01-01", years="1950..2050").endswith(
        "give --calendar julian"
    )
    assert diagnosis(lambda y: y % 4 == 0, "leap-year", "2100-01-01").endswith("--calendar julian")
    assert diagnosis(date, "date", "2000-01-01", calendar=JULIAN).endswith("--calendar gregorian")


@pytest.mark.parametrize(
    ("reform", "last"), [("1582-10-15", "1582-10-14"), ("1752-09-14", "1752-09-13")]
)
def test_a_switch_of_calendars_is_dated(diagnosis, reform, last):
    first = GREGORIAN.parse(reform)

    def to_date(count):
        return JULIAN.date(count)[:3] if count < first else date(count)

    def strict_days(*ymd):
        if days(*ymd) >= first:
            return days(*ymd)
        if JULIAN.day_number(*ymd) >= first:
            raise ValueError
        return JULIAN.day_number(*ymd)

    sentence = f"follows the Julian calendar before {reform}"
    assert diagnosis(to_date, "date", last) == sentence
    assert diagnosis(strict_days, "days", last) == sentence


def test_the_last_day_of_a_leap_year_is_named(diagnosis):
    def capped(*ymd):
        return min(day_of_year(*ymd), 365)

    assert (
        diagnosis(capped, "day-of-year", "1996-12-31", "2000-12-31")
        == "one day too low on the last day of a leap year"
    )


@pytest.mark.parametrize(
    ("function", "operation", "edges"),
    [
        (lambda *ymd: days(*ymd) + (ymd >= (2100, 3, 2)), "days", ["2100-03-02"]),
        (lambda *ymd: days(*ymd) + (ymd >= (2100, 1, 1)), "days", ["2100-01-01"]),
        (lambda *ymd: days(*ymd) + 2 * (ymd >= (2100, 3, 1)), "days", ["2100-03-01"]),
        (lambda *ymd: days(*ymd) - (ymd >= (2100, 3, 1)), "days", ["2100-03-01"]),
        (lambda *ymd: days(*ymd) + ((2100, 3) <= ymd < (5000,)), "days", ["2100-03-01"]),
        (lambda *ymd: days(*ymd) + 10 * (ymd < (1582, 10, 15)), "days", ["1582-10-14"]),
        (lambda *ymd: days(*ymd) + (ymd == (2000, 12, 31)), "days", ["2000-12-31"]),
        (lambda y, m, d: days(y, m, d) + (m == 12 and d == 31), "days", ["2000-12-31"]),
        (lambda y: leap_year(y) or y % 200 == 100, "leap-year", ["1900-01-01", "2100-01-01"]),
        (lambda *ymd: min(iso_week(*ymd)[1], 52), "iso-week", ["1999-01-03", "2004-12-27"]),
    ],
)
def test_a_near_miss_gets_no_diagnosis(diagnosis, function, operation, edges):
    assert diagnosis(function, operation, *edges) == ""
