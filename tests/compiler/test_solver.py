"""The shortcuts by which a question is made easier for z3 do not change its meaning."""

from math import inf
from random import Random

import pytest

from dayproof.calendars import GREGORIAN
from dayproof.calendars.dates import Date
from dayproof.calendars.gregorian import Gregorian
from dayproof.compiler.symbolic import solver, terms
from dayproof.engines.proof.dates import KnownDates


def test_a_division_that_is_written_in_terms_of_another_keeps_its_value(seeds):
    for seed in seeds(20):
        random = Random(seed)
        unknowns = [terms.variable() for _ in range(6)]
        row = [random.randint(-500, 500) for _ in unknowns]
        long = sum(each * random.choice((1, -1, 3, 365)) for each in unknowns[1:])
        divisor = random.choice((7, 12, 400))
        dividends = [long, long + 1, unknowns[0] - long, long - unknowns[0] * 5 - 3]
        watched = [part for each in dividends for part in terms.divide(each, divisor)]
        assignment = dict(zip(map(terms.lone_atom, unknowns), row, strict=True))
        pinned = terms.all_of(*map(terms.equal, unknowns, row))
        same = terms.all_of(*map(terms.equal, watched, solver.evaluate(watched, assignment)))
        assert solver.satisfy(terms.all_of(pinned, same), inf) == assignment, seed
        assert solver.satisfy(terms.all_of(pinned, 1 - same), inf) is None, seed


@pytest.mark.parametrize("steps", [(-28, 58), (-29, 0), (0, 59)])
@pytest.mark.parametrize("month", [1, 2, 3, 12])
def test_a_date_some_days_from_the_first_of_a_month_is_the_real_one(month, steps):
    first, step, dates = GREGORIAN.day_number(2023, month, 1), terms.variable(*steps), KnownDates()
    dates.add(Date(2023, month, 1, first))
    found = dates.calls_of_model[Gregorian, "date"](first + step)
    for days in range(steps[0], steps[1] + 1):
        assignment = dates.completed({terms.lone_atom(step): days})
        assert solver.evaluate(found, assignment) == list(GREGORIAN.date(first + days))
