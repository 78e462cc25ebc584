"""Each calendar file against a library that we did not write."""

import datetime

import pytest
from convertdate import coptic, julian

from dayproof.calendars import CALENDARS

# Each gives the year, month and day of a day number.
LIBRARIES = {
    "gregorian": lambda number: datetime.date.fromordinal(number).timetuple()[:3],
    "julian": lambda number: julian.from_jd(number + 1721424.5),
    "coptic": lambda number: coptic.from_jd(number + 1721424.5),
}


@pytest.mark.parametrize("name", CALENDARS)
def test_a_calendar_has_the_dates_that_a_library_gives(name):
    calendar = CALENDARS[name].compilable()
    for number in (*range(103_605, 3_652_059, 97), *range(729_000, 732_000)):
        date = calendar.date(number)
        assert date[:3] == tuple(LIBRARIES[name](number))
        assert calendar.day_number(*date[:3]) == number


@pytest.mark.parametrize("name", CALENDARS)
def test_a_calendars_months_fill_its_years_and_its_years_its_cycle(name):
    calendar = CALENDARS[name].compilable()
    years = range(-calendar.cycle_years, calendar.cycle_years)
    for year in years:
        months = range(1, calendar.months_in(year) + 1)
        lengths = [calendar.month_length(year, month) for month in months]
        assert sum(lengths) == calendar.year_length(year)
        assert calendar.new_year(year + calendar.cycle_years) == (
            calendar.new_year(year) + calendar.cycle_days
        )
    longest = max(map(calendar.year_length, years))
    assert all(calendar.is_leap(year) == (calendar.year_length(year) == longest) for year in years)
    assert calendar.cycle_days % 7 == 0
