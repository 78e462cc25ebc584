"""Asking the solver for any input of a span on which a model differs from the truth."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from time import monotonic
from typing import NamedTuple

from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.symbolic.model import Model
from dayproof.compiler.symbolic.solver import OutOfTime
from dayproof.engines.proof import separating
from dayproof.engines.proof.any_impossible import AnyImpossibleDate
from dayproof.engines.proof.inputs import Inputs
from dayproof.engines.proof.question import FalseLead, LoopGoesOn, Question
from dayproof.engines.proof.two_dates import AnySecondDate, DaysApart, MonthsApart, TwoDates
from dayproof.engines.proof.window import Window
from dayproof.operations.convention import Convention
from dayproof.operations.variants import Input, Variant
from dayproof.spans import Span

# The parts of the time left that may go on the unlisted inputs, on lemmas, and on a loose question.
_UNLISTED_SHARE, _LEMMAS_SHARE, _LOOSE_SHARE = 0.6, 0.7, 0.4
# The seconds that z3 gets before lemmas are tried. Most answers that it has come sooner.
_FIRST_PATIENCE = 1.0
# With less time than this, as in `check`, lemmas would seldom be proved, so z3 gets it all.
_SECONDS_FOR_LEMMAS = 3.0


class Answer(NamedTuple):
    # None if every input is right.
    breach: Input | None
    # Whether that takes in every second date or impossible date, and not just those listed.
    covers_unlisted: bool = False


def find_breach(model: Model, convention: Convention, span: Span, deadline: float) -> Answer:
    """Raises `OutOfTime` or `Unsupported`."""
    window, listed = Window(convention, span, 1), convention.variants
    kind: type[Inputs]
    if AnyImpossibleDate.suits(convention):
        kind, covered = AnyImpossibleDate, [each for each in listed if each.impossible]
    elif AnySecondDate.suits(convention):
        kind, covered = AnySecondDate, [v for v in listed if not (v.nanoseconds or v.values[2])]
    else:
        return Answer(_among_listed(model, window, listed, deadline))
    try:
        found = _among(model, kind, window, covered, _part_of(deadline, _UNLISTED_SHARE))
    except (OutOfTime, Unsupported):
        return Answer(_among_listed(model, window, listed, deadline))
    if found is None:
        others = dict.fromkeys(listed).keys() - covered
        return Answer(_among_listed(model, window, sorted(others), deadline), covers_unlisted=True)
    # A listed input is the plainer example, and one that a sweep can look into.
    with suppress(OutOfTime, Unsupported):
        found = _among_listed(model, window, listed, _part_of(deadline, _LOOSE_SHARE)) or found
    return Answer(found)


def _among_listed(
    model: Model, window: Window, variants: Iterable[Variant], deadline: float
) -> Input | None:
    """The solver is asked once about each group of variants that are alike but for the amount."""
    groups: dict[object, list[Variant]] = {}
    for variant in variants:
        key = variant.nanoseconds, variant.values[1:], variant.impossible
        groups.setdefault(key, []).append(variant)
    found = (_among(model, Inputs, window, group, deadline) for group in groups.values())
    return next(filter(None, found), None)


def _among(
    model: Model, kind: type[Inputs], window: Window, variants: Sequence[Variant], deadline: float
) -> Input | None:
    rounds = 1
    while True:
        try:
            return _answer(model, kind(window, variants), rounds, deadline)
        except LoopGoesOn:
            rounds = 3 * rounds + 1  # Soon past a week's days, the months, and a month's days.


def _answer(model: Model, inputs: Inputs, rounds: int, deadline: float) -> Input | None:
    """Each way of asking is tried in turn, the quickest first."""
    question = Question(model, inputs, rounds, deadline)
    kinds = [kind for kind in (DaysApart, MonthsApart) if kind.suits(inputs.convention)]
    if (kinds or isinstance(inputs, TwoDates)) and deadline - monotonic() > _SECONDS_FOR_LEMMAS:
        with suppress(OutOfTime, FalseLead):
            return question.ask(_FIRST_PATIENCE, loosely=True)
        with suppress(OutOfTime):
            two = (
                inputs if isinstance(inputs, TwoDates) else kinds[0](inputs.window, inputs.variants)
            )
            asked = question if two is inputs else Question(model, two, rounds, deadline)
            return separating.breach(asked, two, _part_of(deadline, _LEMMAS_SHARE))
    if question.can_be_loosened:
        with suppress(OutOfTime, FalseLead):
            return question.ask(_LOOSE_SHARE * (deadline - monotonic()), loosely=True)
    return question.ask()


def _part_of(deadline: float, share: float) -> float:
    """The time at which a share of what is left will have passed."""
    now = monotonic()
    return now + share * (deadline - now)
