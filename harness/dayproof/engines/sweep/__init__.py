"""The sweep: every input of the claim."""

import time
from pathlib import Path
from typing import NamedTuple

from dayproof.deadline import Deadline
from dayproof.engines.findings import Findings
from dayproof.engines.job import EngineResult, Job
from dayproof.engines.sweep.cover import Cover
from dayproof.engines.workers import engine_worker
from dayproof.record import EngineRun
from dayproof.subjects.interface import Program

_CHECKPOINT_SECONDS = 2.0
_SECONDS_TO_KNOW_SPEED = 0.5
_WORTH_COMPILING = 10**6


class _Limit(NamedTuple):
    """`check` ends a sweep that has run for `after` seconds and would take over `most` more."""

    after: float
    most: float
    reason: str


_WHILE_UNDECIDED = _Limit(10.0, 600.0, "the rest would take too long, unless --time allows it")
_ONCE_FAILED = _Limit(2.0, 15.0, "the nearest failures are known, and the rest would take long")
_ONCE_PROVED = _Limit(0.1, 1.0, "the rest is proved, and would take long to sweep")
_TOO_MANY_LOSSES = "given up past the nearest failures, as it hangs or crashes on many"


def prepare(program: Program, folder: Path) -> None:
    engine_worker(program, folder, *program.loop_modules(_WORTH_COMPILING)).prepare()


def _likely_inputs(job: Job, left: int) -> int:
    """A function that compiles cannot consult the time zone, which saves a sweep in each."""
    has_zones = job.subject.zones.names and job.subject.program.may_use_zone
    return max(left, _WORTH_COMPILING) if has_zones else left


def run(job: Job, known: Findings, deadline: Deadline) -> EngineResult:
    resumed = Findings(job.subject)
    if job.is_one_of_many and known.covered:
        return EngineResult(_entry(job, known, resumed, "the rest is proved"), resumed)
    resumed.ledger.swept, files = job.store.read_checkpoint() if job.store else ([], {})
    cover = Cover(job, known.merged(resumed), job.subject.claim, "sweep", past_failures=True)
    cover.files |= files
    monitor = _Monitor(job, cover, deadline)
    if job.scheduler:
        from dayproof.engines.sweep.cluster import cluster_lanes

        with cluster_lanes(job.scheduler, job.subject, cover.left, deadline) as lanes:
            found = cover.run(lanes, deadline, monitor.go_on)
    else:
        found = cover.run(
            cover.local_lanes(_likely_inputs(job, cover.left)), deadline, monitor.go_on
        )
    monitor.save_checkpoint()
    stop = deadline.why() if deadline.over() else cover.load_error or monitor.reason
    return EngineResult(_entry(job, cover.known, resumed, stop), resumed.merged(found))


def _entry(job: Job, known: Findings, resumed: Findings, stop: str) -> EngineRun:
    claim = job.subject.claim
    unswept = sum(span.size for span in known.ledger.unswept(claim))
    swept = claim.size - unswept
    failures = sum(each.failures for each in known.ledger.swept if each.span.cut(claim).size)
    outcome = f"{swept:,} inputs swept, {f'{failures:,}' if failures else 'none'} failed"
    path, note = known.loop
    details = {"note": note} if note else {}
    if earlier := sum(stretch.span.size for stretch in resumed.ledger.swept):
        details["resumed"] = f"{earlier:,} inputs"
    return EngineRun(
        name="sweep",
        status="stopped" if unswept else "done",
        summary=f"{stop or _TOO_MANY_LOSSES}: {outcome}" if unswept else f"all {outcome}",
        inputs=swept,
        path=path,
        details=details,
    )


class _Monitor:
    """Shows progress, writes checkpoints, and ends a sweep that is not worth it."""

    def __init__(self, job: Job, cover: Cover, deadline: Deadline) -> None:
        self._job, self._cover, self._deadline = job, cover, deadline
        self._saved_at = time.monotonic()
        # Why it ended the sweep, if it did.
        self.reason = ""

    def go_on(self) -> bool:
        job, cover = self._job, self._cover
        total = None if job.subject.claim.endless else cover.inputs + cover.left
        job.progress("sweep", cover.inputs, total)
        if time.monotonic() - self._saved_at > _CHECKPOINT_SECONDS:
            self.save_checkpoint()
        limit = self._limit()
        if limit and cover.seconds > limit.after and cover.seconds_left > limit.most:
            self.reason = limit.reason
        had_its_share = cover.seconds > max(job.even_share, _SECONDS_TO_KNOW_SPEED)
        if had_its_share and cover.seconds_left > self._deadline.left():
            self.reason = self._deadline.why()
        return not self.reason

    def save_checkpoint(self) -> None:
        store, known = self._job.store, self._cover.known
        # A later run might not meet an unstable failure again, and would then pass.
        if store and any(trial.kind == "unstable" for trial in known.failures.values()):
            store.drop_checkpoint()
        elif store and self._cover.inputs:
            store.write_checkpoint(known.ledger.swept, self._cover.files)
        self._saved_at = time.monotonic()

    def _limit(self) -> _Limit | None:
        job, known = self._job, self._cover.known
        if not job.is_check:
            return None
        if known.covered:
            return _ONCE_PROVED
        if known.failures_in(job.subject.claim) and self._cover.edges_known:
            return _ONCE_FAILED
        return None if job.has_time_limit else _WHILE_UNDECIDED
