"""The sweep: every input of the claim."""

import time

from dayproof.deadline import Deadline
from dayproof.engines.job import Job
from dayproof.engines.sweep.cover import Cover
from dayproof.record import EngineRun

_CHECKPOINT_SECONDS = 2.0
# `check` ends a sweep that would take longer than the first figure, once it has run for the second.
# The reason depends on what is still open: the verdict, or only how many failures there are, or
# nothing. With `--time`, an open verdict gets all the time there is.
_OPEN = (600.0, 10.0, "the rest would take too long, unless --time allows it")
_FAILED = (15.0, 2.0, "the nearest failures are known, and the rest would take long")
_PROVED = (60.0, 1.0, "the rest is proved, and would take long to sweep")


def run(job: Job, deadline: Deadline) -> EngineRun:
    claim = job.subject.claim
    resumed = _resume(job)
    cover = Cover(job, claim, "sweep", past_failures=True)
    cover.files |= resumed[1]
    watch = _Watch(job, cover)
    if job.scheduler:
        from dayproof.engines.sweep.cluster import cluster_lanes

        with cluster_lanes(job.scheduler, job.subject, cover.left, deadline) as lanes:
            cover.run(lanes, deadline, watch)
    else:
        cover.run(cover.local_lanes(cover.left), deadline, watch)
    watch.save()
    unswept = sum(span.size for span in job.ledger.unswept(claim))
    swept = claim.size - unswept
    failures = sum(s.failures for s in job.ledger.swept if s.span.cut(claim).size)
    found = f"{failures:,} failed" if failures else "none failed"
    if not unswept:
        summary = f"all {swept:,} inputs swept, {found}"
    else:
        gave_up = "given up past the nearest failures, as it hangs or crashes on many"
        reason = deadline.why() if deadline.over() else watch.reason or gave_up
        summary = f"{reason}: {swept:,} inputs swept, {found}"
    details = {"note": job.path_note, "resumed": f"{resumed[0]:,} inputs" if resumed[0] else ""}
    return EngineRun(
        name="sweep",
        status="stopped" if unswept else "done",
        summary=summary,
        inputs=swept,
        path=job.path,
        details={name: text for name, text in details.items() if text},
    )


def _resume(job: Job) -> tuple[int, dict[str, str]]:
    """Take over a checkpoint. It replaces the little that was swept before this engine began."""
    swept, used = job.store.read_checkpoint() if job.store else ([], {})
    if swept:
        earlier, job.ledger.swept = job.ledger.swept, swept
        job.ledger.add(s for s in earlier if job.ledger.unswept(s.span) == [s.span])
    return sum(stretch.span.size for stretch in swept), used


class _Watch:
    """Shows progress, writes checkpoints, and in `check` ends a sweep that is not worth it."""

    def __init__(self, job: Job, cover: Cover) -> None:
        self._job, self._cover = job, cover
        self._saved = time.monotonic()
        self.reason = ""

    def __call__(self) -> bool:
        job, cover, now = self._job, self._cover, time.monotonic()
        total = None if job.subject.claim.endless else cover.inputs + cover.left
        job.progress("sweep", cover.inputs, total)
        if now - self._saved > _CHECKPOINT_SECONDS:
            self.save()
        if limits := self._limits():
            most, least, reason = limits
            if cover.seconds > least and cover.seconds_left > most:
                self.reason = reason
        return not self.reason

    def save(self) -> None:
        job = self._job
        # A later run might not meet an unstable failure again, and must not inherit a clean sheet.
        if job.store and any(trial.kind == "unstable" for trial, _ in job.findings.values()):
            job.store.drop_checkpoint()
        elif job.store and self._cover.inputs:
            job.store.write_checkpoint(job.ledger.swept, self._cover.files)
        self._saved = time.monotonic()

    def _limits(self) -> tuple[float, float, str] | None:
        job = self._job
        if not job.shared:
            return None
        if job.covered:
            return _PROVED
        if job.failures_in(job.subject.claim) and self._cover.edges_known:
            return _FAILED
        return None if job.timed else _OPEN
