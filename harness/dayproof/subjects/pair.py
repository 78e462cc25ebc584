"""`--against`: a subject and the function that judges it, called as one that says if they agree."""

import math
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from dayproof import files
from dayproof.deadline import Deadline
from dayproof.errors import DayproofError
from dayproof.operations import comparing
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.operations.roles import IGNORED, Row
from dayproof.operations.spellings import PARTS_OF_A_SECOND, TIME
from dayproof.operations.variants import Variant
from dayproof.spans import Span
from dayproof.subjects import holding
from dayproof.subjects.detection.detect import Detection
from dayproof.subjects.detection.names import roles_named
from dayproof.subjects.interface import WIDTH, Cursor, Function, Outcome, Program, Slot
from dayproof.subjects.workers.host import Host
from dayproof.subjects.workers.worker import Lost, Worker

_AGREES = Outcome((1,))
# A judge that takes longer over one input has hung.
_PATIENCE = 30.0
# Two ways of working out a float may differ in its last few bits.
_FLOAT_TOLERANCE = 1e-12
_MAX_SHOWN = 200


class Member(Struct, frozen=True, dict=True):
    """One of the two functions, and how it is read as one that need only survive."""

    program: Program
    convention: Convention
    result: tuple[Slot, ...]

    def row(self, day: int, nanoseconds: int, amount: int) -> Row:
        position = self.convention.scale.position(day)
        return self.convention.arguments_at(position, Variant(nanoseconds, (amount, 0)))

    def cannot_judge(self, inputs: Row, cause: str) -> DayproofError:
        call = self.program.signature.template.format(*self.row(*inputs))
        return DayproofError(f"--against cannot judge, since {call} fails: {cause}")

    def comparable(self, outcome: Outcome) -> Outcome:
        """Its answer in a form that does not depend on its language: a date is its fields."""
        if outcome.kind == "wrong" and not outcome.whole:
            raise DayproofError(f"--against cannot compare a result such as {outcome.detail}")
        if not (fields := comparing.date_fields(self.convention, outcome.values)):
            return outcome._replace(slots=())
        others = [outcome.values[index] for index in self._other_parts]
        # A date is the same as that date at midnight.
        while others and not others[-1]:
            others.pop()
        return Outcome((*fields, *others))

    @cached_property
    def _other_parts(self) -> list[int]:
        """The places of what is compared beside a date."""
        places = [index for index, role in enumerate(self.convention.result) if role == IGNORED]
        compared = [index for index in places if _is_compared(self.result[index])]
        return sorted(compared, key=lambda index: _largest_unit_first(self.result[index]))


class PairProgram(Program, frozen=True, kw_only=True):
    own: Member
    judge: Member
    batched = True

    def open(self, cursor: Cursor) -> Function:
        beside_it = replace(self.judge.program, zone=self.zone, today=self.today)
        return PairFunction(cursor, self.own, replace(self.judge, program=beside_it))


class PairFunction(Function):
    """The judge runs in a process of its own, where its modules cannot clash with the subject's."""

    path = "both functions"

    def __init__(self, cursor: Cursor, own: Member, judge: Member) -> None:
        super().__init__(cursor)
        self._own, self._judge = own, judge
        self._function = own.program.open(cursor)
        self._worker = Worker(Path.cwd(), judge.program)

    def call(self, arguments: Row) -> Outcome:
        return next(self.call_each([arguments]))

    def call_each(self, rows: Sequence[Row], places: Sequence[int] = ()) -> Iterator[Outcome]:
        count = len(self._own.convention.arguments)
        self.cursor[WIDTH] = 0
        expected = self._ask_judge([row[count:] for row in rows])
        outcomes = self._function.call_each([row[:count] for row in rows], places)
        return map(_compared, map(self._own.comparable, outcomes), expected)

    def has_read_clock(self) -> bool:
        return self._function.has_read_clock()

    def constants(self) -> set[int]:
        return self._function.constants()

    def files(self) -> dict[str, str]:
        return self._function.files()

    def _ask_judge(self, inputs: list[Row]) -> list[Outcome]:
        try:
            task = self._worker.stream(
                _answer_all, self._judge, inputs, deadline=Deadline(), patience=_PATIENCE
            )
            (answers,) = task
        except Lost as lost:
            raise self._judge.cannot_judge(inputs[lost.at.first], lost.detail) from None
        return answers


