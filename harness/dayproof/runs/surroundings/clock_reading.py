"""Whether a subject reads the clock, though today is none of its dates."""

from collections.abc import Iterable

from dayproof.deadline import Deadline
from dayproof.engines.findings import Findings
from dayproof.subjects.subject import Subject
from dayproof.subjects.workers import host
from dayproof.subjects.workers.calls import call_all

# So many positions are called again, where a checkpoint has left nothing to sweep.
_POSITIONS = 50


def was_noticed(subject: Subject, known: Findings) -> bool:
    """By the engines that have run."""
    if subject.convention.takes_the_clock:
        return False
    if known.has_read_clock:
        return True
    has_swept_nothing = known.covered and not (known.loop[0] or known.ledger.proved)
    return has_swept_nothing and on_positions(subject, subject.claim.spread(_POSITIONS))


def on_positions(subject: Subject, positions: Iterable[int]) -> bool:
    """By calling it with every variant of some positions."""
    convention = subject.convention
    if convention.takes_the_clock:
        return False
    rows = [
        convention.arguments_at(position, variant)
        for position in positions
        for variant in convention.variants
        if convention.asks(position, variant)
    ]
    with subject.worker() as worker:
        call_all(worker, rows, Deadline(), subject.timeout)
        return all(worker.stream(host.has_read_clock, deadline=Deadline()))
