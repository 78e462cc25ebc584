"""Every truth agrees with libraries that we did not write."""

import calendar as standard
import datetime
from datetime import date, timedelta

import pytest
import whenever
from dateutil import easter, relativedelta
from dateutil.relativedelta import relativedelta as delta

from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import REFUSED, Convention
from dayproof.operations.spellings import DATE
from dayproof.operations.style import MONDAY_0

TWO_DATES = (*DATE, "year2", "month2", "day2")
WITH_AMOUNT = (*DATE, "amount")
# The turn of a leap year, of a common year and of a century, and days from all the years.
DAYS = [
    *(date(year, 12, 27) + timedelta(n) for year in (1899, 1999, 2023) for n in range(0, 98)),
    *map(date.fromordinal, range(150_000, 3_500_000, 30_011)),
]


def fields(day):
    return day.year, day.month, day.day


def overflowing(day, months):
    return day.replace(day=1) + delta(months=months) + timedelta(day.day - 1)


def to_the_next(day, months):
    clamped = day + delta(months=months)
    return clamped + timedelta(clamped.day != day.day)


def refusing(day, months):
    clamped = day + delta(months=months)
    return clamped if clamped.day == day.day else None


def anniversaries(add, first, second, months):
    """The number of the last anniversary that is not after the second date."""
    count = ((second.year - first.year) * 12 + second.month - first.month) // months + 1
    while add(first, count * months) > second:
        count -= 1
    return count


def clamping(day, months):
    return day + delta(months=months)


def whole_months(first, second):
    between = delta(second, first)
    return 12 * between.years + between.months


def nth(day, weekday, which):
    start = day.replace(day=1) + (delta(day=31) if which < 0 else delta())
    return start + delta(weekday=relativedelta.weekdays[weekday](which))


def page(day, first_weekday):
    weeks = standard.Calendar(first_weekday).monthdayscalendar(day.year, day.month)
    return " / ".join(" ".join(map(str, week)) for week in weeks)


def week_holding(day, january):
    """With weeks from Sunday, of which the first holds that day of January."""
    anchors = (date(year, 1, january) for year in (day.year + 1, day.year, day.year - 1))
    starts = (each + delta(weekday=relativedelta.SU(-1)) for each in anchors)
    return (day - next(start for start in starts if start <= day)).days // 7 + 1


def is_real(year, month, day):
    try:
        return bool(date(year, month, day))
    except ValueError:
        return None


# For an operation, its policies, its arguments and its result: the answer, or None for a refusal.
OF_A_DATE = {
    ("days", "", "count"): date.toordinal,
    ("month-length", "", "length"): lambda day: standard.monthrange(day.year, day.month)[1],
    ("leap-year", "", "leap"): lambda day: standard.isleap(day.year),
    ("weekday", "", "weekday"): date.weekday,
    ("day-of-year", "", "yday"): lambda day: day.timetuple().tm_yday,
    ("iso-week", "", "iso_year,iso_week"): lambda day: day.isocalendar()[:2],
    ("quarter", "", "quarter"): lambda day: (1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4)[day.month - 1],
    ("year-length", "", "year_length"): lambda day: date(day.year, 12, 31).timetuple().tm_yday,
    ("convert", "", "yyyymmdd"): lambda day: int(day.strftime("%Y%m%d")),
    ("convert", "", "text"): date.isoformat,
    ("week", "week_rule=from-zero", "week"): lambda day: int(day.strftime("%W")),
    ("week", "week_rule=from-zero,week_start=sunday", "week"): lambda day: int(day.strftime("%U")),
    ("week", "week_rule=fourth-day", "week"): lambda day: day.isocalendar().week,
    ("week", "week_rule=fourth-day,week_start=sunday", "week"): lambda day: week_holding(day, 4),
    ("week", "week_rule=first-day,week_start=sunday", "week"): lambda day: week_holding(day, 1),
    ("week", "week_rule=from-one", "week"): lambda day: (
        int(day.strftime("%W")) + (date(day.year, 1, 1).weekday() != 0)
    ),
    ("week", "week_rule=sevens", "week"): lambda day: (int(day.strftime("%j")) + 6) // 7,
    ("month-start", "fixed=1", ""): lambda day: day + delta(months=1, day=1),
    ("month-end", "", ""): lambda day: day + delta(day=31),
    ("week-start", "", ""): lambda day: day + delta(weekday=relativedelta.MO(-1)),
    ("week-start", "week_start=sunday", ""): lambda day: day + delta(weekday=relativedelta.SU(-1)),
    ("month-grid", "", "grid"): lambda day: page(day, standard.MONDAY),
    ("month-grid", "week_start=sunday", "grid"): lambda day: page(day, standard.SUNDAY),
}
WITH_AN_AMOUNT = {
    ("add-days", ""): lambda day, n: day + timedelta(n),
    ("add-days", "step=-7"): lambda day, n: day - timedelta(weeks=n),
    ("add-months", ""): lambda day, n: whenever.Date(*fields(day)).add(months=n),
    ("add-months", "month_end=next"): to_the_next,
    ("add-months", "month_end=overflow"): overflowing,
    ("add-months", "month_end=refuse"): refusing,
    ("add-years", ""): lambda day, n: day + delta(years=n),
    ("add-years", "month_end=next"): lambda day, n: to_the_next(day, 12 * n),
    ("add-years", "month_end=refuse"): lambda day, n: refusing(day, 12 * n),
    ("month-end", ""): lambda day, n: day + delta(months=n, day=31),
}
OF_TWO_DATES = {
    ("days-between", ""): lambda a, b: (b - a).days,
    ("days-between", "backwards=absolute,ends=both"): lambda a, b: abs((b - a).days) + 1,
    ("days-between", "backwards=refuse"): lambda a, b: (b - a).days if a <= b else None,
    ("months-between", ""): lambda a, b: anniversaries(clamping, a, b, 1),
    ("months-between", "month_end=next"): lambda a, b: anniversaries(to_the_next, a, b, 1),
    ("months-between", "month_end=overflow"): lambda a, b: anniversaries(overflowing, a, b, 1),
    ("months-between", "backwards=truncate"): whole_months,
    ("months-between", "backwards=absolute"): lambda a, b: whole_months(*sorted((a, b))),
    ("months-between", "counting=boundaries"): lambda a, b: whole_months(
        a.replace(day=1), b.replace(day=1)
    ),
    ("years-between", "month_end=next"): lambda a, b: anniversaries(to_the_next, a, b, 12),
    ("years-between", "backwards=truncate"): lambda a, b: delta(b, a).years,
    ("years-between", "backwards=swap"): lambda a, b: (
        delta(b, a).years if a <= b else -delta(a, b).years
    ),
}


