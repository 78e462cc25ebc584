"""The laws: sequences of calls in which every answer must agree with the judge.

A sweep goes forwards and asks about each input once. A function that remembers something between
calls, such as the last year's leap flag, can be right in that order and wrong in another.
"""

from collections.abc import Callable
from typing import NamedTuple

from dayproof.operations.scale import Scale


class Law(NamedTuple):
    name: str
    examples: int
    # The positions to call, in order, given two that Hypothesis drew.
    calls: Callable[[Scale, int, int], list[int]]


def _same_day_in_two_years(scale: Scale, at: int, other: int) -> list[int]:
    calendar, date, year = scale.calendar, scale.date(at), scale.date(other).year
    twin = calendar.nearest_real_date(year, date.month, date.day)
    return [at, scale.position(twin.number), at]


def _back_over_new_year(scale: Scale, at: int, _: int) -> list[int]:
    year = scale.date(at).year
    new_year = scale.years(year, year).first
    return [at + 1, at, at - 1, new_year, new_year - 1]


LAWS = (
    Law("agreement with the oracle", 100, lambda _, at, __: [at]),
    Law("asking twice gives the same answer", 15, lambda _, at, __: [at, at]),
    Law("the same day of another year does not disturb it", 30, _same_day_in_two_years),
    Law("going backwards does not disturb it", 30, _back_over_new_year),
)
