import datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dayproof.calendars import CALENDARS, GREGORIAN, JULIAN
from dayproof.calendars.epochs import EPOCHS, parse_epoch, spell_epoch
from dayproof.errors import DayproofError
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.operations.scale import Scale
from dayproof.spans import Span

calendars = st.sampled_from(list(CALENDARS.values()))


@given(calendars, st.integers(-(10**20), 10**20))
def test_a_date_survives_being_written_and_read(calendar, day):
    assert calendar.parse(calendar.format(day)) == day


def test_years_have_four_digits_and_a_sign_only_if_negative():
    assert [GREGORIAN.format(day) for day in (1, -306, -366, 3652060)] == [
        *("0001-01-01", "0000-02-29", "-0001-12-31", "10000-01-01")
    ]


def test_the_julian_calendar_hands_over_in_october_1582():
    assert JULIAN.day_number(1582, 10, 4) + 1 == GREGORIAN.day_number(1582, 10, 15)
    assert JULIAN.is_leap(1900)


def test_the_julian_day_count_starts_in_4713_bc():
    assert JULIAN.date(EPOCHS["jdn"].zero)[:3] == (-4712, 1, 1)


@pytest.mark.parametrize(
    ("name", "count"),
    [
        *[("unix", 10957), ("rd", 730120), ("jd", 2451544.5), ("jdn", 2451545), ("mjd", 51544)],
        *[("excel", 36526), ("ntp", 36524), ("1601", 145731), ("1980", 7306), ("gps", 7300)],
        *[("dotnet", 730119), ("matlab", 730486), ("lilian", 152385), ("mumps", 58074)],
        *[("1999-12-31=0", 1), ("2000-01-01", 0), ("2000-01-01=-3.5", -3.5)],
    ],
)
def test_each_epoch_gives_its_known_count_for_the_year_2000(name, count):
    convention = Convention(OPERATIONS["days"], (), ("count",), epoch=parse_epoch(name))
    assert convention.expected_at(datetime.date(2000, 1, 1).toordinal()) == (count,)


@given(st.integers(-(10**9), 10**9), st.booleans(), calendars)
def test_any_epoch_can_be_spelled(zero, half, calendar):
    epoch = parse_epoch(spell_epoch(zero, half, calendar), calendar)
    assert (epoch.zero, epoch.half) == (zero, half)


def test_a_mistyped_epoch_is_told_the_right_name():
    with pytest.raises(DayproofError, match="did you mean 'unix'"):
        parse_epoch("unxi")


@given(calendars, st.sampled_from(["day", "month", "year"]), st.integers(-(10**12), 10**12))
def test_a_day_lies_within_the_input_that_holds_it(calendar, grain, day):
    scale = Scale(calendar, grain)
    assert scale.days(scale.positions(Span(day, day))).holds(day)


def test_the_last_instant_of_a_day_is_one_unit_before_the_next():
    roles = ("year", "month", "day", "hour", "minute", "second")
    convention = Convention(
        OPERATIONS["date"], ("count",), roles, epoch=EPOCHS["unix"], unit="milliseconds"
    )
    eve = GREGORIAN.day_number(1969, 12, 31)
    last = max(convention.variants)
    assert convention.arguments_at(eve, last) == (-1,)
    assert convention.expected_at(eve, last) == (1969, 12, 31, 23, 59, 59)
    assert convention.time_of_day(last) == "23:59:59.999"
