"""Fuzzing, by Atheris: a coverage-guided campaign against the oracle, one process to a core."""

import contextlib
import math
import os
import tempfile
import threading
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from dayproof.deadline import Deadline
from dayproof.engines import sampling
from dayproof.engines.fuzz.groups import Groups
from dayproof.engines.fuzz.target import Campaign, News, fuzz
from dayproof.engines.job import Job
from dayproof.record import EngineRun, Progress
from dayproof.subjects.workers.worker import Lost, Stopped

# Seconds and executions: in `check`, once the verdict is known and while it is not.
_SHARED_EFFORT = {True: (0.5, 5000.0), False: (6.0, math.inf)}
_DEFAULT_SECONDS = 10.0
# Each hang or crash costs a new process. After so many seconds or dates there is no point.
_MAX_LOST_SECONDS, _MAX_LETHAL = 12.0, 100
_TOO_OFTEN = "it hangs or crashes too often to go on"
_MAX_TIMELINE = 120


def run(job: Job, deadline: Deadline) -> EngineRun:
    if skipped := sampling.skipped(job, "fuzz", "atheris"):
        return skipped
    with _corpus(job) as corpus:
        tally = _Tally(job, corpus, deadline)
        processes = 1 if job.shared and job.decided else job.processes
        with ThreadPoolExecutor(processes) as pool:
            list(pool.map(tally.work, range(processes)))
        tally.note()
    job.confirm(tally.failures.positions(), "fuzz")
    job.sampled = sampling.domain(job) if tally.executions else job.sampled
    groups = tally.failures.by_symptom
    found = f"{len(groups)} kind{'s' * (len(groups) > 1)} of failure" if groups else "no failure"
    stop = (
        deadline.why()
        if deadline.interrupt.is_set() or (not tally.executions and deadline.over())
        else tally.stop
    )
    final = tally.timeline[-1]
    return EngineRun(
        name="fuzz",
        status="stopped" if stop else "done",
        summary=f"{stop}{': ' * bool(stop)}{found} in {tally.executions:,} inputs",
        inputs=tally.executions,
        path="atheris",
        details={
            "coverage": f"{final.coverage:,} features",
            "corpus": f"from {tally.timeline[0].corpus:,} inputs to {final.corpus:,}",
            **{
                symptom: f"{group.executions:,} executions, such as "
                + ", ".join(map(job.subject.scale.format, group.positions))
                for symptom, group in groups.items()
            },
        },
        timeline=tally.timeline,
    )


@contextlib.contextmanager
def _corpus(job: Job) -> Iterator[Path]:
    """A campaign continues from its corpus. `check` starts afresh, so that its seed repeats it."""
    if job.store and not job.shared:
        yield job.store.corpus().absolute()
    else:
        with tempfile.TemporaryDirectory() as folder:
            yield Path(folder)


class _Tally:
    def __init__(self, job: Job, corpus: Path, deadline: Deadline) -> None:
        self._job, self._corpus, self._deadline = job, corpus, deadline
        self._lock = threading.Lock()
        self._began = time.monotonic()
        self._avoid: set[int] = set()
        self._confirmed: set[str] = set()
        self._coverage, self._gap = 0, 0.2
        self.executions, self.stop = 0, ""
        self.failures = Groups(job.ledger.anchor)
        self.timeline: list[Progress] = []
        self.note()

    def work(self, number: int) -> None:
        job, subject = self._job, self._job.subject
        seconds, executions = math.inf if job.timed else _DEFAULT_SECONDS, math.inf
        if job.shared:
            seconds, executions = _SHARED_EFFORT[job.decided]
        lost_seconds = 0.0
        while not self.stop:
            campaign = Campaign(
                subject.convention,
                sampling.domain(job),
                str(self._corpus),
                job.seed + number,
                seconds,
                executions,
                frozenset(self._avoid),
            )
            start = heard = time.monotonic()
            try:
                with subject.worker() as worker:
                    for news in worker.stream(
                        fuzz, campaign, deadline=self._deadline, patience=subject.timeout
                    ):
                        heard = time.monotonic()
                        self._hear(news)
                        if news.finished or self.stop:
                            return
            except Stopped:
                return
            except Lost as lost:
                self._bury(lost)
            seconds -= heard - start
            number += job.processes
            # A long campaign earns more restarts as it goes.
            lost_seconds += time.monotonic() - heard - (heard - start)
            if lost_seconds > _MAX_LOST_SECONDS or (job.shared and job.has_hung_or_crashed):
                self.stop = _TOO_OFTEN

    def note(self) -> None:
        seconds = round(time.monotonic() - self._began, 2)
        size = sum(1 for _ in os.scandir(self._corpus))
        self.timeline.append(Progress(seconds, self.executions, self._coverage, size))
        if len(self.timeline) > _MAX_TIMELINE:
            self.timeline, self._gap = self.timeline[::2], 2 * self._gap

    def _hear(self, news: News) -> None:
        with self._lock:
            self.executions += news.executions
            self._coverage = max(self._coverage, news.coverage)
            self.failures.merge(news.failures)
            self._confirm_first(news.failures)
            spent, left = time.monotonic() - self._began, self._deadline.left()
            expected = round(self.executions * (1 + left / spent)) if self._job.timed else None
            self._job.progress("fuzz", self.executions, expected)
            if spent > self.timeline[-1].seconds + self._gap:
                self.note()

    def _confirm_first(self, failures: Groups) -> None:
        """A new kind of failure is confirmed and saved at once, in case the run is killed."""
        job = self._job
        for symptom, group in failures.by_symptom.items():
            if symptom in self.failures.by_symptom and symptom not in self._confirmed:
                self._confirmed.add(symptom)
                job.confirm(group.positions[:1], "fuzz")
                if job.store:
                    job.store.add_failures(group.positions[:1])

    def _bury(self, lost: Lost) -> None:
        with self._lock:
            if trial := self._job.confirm_lost(lost, "fuzz"):
                self._avoid.add(trial.position)
                self.failures.add(self._job.subject.convention, trial)
                self.executions += 1
            if len(self._avoid) >= _MAX_LETHAL:
                self.stop = _TOO_OFTEN
