"""Covering a span with chunks, outwards from the anchor, on many lanes at once."""

import math
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress

from dayproof.deadline import Deadline
from dayproof.engines.confirming import confirm
from dayproof.engines.findings import Findings
from dayproof.engines.job import Job
from dayproof.engines.ledger import Swept
from dayproof.engines.sweep.chunks import Chunk, Lane, LocalLane, calls
from dayproof.engines.sweep.plan import FIRST_SIZE, Pace, Side
from dayproof.engines.sweep.suspects import Suspects
from dayproof.spans import ENDLESS, Span
from dayproof.subjects.trials import Trial, attempt
from dayproof.subjects.workers.worker import Lost, NotLoaded, Stopped

# A side that has a failure is given up after so many timeouts spent on hangs and crashes.
# Finding the first hang takes two, and must leave some over.
_MAX_LOST_TIMEOUTS = 2.7
# The failures that are confirmed and kept: so many next to the anchor on each side, and so many
# more from across the span.
_NEAREST, _SPREAD = 3, 8
# Fewer inputs than this are not worth a second process.
_INPUTS_A_LANE = 20_000
# In a sweep of fewer calls than this, the other lanes start only once the first has scanned for
# so long and has more than the next figure left, or they have waited for the last.
_MOST_CALLS_ALONE, _SCAN_SECONDS_ALONE, _SECONDS_TO_SHARE, _WAIT_SECONDS = 10**7, 0.03, 0.15, 1.5
# The speed is judged by so many of the latest chunks.
_RECENT = 6


