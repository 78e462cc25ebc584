"""Hangs and crashes that a sweep has seen, but not yet pinned on a date."""

from dataclasses import dataclass

from dayproof.deadline import Deadline
from dayproof.engines.job import Job
from dayproof.spans import Span
from dayproof.subjects.trials import attempt, unstable
from dayproof.subjects.workers.worker import Lost

# More kills than this in one sweep are no longer taken for accidents.
_MAX_KILLS = 30


@dataclass
class _Suspect:
    lost: Lost
    # Spent on its inputs since. If that is long, they were slow together and none hung.
    seconds: float = 0.0


class Suspects:
    """A loss that no failure among its inputs explains, once they are swept again, is unstable."""

    def __init__(self, job: Job, engine: str) -> None:
        self._job, self._engine = job, engine
        self._open: list[_Suspect] = []
        self._kills = 0

    def add(self, lost: Lost) -> None:
        self._kills += lost.outside
        if not lost.outside or self._kills > _MAX_KILLS:
            self._open.append(_Suspect(lost))

    def hang_in(self, span: Span) -> bool:
        return any(s.lost.kind == "hang" and s.lost.at.cut(span).size for s in self._open)

    def charge(self, span: Span, seconds: float) -> None:
        for suspect in self._open:
            suspect.seconds += seconds * bool(span.cut(suspect.lost.at).size)

    def settle(self) -> None:
        job = self._job
        for suspect in [s for s in self._open if not job.ledger.unswept(s.lost.at)]:
            self._open.remove(suspect)
            lost = suspect.lost
            slow = (
                lost.kind == "hang"
                and lost.at.size > 1
                and suspect.seconds > job.subject.timeout / 2
            )
            if not slow and not any(s.span.cut(lost.at).size for s in job.ledger.failing()):
                where = "" if lost.at.size == 1 else f" on one of {lost.at.size:,} inputs from here"
                for trial in attempt(job.subject, [lost.at.first], Deadline()).values():
                    detail = f"{lost.detail}{where}, but not when called again"
                    job.keep(unstable(trial, detail), self._engine)
