"""The inputs of one question to the solver, as unknowns."""

from collections.abc import Iterator, Sequence
from typing import Any

from dayproof.calendars.gregorian import Gregorian
from dayproof.compiler.symbolic.solver import Assignment, evaluate
from dayproof.compiler.symbolic.terms import Term, all_of, any_of, variable, within
from dayproof.engines.proof.dates import KnownDates
from dayproof.engines.proof.window import Window, assigned
from dayproof.operations.variants import Input, Variant
from dayproof.spans import Span

# So many dates, each with so many variants, tie the terms to the judge.
TIED_DATES, TIED_VARIANTS = 3, 4


class Inputs:
    """Every date of a window, with any of some variants that differ only in their amount.

    A subclass has other unknowns, and may stand for more inputs than those of its `variants`.
    """

    # The condition on which any fault counts as the refusal that is due.
    may_fail_anyhow: Term = 0

    def __init__(self, window: Window, variants: Sequence[Variant]) -> None:
        self.window, self.variants, self.convention = window, variants, window.convention
        self.calendar = self.convention.calendar.compilable()
        self.dates = KnownDates()
        if type(self.calendar) is Gregorian:
            self.dates.add(window.date)
        self._set_unknowns()

    def _set_unknowns(self) -> None:
        self.variant = first = self.variants[0]
        # The condition that the unknowns stand for one of the inputs that are meant.
        self.is_meant: Term = 1
        if first.values:
            amounts = {each.values[0] for each in self.variants}
            amount = variable(min(amounts), max(amounts))
            values: Any = (amount, *first.values[1:])
            self.variant = first._replace(values=values)
            self.is_meant = is_among(amount, amounts)

    @property
    def premise(self) -> Term:
        """The condition that the unknowns stand for real dates."""
        return all_of(self.window.premise, self.dates.premise)

    @property
    def loose_premise(self) -> Term:
        """The same, without which date has which number. That is far easier for z3."""
        return all_of(self.window.premise, self.dates.ordered)

    def examples(self) -> Iterator[Input]:
        for position in self.window.span.spread(TIED_DATES):
            for variant in self.some_variants(TIED_VARIANTS):
                yield Input(position, variant)

    def some_variants(self, count: int) -> list[Variant]:
        return [self.variants[index] for index in Span(0, len(self.variants) - 1).spread(count)]

    def unknowns_at(self, given: Input) -> Assignment:
        return self.dates.completed(self._own_unknowns_at(given))

    def _own_unknowns_at(self, given: Input) -> Assignment:
        amount = assigned(self.variant.values[:1], given.variant.values[:1])
        return {**self.window.unknowns_at(given.position), **amount}

    def input_at(self, assignment: Assignment) -> Input:
        values = tuple(evaluate(self.variant.values, assignment))
        return Input(self.window.position(assignment), self.variants[0]._replace(values=values))


def is_among(term: Term, values: set[int]) -> Term:
    firsts = sorted(each for each in values if each - 1 not in values)
    lasts = sorted(each for each in values if each + 1 not in values)
    return any_of(*(within(term, *ends) for ends in zip(firsts, lasts, strict=True)))
