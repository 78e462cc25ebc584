"""A subject whose date is today's, called as one that takes the clock as its last argument."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

from msgspec.structs import replace

from dayproof.calendars import zones
from dayproof.calendars.epochs import EPOCHS, SECONDS_PER_DAY
from dayproof.deadline import Deadline
from dayproof.errors import Unrecognised
from dayproof.operations.roles import Row
from dayproof.spans import Span
from dayproof.subjects.interface import (
    CLOCK_TYPE,
    Cursor,
    Function,
    Outcome,
    Program,
    ResultTime,
    Slot,
)
from dayproof.subjects.workers import host
from dayproof.subjects.workers.calls import call_all
from dayproof.subjects.workers.worker import Stopped, Worker

# A clock shows no time before 1970, nor any after 9999.
CLOCK = Slot(type=CLOCK_TYPE, limits=Span(0, 253_402_300_799), real=False)


class ClockedProgram(Program, frozen=True, kw_only=True):
    inner: Program
    batched = True

    def open(self, cursor: Cursor) -> Function:
        function = self.inner.open(cursor)
        function = function.taking_the_clock() or _ClockedFunction(function)
        return _InOwnZone(function, self.clock_zone) if self.clock_zone else function

    def open_modules(self) -> tuple[str, ...]:
        return (type(self.inner).__module__, *self.inner.open_modules())

    def with_offsets_judged(self, time: ResultTime) -> Program:
        return replace(self, inner=self.inner.with_offsets_judged(time))


def clocked(program: Program) -> Program:
    shared: dict[str, Any] = {name: getattr(program, name) for name in Program.__struct_fields__}
    shared["signature"] = replace(
        program.signature, arguments=(*program.signature.arguments, CLOCK)
    )
    return ClockedProgram(**shared, inner=program)


def require_clock(program: Program, folder: Path, deadline: Deadline, timeout: float) -> None:
    """Raise an error unless a program with no arguments reads a clock that can be set."""
    if program.unsettable_clock:
        raise Unrecognised(
            f"it takes no arguments, and reads the clock by {program.unsettable_clock}, which "
            "cannot be set: check a function that takes the date"
        )
    with Worker(folder, program) as worker:
        (outcome,) = call_all(worker, [()], deadline, timeout).values() or [Outcome(kind="hang")]
        if deadline.over():
            raise Stopped
        if outcome.kind in ("hang", "crash"):
            raise Unrecognised(f"it takes no arguments, and fails when called: {outcome.detail}")
        if not all(worker.stream(host.has_read_clock, deadline=deadline)):
            cause = f" before it fails ({outcome.detail})" if outcome.kind == "raises" else ""
            raise Unrecognised(
                f"it takes no arguments and does not read the clock{cause}, so no date reaches "
                "it: --call can pass one, with year, month and day"
            )


def require_clock_at_each_call(
    program: Program, folder: Path, deadline: Deadline, timeout: float
) -> None:
    """Raise an error if a program with no arguments keeps the date on which it was loaded."""
    with Worker(folder, program) as worker:
        call_all(worker, [()], deadline, timeout)
        list(worker.stream(_forget_clock_readings, deadline=deadline))
        call_all(worker, [()], deadline, timeout)
        if not all(worker.stream(host.has_read_clock, deadline=deadline)):
            raise Unrecognised(
                "it takes no arguments, and the clock is read only once, as at import, so no other "
                "day reaches it: read the date inside the function"
            )


def _forget_clock_readings(its_host: host.Host) -> Iterator[None]:
    its_host.function.forget_clock_readings()
    yield None


class _ClockedFunction(Function):
    def __init__(self, function: Function) -> None:
        super().__init__(function.cursor)
        self._function = function

    def call(self, arguments: Row) -> Outcome:
        return next(self.call_each([arguments]))

    def call_each(self, rows: Sequence[Row], places: Sequence[int] = ()) -> Iterator[Outcome]:
        clocks = [row[-1] for row in rows]
        return self._function.call_each_at([row[:-1] for row in rows], clocks, places)

    def constants(self) -> set[int]:
        return self._function.constants()

    def files(self) -> dict[str, str]:
        return self._function.files()


class _InOwnZone(_ClockedFunction):
    """Its last argument is what a zone's clocks show, which is turned into that moment."""

    def __init__(self, function: Function, zone: str) -> None:
        super().__init__(function)
        self._zone = zone

    def call_each(self, rows: Sequence[Row], places: Sequence[int] = ()) -> Iterator[Outcome]:
        zero = EPOCHS["unix"].zero * SECONDS_PER_DAY
        moments = [(*row[:-1], row[-1] - zones.offset(self._zone, zero + row[-1])) for row in rows]
        return self._function.call_each(moments, places)
