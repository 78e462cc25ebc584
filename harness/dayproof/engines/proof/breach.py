"""Asking the solver for any input of a span on which a model differs from the truth."""

from collections.abc import Sequence

from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.symbolic.model import Model
from dayproof.compiler.symbolic.solver import evaluate, satisfy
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
from dayproof.engines.proof.window import Window
from dayproof.errors import InternalError
from dayproof.operations import comparing, recipe
from dayproof.operations.convention import Convention
from dayproof.operations.formulas import as_terms, unknown_variant
from dayproof.operations.roles import STATUS_ROLES
from dayproof.operations.variants import Input, Variant
from dayproof.operations.walk import judged_row
from dayproof.spans import Span, join

# So many dates, each with so many variants, tie the terms to the judge.
_TIED_DATES, _TIED_VARIANTS = 3, 4


def find_breach(model: Model, convention: Convention, span: Span, deadline: float) -> Input | None:
    """None if every input of the span is right. Raises `OutOfTime` or `Unsupported`."""
    window = Window(convention, span, 1)
    for variants in _alike_but_for_amount(convention):
        variant, _ = unknown_variant(variants)
        inputs = (
            convention.compilable_recipe,
            convention.calendar.compilable(),
            window.date,
            variant,
        )
        arguments, expected = (
            as_terms(row, *inputs) for row in (recipe.argument_row, recipe.result_row)
        )
        asked, refused = as_terms(recipe.asked_and_refused, *inputs)
        results, troubles = model.run(arguments, len(expected), deadline)
        is_wrong = choose(
            refused, 1 - _is_refusal(convention, results), _differs(convention, results, expected)
        )
        fails = any_of(is_wrong, *(trouble.condition for trouble in troubles))
        _tie(convention, window, variants, variant, (*arguments, *expected, asked, refused))
        found = satisfy(
            all_of(window.premise, _is_among(variant, variants), asked, fails), deadline
        )
        if found is not None:
            for trouble in troubles:
                if evaluate([trouble.condition], found) == [1] and not trouble.fault:
                    raise Unsupported(trouble.reason)
            values = tuple(evaluate(variant.values, found))
            return Input(window.position(found), variants[0]._replace(values=values))
    return None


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
    triples = zip(convention.result_places, results, expected, strict=True)
    return any_of(
        *(
            1 - (equal(truth(got), truth(right)) if place.role.yes_or_no else equal(got, right))
            for place, got, right in triples
            if place.is_judged
        )
    )


def _is_refusal(convention: Convention, results: Sequence[Term]) -> Term:
    """As `comparing.refusal_test`. The model counts a refusal by raising as a fault."""
    if not comparing.refuses_by_value(convention):
        return 0
    named = dict(zip(convention.result, results, strict=True))
    tests = [
        equal(truth(named[role]), int(role == "status")) for role in STATUS_ROLES if role in named
    ]
    if convention.main_result[0] not in STATUS_ROLES:
        sentinels = (
            any_of(*(equal(named[role], each) for each in comparing.SENTINELS))
            for role in convention.main_result
        )
        tests.append(all_of(*sentinels))
    return any_of(*tests)


def _tie(
    convention: Convention,
    window: Window,
    variants: Sequence[Variant],
    unknown: Variant,
    row: Sequence[Term],
) -> None:
    """Check that the very terms that are reasoned about give the judge's rows."""
    for position in window.span.spread(_TIED_DATES):
        for index in Span(0, len(variants) - 1).spread(_TIED_VARIANTS):
            variant, assignment = variants[index], window.unknowns_at(position)
            if unknown.values and (amount := lone_atom(unknown.values[0])):
                assignment = {**assignment, amount: variant.values[0]}
            if evaluate([window.premise, *row], assignment) != [
                1,
                *judged_row(convention, position, variant),
            ]:
                raise InternalError("the solver's calendar differs from the oracle's")
