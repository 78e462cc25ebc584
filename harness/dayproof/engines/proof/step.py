"""The step of the induction: each input of a window follows from the one a cycle nearer."""

from itertools import compress

from dayproof.compiler.symbolic.machine import Trouble
from dayproof.compiler.symbolic.model import Model
from dayproof.compiler.symbolic.solver import evaluate, satisfy
from dayproof.compiler.symbolic.terms import Term, all_of, any_of, equal, truth
from dayproof.engines.proof.window import Window, denominators, finished, growth
from dayproof.operations import comparing
from dayproof.operations.roles import IGNORED
from dayproof.operations.variants import Variant


class Step:
    def __init__(self, model: Model, window: Window, deadline: float) -> None:
        self.window = window
        roles, changes = window.convention.result, growth(window.convention).result
        units = denominators(window.convention)
        self._results: dict[Variant, tuple[Term, ...]] = {}
        self._troubles: list[Trouble] = []
        wrong_changes: list[Term] = []
        for variant in window.convention.variants:
            here, before = (
                model.run(window.arguments(variant, cycles), len(roles), deadline, units)
                for cycles in (0, -window.sign)
            )
            self._results[variant] = here.results
            self._troubles += (*here.troubles, *before.troubles)
            wrong_changes += map(
                self._changes_wrongly, roles, changes, here.results, before.results
            )
        # Whether the terms alone show that the results change rightly, with no need for z3.
        self.cancels = any_of(*wrong_changes) == 0
        troubles = (trouble.condition for trouble in self._troubles)
        self._fails = all_of(window.premise, any_of(*troubles, *wrong_changes))

    def breach(self, deadline: float, patience: float) -> int | None:
        """An input at which the step fails, or None if there is none."""
        found = satisfy(self._fails, deadline, patience)
        if found is not None:
            return self.window.position(found)
        return next((end for end in self.window.ends if not self._is_right(end)), None)

    def doubt_at(self, position: int) -> Trouble | None:
        """What the terms cannot follow at an input, though a run on plain numbers may.

        Such a run works out each float as it really is, where the terms only bound its error.
        """
        doubts = [trouble for trouble in self._troubles if not trouble.fault]
        met = evaluate([each.condition for each in doubts], self.window.unknowns_at(position))
        return next(compress(doubts, met), None)

    def _changes_wrongly(self, role: str, change: Term, new: Term, old: Term) -> Term:
        """The condition that a result does not change over one cycle as the right answer does."""
        if role == IGNORED:
            return 0
        if self.window.convention.role(role).yes_or_no:
            return 1 - equal(truth(new), truth(old))
        return 1 - equal(new - old, change * self.window.sign)

    def _is_right(self, position: int) -> bool:
        """Whether the very terms that were reasoned about give the judge's answer at an input."""
        convention, assignment = self.window.convention, self.window.assignment(position)
        return all(
            comparing.matches(
                convention,
                finished(convention.result_places, evaluate(results, assignment)),
                convention.expected_at(position, variant),
            )
            for variant, results in self._results.items()
        )
