"""Plain calls of a subject, judged by the oracle. Every failure in a record is one of these."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace

from dayproof.deadline import Deadline
from dayproof.operations.convention import Convention
from dayproof.operations.roles import STATUS_ROLES, Row
from dayproof.operations.variants import Variant
from dayproof.record import Kind
from dayproof.subjects.interface import Outcome
from dayproof.subjects.subject import Subject
from dayproof.subjects.workers.calls import call_all


@dataclass(frozen=True)
class Trial:
    """One plain call of a subject on one input, and the judge's verdict on it."""

    position: int
    variant: Variant
    arguments: Row
    expected: Row
    # Empty if it gave no numbers.
    got: Row
    # None if it was right.
    kind: Kind | None
    detail: str = ""
    # For a failure that is kept, the engine that found it.
    engine: str = ""


def judge(convention: Convention, position: int, variant: Variant, outcome: Outcome) -> Trial:
    arguments, expected = (
        convention.arguments_at(position, variant),
        convention.expected_at(position, variant),
    )
    trial = Trial(
        position, variant, arguments, expected, outcome.values, outcome.kind, outcome.detail
    )
    if outcome.kind or convention.matches(outcome.values, expected):
        return trial
    for role, got, wanted in zip(convention.result, outcome.values, expected, strict=False):
        if role in STATUS_ROLES and bool(got) != wanted:
            return replace(
                trial, got=(), kind="raises", detail=f"reported an error by returning {got}"
            )
    return replace(trial, kind="wrong")


def attempt(
    subject: Subject,
    positions: Iterable[int],
    deadline: Deadline,
    max_lost_seconds: float = math.inf,
) -> dict[int, Trial]:
    """Try every variant of each position, in order, in a new process; keep the first that fails.

    Positions are left out once the deadline is over or `max_lost_seconds` have gone on hangs and
    crashes. One that the arguments cannot spell fails without a call.
    """
    convention, wanted = subject.convention, list(dict.fromkeys(positions))
    slots = subject.program.signature.arguments
    questions = [(position, variant) for position in wanted for variant in convention.variants]
    outcomes: dict[tuple[int, Variant], Outcome] = {}
    for question in questions:
        row = convention.arguments_at(*question)
        for slot, value in zip(slots, row, strict=True):
            if not slot.limits.holds(value):
                detail = f"{slot.name or 'the argument'} = {value} does not fit {slot.type}"
                outcomes[question] = Outcome(kind="raises", detail=detail)
    asked = [question for question in questions if question not in outcomes]
    with subject.worker() as worker:
        rows = [convention.arguments_at(*question) for question in asked]
        answers = call_all(worker, rows, deadline, subject.timeout, max_lost_seconds)
    outcomes |= {asked[index]: outcome for index, outcome in answers.items()}
    trials = {}
    for position in wanted:
        made = [variant for variant in convention.variants if (position, variant) in outcomes]
        judged = [
            judge(convention, position, variant, outcomes[position, variant]) for variant in made
        ]
        failed = [trial for trial in judged if trial.kind]
        if failed or len(made) == len(convention.variants):
            trials[position] = (failed or judged)[0]
    return trials


def unstable(trial: Trial, detail: str) -> Trial:
    return replace(trial, kind="unstable", detail=detail)
