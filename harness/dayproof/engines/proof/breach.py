"""Asking the solver for any input of a span on which a model differs from the truth."""

from collections.abc import Sequence
from contextlib import suppress
from itertools import compress
from time import monotonic

from dayproof.calendars.gregorian import Gregorian
from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.symbolic.machine import Trouble
from dayproof.compiler.symbolic.model import Model
from dayproof.compiler.symbolic.solver import Assignment, OutOfTime, evaluate, satisfy
from dayproof.compiler.symbolic.terms import (
    Term,
    all_of,
    any_of,
    choose,
    equal,
    lone_atom,
    truth,
    within,
)
from dayproof.engines.proof.dates import KnownDates
from dayproof.engines.proof.window import Window, denominators, finished
from dayproof.errors import InternalError
from dayproof.operations import comparing, recipe
from dayproof.operations.convention import Convention
from dayproof.operations.formulas import as_terms, unknown_variant
from dayproof.operations.roles import ANYTHING, STATUS_ROLES
from dayproof.operations.variants import Input, Variant
from dayproof.operations.walk import judged_row
from dayproof.spans import Span, join

# So many dates, each with so many variants, tie the terms to the judge.
_TIED_DATES, _TIED_VARIANTS = 3, 4
# The part of the time that the easier question may take.
_LOOSE_SHARE = 0.4


def find_breach(model: Model, convention: Convention, span: Span, deadline: float) -> Input | None:
    """None if every input of the span is right. Raises `OutOfTime` or `Unsupported`."""
    window = Window(convention, span, 1)
    groups, rounds = _alike_but_for_amount(convention), 1
    while groups:
        try:
            if found := _Question(model, window, groups[0], rounds, deadline).breach():
                return found
        except _LoopGoesOn:
            rounds = 3 * rounds + 1  # Soon past a week's days, the months, and a month's days.
        else:
            del groups[0]
    return None


class _LoopGoesOn(Exception):
    """Some input takes a loop through more rounds than the question followed."""


class _Question:
    """Whether the model fails on any date of a window, with any of some variants.

    A loop whose end depends on the input is followed for about so many `rounds`. Most end in a few,
    which only the solver can tell, and each round more makes the question harder.
    """

    def __init__(
        self,
        model: Model,
        window: Window,
        variants: Sequence[Variant],
        rounds: int,
        deadline: float,
    ) -> None:
        self.window, self.variants, self.deadline = window, variants, deadline
        self.convention = convention = window.convention
        self.variant, _ = unknown_variant(variants)
        self.dates, calendar = KnownDates(), convention.calendar.compilable()
        if type(calendar) is Gregorian:
            self.dates.add(window.date)
        inputs = convention.compilable_recipe, calendar, window.date, self.variant
        arguments, expected, (asked, refused) = (
            as_terms(row, *inputs, known_calls=self.dates.calls_of_truth)
            for row in (recipe.argument_row, recipe.result_row, recipe.asked_and_refused)
        )
        results, self.troubles = model.run(
            arguments,
            len(expected),
            deadline,
            denominators(convention),
            self.dates.calls_of_model,
            rounds,
        )
        self.premise = all_of(window.premise, self.dates.premise)
        self._tie(arguments, expected, asked, refused)
        is_wrong = choose(
            refused, 1 - _is_refusal(convention, results), _differs(convention, results, expected)
        )
        self.fails = all_of(
            _is_among(self.variant, variants), asked, self._with_troubles(is_wrong, refused)
        )

    def _with_troubles(self, is_wrong: Term, refused: Term) -> Term:
        """The first trouble that an input meets decides, and may be the refusal that is due."""
        for trouble in reversed(self.troubles):
            is_right = refused if _is_a_way_to_refuse(self.convention, trouble) else 0
            if is_right == 0:
                is_wrong = any_of(trouble.condition, is_wrong)
            else:
                is_wrong = choose(trouble.condition, 1 - is_right, is_wrong)
        return is_wrong

    def breach(self) -> Input | None:
        found = self._failing_unknowns()
        if found is None:
            return None
        met = evaluate([trouble.condition for trouble in self.troubles], found)
        first = next(compress(self.troubles, met), None)
        if first and first.wants_more_rounds:
            raise _LoopGoesOn
        if first and not first.fault:
            raise Unsupported(first.reason)
        values = tuple(evaluate(self.variant.values, found))
        return Input(self.window.position(found), self.variants[0]._replace(values=values))

    def _failing_unknowns(self) -> Assignment | None:
        """z3 is first asked without being told which date has which number, which is far easier."""
        exact = all_of(self.premise, self.fails)
        loose = all_of(self.window.premise, self.dates.ordered, self.fails)
        if self.premise != self.window.premise:
            with suppress(OutOfTime):
                patience = _LOOSE_SHARE * (self.deadline - monotonic())
                if (found := satisfy(loose, self.deadline, patience)) is None:
                    return None
                if evaluate([exact], found := self.dates.completed(found)) == [1]:
                    return found
        return satisfy(exact, self.deadline)

    def _tie(self, arguments: Sequence[Term], expected: Sequence[Term], *conditions: Term) -> None:
        """Check that the very terms that are reasoned about give the judge's rows."""
        convention, window, unknown = self.convention, self.window, self.variant
        for position in window.span.spread(_TIED_DATES):
            for index in Span(0, len(self.variants) - 1).spread(_TIED_VARIANTS):
                variant, assignment = self.variants[index], window.unknowns_at(position)
                if unknown.values and (amount := lone_atom(unknown.values[0])):
                    assignment = {**assignment, amount: variant.values[0]}
                assignment = self.dates.completed(assignment)
                row = (
                    *finished(convention.argument_places, evaluate(arguments, assignment)),
                    *finished(convention.result_places, evaluate(expected, assignment)),
                    *evaluate([*conditions, self.premise], assignment),
                )
                if row != (*judged_row(convention, position, variant), 1):
                    raise InternalError("the solver's calendar differs from the oracle's")


def _alike_but_for_amount(convention: Convention) -> list[list[Variant]]:
    """The variants in groups. The solver is asked once about each, with an unknown amount."""
    groups: dict[object, list[Variant]] = {}
    for variant in convention.variants:
        groups.setdefault(variant._replace(values=variant.values[1:]), []).append(variant)
    return list(groups.values())


def _is_among(unknown: Variant, variants: Sequence[Variant]) -> Term:
    if not unknown.values:
        return 1
    spans = join(Span(each.values[0], each.values[0]) for each in variants)
    return any_of(*(within(unknown.values[0], *span) for span in spans))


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
