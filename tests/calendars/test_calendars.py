"""What must hold of any calendar, and published sample dates. `test_libraries.py` has the rest."""

from datetime import date

import pytest

from dayproof.calendars import CALENDARS, variant
from dayproof.spans import Span

VARIANTS = [each for calendar in CALENDARS.values() for each in calendar.compilable().variants()]
each_variant = pytest.mark.parametrize("calendar", VARIANTS, ids=lambda c: f"{c.name} {c.ways}")

# Dates from Appendix C of Calendrical Calculations (third edition), by Dershowitz and Reingold.
# Its Hebrew months count from Nisan, and its Persian dates are the astronomical ones. A dash
# stands for a date outside the years that dayproof judges.
SAMPLES = """
number gregorian  julian     coptic     ethiopic   islamic    hebrew     persian    chinese
 25469 70/9/24    70/9/26    -213/1/29  63/1/29    -568/4/1   3831/7/3   -          -
253427 694/11/10  694/11/7   411/3/11   687/3/11   75/7/13    4455/8/13  -          -
452605 1240/3/10  1240/3/3   956/7/7    1232/7/7   637/8/7    5000/13/8  -          -
544676 1492/4/9   1492/3/31  1208/8/5   1484/8/5   897/6/1    5252/1/3   -          -
664224 1819/8/2   1819/7/21  1535/11/27 1811/11/27 1234/10/10 5579/5/11  1198/5/10  -
671401 1839/3/27  1839/3/15  1555/7/19  1831/7/19  1255/1/11  5599/1/12  1218/1/7   -
694799 1903/4/19  1903/4/6   1619/8/11  1895/8/11  1321/1/21  5663/1/22  1282/1/29  1903/3/22
704424 1929/8/25  1929/8/12  1645/12/19 1921/12/19 1348/3/19  5689/5/19  1308/6/3   1929/7/21
708842 1941/9/29  1941/9/16  1658/1/19  1934/1/19  1360/9/8   5702/7/8   1320/7/7   1941/8/9
709580 1943/10/7  1943/9/24  1660/1/26  1936/1/26  1362/10/7  5704/7/8   1322/7/14  1943/9/9
727274 1992/3/17  1992/3/4   1708/7/8   1984/7/8   1412/9/13  5752/13/12 1370/12/27 1992/2/14
728714 1996/2/25  1996/2/12  1712/6/17  1988/6/17  1416/10/5  5756/12/5  1374/12/6  1996/1/7
744313 2038/11/10 2038/10/28 1755/3/1   2031/3/1   1460/10/12 5799/8/12  1417/8/19  2038/10/14
764652 2094/7/18  2094/7/5   1810/11/11 2086/11/11 1518/3/5   5854/5/5   1473/4/28  -
"""
NAMES, *ROWS = map(str.split, SAMPLES.strip().splitlines())


def written(calendar, number):
    year, month, day, _ = calendar.date(number)
    return year, calendar.written_month(year, month), day


def some_years(calendar):
    near = Span(calendar.home_year - 210, calendar.home_year + 210).cut(calendar.known_years)
    return range(near.first, near.last + 1)


@pytest.mark.parametrize("name", NAMES[1:])
def test_a_calendar_has_the_sample_dates_of_dershowitz_and_reingold(name):
    calendar = variant(name, {"months": "nisan"} if name == "hebrew" else {}).compilable()
    samples = {int(row[0]): row[NAMES.index(name)] for row in ROWS}
    for number, text in samples.items():
        is_known = calendar.known_days.holds(number)
        assert ("/".join(map(str, written(calendar, number))) if is_known else "-") == text


@pytest.mark.parametrize(
    ("name", "fields", "gregorian"),
    [
        pytest.param("indian", (1879, 1, 1), date(1957, 3, 22), id="its first day in use"),
        pytest.param("roc", (1, 1, 1), date(1912, 1, 1), id="the founding of the republic"),
        pytest.param("buddhist", (2484, 1, 1), date(1941, 1, 1), id="its first January new year"),
        pytest.param("umm-al-qura", (1445, 9, 1), date(2024, 3, 11), id="Ramadan of 2024"),
        pytest.param("persian", (1403, 12, 30), date(2025, 3, 20), id="a disputed leap day"),
        pytest.param("chinese", (2033, 12, 1), date(2033, 12, 22), id="the leap month 11"),
    ],
)
def test_a_well_known_day(name, fields, gregorian):
    assert CALENDARS[name].date(gregorian.toordinal())[:3] == fields


@each_variant
def test_months_fill_years_and_each_day_number_has_its_date(calendar):
    for year in some_years(calendar)[::3]:
        number = calendar.new_year(year)
        for month in range(1, calendar.months_in(year) + 1):
            length = calendar.month_length(year, month)
            assert calendar.day_number(year, month, 1) == number
            assert calendar.date(number)[:3] == (year, month, 1)
            assert calendar.date(number + length - 1)[:3] == (year, month, length)
            assert calendar.month_at(calendar.month_number(year, month)) == (year, month)
            number += length
        assert number == calendar.new_year(year + 1)


@each_variant
def test_leap_years_are_the_long_ones_and_years_repeat_with_the_cycle(calendar):
    years = some_years(calendar)
    common, leap = (
        [calendar.year_length(year) for year in years if calendar.is_leap(year) == kind]
        for kind in (False, True)
    )
    assert max(common) < min(leap)
    for year in years:
        later = calendar.new_year(year + calendar.cycle_years)
        assert later == calendar.new_year(year) + calendar.cycle_days
    assert calendar.cycle_days % 7 == 0


@pytest.mark.parametrize("name", [name for name in CALENDARS if name != "julian"])
def test_results_are_measured_from_the_year_that_holds_the_start_of_2000(name):
    """The Julian calendar's own year 2000 began 13 days later, and is its home."""
    for calendar in CALENDARS[name].variants():
        assert calendar.date(date(2000, 1, 1).toordinal()).year == calendar.home_year


@pytest.mark.parametrize(
    ("pattern", "years"),
    [
        ("16", [2, 5, 7, 10, 13, 16, 18, 21, 24, 26, 29]),
        ("15", [2, 5, 7, 10, 13, 15, 18, 21, 24, 26, 29]),
        ("fatimid", [2, 5, 8, 10, 13, 16, 19, 21, 24, 27, 29]),
        ("habash", [2, 5, 8, 11, 13, 16, 19, 21, 24, 27, 30]),
    ],
)
def test_an_islamic_pattern_has_its_leap_years(pattern, years):
    calendar = variant("islamic", {"leap_years": pattern})
    assert list(filter(calendar.is_leap, range(1, 31))) == years


@pytest.mark.parametrize(
    ("way", "numbers"),
    [
        ("flag", [2, 2, 3]),
        ("negative", [2, -2, 3]),
        ("plus-12", [2, 14, 3]),
        ("in-order", [2, 3, 4]),
    ],
)
def test_the_ways_to_write_the_chinese_leap_month_of_2023(way, numbers):
    calendar = variant("chinese", {"leap_months_as": way})
    assert [calendar.written_month(2023, month) for month in (2, 3, 4)] == numbers
