from itertools import pairwise

import pytest

from dayproof.calendars import GREGORIAN
from dayproof.record import Dates, Stretch
from dayproof.reports.html.axis import WIDE_GAP, Axis, year_label
from dayproof.reports.html.ranges import chart
from dayproof.reports.view import OPEN, SubjectView


def new_year(year):
    return GREGORIAN.day_number(year, 1, 1)


def bands(subject):
    (track,) = chart([SubjectView(subject)]).tracks
    return [(band.style, band.title.split(":")[0]) for band in track.bands]


def test_the_axis_is_logarithmic_and_signed():
    axis = Axis([new_year(-(10**9)), new_year(10**9)])
    home, near, middle, far = (axis.at(new_year(2000 + n)) for n in (0, 10**4, 10**6, 10**8))
    assert far - middle == pytest.approx(middle - near, rel=1e-3)
    assert home - axis.at(new_year(2000 - 10**4)) == pytest.approx(near - home)


@pytest.mark.parametrize("year", [2001, 9999, 5879490, 10**16, 10**99])
def test_labels_never_collide_and_no_end_lies_beyond_every_year(year):
    axis = Axis([-OPEN, new_year(year), OPEN])
    ticks = axis.ticks()
    assert "2000" in [tick.label for tick in ticks]
    assert all(after.at - before.at >= WIDE_GAP for before, after in pairwise(ticks))
    assert axis.at(new_year(year)) < axis.at(OPEN) == 100


def test_long_years_are_shortened():
    assert [year_label(year) for year in (2000, 10**6, 5879490)] == ["2000", "10⁶", "5.9·10⁶"]


def test_a_sweep_is_drawn_over_a_proof(proved):
    assert bands(proved) == [("proved", "every year"), ("swept", "2000-01-01 .. 2399-12-31")]


def test_failures_past_the_claim_are_drawn_apart(change, late):
    assert bands(change(late, claim=Dates("2000-01-01", "2149-12-31"))) == [
        ("swept", "2000-01-01 .. 2100-02-28"),
        ("beyond", "2150-01-01 .. 2179-06-06"),
        ("failing", "2100-03-01 .. 2149-12-31"),
    ]


def test_a_few_failures_are_told_from_all(change, late):
    right, wrong = late.examined
    assert bands(change(late, examined=[right, change(wrong, failures=2)]))[1][0] == "patchy"


def test_a_lone_day_is_not_widened_into_solid_failure(change, late):
    lone = Stretch("2100-03-01", "2100-03-01", "swept", 1, 1)
    assert bands(change(late, examined=[lone])) == [("patchy", "2100-03-01")]


def test_sampled_is_told_from_not_examined(change, sampled):
    assert bands(change(sampled, sampled=Dates("0001-01-01", "4999-12-31"))) == [
        ("unexamined", "5000-01-01 .. 9999-12-31"),
        ("sampled", "0001-01-01 .. 4999-12-31"),
    ]
