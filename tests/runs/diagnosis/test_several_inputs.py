"""Functions that take an amount or a second date."""

import calendar
import math
from datetime import date, timedelta

import pytest


def length(year, month):
    return calendar.mdays[month] + (month == 2 and calendar.isleap(year))


def clamped(year, month, day):
    return year, month, min(day, length(year, month))


def carried(year, month):
    return year + (month - 1) // 12, (month - 1) % 12 + 1


def add_months(y, m, d, n):
    return clamped(*carried(y, m + n), d)


def add_days(y, m, d, n):
    return (date(y, m, d) + timedelta(n)).timetuple()[:3]


def real(*fields):
    """Raises for an impossible date."""
    return date(*fields).timetuple()[:3]


def days(*both):
    return (date(*both[3:]) - date(*both[:3])).days


def age(y, m, d, y2, m2, d2):
    return y2 - y - ((m2, d2) < clamped(y2, m, d)[1:])


def stepping(month_length):
    def add(y, m, d, n):
        d += n
        while d > month_length(y, m):
            d -= month_length(y, m)
            y, m = carried(y, m + 1)
        while d < 1:
            y, m = carried(y, m - 1)
            d += month_length(y, m)
        return y, m, d

    return add


def truncating(y, m, d, n):
    return clamped(y + int((m + n - 1) / 12), (m + n - 1) % 12 + 1, d)


def julian_serial(y, m, d):
    y -= m < 3
    return y * 365 + y // 4 + (153 * ((m + 9) % 12) + 2) // 5 + d


