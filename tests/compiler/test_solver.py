"""The shortcuts by which a question is made easier for z3 do not change its meaning."""

from math import inf
from random import Random

import pytest

from dayproof.calendars import GREGORIAN
from dayproof.calendars.dates import Date
from dayproof.calendars.gregorian import Gregorian
from dayproof.compiler.symbolic import arithmetic, solver, terms
from dayproof.compiler.symbolic.substitution import substituted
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


def random_term(random, leaves, depth):
    if not depth:
        return random.choice(leaves) * random.choice((1, -1, 4, 365)) + random.randint(-9, 9)
    a, b, c = (random_term(random, leaves, random.randrange(depth)) for _ in "abc")
    return random.choice(
        [
            *(a + b, arithmetic.multiply(a, b), *terms.divide(a, random.choice((4, 7, 100)))),
            *(*arithmetic.floor_divide(a, arithmetic.absolute(b) + 1), terms.pick(a, [b, c, 3])),
            terms.choose(terms.all_of(terms.less(a, b), terms.truth(c)), b, c),
        ]
    )


def test_a_term_keeps_its_value_when_an_unknown_is_replaced_by_an_equal(seeds):
    for seed in seeds(150):
        random = Random(seed)
        x, y, z = terms.variable(), terms.variable(-20, 20), terms.variable(0, 400)
        whole, value = random_term(random, [x, y, z], 3), random_term(random, [y, z], 1)
        (changed,) = substituted([whole], {terms.lone_atom(x): value})
        assert terms.lone_atom(x) not in terms.atoms([changed])
        for _ in range(5):
            row = {terms.lone_atom(each): random.randint(*terms.bounds(each)) for each in (y, z)}
            (row[terms.lone_atom(x)],) = solver.evaluate([value], row)
            assert len(set(solver.evaluate([whole, changed], row))) == 1, seed
