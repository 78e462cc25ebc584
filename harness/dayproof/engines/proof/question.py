"""One question to the solver: whether a model differs from the truth on any of some inputs."""

from collections.abc import Iterable, Sequence
from itertools import compress
from math import inf

from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.symbolic.machine import Trouble
from dayproof.compiler.symbolic.model import Model
from dayproof.compiler.symbolic.solver import evaluate, satisfy
from dayproof.compiler.symbolic.terms import Term, all_of, any_of, choose, equal, truth
from dayproof.engines.proof.inputs import Inputs
from dayproof.engines.proof.window import denominators, finished
from dayproof.errors import InternalError
from dayproof.operations import comparing, recipe
from dayproof.operations.convention import Convention
from dayproof.operations.formulas import as_terms
from dayproof.operations.roles import ANYTHING, STATUS_ROLES
from dayproof.operations.variants import Input
from dayproof.operations.walk import judged_row


class LoopGoesOn(Exception):
    """Some input takes a loop through more rounds than the question followed."""


class FalseLead(Exception):
    """The loose question has an answer that is no real failure, so it settles nothing."""


class Question:
    """A loop whose end depends on the input is followed for about so many `rounds`.

    Most end in a few, which only the solver can tell, and each round makes the question harder.
    """

    def __init__(self, model: Model, inputs: Inputs, rounds: int, deadline: float) -> None:
        self.inputs, self.deadline = inputs, deadline
        self.convention = convention = inputs.convention
        given = convention.compilable_recipe, inputs.calendar, inputs.window.date, inputs.variant
        arguments, expected, (asked, refused) = (
            as_terms(row, *given, known_calls=inputs.dates.calls_of_truth)
            for row in (recipe.argument_row, recipe.result_row, recipe.asked_and_refused)
        )
        results, self.troubles = model.run(
            arguments,
            len(expected),
            deadline,
            denominators(convention),
            inputs.dates.calls_of_model,
            rounds,
        )
        self._premise = inputs.premise
        self._tie(arguments, expected, asked, refused)
        is_wrong = choose(
            refused, 1 - _is_refusal(convention, results), _differs(convention, results, expected)
        )
        self.fails = all_of(inputs.is_meant, asked, self._with_troubles(is_wrong, refused))

    def _with_troubles(self, is_wrong: Term, refused: Term) -> Term:
        """The first trouble that an input meets decides, and may be the refusal that is due."""
        for trouble in reversed(self.troubles):
            is_right = self.inputs.may_fail_anyhow if trouble.fault else 0
            if _is_a_way_to_refuse(self.convention, trouble):
                is_right = refused
            if is_right == 0:
                is_wrong = any_of(trouble.condition, is_wrong)
            else:
                is_wrong = choose(trouble.condition, 1 - is_right, is_wrong)
        return is_wrong

    @property
    def can_be_loosened(self) -> bool:
        return self._premise != self.inputs.loose_premise

    def ask(self, patience: float = inf, *, loosely: bool = False) -> Input | None:
        """A failing input, or None if there is none. Raises `OutOfTime` or `FalseLead`."""
        premise = self.inputs.loose_premise if loosely else self._premise
        found = satisfy(all_of(premise, self.fails), self.deadline, patience)
        if found is None:
            return None
        if failing := self.first_failing([self.inputs.input_at(found)]):
            return failing
        if loosely:
            raise FalseLead
        raise InternalError("the solver's counterexample does not hold in its own model")

    def first_failing(self, candidates: Iterable[Input]) -> Input | None:
        """Raises `LoopGoesOn` or `Unsupported` at one on which the model cannot tell."""
        watched = [self._premise, self.fails, *(trouble.condition for trouble in self.troubles)]
        for candidate in candidates:
            is_real, fails, *met = evaluate(watched, self.inputs.unknowns_at(candidate))
            if is_real and fails:
                first = next(compress(self.troubles, met), None)
                if first and first.wants_more_rounds:
                    raise LoopGoesOn
                if first and not first.fault:
                    raise Unsupported(first.reason)
                return candidate
        return None

    def _tie(self, arguments: Sequence[Term], expected: Sequence[Term], *conditions: Term) -> None:
        """Check that the very terms that are reasoned about give the judge's rows."""
        convention, inputs = self.convention, self.inputs
        for example in inputs.examples():
            assignment = inputs.unknowns_at(example)
            row = (
                *finished(convention.argument_places, evaluate(arguments, assignment)),
                *finished(convention.result_places, evaluate(expected, assignment)),
                *evaluate([*conditions, self._premise, inputs.is_meant], assignment),
            )
            if row != (*judged_row(convention, *example), 1, 1):
                raise InternalError("the solver's calendar differs from the oracle's")


def _differs(convention: Convention, results: Sequence[Term], expected: Sequence[Term]) -> Term:
    if convention.main_result == (ANYTHING,):
        return _is_refusal(convention, results)
    triples = zip(convention.result_places, results, expected, strict=True)
    return any_of(
        *(
            1 - (equal(truth(got), truth(right)) if place.role.yes_or_no else equal(got, right))
            for place, got, right in triples
            if place.is_judged
        )
    )


def _is_refusal(convention: Convention, results: Sequence[Term]) -> Term:
    """Whether numbers that are returned are a refusal, as in `comparing.matches`."""
    if not comparing.refuses_by_value(convention):
        return 0
    named = dict(zip(convention.result, results, strict=True))
    parts = dict(zip(convention.result, denominators(convention).results, strict=True))
    tests = [
        equal(truth(named[role]), int(role == "status")) for role in STATUS_ROLES if role in named
    ]
    if convention.main_result[0] not in STATUS_ROLES:
        sentinels = (
            any_of(*(equal(named[role], each * parts[role]) for each in comparing.SENTINELS))
            for role in convention.main_result
        )
        tests.append(all_of(*sentinels))
    return any_of(*tests)


def _is_a_way_to_refuse(convention: Convention, trouble: Trouble) -> bool:
    """As in `Outcome.gives`. To read past the end of a table is a slip, and no refusal."""
    if trouble.gives_nothing:
        return comparing.refuses_by_value(convention)
    if trouble.exception is None or not comparing.refuses_by_raising(convention):
        return False
    is_validator = convention.operation.impossible_dates == "all"
    return not (is_validator and "IndexError" in trouble.exception.__name__)
