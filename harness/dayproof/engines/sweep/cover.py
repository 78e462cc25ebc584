"""Covering a span with chunks, outwards from the anchor, on many lanes at once."""

import math
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

from dayproof.deadline import Deadline
from dayproof.engines.job import Job
from dayproof.engines.ledger import Stretch
from dayproof.engines.sweep.chunks import Chunk, Lane, LocalLane
from dayproof.engines.sweep.plan import Pace, Side
from dayproof.engines.sweep.suspects import Suspects
from dayproof.spans import ENDLESS, Span
from dayproof.subjects.trials import Trial, attempt

# A side that has a failure is given up after so many timeouts spent on hangs and crashes.
# The first hang takes two, and must leave some over.
_SPARE_TIMEOUTS = 2.7
# The failures that are confirmed and kept: so many next to the anchor on each side, and so many
# more from across the span.
_NEAREST, _SPREAD = 3, 8
# Fewer inputs than this are not worth a second process.
_INPUTS_A_LANE = 20_000
_RECENT = 6


class Cover:
    def __init__(
        self, job: Job, span: Span, engine: str, past_failures: bool, skip: Sequence[Span] = ()
    ) -> None:
        self._job, self._span, self._engine = job, span, engine
        self._spare_seconds = past_failures * _SPARE_TIMEOUTS * job.subject.timeout
        anchor = job.ledger.anchor
        # Where no value of the types is right, every input fails and none needs a call.
        hopeless = span.without([job.subject.holdable])
        held, claim = span.cut(job.subject.holdable), job.subject.claim
        wanted = [*held.cut(claim).without(skip), *held.without([claim, *skip])]
        left = [piece for part in wanted for piece in job.ledger.unswept(part)]
        self._sides = (
            Side(Span(anchor, ENDLESS), True, left),
            Side(Span(-ENDLESS, anchor - 1), False, left),
        )
        job.ledger.add(
            Stretch(*piece, piece.size)
            for part in hopeless
            for side in self._sides
            for piece in job.ledger.unswept(part.cut(side.span))
        )
        self._suspects = Suspects(job, engine)
        self._changed = threading.Condition()
        self._halted = False
        # What it did: the inputs scanned, and the files that the subject read.
        self.inputs = 0
        self.files: dict[str, str] = {}
        # Time and recent rates of chunks that were completed, which no hang distorts.
        self.seconds = 0.0
        self._rates: deque[float] = deque(maxlen=_RECENT)
        self._lanes = 1

    @property
    def left(self) -> int:
        """The inputs that it still means to scan."""
        return sum(piece.size for side in self._sides for piece in side.pieces)

    @property
    def seconds_left(self) -> float:
        return self.left / (max(self._rates, default=math.inf) * self._lanes)

    @property
    def edges_known(self) -> bool:
        """Whether each side is done as far as its nearest failure, or else to its end."""
        return not any(side.has_nearer_than(self._failures(side)[:1]) for side in self._sides)

    def local_lanes(self, inputs: int) -> list[Lane]:
        """`inputs` is how many are likely to be scanned, which decides how much to compile."""
        count = min(self._job.processes, 1 + self.left // _INPUTS_A_LANE)
        return [LocalLane(self._job.subject, inputs) for _ in range(count)]

    def run(
        self, lanes: Sequence[Lane], deadline: Deadline, watch: Callable[[], bool] = lambda: True
    ) -> None:
        """`watch` is called after each chunk, with nothing else changing, and can end the sweep."""
        self._lanes = len(lanes)
        with ThreadPoolExecutor(len(lanes)) as pool:
            for future in [pool.submit(self._work, lane, deadline, watch) for lane in lanes]:
                future.result()
        self._confirm()

    def _work(self, lane: Lane, deadline: Deadline, watch: Callable[[], bool]) -> None:
        pace = Pace(lane.aim, self._job.subject.timeout)
        try:
            while taken := self._take(pace, deadline):
                side, span, patience = taken
                start = time.monotonic()
                chunk = lane.scan(span, patience, deadline)
                trial = self._pin(chunk, deadline)
                if not chunk.rest.size:
                    pace.learn(span.size, chunk.seconds)
                elif not chunk.lost:
                    pace.slow_down(span.size)
                with self._changed:
                    self._enter(side, chunk, trial, patience, time.monotonic() - start)
                    self._halted |= not watch()
                    self._changed.notify_all()
        finally:
            with self._changed:
                self._halted = True
                self._changed.notify_all()
            lane.close()

    def _take(self, pace: Pace, deadline: Deadline) -> tuple[Side, Span, float] | None:
        with self._changed:
            while not (self._halted or deadline.over()):
                for side in self._sides:
                    self._give_up_if_spent(side)
                if ready := [side for side in self._sides if side.pieces]:
                    side = min(ready, key=self._distance)
                    span = side.take(pace.size)
                    side.busy += 1
                    expects_hang = self._job.has_hung_or_crashed or self._suspects.hang_in(span)
                    timeout = self._job.subject.timeout
                    return side, span, pace.short_timeout(span) if expects_hang else timeout
                if not any(side.busy for side in self._sides):
                    break
                self._changed.wait(0.1)
        return None

    def _distance(self, side: Side) -> tuple[int, int]:
        anchor = self._job.ledger.anchor
        return side.busy, abs(side.pieces[-1].nearest(anchor) - anchor)

    def _give_up_if_spent(self, side: Side) -> None:
        if side.spare_seconds >= self._spare_seconds and (failures := self._failures(side)):
            side.give_up_past(failures[0])

    def _failures(self, side: Side) -> list[int]:
        """Nearest first."""
        return self._job.failures_in(side.span.cut(self._span))[:: 1 if side.upwards else -1]

    def _pin(self, chunk: Chunk, deadline: Deadline) -> Trial | None:
        """The plain call of the one input on which a worker was lost."""
        if not chunk.lost or chunk.lost.at.size > 1:
            return None
        position = chunk.lost.at.first
        return attempt(self._job.subject, [position], deadline).get(position)

    def _enter(
        self, side: Side, chunk: Chunk, trial: Trial | None, patience: float, seconds: float
    ) -> None:
        job, lost = self._job, chunk.lost
        found, again = list(chunk.stretches), [chunk.rest]
        if lost:
            # Scanning goes upwards. Halving what lies above finds the highest loss in few steps.
            below, above = (
                Span(chunk.rest.first, lost.at.first - 1),
                Span(lost.at.last + 1, chunk.rest.last),
            )
            again = [below, *above.halves(), *(() if trial else lost.at.halves())]
        if trial:
            found.append(Stretch(trial.position, trial.position, int(bool(trial.kind))))
            if trial.kind:
                job.keep(trial, self._engine)
        if lost and self._failures(side):
            side.spare_seconds += seconds
        job.ledger.add(found)
        side.put(again)
        side.busy -= 1
        self._suspects.charge(chunk.span, chunk.seconds)
        if lost and (lost.kind != "hang" or patience >= job.subject.timeout):
            self._suspects.add(lost)
        self._suspects.settle()
        self.inputs += sum(stretch.span.size for stretch in found)
        if chunk.path:
            job.path, job.path_note = chunk.path, chunk.note
        self.files |= chunk.files
        if chunk.stretches and not lost:
            self.seconds += chunk.seconds / self._lanes
            self._rates.append((chunk.span.size - chunk.rest.size) / max(chunk.seconds, 1e-9))

    def _confirm(self) -> None:
        job = self._job
        sides = [self._failures(side) for side in self._sides]
        nearest = [side[rank] for rank in range(_NEAREST) for side in sides if rank < len(side)]
        failures = job.failures_in(self._span)
        longest = max(job.ledger.right(), key=lambda span: span.size, default=Span(0, -1))
        edges = [at for at in (longest.first - 1, longest.last + 1) if at in failures]
        spread = [failures[index] for index in Span(0, len(failures) - 1).spread(_SPREAD)]
        job.confirm([*nearest, *edges, *spread], self._engine)
