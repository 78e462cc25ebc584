"""A month's calendar page as one integer, so that pages of any shape compare as terms do.

Each cell is a digit: 1 for a blank, 2 for the 1st, and so on. 0 means that there is no cell.
"""

from collections.abc import Callable, Sequence
from functools import partial

from dayproof.compiler.symbolic.machine import SymbolicMachine
from dayproof.compiler.symbolic.terms import Term, all_of, within
from dayproof.compiler.symbolic.values import Value

WEEK = 7
# How many rows a result must have for the harness to read it as a page.
ROWS = range(3, 9)
_BASE = 64


class Page(tuple[Term]):
    """A row of results whose one number stands for a page."""


def page(
    machine: SymbolicMachine, weeks: Sequence[Value], cells: Callable[[Value], list[Term]]
) -> Page:
    """`cells` gives the days in one shape of a week, with 0 for a blank."""

    def digits(is_first: bool, week: Value) -> Term:
        days = cells(week)
        if is_first:  # It may leave out its blanks.
            days = [0] * (WEEK - len(days)) + days
        are_days = all_of(*(within(day, 0, _BASE - 2) for day in days))
        machine.require(are_days if 0 < len(days) <= WEEK else 0, "a result that is no page")
        return sum((day + 1) * _BASE**place for place, day in enumerate(days))

    rows = [machine.for_each_shape(week, partial(digits, n == 0)) for n, week in enumerate(weeks)]
    return Page((sum(row * _BASE ** (WEEK * place) for place, row in enumerate(rows)),))


def text(number: int) -> str:
    """Such as `0 0 1 2 3 4 5 / 6 7`..., which is how the judge writes a page."""
    digits = [number // _BASE**place % _BASE for place in range(WEEK * max(ROWS))]
    weeks = (digits[start : start + WEEK] for start in range(0, len(digits), WEEK))
    return " / ".join(" ".join(str(d - 1) for d in week if d) for week in weeks if any(week))
