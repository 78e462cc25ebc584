import pytest

from dayproof.record import Observation, Stretch
from dayproof.reports.html.divergence import divergence
from dayproof.reports.view import SubjectView


@pytest.fixture
def map_of(change, late):
    def map_of(*seen, **fields):
        observations = [Observation(*one) for one in seen]
        return divergence(SubjectView(change(late, observations=observations, **fields)))

    return map_of


def test_the_map_turns_in_march_of_the_first_failing_year(late):
    found = divergence(SubjectView(late))
    first = min((cell for cell in found.cells if cell.style == "high"), key=lambda cell: cell.x)
    columns = sorted({int(seen.date[:4]) for seen in late.observations})
    assert columns[round(first.x / first.width)] == 2100
    assert (first.y, first.height) == pytest.approx((100 * 2 / 12, 100 * 10 / 12))
    assert (found.error_bars.highest, found.error_bars.lowest) == ("1 day late", "")


def test_the_year_of_the_first_failure_is_shown_day_by_day(late):
    year = divergence(SubjectView(late)).one_year
    assert (year.year, len(year.cells)) == (2100, 365)
    assert sum(cell.glyph == "+" for cell in year.cells) == 306
    assert year.runs == ["1 March to 31 December: 1 day late"]


def test_days_that_were_not_tried_are_not_said_to_fail(map_of):
    found = map_of(("2100-03-01", "hang", None), ("2100-03-05", "hang", None))
    assert found.one_year.runs == ["1 March: a hang", "5 March: a hang"]
    assert found.error_bars is None


def test_a_failure_that_the_grid_missed_is_still_drawn(map_of):
    assert [cell.style for cell in map_of(("2000-01-01", None, 0)).cells] == ["right", "other"]


def test_early_and_late_lie_on_opposite_sides_of_zero(map_of):
    amounts = map_of(("2100-03-01", "wrong", 2), ("2101-03-01", "wrong", -65536)).error_bars
    late, early = amounts.bars
    assert late.y + late.height == pytest.approx(amounts.zero) == early.y
    assert (amounts.highest, amounts.lowest) == ("2 days late", "65,536 days early")


def test_leap_years_are_one_strip(map_of, change, late):
    failures = [change(late.failures[0], date="2100-01-01")]
    found = map_of(("2100-01-01", "wrong", 1), operation="leap-year", failures=failures)
    assert [(cell.y, cell.height) for cell in found.cells] == [(0, 100)]
    assert (found.legend, found.one_year) == ({"high": "wrongly leap"}, None)


def test_the_sweeps_counts_are_listed_nearest_first(map_of):
    examined = [
        Stretch("2100-03-01", "2100-03-01", "swept", 1, 1),
        Stretch("2150-01-01", "2150-01-31", "swept", 31, 4),
    ]
    found = map_of(("2100-03-01", "wrong", 1), examined=examined[::-1])
    assert found.stretches == ["2100-03-01", "2150-01-01 .. 2150-01-31: 4 of 31 days"]


def test_a_passing_subject_has_no_map(change, bounded, late):
    assert divergence(SubjectView(change(bounded, observations=late.observations))) is None