NAMED = [
    ("add-years", lambda y, m, d, n: (y + n, m, d), "carries 29 February into a common year"),
    (
        "add-years",
        lambda y, m, d, n: real(y + n, m, d),
        "carries 29 February into a common year, which ends in an error",
    ),
    (
        "add-years",
        lambda y, m, d, n: add_days(y, m, d, 365 * n),
        "behaves as if every year had 365 days",
    ),
    (
        "add-years",
        lambda y, m, d, n: add_days(y, m, d, int(365.25 * n)),
        "behaves as if every year had 365.25 days",
    ),
    (
        "add-months",
        lambda y, m, d, n: (*carried(y, m + n), d),
        "carries over a day that the month lacks",
    ),
    (
        "add-months",
        lambda y, m, d, n: add_days(*carried(y, m + n), 1, d - 1),
        "a day that the month lacks runs over into the next month",
    ),
    (
        "add-months",
        lambda y, m, d, n: (*carried(y, m + n), clamped(2001, carried(y, m + n)[1], d)[2]),
        "behaves as if every February had 28 days",
    ),
    (
        "add-months",
        lambda y, m, d, n: clamped(y + (m + n) // 12, (m + n) % 12 or 12, d),
        "a year late whenever the result is in December",
    ),
    (
        "add-months",
        lambda y, m, d, n: real(y + (m + n) // 12, (m + n) % 12 or 12, d),
        "a year late whenever the result is in December; "
        "also carries over a day that the month lacks, which ends in an error in some calls",
    ),
    (
        "add-months",
        lambda y, m, d, n: real(*clamped(y + (m + n) // 12, (m + n) % 12, d)),
        "month 0 of the next year whenever the result is in December, which ends in an error",
    ),
    (
        "add-months",
        lambda y, m, d, n: (y, m + n, add_months(y, m, d, n)[2]),
        "does not carry into the year: December is followed by month 13",
    ),
    (
        "add-months",
        truncating,
        "behaves as if dividing a negative number of months rounded towards zero",
    ),
    (
        "add-months",
        lambda y, m, d, n: add_days(y, m, d, 30 * n),
        "behaves as if every month had 30 days",
    ),
    (
        "month-start",
        lambda y, m, d, n: (y, carried(y, m + n)[1], 1),
        "wraps the month around without changing the year",
    ),
    (
        "month-end",
        lambda y, m, d, n: (*carried(y, m + n), calendar.mdays[carried(y, m + n)[1]]),
        "behaves as if there were no leap years",
    ),
    (
        "add-days",
        stepping(lambda y, m: length(y, m) + (m == 11)),
        "behaves as if every November were one day too long: "
        "check its entry in any table of months",
    ),
    (
        "add-days",
        stepping(lambda y, m: length(2000 if y % 4 == 0 else y, m)),
        "behaves as if every fourth year were a leap year, with no rule for centuries",
    ),
    ("years-between", lambda *both: days(*both) // 365, "behaves as if every year had 365 days"),
    (
        "years-between",
        lambda *both: math.floor(days(*both) / 365.25),
        "behaves as if every year had 365.25 days",
    ),
    (
        "years-between",
        lambda y, m, d, y2, m2, d2: y2 - y,
        "subtracts the years alone: ignores that a birthday or anniversary is not yet reached",
    ),
    (
        "years-between",
        lambda y, m, d, y2, m2, d2: y2 - y - ((m2, d2) <= (m, d)),
        "counts a birthday or anniversary a day late",
    ),
    ("months-between", lambda *both: days(*both) // 30, "behaves as if every month had 30 days"),
    (
        "months-between",
        lambda y, m, d, y2, m2, d2: 12 * (y2 - y) + m2 - m,
        "subtracts the months alone: ignores that the day is not yet reached",
    ),
    (
        "days-between",
        lambda y, m, d, y2, m2, d2: 365 * (y2 - y) + 30 * (m2 - m) + d2 - d,
        "behaves as if every month had 30 days, and every year 365",
    ),
    (
        "days-between",
        lambda *both: julian_serial(*both[3:]) - julian_serial(*both[:3]),
        "behaves as if every fourth year were a leap year, with no rule for centuries",
    ),
]


@pytest.mark.parametrize(("operation", "function", "sentence"), NAMED)
def test_each_usual_bug_is_named_and_taken_for_no_other(variants, operation, function, sentence):
    assert variants(function, operation) == sentence


@pytest.mark.parametrize(
    ("operation", "function", "description"),
    [
        (
            "add-days",
            lambda y, m, d, n: add_days(y, m, d, n + (n < 0)),
            "one day late whenever the amount is negative",
        ),
        (
            "add-days",
            lambda y, m, d, n: add_days(y, m, d, n + (n < 0 and d + n < 1)),
            "one day late only when the amount is negative",
        ),
        (
            "add-months",
            lambda y, m, d, n: add_months(y, m, d, n) if (m + n) % 12 else (0, 0, 0),
            "wrong whenever the result is in December",
        ),
        (
            "years-between",
            lambda *both: age(*both) - (days(*both) < 0),
            "wrong whenever the dates are reversed",
        ),
    ],
)
def test_another_bug_is_only_described(variants, operation, function, description):
    assert variants(function, operation).startswith(f"{description}, in the ")


@pytest.mark.parametrize(
    ("operation", "function"),
    [
        # Each is right where the usual bug would be wrong, or has a second bug beside it.
        ("add-years", lambda y, m, d, n: (y + n, m, d + (n == 3))),
        (
            "add-months",
            lambda y, m, d, n: add_days(y, m, d, 30 * n) if n != 1 else add_months(y, m, d, n),
        ),
        ("years-between", lambda *both: days(*both) // 365 + (both[1] == 7)),
        ("add-days", lambda y, m, d, n: add_days(y, m, d, n + ((y + d + n) % 5 == 0))),
    ],
)
def test_a_function_that_no_model_fits_throughout_gets_no_sentence(variants, operation, function):
    assert variants(function, operation) == ""


def test_a_bug_is_named_in_any_spelling(variants):
    def renew(packed, years):
        return f"{packed // 10000 + years:04}-{packed // 100 % 100:02}-{packed % 100:02}"

    roles = {"arguments": ("yyyymmdd", "amount"), "result": ("text",)}
    assert variants(renew, "add-years", **roles) == "carries 29 February into a common year"


def test_a_fixed_amount_is_a_step_like_any_other(variants):
    def next_month(y, m):
        return real(y, m + 1, 1)[:2]

    roles = {"arguments": ("year", "month"), "result": ("year", "month")}
    assert variants(next_month, "add-months", **roles) == (
        "does not carry into the year: December is followed by month 13, which ends in an error"
    )


def test_a_wrong_hour_is_not_blamed_on_the_date(variants):
    def add(y, m, d, hour, n):
        return *add_months(y, m, d, n), 0

    time = ("year", "month", "day", "hour")
    said = variants(add, "add-months", arguments=(*time, "amount"), result=time)
    assert said.startswith("wrong whenever a time of day is given")


def test_any_function_that_raises_is_described(variants):
    roles = {"arguments": ("year", "month", "day"), "result": ("anything",)}
    said = variants(lambda y, m, d: date(y, m + 1, 1).year, "survives", **roles)
    assert said.startswith("an error whenever the date is in December")
