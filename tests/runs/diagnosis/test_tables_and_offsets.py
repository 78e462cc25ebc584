import pytest

from dayproof.spans import Span
from dayproof_impls.oracle import date, day_of_year, days, leap_year, month_length, weekday

ADVICE = ": check its entry in any table of months"


def short_june(count):
    year = date(count)[0]
    left = count - days(year, 1, 1) + 1
    for month in range(1, 12):
        length = month_length(year, month) - (month == 6)
        if left <= length:
            return year, month, left
        left -= length
    return year, 12, left


def early_september(year, month, day):
    return day_of_year(year, month, day) - (month == 9)


@pytest.mark.parametrize(
    ("function", "operation", "edge", "sentence"),
    [
        (
            lambda y, m, d: days(y, m, d) + 9 * (m == 8),
            *("days", "2000-08-01", "behaves as if every August began 9 days late"),
        ),
        (
            lambda y, m, d: day_of_year(y, m, d) + (m > 4),
            *("day-of-year", "2000-05-01", "behaves as if every April were one day too long"),
        ),
        (short_june, "date", "2000-06-30", "behaves as if every June were one day too short"),
        (
            lambda y, m: month_length(y, m) - (m == 8),
            *("month-length", "2000-08-01", "one day too low in every August"),
        ),
        (
            lambda y, m, d: (weekday(y, m, d) - 1 + 2 * (m == 5)) % 7 + 1,
            *("weekday", "2000-05-01", "wrong in every May"),
        ),
    ],
)
def test_a_wrong_entry_names_its_month(diagnosis, function, operation, edge, sentence):
    assert diagnosis(function, operation, edge) == sentence + ADVICE


def test_a_table_that_is_too_short_names_the_month(diagnosis):
    def length(year, month):
        return [0, *(month_length(year, each) for each in range(1, 12))][month]

    assert (
        diagnosis(length, "month-length", "2000-12-01")
        == "undefined behaviour in every December, and in no other month"
    )


@pytest.mark.parametrize(("failures", "found"), [(30_000, True), (30_001, False), (29_999, False)])
def test_the_count_of_swept_failures_must_be_the_predicted_one(diagnosis, failures, found):
    swept = [("2000-09-01", "2999-09-30", failures)]
    options = {"years": "2000..2999", "swept": swept}
    assert bool(diagnosis(early_september, "day-of-year", "2000-09-01", **options)) == found


def test_a_stretch_swept_right_refutes_a_model_that_fails_in_it(diagnosis):
    swept = [("4000-01-01", "4001-12-31", 0)]
    found = diagnosis(early_september, "day-of-year", "1999-09-30", "2000-09-01", swept=swept)
    assert found == f"up to 1999-09-30, behaves as if every September began one day early{ADVICE}"


@pytest.mark.parametrize(
    ("function", "operation", "options", "sentence"),
    [
        (lambda *ymd: days(*ymd) - 1, "days", {}, "one day early|dotnet"),
        (lambda *ymd: days(*ymd) + 1, "days", {}, "one day late|0000-12-30=0"),
        (lambda *ymd: days(*ymd) + 1000, "days", {}, "1,000 days late|=-0002-04-06=0"),
        (lambda n: date(n + 719164), "date", {"epoch": "unix"}, "one day late|1970-01-02=0"),
        (lambda *ymd: days(*ymd) + 1721424.5, "days", {"epoch": "jdn"}, "half a day early|jd"),
    ],
)
def test_a_constant_offset_gets_its_epoch(diagnosis, function, operation, options, sentence):
    effect, epoch = sentence.split("|")
    option = f"--epoch{epoch}" if epoch.startswith("=") else f"--epoch {epoch}"
    assert (
        diagnosis(function, operation, "2000-01-01", **options)
        == f"{effect} on every date tried: if that is meant, give {option}"
    )


def test_an_offset_of_an_hour_has_no_epoch(diagnosis):
    found = diagnosis(lambda *ymd: days(*ymd) * 86400 - 3600, "days", "2000-01-01", unit="seconds")
    assert found == "3,600 seconds early on every date tried"


def test_an_offset_is_found_though_it_wraps_at_the_end_of_its_type(diagnosis):
    def early(*ymd):
        return (days(*ymd) - days(2000, 1, 2)) % 2**16

    options = {"epoch": "2000", "years": "2000..2150", "limits": (Span(0, 2**16 - 1),)}
    assert diagnosis(early, "days", "2000-01-01", **options).endswith("--epoch 2000-01-02=0")


def test_two_digit_years_are_named(diagnosis):
    def as_javascript(year, month, day):
        return days(year + 1900 * (0 <= year < 100), month, day)

    assert (
        diagnosis(as_javascript, "days", "0099-12-31") == "reads the years 0 to 99 as 1900 to 1999"
    )


@pytest.mark.parametrize(
    ("function", "edges"),
    [
        (lambda y, m, d: days(y, m, d) + (m in (4, 9)), "2000-04-01"),
        (lambda y, m, d: days(y, m, d) + (m == 9 and leap_year(y)), "2000-09-01"),
        (lambda y, m, d: days(y, m, d) + (m == 9 and d != 17), "1999-09-30 2000-09-01"),
        (lambda y, m, d: days(y, m, d) + (m == 9 and y == 2000), "2000-09-01"),
        (lambda y, m, d: days(y, m, d) + 1 + (d == 13), "2000-01-01"),
        (lambda y, m, d: days(y + 1900 * (y < 70), m, d), "0069-12-31"),
    ],
)
def test_a_near_miss_gets_no_diagnosis(diagnosis, function, edges):
    assert diagnosis(function, "days", *edges.split()) == ""
