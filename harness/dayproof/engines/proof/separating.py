"""Answers a question about two dates by taking one date at a time.

Adding days is mostly `G(F(date) + amount)`, which z3 cannot see through. But a lemma says that
`F(date)` is the day number plus a constant. The sum is then the second date's number plus that
constant, so `G` depends on the second date alone, and more lemmas say that it gives that date's
fields. What is left for z3 is little more than sums. Each lemma is then proved for every day.
"""

from collections.abc import Iterator
from itertools import chain
from time import monotonic

from dayproof.compiler.symbolic.solver import Assignment, OutOfTime, evaluate, satisfy
from dayproof.compiler.symbolic.substitution import substituted
from dayproof.compiler.symbolic.terms import Term, all_of, at_most, atoms, bounds, within
from dayproof.engines.proof.cycle import CycleDate
from dayproof.engines.proof.lemmas import Lemmas
from dayproof.engines.proof.moved_fields import in_answers_fields
from dayproof.engines.proof.question import Question
from dayproof.engines.proof.two_dates import DaysApart, MonthsApart, TwoDates
from dayproof.operations.variants import Input
from dayproof.spans import ENDLESS

# The part of the time that z3 may take over what is left. It is quick if the lemmas have helped.
_SOLVER_SHARE = 0.5
# Of the sample dates, so many are first tried as inputs.
_TRIED_DATES = 4


def breach(question: Question, inputs: TwoDates, deadline: float) -> Input | None:
    """A failing input, or None if there is none. Raises `OutOfTime` if this way cannot tell."""
    both = Lemmas(CycleDate(inputs.window)), Lemmas(CycleDate(inputs.second))
    suspects = inputs.window.span.spread(_TRIED_DATES)
    while True:
        if failing := question.first_failing(chain(*map(inputs.with_date, suspects))):
            return failing
        simpler, distance = _simplified(question, inputs, *both, deadline)
        found = satisfy(simpler, deadline, _SOLVER_SHARE * (deadline - monotonic()))
        if found is not None:
            if failing := question.first_failing(_nearest_inputs(inputs, found, distance)):
                return failing
            raise OutOfTime
        suspects = [day for lemmas in both if (day := lemmas.exception(deadline)) is not None]
        if not suspects:
            return None


def _simplified(
    question: Question, inputs: TwoDates, first: Lemmas, second: Lemmas, deadline: float
) -> tuple[Term, Term]:
    """A condition that every failing input meets if the lemmas hold; and its dates' distance."""
    one, other = first.date, second.date
    condition = first.simplified(all_of(inputs.dates.ordered, question.fails))
    # The second date's lemmas would take these for granted, so they are kept apart.
    premise = all_of(inputs.window.premise, inputs.second.premise, *map(_is_in_span, (one, other)))
    # The value of any unknown that follows from the others.
    values = {}
    if isinstance(inputs, MonthsApart):
        condition = in_answers_fields(condition, inputs, first, other, deadline)
        premise = all_of(premise, inputs.loose_premise)
    elif isinstance(inputs, DaysApart):
        offset = other.number - inputs.distance - (one.number - one.offset)
        values = dict.fromkeys(atoms([one.offset]), offset)
        premise = all_of(premise, within(offset, *map(int, bounds(one.offset))))
    else:
        values = dict.fromkeys(atoms([inputs.second_number]), other.number)
    premise, condition, distance = substituted(
        [premise, condition, other.number - one.number], values
    )
    return all_of(premise, second.simplified(condition)), distance


def _is_in_span(date: CycleDate) -> Term:
    first, last = date.span
    return all_of(at_most(first, date.number), 1 if last >= ENDLESS else at_most(date.number, last))


def _nearest_inputs(inputs: TwoDates, found: Assignment, distance: Term) -> Iterator[Input]:
    """z3 was not told how a date's fields go with its number, so its answer may be no input."""
    first, second = inputs.window.position(found), inputs.second.position(found)
    (days,) = evaluate([distance], found)
    for pair in ((first, second), (first, first + days), (second - days, second)):
        yield from inputs.between(*pair)
