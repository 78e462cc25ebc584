"""Finds where a function that adds months or years has worked out its answer's year, month or day.

What it then does with those, such as a leap test or a day count there and back, depends on the
answer alone, and can be left to `lemmas`. Each place is guessed from samples and proved by z3.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from fractions import Fraction

from dayproof.compiler.symbolic.solver import Assignment, OutOfTime, evaluate, satisfy
from dayproof.compiler.symbolic.terms import Atom, Term, all_of, atoms, equal
from dayproof.engines.proof.cycle import CycleDate
from dayproof.engines.proof.lemmas import Lemmas, exchanged, part_of
from dayproof.engines.proof.two_dates import MonthsApart

# The seconds that z3 gets for one guess.
_PATIENCE = 1.5


def in_answers_fields(
    term: Term, inputs: MonthsApart, first: Lemmas, answer: CycleDate, deadline: float
) -> Term:
    """A term that equals this one on every input, with parts exchanged for sums of fields."""
    samples = _samples(inputs, first, answer)
    basis = [*answer.window.unknowns, *first.date.window.unknowns[:3]]
    tried: set[Term] = set()
    while samples:
        own = answer.own_atoms(term)
        others = set(atoms([term])) - own
        parts = [each for each in _mixed_parts(term, others, first.date) if each not in tried]
        rows = [evaluate([1, *basis, *parts], sample) for sample in samples]
        # The innermost comes first, since that makes the others easier.
        for part, factors in zip(parts, _solved(rows, 1 + len(basis)), strict=True):
            tried.add(part)
            guess = sum(each * n for each, n in zip((1, *basis), factors, strict=False))
            if factors and _always_holds(equal(part, guess), inputs, deadline):
                (term,) = exchanged([term], others, {part: guess}, untouched=own)
                tried.remove(part)
                break
        else:
            break
    return term


def _samples(inputs: MonthsApart, first: Lemmas, answer: CycleDate) -> list[Assignment]:
    given = [each for day in first.samples for each in inputs.with_date(day)]
    return [
        {
            **inputs.unknowns_at(each),
            **first.date.unknowns_at(each.position),
            **answer.unknowns_at(inputs.convention.other_day(*each)),
        }
        for each in given[:: 1 + len(given) // 50]
    ]


def _mixed_parts(term: Term, others: set[Atom], first: CycleDate) -> list[Term]:
    """Of each sum, what is not the answer's own, unless that is only the first date's."""
    of_first = first.own_atoms(term)
    sums = (each for atom in atoms([term]) if atom in others for each in atom.operands)
    parts = dict.fromkeys(part_of(each, others) for each in sums)
    return [part for part in parts if not of_first.issuperset(getattr(part, "parts", ()))]


def _always_holds(condition: Term, inputs: MonthsApart, deadline: float) -> bool:
    with suppress(OutOfTime):
        return satisfy(all_of(inputs.loose_premise, 1 - condition), deadline, _PATIENCE) is None
    return False


def _solved(rows: Sequence[Sequence[int]], width: int) -> Iterator[list[int]]:
    """For each later column, whole multiples of the first `width` that add up to it, or else []."""
    left = [[Fraction(value) for value in row] for row in rows]
    pivots: dict[int, list[Fraction]] = {}
    for column in range(width):
        if pivot := next((row for row in left if row[column]), None):
            left.remove(pivot)
            pivot = [value / pivot[column] for value in pivot]
            for row in (*left, *pivots.values()):
                row[:] = [value - row[column] * its for value, its in zip(row, pivot, strict=True)]
            pivots[column] = pivot
    for column in range(width, len(rows[0])):
        factors = [pivots[each][column] if each in pivots else 0 for each in range(width)]
        fits = not any(row[column] for row in left) and all(n == int(n) for n in factors)
        yield list(map(int, factors)) if fits else []
