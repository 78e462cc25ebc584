import pytest

from dayproof.calendars.derive import search
from dayproof.calendars.derive.search import Cycle, LeapRule, Line, Remainder, Spread
from dayproof.calendars.epochs import EPOCHS
from dayproof.errors import InternalError


def test_months_from_march_fit_two_cycles():
    assert search.month_cycles() == [Cycle(3, 5, 4, 30), Cycle(7, 12, 1, 30)]


@pytest.mark.parametrize(
    ("cycle", "line", "constant"),
    [
        (Cycle(7, 12, 1, 30), Line(367, 12, first=1), -336),
        (Cycle(3, 5, 4, 30), Line(153, 5, first=4), -428),
    ],
)
def test_renumbering_gives_finchs_constants(cycle, line, constant):
    assert search.renumbered(cycle) == line
    assert search.day_count(line, EPOCHS["rd"]).constant == constant


def test_four_julian_years_are_1461_days():
    assert search.renumbered(search.julian_cycle()) == Line(1461, 4)


def test_the_leap_rule_is_found_term_by_term():
    assert search.leap_rule() == LeapRule(365, ((1, 4), (-1, 100), (1, 400)))


def test_no_even_spread_gives_the_gregorian_leap_years():
    assert search.gregorian_spread() == Spread(97, 400, {4, 8}, {4, 5}, fits=[])


def test_the_remainder_forms_have_small_multipliers():
    assert search.smallest_remainder(search.MARCH) == Remainder(7, 12, 4, days=367)
    assert search.smallest_remainder(search.JANUARY) == Remainder(5, 9, 3, days=275)


def test_the_smallest_and_the_shift_only_lines_are_found():
    assert search.smallest_line(shift_only=False) == Line(153, 5, 2)
    assert search.smallest_line(shift_only=True) == Line(979, 32, 15)


def test_other_months_give_other_constants(monkeypatch):
    monkeypatch.setattr(search, "month_lengths", lambda first: [30, 29] * 6)
    assert search.month_cycles()[0] == Cycle(1, 2, 1, 29)
    assert search.smallest_line(shift_only=True) == Line(59, 2, 1)
    assert search.smallest_remainder(search.JANUARY) == Remainder(1, 2, 0, days=59)


def test_a_line_that_does_not_fit_has_no_constant():
    with pytest.raises(InternalError):
        search.day_count(Line(153, 5, first=3), EPOCHS["rd"])
