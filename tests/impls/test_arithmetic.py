"""The arithmetic of `table` and `counting`, against `datetime` and python-dateutil."""

import itertools
import random
from datetime import date, timedelta

import pytest
from dateutil.relativedelta import relativedelta

from dayproof_impls import counting, table

pytestmark = pytest.mark.parametrize("module", [table, counting], ids=["table", "counting"])

DAYS_IN_400_YEARS = (date(2400, 1, 1) - date(2000, 1, 1)).days
# The calendar repeats every 400 years, so moving by these takes the libraries' answers to both
# sides of year 0, across the ends of what `counting` remembers, and far beyond.
SHIFTS = [0, -2000, 8000, -12_000, 10**30, -(10**30)]
AMOUNTS = {
    "days": [0, 1, 27, 28, 29, 30, 31, 59, 365, 366, 1000, 1001, 1461, 36_524],
    "months": [0, 1, 2, 11, 12, 13, 24, 48, 1201],
    "years": [0, 1, 3, 4, 100, 400],
}


def fields(day, shift=0):
    return day.year + shift, day.month, day.day


def is_date(year, month, day):
    try:
        date(year, month, day)
    except (ValueError, OverflowError):
        return False
    return True


def dates(years, days):
    return [date(*row) for row in itertools.product(years, range(1, 13), days) if is_date(*row)]


MONTH_EDGES = dates([1900, 1999, 2000, 2024], [1, 28, 29, 30, 31])


def additions(unit):
    """Dates with amounts: the edges of months with each landmark both ways, and a seeded sample."""
    rng, amounts = random.Random(1), AMOUNTS[unit]
    every_day = dates(range(1996, 2005), range(1, 32))
    return [
        *itertools.product(MONTH_EDGES, [*amounts, *(-amount for amount in amounts)]),
        *((rng.choice(every_day), rng.randint(-amounts[-1], amounts[-1])) for _ in range(500)),
    ]


@pytest.mark.parametrize("unit", AMOUNTS)
def test_adding_agrees_with_dateutil(module, unit):
    add = getattr(module, f"add_{unit}")
    for start, amount in additions(unit):
        end = start + relativedelta(**{unit: amount})
        for shift in SHIFTS:
            assert add(*fields(start, shift), amount) == fields(end, shift), (start, amount)


def test_days_between_agrees_with_datetime(module):
    for start, amount in additions("days"):
        end = start + timedelta(amount)
        for shift in SHIFTS:
            assert module.days_between(*fields(start, shift), *fields(end, shift)) == amount, start


@pytest.mark.parametrize("unit", ["months", "years"])
def test_a_difference_counts_to_the_last_anniversary_that_is_not_after_the_second_date(
    module, unit
):
    between, rng = getattr(module, f"{unit}_between"), random.Random(2)
    for start, amount in additions(unit):
        first = start + relativedelta(**{unit: amount})
        length = (start + relativedelta(**{unit: amount + 1}) - first).days
        shift = rng.choice(SHIFTS)
        for days_after in (0, rng.randrange(length), length - 1):
            end = first + timedelta(days_after)
            assert between(*fields(start, shift), *fields(end, shift)) == amount, (start, end)


def test_an_anniversary_is_clamped_and_a_reversed_difference_is_rounded_down(module):
    assert module.months_between(2023, 1, 31, 2023, 2, 28) == 1
    assert module.months_between(2024, 1, 31, 2024, 2, 28) == 0
    assert module.months_between(2024, 3, 15, 2024, 3, 14) == -1
    assert module.years_between(2024, 2, 29, 2025, 2, 28) == 1
    assert module.years_between(2024, 2, 29, 2023, 2, 27) == -2


@pytest.mark.parametrize("cycles", [10**30, -(10**30)])
@pytest.mark.parametrize(
    ("unit", "in_cycle"), [("days", DAYS_IN_400_YEARS), ("months", 4800), ("years", 400)]
)
def test_no_amount_is_too_large(module, unit, in_cycle, cycles):
    start, end = (2024, 2, 29), (2024 + 400 * cycles, 2, 29)
    assert getattr(module, f"add_{unit}")(*start, in_cycle * cycles) == end
    assert getattr(module, f"{unit}_between")(*start, *end) == in_cycle * cycles


def test_valid_accepts_what_datetime_accepts(module):
    far = [-(10**30), 257, 10**30]
    months, days = [*range(-13, 15), *far], [*range(-2, 34), *far]
    for year, month, day in itertools.product([1900, 2000, 2023, 2024], months, days):
        for shift in SHIFTS:
            assert module.valid(year + shift, month, day) is is_date(year, month, day)


def test_month_end_agrees_with_dateutil(module):
    for day, shift in itertools.product(MONTH_EDGES, SHIFTS):
        assert module.month_end(*fields(day, shift)) == fields(day + relativedelta(day=31), shift)


def test_year_length_agrees_with_datetime(module):
    for year, shift in itertools.product(range(1800, 2200), SHIFTS):
        assert module.year_length(year + shift) == (date(year + 1, 1, 1) - date(year, 1, 1)).days


def test_quarters_begin_in_january_april_july_and_october(module):
    for day, shift in itertools.product(MONTH_EDGES, SHIFTS):
        begun = sum(date(day.year, month, 1) <= day for month in (1, 4, 7, 10))
        assert module.quarter(*fields(day, shift)) == begun
