"""The step of the induction: each input of a window follows from the one a cycle nearer."""

from dayproof.compiler.symbolic.machine import Model
from dayproof.compiler.symbolic.solver import evaluate, satisfy
from dayproof.compiler.symbolic.terms import Term, all_of, any_of, equal, truth
from dayproof.engines.proof.window import Window
from dayproof.operations.convention import IGNORED, TRUTH_ROLES


class Step:
    def __init__(self, model: Model, window: Window, deadline: float) -> None:
        self.window = window
        roles = window.convention.result
        self._results: dict[int, tuple[Term, ...]] = {}
        troubles: list[Term] = []
        slips: list[Term] = []
        for instant in window.convention.instants:
            here, before = (
                model.run(window.arguments(instant, cycles), len(roles), deadline)
                for cycles in (0, -window.sign)
            )
            self._results[instant] = here.results
            troubles += [trouble.condition for trouble in (*here.troubles, *before.troubles)]
            slips += map(self._slip, roles, here.results, before.results)
        # Whether the results are seen to move rightly from the way that they are written.
        self.cancels = any_of(*slips) == 0
        self._broken = all_of(window.premise, any_of(*troubles, *slips))

    def breach(self, deadline: float, patience: float) -> int | None:
        """An input at which the step fails, or None if there is none."""
        found = satisfy(self._broken, deadline, patience)
        if found is not None:
            return self.window.position(found)
        return next((end for end in self.window.ends if not self._is_right(end)), None)

    def _slip(self, role: str, new: Term, old: Term) -> Term:
        """The condition that a result does not move as the oracle's does."""
        if role == IGNORED:
            return 0
        if role in TRUTH_ROLES:
            return 1 - equal(truth(new), truth(old))
        return 1 - equal(new - old, self.window.sign * self.window.move(role))

    def _is_right(self, position: int) -> bool:
        """Hold the very terms that were reasoned about against the oracle."""
        convention, assignment = self.window.convention, self.window.assignment(position)
        return all(
            convention.matches(
                tuple(evaluate(results, assignment)), convention.expected_at(position, instant)
            )
            for instant, results in self._results.items()
        )
