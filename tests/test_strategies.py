import calendar

import pytest
from hypothesis import find, given, settings

from dayproof import DayproofError, strategies


def drawn(strategy, count=600):
    found = []
    settings(max_examples=count)(given(strategy)(lambda value: found.append(value)))()
    return found


def test_dates_are_valid_spread_out_and_fond_of_landmarks():
    dates = drawn(strategies.dates())
    lengths = [calendar.monthrange(year, month)[1] for year, month, _ in dates]
    assert all(1 <= day <= length for (_, _, day), length in zip(dates, lengths, strict=True))
    assert {year // 1000 for year, _, _ in dates} == set(range(10))
    assert sum(year <= 100 for year, _, _ in dates) < len(dates) / 5
    assert sum(day == length for (_, _, day), length in zip(dates, lengths, strict=True)) > 100
    assert sum(year % 100 == 0 for year, _, _ in dates) > 60
    assert (2, 29) in {date[1:] for date in dates}


def test_years_reach_the_limits_of_types():
    assert {2**31 - 1, 2**31, 2**31 + 1} & set(drawn(strategies.years(2**17, 2**33)))


def test_a_failure_shrinks_towards_2000():
    assert find(strategies.dates(), lambda date: date[1:] == (2, 29)) == (2000, 2, 29)


def test_day_numbers_follow_the_calendar():
    assert set(drawn(strategies.day_numbers(1, 1, calendar="julian"))) <= set(range(-1, 364))


def test_a_reversed_range_is_refused():
    with pytest.raises(DayproofError, match="after max_year"):
        strategies.dates(2000, 1999)
