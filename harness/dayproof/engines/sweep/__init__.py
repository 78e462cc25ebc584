"""The sweep: every input of the claim."""

import time

from dayproof.clock import Clock
from dayproof.engines.job import Job
from dayproof.engines.sweep.cover import Cover
from dayproof.record import EngineRun

_CHECKPOINT_SECONDS = 2.0
# Without `--time`, `check` ends a sweep that would take longer than the first figure, once it has
# run for the second. A claim that is already proved gets less.
_CHECK_LIMITS = {False: (600.0, 10.0), True: (60.0, 1.0)}
# The rate of the first chunks is far below the final one.
_WARM_UP_SECONDS = 0.5


def run(job: Job, clock: Clock) -> EngineRun:
    claim = job.subject.claim
    resumed = _resume(job)
    cover = Cover(job, claim, "sweep", "awhile" if job.shared else "always")
    cover.files |= resumed[1]
    watch = _Watch(job, cover)
    if job.scheduler:
        from dayproof.engines.sweep.cluster import cluster_lanes

        with cluster_lanes(job.scheduler, job.subject, cover.left, clock) as lanes:
            cover.run(lanes, clock, watch)
    else:
        cover.run(cover.local_lanes(cover.left), clock, watch)
    watch.save()
    unswept = sum(span.size for span in job.ledger.unswept(claim))
    swept = claim.size - unswept
    failures = sum(s.failures for s in job.ledger.swept if s.span.cut(claim).size)
    found = f"{failures:,} failed" if failures else "none failed"
    if not unswept:
        summary = f"all {swept:,} inputs swept, {found}"
    else:
        gave_up = "the nearest failures are known, and more would take long"
        reason = clock.why() if clock.over() else watch.reason or gave_up
        summary = f"{reason}: {swept:,} inputs swept, {found}"
    details = {"note": cover.note, "resumed": f"{resumed[0]:,} inputs" if resumed[0] else ""}
    return EngineRun(
        name="sweep",
        status="stopped" if unswept else "done",
        summary=summary,
        inputs=swept,
        path=cover.path,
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
    """Shows progress, writes checkpoints, and ends a hopeless sweep in `check`."""

    def __init__(self, job: Job, cover: Cover) -> None:
        self._job, self._cover = job, cover
        self._limits = _CHECK_LIMITS[job.covered] if job.shared else None
        self._patient = job.timed and not job.covered
        self._saved = time.monotonic()
        self._first: float | None = None
        self._warm: tuple[float, int] | None = None
        self.reason = ""

    def __call__(self) -> bool:
        job, cover, now = self._job, self._cover, time.monotonic()
        job.progress(
            "sweep", cover.inputs, None if job.subject.claim.endless else cover.inputs + cover.left
        )
        if now - self._saved > _CHECKPOINT_SECONDS:
            self.save()
        self._first = self._first or now
        if not self._warm and now - self._first > _WARM_UP_SECONDS:
            self._warm = now, cover.inputs
        if (
            self._limits
            and self._warm
            and not self._patient
            and now - self._first > self._limits[1]
        ):
            seconds, inputs = now - self._warm[0], cover.inputs - self._warm[1]
            if cover.left * seconds > self._limits[0] * max(1, inputs):
                self.reason = (
                    "the rest is proved, and would take long to sweep"
                    if job.covered
                    else "the rest would take too long, unless --time allows it"
                )
        return not self.reason

    def save(self) -> None:
        if self._job.store and self._cover.inputs:
            self._job.store.write_checkpoint(self._job.ledger.swept, self._cover.files)
        self._saved = time.monotonic()