class Cover:
    """One sweep of a span. The proof and the search for edges make these too.

    It leaves out what is `earlier` known to be swept, and the spans to `skip`. Unless
    `past_failures` is set, each side ends at its nearest failure. No chunk crosses an end of the
    span `apart`.
    """

    def __init__(
        self,
        job: Job,
        earlier: Findings,
        span: Span,
        engine: str,
        past_failures: bool,
        skip: Sequence[Span] = (),
        first_chunk: int = FIRST_SIZE,
        apart: Span | None = None,
    ) -> None:
        subject = job.subject
        self._job, self._earlier, self._span, self._engine = job, earlier, span, engine
        self._first_chunk = first_chunk
        self._max_lost_seconds = _MAX_LOST_TIMEOUTS * subject.timeout if past_failures else 0.0
        held, claim = span.cut(subject.holdable), subject.claim
        wanted = [*held.cut(claim).without(skip), *held.without([claim, *skip])]
        if apart:
            wanted = [
                piece for part in wanted for piece in (part.cut(apart), *part.without([apart]))
            ]
        left = [piece for part in wanted for piece in earlier.ledger.unswept(part)]
        self._sides = (
            Side(Span(subject.anchor, ENDLESS), True, left),
            Side(Span(-ENDLESS, subject.anchor - 1), False, left),
        )
        # What this sweep has found, and the same together with what was known before.
        self.found = Findings(subject, engine)
        # Where the function's types cannot hold the right answer, every input fails without a call.
        self.found.ledger.add(
            Swept(*piece, piece.size)
            for part in span.without([subject.holdable])
            for side in self._sides
            for piece in earlier.ledger.unswept(part.cut(side.span))
        )
        self.known = earlier.merged(self.found)
        self._suspects = Suspects(subject)
        self._changed = threading.Condition()
        self._halted = False
        # Why it could not go on, if a worker could not load the subject or its loop.
        self.load_error = ""
        # The number of inputs scanned, and the digests of the files that the subject read.
        self.inputs = 0
        self.files: dict[str, str] = {}
        # The time and the recent rates of chunks that were completed, which no hang distorts.
        self.seconds = 0.0
        self._rates: deque[float] = deque(maxlen=_RECENT)
        self._lanes = 1

    @property
    def left(self) -> int:
        """The inputs that it still means to scan."""
        return sum(piece.size for side in self._sides for piece in side.pieces)

    @property
    def _calls_left(self) -> int:
        return calls(self._job.subject.convention, self.left)

    @property
    def seconds_left(self) -> float:
        return self.left / (max(self._rates, default=math.inf) * self._lanes)

    @property
    def edges_known(self) -> bool:
        """Whether each side is done as far as its nearest failure, or else to its end."""
        return not any(side.has_nearer_than(self._failures(side)[:1]) for side in self._sides)

    def has_left(self, span: Span) -> bool:
        """Whether it still means to scan any of a span."""
        return any(piece.cut(span).size for side in self._sides for piece in side.pieces)

    def local_lanes(self, inputs: int) -> list[Lane]:
        """`inputs` is how many are likely to be scanned, which decides how much to compile."""
        job = self._job
        count = min(job.processes, 1 + self._calls_left // _INPUTS_A_LANE)
        return [LocalLane(job.subject, inputs, idle=job.idle_loops) for _ in range(count)]

    def run(
        self, lanes: Sequence[Lane], deadline: Deadline, go_on: Callable[[], bool] = lambda: True
    ) -> Findings:
        """`go_on` is called after each chunk, while nothing else changes, and can end the sweep."""
        self._lanes = len(lanes)
        with ThreadPoolExecutor(len(lanes)) as pool:
            futures = [pool.submit(self._work, lanes[0], deadline, go_on)]
            self._wait_for_a_quick_end()
            futures += [pool.submit(self._work, lane, deadline, go_on) for lane in lanes[1:]]
            for future in futures:
                future.result()
        self.found.keep(confirm(self._job.subject, self._worth_keeping(), self._engine))
        self.known = self._earlier.merged(self.found)
        return self.found

    def _wait_for_a_quick_end(self) -> None:
        """A compiled loop often ends a small sweep sooner than a second lane could be set up."""
        if self._lanes > 1 and self._calls_left < _MOST_CALLS_ALONE:
            with self._changed:
                self._changed.wait_for(lambda: self._halted or self._needs_help(), _WAIT_SECONDS)

    def _needs_help(self) -> bool:
        spent, left = self.seconds * self._lanes, self.seconds_left * self._lanes
        return spent > _SCAN_SECONDS_ALONE and left > _SECONDS_TO_SHARE

    def _work(self, lane: Lane, deadline: Deadline, go_on: Callable[[], bool]) -> None:
        pace = Pace(lane.chunk_seconds, self._job.subject.timeout, self._first_chunk)
        try:
            while taken := self._next_chunk(pace, deadline):
                side, span, timeout = taken
                start = time.monotonic()
                chunk = lane.scan(span, timeout, deadline)
                trial = self._call_where_lost(chunk, deadline)
                if not chunk.rest.size:
                    pace.learn(span.size, chunk.seconds)
                elif not chunk.lost:
                    pace.slow_down(span.size)
                with self._changed:
                    self._enter(side, chunk, trial, timeout, time.monotonic() - start)
                    self._halted |= not go_on()
                    self._changed.notify_all()
        except NotLoaded as error:
            self.load_error = str(error)
        finally:
            with self._changed:
                self._halted = True
                self._changed.notify_all()
            lane.close()

    def _next_chunk(self, pace: Pace, deadline: Deadline) -> tuple[Side, Span, float] | None:
        """A span to scan, with its side and its timeout; None when there is no more to do."""
        with self._changed:
            while not (self._halted or deadline.over()):
                for side in self._sides:
                    self._give_up_if_costly(side)
                if ready := [side for side in self._sides if side.pieces]:
                    side = min(ready, key=self._priority)
                    span = side.take(pace.size)
                    side.busy += 1
                    if self.known.has_hung_or_crashed or self._suspects.hang_in(span):
                        return side, span, pace.short_timeout(span)
                    return side, span, self._job.subject.timeout
                if not any(side.busy for side in self._sides):
                    break
                self._changed.wait(0.1)
        return None

    def _priority(self, side: Side) -> tuple[int, int]:
        """The side with fewer lanes at work comes first, then the one nearer to the anchor."""
        anchor = self._job.subject.anchor
        return side.busy, abs(side.pieces[-1].nearest(anchor) - anchor)

    def _give_up_if_costly(self, side: Side) -> None:
        if side.lost_seconds >= self._max_lost_seconds and (failures := self._failures(side)):
            side.give_up_past(failures[0])

    def _failures(self, side: Side) -> list[int]:
        """The known failures on one side, nearest to the anchor first."""
        failures = self.known.failures_in(side.span.cut(self._span))
        return failures if side.upwards else failures[::-1]

    def _call_where_lost(self, chunk: Chunk, deadline: Deadline) -> Trial | None:
        """If a worker was lost on one known input, a plain call of that input."""
        if not chunk.lost or chunk.lost.at.size > 1:
            return None
        position = chunk.lost.at.first
        return attempt(self._job.subject, [position], deadline).get(position)

    def _enter(
        self, side: Side, chunk: Chunk, trial: Trial | None, timeout: float, seconds: float
    ) -> None:
        """Note what came of a chunk, and put back the part of it that is still to be swept."""
        lost, swept = chunk.lost, list(chunk.stretches)
        if trial:
            swept.append(Swept(trial.position, trial.position, 1 if trial.kind else 0))
            self.found.keep([trial] if trial.kind else [])
        if lost and (self._failures(side) or (trial and trial.kind)):
            side.lost_seconds += seconds
        self.found.ledger.add(swept)
        side.put(_still_to_sweep(chunk, lost_input_was_called=trial is not None))
        side.busy -= 1
        self._suspects.add_time(chunk.span, chunk.seconds)
        if lost and (lost.kind != "hang" or timeout >= self._job.subject.timeout):
            self._suspects.add(lost)
        self.found.keep(self._suspects.unexplained(self.found.ledger))
        self.found.has_read_clock |= chunk.has_read_clock
        if chunk.path:
            self.found.loop = chunk.path, chunk.note
        self.known = self._earlier.merged(self.found)
        self.inputs += sum(stretch.span.size for stretch in swept)
        self.files |= chunk.files
        if chunk.stretches and not lost:
            self.seconds += chunk.seconds / self._lanes
            self._rates.append((chunk.span.size - chunk.rest.size) / max(chunk.seconds, 1e-9))

    def _worth_keeping(self) -> list[int]:
        """The failures to confirm: the nearest, those around the longest right span, and a few."""
        known = self.known
        sides = [self._failures(side) for side in self._sides]
        nearest = [side[rank] for rank in range(_NEAREST) for side in sides if rank < len(side)]
        failures = known.failures_in(self._span)
        longest = known.ledger.longest(known.ledger.right()) or Span(0, -1)
        edges = [at for at in (longest.first - 1, longest.last + 1) if at in failures]
        spread = [failures[index] for index in Span(0, len(failures) - 1).spread(_SPREAD)]
        return [at for at in (*nearest, *edges, *spread) if at not in known.failures]


def build_loop_ahead(job: Job, inputs: int, deadline: Deadline) -> None:
    """Leave a worker with its loop built for the next sweep, which meets any error again."""
    lane = LocalLane(job.subject, inputs, idle=job.idle_loops)
    with closing(lane), suppress(Lost, NotLoaded, Stopped):
        lane.build_loop(deadline)


def _still_to_sweep(chunk: Chunk, lost_input_was_called: bool) -> list[Span]:
    if not chunk.lost:
        return [chunk.rest]
    rest, lost = chunk.rest, chunk.lost.at
    below, above = Span(rest.first, lost.first - 1), Span(lost.last + 1, rest.last)
    # A scan goes upwards. Halving what lies above finds the highest loss in few steps.
    return [below, *above.halves(), *(() if lost_input_was_called else lost.halves())]
