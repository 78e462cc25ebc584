"""Plain calls of a subject, judged by the oracle. Every failure in a record is one of these."""

import math
from collections.abc import Iterable, Sequence
from functools import partial

from msgspec import Struct
from msgspec.structs import replace

from dayproof.deadline import Deadline
from dayproof.operations.claims import days_spelled
from dayproof.operations.convention import Convention
from dayproof.operations.roles import STATUS_ROLES, Row
from dayproof.operations.variants import Input, Variant
from dayproof.record import Kind
from dayproof.subjects.interface import Outcome
from dayproof.subjects.subject import Subject
from dayproof.subjects.workers.calls import call_all
from dayproof.subjects.workers.worker import Worker

_FIRST_VARIANTS, _GROWTH = 4, 8
# Positions are finished a batch at a time, so that a deadline leaves some of them whole.
_CALLS_A_BATCH = 10_000


class Trial(Struct, frozen=True):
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
    # Where the judge is another function: what that gave.
    judges_answer: str = ""


def judge(
    convention: Convention, position: int, variant: Variant, outcome: Outcome, arguments: Row = ()
) -> Trial:
    """The `arguments` are worked out again unless they are given."""
    arguments = arguments or convention.arguments_at(position, variant)
    expected = convention.expected_at(position, variant)
    trial = partial(Trial, position, variant, arguments, expected)
    if outcome.gives(convention, expected):
        return trial(outcome.values, None, outcome.detail)
    also_right = convention.also_right_at(position, variant)
    if also_right is not None and outcome.gives(convention, also_right):
        return trial(outcome.values, None, outcome.detail)
    if outcome.kind:
        return trial(outcome.values, outcome.kind, outcome.detail, judges_answer=outcome.expected)
    for role, got, wanted in zip(convention.result, outcome.values, expected, strict=False):
        if role in STATUS_ROLES and role not in convention.main_result and bool(got) != wanted:
            return trial((), "raises", f"reported an error by returning {got}")
    return trial(outcome.values, "wrong", outcome.detail)


def attempt(
    subject: Subject,
    positions: Iterable[int],
    deadline: Deadline,
    max_lost_seconds: float = math.inf,
) -> dict[int, Trial]:
    """Try the variants of each position, in order, in a new process; keep the first that fails.

    Positions are left out once the deadline is over or `max_lost_seconds` have gone on hangs and
    crashes, and so are those that have no input in the claim.
    """
    convention, wanted = subject.convention, list(dict.fromkeys(positions))
    size = max(1, _CALLS_A_BATCH // len(convention.variants))
    trials: dict[int, Trial] = {}
    with subject.worker() as worker:
        caller = _Caller(subject, worker, deadline, max_lost_seconds)
        for start in range(0, len(wanted), size):
            if caller.can_go_on:
                trials |= _first_failures(caller, convention, wanted[start : start + size])
    return {position: trials[position] for position in wanted if position in trials}


def attempt_inputs(
    subject: Subject,
    inputs: Sequence[Input],
    deadline: Deadline,
    max_lost_seconds: float = math.inf,
) -> dict[Input, Trial]:
    """Try just these inputs, in a new process. As in `attempt`, some may be left out."""
    with subject.worker() as worker:
        return _Caller(subject, worker, deadline, max_lost_seconds).call(inputs)


class _Caller:
    def __init__(
        self, subject: Subject, worker: Worker, deadline: Deadline, max_lost_seconds: float
    ) -> None:
        self._subject, self._worker, self._deadline = subject, worker, deadline
        self._max_lost_seconds = max_lost_seconds
        # Whether it has answered all that it was asked.
        self.can_go_on = True
        convention = subject.convention
        self._spelled = days_spelled(convention, is_result=False)
        if not convention.has_other_date:
            self._spelled = self._spelled.cut(days_spelled(convention, is_result=True))

    def call(self, inputs: Sequence[Input]) -> dict[Input, Trial]:
        """An input that cannot be spelled fails without a call."""
        subject, convention = self._subject, self._subject.convention
        rows = {each: convention.arguments_at(*each) for each in inputs}
        outcomes = {each: found for each in inputs if (found := self._unfit(each, rows[each]))}
        asked = [each for each in inputs if each not in outcomes]
        answers = call_all(
            self._worker,
            [rows[each] for each in asked],
            *(self._deadline, subject.timeout, self._max_lost_seconds),
        )
        self.can_go_on = len(answers) == len(asked)
        outcomes |= {asked[index]: outcome for index, outcome in answers.items()}
        return {
            each: judge(convention, *each, outcomes[each], rows[each])
            for each in inputs
            if each in outcomes
        }

    def _unfit(self, asked: Input, row: Row) -> Outcome | None:
        if not self._spelled.holds(self._subject.scale.day(asked.position)):
            return Outcome(kind="raises", detail="its way of writing a date cannot hold this one")
        for slot, value in zip(self._subject.program.signature.arguments, row, strict=False):
            if not slot.holds(value):
                detail = f"{slot.name or 'the argument'} = {value} does not fit {slot.type}"
                return Outcome(kind="raises", detail=detail)
        return None


def _first_failures(
    caller: _Caller, convention: Convention, positions: list[int]
) -> dict[int, Trial]:
    """In rounds of ever more variants, so that a position is asked little more once it fails."""
    variants = convention.variants
    failed: dict[int, Trial] = {}
    right: dict[int, Trial] = {}
    start, stop = 0, _FIRST_VARIANTS
    while start < len(variants) and caller.can_go_on:
        inputs = [
            Input(position, variant)
            for position in positions
            for variant in variants[start:stop]
            if position not in failed and convention.asks(position, variant)
        ]
        trials = caller.call(inputs)
        for each, trial in trials.items():
            (failed if trial.kind else right).setdefault(each.position, trial)
        if not caller.can_go_on:
            unfinished = {each.position for each in inputs if each not in trials}
            right = {
                at: t for at, t in right.items() if at not in unfinished and stop >= len(variants)
            }
        start, stop = stop, stop * _GROWTH
    return right | failed


def unstable(trial: Trial, detail: str) -> Trial:
    return replace(trial, kind="unstable", detail=detail)