def assert_agrees(name, ways, arguments, result, library, days=DAYS):
    """`library` takes the row of arguments."""
    convention = Convention(OPERATIONS[name], arguments, result, weekdays=MONDAY_0)
    convention = convention.with_ways(dict(way.split("=") for way in ways.split(",") if way))
    compared = 0
    for day in days:
        position = convention.scale.position(day.toordinal())
        for variant in convention.some_variants(position, most=25):
            answer = library(*convention.arguments_at(position, variant))
            if isinstance(answer, datetime.date | whenever.Date):
                answer = fields(answer)
            row = REFUSED if answer is None else answer if isinstance(answer, tuple) else (answer,)
            assert convention.expected_at(position, variant) == row, (day, variant)
            compared += 1
    assert compared >= len(days)


@pytest.mark.parametrize(("name", "ways", "result"), OF_A_DATE)
def test_an_answer_about_one_date(name, ways, result):
    library, roles = OF_A_DATE[name, ways, result], tuple(result.split(",")) if result else DATE
    assert_agrees(name, ways, DATE, roles, lambda *row: library(date(*row)))


@pytest.mark.parametrize(("name", "ways"), WITH_AN_AMOUNT)
def test_moving_a_date(name, ways):
    library = WITH_AN_AMOUNT[name, ways]
    assert_agrees(name, ways, WITH_AMOUNT, DATE, lambda y, m, d, n: library(date(y, m, d), n))


@pytest.mark.parametrize(("name", "ways"), OF_TWO_DATES)
def test_the_time_between_two_dates(name, ways):
    library = OF_TWO_DATES[name, ways]
    assert_agrees(
        name, ways, TWO_DATES, ("difference",), lambda *row: library(date(*row[:3]), date(*row[3:]))
    )


def test_a_count_as_a_date():
    assert_agrees("date", "", ("count",), DATE, date.fromordinal)


def test_which_dates_exist():
    assert_agrees("valid", "", DATE, ("ok",), is_real)


def test_a_months_nth_weekday():
    arguments = ("year", "month", "weekday", "nth")
    assert_agrees("nth-weekday", "", arguments, DATE, lambda y, m, *rest: nth(date(y, m, 1), *rest))


def test_easter():
    years = [date(year, 1, 1) for year in range(1583, 10_000)]
    assert_agrees("easter", "", ("year",), DATE, easter.easter, years)


def test_every_operation_with_a_truth_is_compared_with_a_library():
    tables = {key[0] for key in (*OF_A_DATE, *WITH_AN_AMOUNT, *OF_TWO_DATES)}
    others = {"date", "valid", "nth-weekday", "easter", "survives", "against"}
    assert tables | others == OPERATIONS.keys()
