"""Finding the first input, from today on, that a failing subject gets wrong.

The engines keep the failures nearest 2000 and a spread of others, and the ledger says only that a
stretch holds failures. So the part of such a stretch that lies ahead is scanned once more.
"""

from contextlib import closing

from dayproof.deadline import Deadline
from dayproof.engines.findings import Findings
from dayproof.engines.idle_loops import IdleLoops
from dayproof.engines.sweep.chunks import LocalLane
from dayproof.spans import ENDLESS, Span
from dayproof.subjects.subject import Subject
from dayproof.subjects.trials import Trial, attempt

# The verdict is known by now, so this is all that the search may add to a run.
MAX_SECONDS = 3.0
# Most faults return within a leap cycle, which is not worth compiling a loop for.
_USUAL_INPUTS = 1461
_FIRST_CHUNK, _GROWTH = 16, 4


def next_failure(
    subject: Subject,
    known: Findings,
    today: int,
    deadline: Deadline,
    idle: IdleLoops | None = None,
) -> Trial | None:
    """The first failure in the claim on or after a day number; if time runs out, a later one."""
    if not known.failures_in(subject.claim):
        return None
    deadline = deadline.within(MAX_SECONDS)
    ahead = Span(subject.scale.position(today), ENDLESS).cut(subject.claim)
    candidates = known.failures_in(ahead)[:1]
    before_it = Span(ahead.first, candidates[0] - 1) if candidates else ahead
    doubtful = before_it.without(known.ledger.right(known.failures))
    if doubtful and not known.has_hung_or_crashed and not deadline.over():
        candidates = _first_failing(subject, doubtful, deadline, idle) + candidates
    for position in candidates:
        trial = known.failures.get(position)
        if trial is None and not known.has_hung_or_crashed:
            grace = Deadline(interrupt=deadline.interrupt).within(subject.timeout)
            trial = attempt(subject, [position], grace).get(position)
        if trial and trial.kind:
            return trial
    return next((known.failures[at] for at in sorted(known.failures) if ahead.holds(at)), None)


def _first_failing(
    subject: Subject, spans: list[Span], deadline: Deadline, idle: IdleLoops | None
) -> list[int]:
    """The first position of the spans that fails, or nothing."""
    size = _FIRST_CHUNK
    with closing(LocalLane(subject, _USUAL_INPUTS, idle=idle)) as lane:
        for span in spans:
            first = span.first
            while first <= span.last:
                part = Span(first, min(span.last, first + size - 1))
                chunk = lane.scan(part, subject.timeout, deadline)
                failing = [stretch.first for stretch in chunk.stretches if stretch.failures]
                if failing or chunk.rest.size:
                    return failing[:1]
                first, size = part.last + 1, size * _GROWTH
    return []
