"""Sweeping a subject in several setups, until one fails."""

from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from msgspec.structs import replace

from dayproof.deadline import Deadline
from dayproof.engines import sweep
from dayproof.engines.findings import Findings
from dayproof.engines.job import Job
from dayproof.engines.store import Store
from dayproof.engines.sweep.chunks import LocalLane
from dayproof.engines.sweep.cover import Cover
from dayproof.operations.zoned import Zoned
from dayproof.record import EngineRun
from dayproof.subjects.subject import Subject
from dayproof.subjects.trials import Trial

# Once a setup has failed, `check` looks for its nearest failures for this long.
_SECONDS_ONCE_FAILED = 2.0
# A brief sweep's loop is chosen for so many positions, and it takes so many at first.
_LOOP_POSITIONS, _FIRST_CHUNK = 366, 2000


class Swept(NamedTuple):
    """A subject in one setup, and what a sweep found."""

    subject: Subject
    known: Findings
    # For the record, if it was a sweep of the whole claim.
    entry: EngineRun | None = None

    @property
    def nearest_failure(self) -> Trial | None:
        anchor, trials = self.subject.anchor, self.known.failures.values()
        return min(trials, key=lambda trial: abs(trial.position - anchor), default=None)


def until_one_fails(
    job: Job, setups: Sequence[Subject], engine: str, deadline: Deadline
) -> list[Swept]:
    """Sweep small claims side by side. The list ends with the first that fails, if any does."""
    done: list[Swept] = []
    failed: list[int] = []

    def one(place: int) -> Swept | None:
        if any(other < place for other in failed):
            return None
        swept = _small_sweep(job, setups[place], engine, deadline)
        failed.extend([place] if swept.nearest_failure else [])
        return swept

    with ThreadPoolExecutor(job.processes) as pool:
        for swept in pool.map(one, range(len(setups))):
            if swept and not (done and done[-1].nearest_failure):
                done.append(swept)
                job.progress(engine, len(done), len(setups))
    return done


def _small_sweep(job: Job, subject: Subject, engine: str, deadline: Deadline) -> Swept:
    convention, known = subject.convention, Findings(subject, engine)
    # The whole year comes first and apart, so that the subject's own loop can take it.
    year = convention.whole_year if isinstance(convention, Zoned) else None
    lane = LocalLane(subject, _LOOP_POSITIONS)
    cover = Cover(
        replace(job, subject=subject),
        *(known, subject.claim, engine),
        past_failures=False,
        first_chunk=_FIRST_CHUNK,
        apart=year,
    )
    return Swept(subject, known.merged(cover.run([lane], deadline)))


def in_full(job: Job, subject: Subject, deadline: Deadline) -> tuple[Swept, Store | None]:
    """Sweep the whole claim as in UTC: on all cores or the cluster, and with a checkpoint."""
    store = job.store and Store(job.store.out, subject)
    run, found = sweep.run(_there(job, subject, store), Findings(subject), deadline)
    return Swept(subject, found, run), store


def followed_up(job: Job, subject: Subject, brief: Swept, deadline: Deadline) -> Swept:
    """A setup that has failed a small sweep, with what a sweep of the whole claim adds."""
    known = Findings(subject)
    known.failures = dict(brief.known.failures)
    if job.is_check:
        deadline = deadline.within(_SECONDS_ONCE_FAILED)
    run, found = sweep.run(_there(job, subject, None), known, deadline)
    return Swept(subject, known.merged(found), run)


def _there(job: Job, subject: Subject, store: Store | None) -> Job:
    """There may be a thousand setups, each swept once, so none keeps its workers."""
    return replace(job, subject=subject, store=store, idle_loops=None)