def _answer_all(host: Host, judge: Member, inputs: list[Row]) -> Iterator[list[Outcome]]:
    """A task of the judge's worker."""
    outcomes = list(host.function.call_each([judge.row(*each) for each in inputs]))
    for each, outcome in zip(inputs, outcomes, strict=True):
        if outcome.kind in ("crash", "undefined"):
            raise judge.cannot_judge(each, outcome.detail)
    yield list(map(judge.comparable, outcomes))


def _compared(got: Outcome, expected: Outcome) -> Outcome:
    """Two functions that both raise an error agree."""
    is_same = len(got.values) == len(expected.values) and all(
        map(_is_same, got.values, expected.values)
    )
    if is_same and (got.kind, got.whole) == (expected.kind, expected.whole):
        return _AGREES
    return Outcome(kind=got.kind or "wrong", detail=_shown(got), expected=_shown(expected))


def join(own: Detection, judge: Detection) -> tuple[Program, Convention, tuple[Slot, ...], Span]:
    """The two as one program, its convention and result, and the days that the judge takes."""
    ours, theirs = own.fit.convention, judge.fit.convention
    if ours.has_amounts != theirs.has_amounts or ours.takes_second_date != theirs.takes_second_date:
        raise DayproofError(f"--against takes other inputs: {judge.reading}, beside {own.reading}")
    first, second = own.program, judge.program
    program = PairProgram(
        signature=first.signature,
        fingerprint=files.digest(first.fingerprint, second.fingerprint),
        other_files=second.other_files | first.other_files,
        start_seconds=first.start_seconds + second.start_seconds,
        source=first.source,
        build=first.build,
        notes=first.notes,
        files_to_send=second.files_to_send | first.files_to_send,
        may_use_zone=first.may_use_zone or second.may_use_zone,
        unsettable_clock=first.unsettable_clock or second.unsettable_clock,
        own=Member(first, ours, own.fit.result),
        judge=Member(second, theirs, judge.fit.result),
    )
    both = replace(ours, operation=OPERATIONS["against"], result=("ok",), result_changes=())
    both = both.with_limits(
        midnight_only=not theirs.takes_time,
        amounts_held=ours.limits.amounts_held.cut(theirs.limits.amounts_held),
    )
    days = holding.common_days(
        holding.days_held(theirs, second.signature.arguments, is_result=False)
    )
    return program, both, (Slot(),), days


def _is_compared(slot: Slot) -> bool:
    """Beside a date, a status is not; nor is what only one language's date type has."""
    is_time = roles_named(slot.name) & {*TIME, *PARTS_OF_A_SECOND}
    return not slot.maybe_status and (not slot.standard or bool(is_time))


def _largest_unit_first(slot: Slot) -> int:
    """A `struct tm` has its second first, and a `datetime` its hour."""
    units = (*TIME, *PARTS_OF_A_SECOND)
    return min(
        (units.index(role) for role in roles_named(slot.name) if role in units),
        default=len(units),
    )


def _is_same(one: Any, other: Any) -> bool:
    if isinstance(one, float) and isinstance(other, float):
        both_nan = math.isnan(one) and math.isnan(other)
        return both_nan or math.isclose(one, other, rel_tol=_FLOAT_TOLERANCE)
    return bool(one == other)


def _shown(outcome: Outcome) -> str:
    values = outcome.values
    return (
        outcome.detail
        if outcome.kind
        else repr(values[0] if len(values) == 1 else values)[:_MAX_SHOWN]
    )
