"""Hangs and crashes that a sweep has seen, but has not yet traced to one input.

When a worker dies on a chunk, the chunk is swept again. If no input fails then, the subject is
reported as unstable.
"""

from msgspec import Struct

from dayproof.deadline import Deadline
from dayproof.engines.ledger import Ledger
from dayproof.spans import Span
from dayproof.subjects.subject import Subject
from dayproof.subjects.trials import Trial, attempt, unstable
from dayproof.subjects.workers.worker import Lost

# A worker that is killed from outside is just replaced, but only this many times in one sweep.
_MAX_KILLS = 30


class _Suspect(Struct):
    lost: Lost
    # The time that sweeping its inputs again has taken. If that is long, they were slow together
    # and none of them hung.
    seconds: float = 0.0


class Suspects:
    def __init__(self, subject: Subject) -> None:
        self._subject = subject
        self._open: list[_Suspect] = []
        self._kills = 0

    def add(self, lost: Lost) -> None:
        self._kills += lost.outside
        if not lost.outside or self._kills > _MAX_KILLS:
            self._open.append(_Suspect(lost))

    def hang_in(self, span: Span) -> bool:
        return any(s.lost.kind == "hang" and s.lost.at.cut(span).size for s in self._open)

    def add_time(self, span: Span, seconds: float) -> None:
        """Note how long a chunk took, for each suspect whose inputs it holds."""
        for suspect in self._open:
            if span.cut(suspect.lost.at).size:
                suspect.seconds += seconds

    def unexplained(self, ledger: Ledger) -> list[Trial]:
        """Close those that have been swept again. Gives a failure for each that did not repeat."""
        failures: list[Trial] = []
        for suspect in [s for s in self._open if not ledger.unswept(s.lost.at)]:
            self._open.remove(suspect)
            lost = suspect.lost
            repeated = any(stretch.span.cut(lost.at).size for stretch in ledger.failing())
            if not repeated and not self._was_only_slow(suspect):
                where = "" if lost.at.size == 1 else f" on one of {lost.at.size:,} inputs from here"
                detail = f"{lost.detail}{where}, but not when called again"
                trials = attempt(self._subject, [lost.at.first], Deadline())
                failures += (unstable(trial, detail) for trial in trials.values())
        return failures

    def _was_only_slow(self, suspect: _Suspect) -> bool:
        lost = suspect.lost
        took_long = suspect.seconds > self._subject.timeout / 2
        return lost.kind == "hang" and lost.at.size > 1 and took_long
