"""Trying a suspected failure again by a plain call in a new process.

No deadline stops this, since a failure that was seen must never go unreported.
"""

from collections.abc import Iterable

from dayproof.deadline import Deadline
from dayproof.subjects.subject import Subject
from dayproof.subjects.trials import Trial, attempt, unstable
from dayproof.subjects.workers.worker import Lost

# After so many timeouts spent on hangs and crashes, the rest of a batch is left untried. It is
# enough for the nearest failure on each side.
_MAX_LOST_TIMEOUTS = 1.5


def confirm(subject: Subject, positions: Iterable[int], engine: str) -> list[Trial]:
    """A failure for each input that an engine saw fail. Give the most important first.

    An input that is now right, or wrong in a new way each time, is a failure of kind `unstable`.
    """
    max_lost_seconds = _MAX_LOST_TIMEOUTS * subject.timeout
    first = attempt(subject, positions, Deadline(), max_lost_seconds)
    answered = [at for at, trial in first.items() if trial.kind == "wrong" and trial.got]
    second = attempt(subject, answered, Deadline(), max_lost_seconds)
    failures = []
    for position, trial in first.items():
        if not trial.kind:
            trial = unstable(trial, f"it failed in the {engine}, but not when called again")
        elif repr(second.get(position, trial).got) != repr(trial.got):
            trial = unstable(trial, "it gives another answer each time")
        failures.append(trial)
    return failures


def confirm_lost(subject: Subject, lost: Lost) -> list[Trial]:
    """The failure on which a worker hung or died; none if someone else just killed the worker."""
    if not lost.at.size:
        return []
    if not (trial := attempt(subject, [lost.mark], Deadline()).get(lost.mark)):
        return []
    if trial.kind:
        return [trial]
    return [] if lost.outside else [unstable(trial, f"{lost.detail}, but not when called again")]
