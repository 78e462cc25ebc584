"""The calls that detection makes, of a function that may be wrong, slow, or hang or crash."""

import contextlib
import time
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from dayproof.deadline import Deadline
from dayproof.operations.convention import Convention
from dayproof.operations.roles import Row
from dayproof.operations.variants import Input, Variant
from dayproof.subjects.interface import Outcome, Program
from dayproof.subjects.workers import host
from dayproof.subjects.workers.calls import call_all
from dayproof.subjects.workers.worker import Lost, Worker

# A wrong guess at the arguments can hang a sound function, so probes are not waited for long.
_PATIENCE = 0.25
_MAX_LOST_SECONDS = 0.6
# The time after which a slow function is asked no more for one guess, if it has answered enough.
_SECONDS_A_GUESS, _ENOUGH = 2.0, 8

# If none of so many first inputs gets an answer, a guess is asked no more.
_FIRST_FEW = 5


class Probe(NamedTuple):
    position: int
    variant: Variant
    outcome: Outcome


class Prober:
    def __init__(
        self, worker: Worker, program: Program, deadline: Deadline, longest: float
    ) -> None:
        """`longest` is how long to wait, once, in case the function is just slow."""
        self._worker, self._program, self._deadline = worker, program, deadline
        self._outcomes: dict[Row, Outcome] = {}
        self._longest, self._patience = longest, _PATIENCE
        self._paced = False
        self._seconds_a_call = 0.0
        # How long a first call took, with whatever the function sets up when it is first used.
        self.first_call_seconds = 0.0
        self.seconds = 0.0

    def ask(self, convention: Convention, inputs: Sequence[Input]) -> list[Probe]:
        """Inputs that the arguments cannot hold are left out. No row is called twice."""
        rows = self._rows(convention, inputs)
        first, rest = list(rows.values())[:_FIRST_FEW], list(rows.values())[_FIRST_FEW:]
        self._fetch(first + rest if self._program.batched else first)
        outcomes = [self._outcomes[row] for row in first if row in self._outcomes]
        if any(each.kind in (None, "wrong") for each in outcomes):
            self._fetch(rest)
        return [
            Probe(*each, self._outcomes[row]) for each, row in rows.items() if row in self._outcomes
        ]

    def prefetch(self, guesses: Iterable[tuple[Convention, Sequence[Input]]]) -> None:
        """Ask a program that is costly to start about many guesses at once, if it survives that."""
        if not (self._program.batched and self._paced):
            return
        if rows := self._new(row for guess in guesses for row in self._rows(*guess).values()):
            start = time.monotonic()
            with contextlib.suppress(Lost):
                patience = 2 * self._patience
                messages = self._worker.stream(
                    host.call_rows, rows, deadline=self._deadline, patience=patience
                )
                outcomes = [outcome for message in messages for outcome in message]
                self._outcomes |= zip(rows, outcomes, strict=True)
            self.seconds += time.monotonic() - start

    def has_read_clock(self) -> bool:
        """Whether the function has asked for the present date, in the process that is running."""
        return all(self._worker.stream(host.has_read_clock, deadline=self._deadline))

    def _new(self, rows: Iterable[Row]) -> list[Row]:
        return [row for row in dict.fromkeys(rows) if row not in self._outcomes]

    def _fetch(self, wanted: Sequence[Row]) -> None:
        if not (rows := self._new(wanted)):
            return
        if not self._paced:
            list(self._worker.stream(host.load, deadline=self._deadline))
        start = time.monotonic()
        if not self._paced:
            self._pace(rows)
        # A command can use up its time before any one line of its batch is found to blame.
        outcomes = self._call(rows) or {0: Outcome(kind="hang")}
        self._outcomes |= {rows[index]: outcome for index, outcome in outcomes.items()}
        self.seconds += time.monotonic() - start

    def _rows(self, convention: Convention, inputs: Sequence[Input]) -> dict[Input, Row]:
        rows = {each: row for each in inputs if self._holds(row := convention.arguments_at(*each))}
        return rows if len(rows) >= len(inputs) // 3 else {}

    def _holds(self, row: Row) -> bool:
        pairs = zip(self._program.signature.arguments, row, strict=True)
        return all(
            slot.holds(value) and (slot.real or type(value) is not float) for slot, value in pairs
        )

    def _call(self, rows: Sequence[Row]) -> dict[int, Outcome]:
        affordable = _SECONDS_A_GUESS / max(self._seconds_a_call, 1e-6)
        rows = rows[: max(_ENOUGH, int(affordable))]
        max_lost_seconds = _MAX_LOST_SECONDS + self._patience
        return call_all(self._worker, rows, self._deadline, self._patience, max_lost_seconds)

    def _pace(self, rows: Sequence[Row]) -> None:
        """Tell a function that is slow from one that hangs, by waiting for it once."""
        self._paced = True
        for row, patience in zip(rows, (_PATIENCE, self._longest), strict=False):
            if (first := self._time([row], patience)) is not None:
                self.first_call_seconds = first
                self._patience = max(self._patience, 4 * first)
                # A command takes no longer over two inputs than over one.
                once, twice = (self._time([row] * n, self._patience) or 0.0 for n in (1, 2))
                self._seconds_a_call = twice - once
                return

    def _time(self, rows: Sequence[Row], patience: float) -> float | None:
        start = time.monotonic()
        outcomes = call_all(self._worker, rows, self._deadline, patience)
        hung = any(outcome.kind == "hang" for outcome in outcomes.values())
        return None if hung else time.monotonic() - start
