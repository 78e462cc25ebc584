import calendar
from datetime import date, timedelta

import pytest


def length(year, month, is_leap=calendar.isleap):
    return calendar.mdays[month] + (month == 2 and is_leap(year))


def validator(days=length, least_day=1):
    return lambda y, m, d: int(1 <= m <= 12 and least_day <= d <= days(y, m))


def by_rule(is_leap):
    return validator(lambda y, m: length(y, m, is_leap))


@pytest.mark.parametrize(
    ("function", "sentence"),
    [
        (validator(least_day=0), "accepts day 0"),
        (validator(lambda y, m: 31), "accepts days up to 31 in every month"),
        (
            validator(lambda y, m: 31 if m != 2 else length(y, m)),
            "accepts day 31 in months of 30 days",
        ),
        (validator(lambda y, m: length(y, m) + (m == 9)), "accepts 31 September"),
        (validator(lambda y, m: length(y, m) - 1), "refuses the last day of each month"),
        (by_rule(lambda y: True), "accepts 29 February in common years"),
        (by_rule(lambda y: False), "refuses 29 February in leap years"),
        (
            by_rule(lambda y: y % 4 == 0),
            "accepts 29 February in century years that are not leap years",
        ),
        (
            by_rule(lambda y: y % 4 == 0 and y % 100 != 0),
            "refuses 29 February in century years that are leap years",
        ),
        (
            lambda y, m, d: int(m <= 12 and 0 <= d <= (length(y, m) if m > 0 else 30)),
            "accepts day 0; accepts months below 1",
        ),
        (
            lambda y, m, d: int(m >= 1 and length(y, m) >= d >= 1),
            "undefined behaviour on months above 12",
        ),
        # No kind of date holds just these failures.
        (by_rule(lambda y: y % 2 == 0), ""),
        (lambda y, m, d: validator(least_day=0)(y, m, d) and int(d != 17), ""),
    ],
)
def test_a_validator_is_told_which_kinds_of_date_it_gets_wrong(variants, function, sentence):
    assert variants(function, "valid") == sentence


def test_refusing_in_the_other_manner_is_not_called_accepting(variants):
    def check(y, m, d):
        return 0 if d == 0 else date(y, m, d) and 1

    assert "accepts" not in variants(check, "valid", ways=(("refusal", "exception"),))


def test_a_parser_that_rolls_a_day_over_is_told_so(variants):
    def parse(text):
        year, month, day = map(int, text.split("-"))
        return (date(year, month, min(day, 1)) + timedelta(day - 1)).timetuple()[:3]

    assert variants(parse, "convert", arguments=("text",)) == (
        "turns any day past the end of the month into another date"
    )
