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
from dayproof.engines.confirming import confirm, confirm_lost
from dayproof.engines.findings import Findings
from dayproof.engines.fuzz.groups import Groups
from dayproof.engines.fuzz.target import Campaign, Report, fuzz
from dayproof.engines.job import EngineResult, Job
from dayproof.engines.workers import engine_worker
from dayproof.record import EngineRun, Progress
from dayproof.subjects.interface import Program
from dayproof.subjects.workers.worker import Lost, NotLoaded, Stopped

# A campaign's length: in `fuzz` without `--time`, and in `check` before and after the verdict is
# known. In the last case the number of executions is limited too.
_SECONDS_IN_FUZZ, _SECONDS_WHILE_UNDECIDED, _SECONDS_ONCE_DECIDED = 10.0, 6.0, 0.25
_EXECUTIONS_ONCE_DECIDED = 5000
# The same once it has failed or is proved, or is decided and is one of many subjects.
_SECONDS_ONCE_SETTLED, _EXECUTIONS_ONCE_SETTLED = 0.03, 200
# Each hang or crash costs a new process. After so many seconds or dates there is no point.
_MAX_LOST_SECONDS, _MAX_AVOIDED = 12.0, 100
_TOO_OFTEN = "it hangs or crashes too often to go on"
_MAX_TIMELINE = 120
_MODULES = (fuzz.__module__, "atheris")


def prepare(program: Program, folder: Path) -> None:
    engine_worker(program, folder, *_MODULES).prepare()


def run(job: Job, known: Findings, deadline: Deadline) -> EngineResult:
    if skipped := sampling.skipped(job, known, "fuzz", "atheris"):
        return skipped
    with _corpus(job) as corpus:
        supervisor = _Supervisor(job, known, corpus, deadline)
        processes = 1 if job.is_check and known.decided else job.processes
        with ThreadPoolExecutor(processes) as pool:
            list(pool.map(supervisor.work, range(processes)))
        supervisor.add_to_timeline()
    supervisor.confirm(supervisor.groups.positions())
    supervisor.found.sampled = sampling.domain(job) if supervisor.executions else None
    cut_short = deadline.interrupt.is_set() or (not supervisor.executions and deadline.over())
    stop = deadline.why() if cut_short else supervisor.stop
    return EngineResult(_entry(job, supervisor, stop), supervisor.found)


def _entry(job: Job, supervisor: "_Supervisor", stop: str) -> EngineRun:
    groups, timeline = supervisor.groups.by_symptom, supervisor.timeline
    kinds = "1 kind" if len(groups) == 1 else f"{len(groups)} kinds"
    outcome = f"{kinds} of failure" if groups else "no failure"
    summary = f"{outcome} in {supervisor.executions:,} inputs"
    details = {
        "coverage": f"{timeline[-1].coverage:,} features",
        "corpus": f"from {timeline[0].corpus:,} inputs to {timeline[-1].corpus:,}",
    }
    for symptom, group in groups.items():
        dates = ", ".join(map(job.subject.scale.format, group.positions))
        details[symptom] = f"{group.executions:,} executions, such as {dates}"
    return EngineRun(
        name="fuzz",
        status="stopped" if stop else "done",
        summary=f"{stop}: {summary}" if stop else summary,
        inputs=supervisor.executions,
        path="atheris",
        details=details,
        timeline=timeline,
    )


@contextlib.contextmanager
def _corpus(job: Job) -> Iterator[Path]:
    """A campaign continues from its corpus. `check` starts afresh, so that its seed repeats it."""
    if job.store and not job.is_check:
        yield job.store.corpus().absolute()
    else:
        with tempfile.TemporaryDirectory() as folder:
            yield Path(folder)


class _Supervisor:
    """Keeps the fuzzing processes going, and adds up what they report."""

    def __init__(self, job: Job, known: Findings, corpus: Path, deadline: Deadline) -> None:
        self._job, self._known, self._corpus, self._deadline = job, known, corpus, deadline
        self._lock = threading.Lock()
        self._began = time.monotonic()
        # Positions on which the subject has hung or crashed.
        self._avoid: set[int] = set()
        self._confirmed_symptoms: set[str] = set()
        self._coverage, self._timeline_gap = 0, 0.2
        self.executions = 0
        # Why the campaign ended early, if it did.
        self.stop = ""
        self.found = Findings(job.subject, "fuzz")
        self.groups = Groups(job.subject.anchor)
        self.timeline: list[Progress] = []
        self.add_to_timeline()

    def work(self, number: int) -> None:
        """Run the campaign in one process, and start that again whenever the subject kills it."""
        job, subject = self._job, self._job.subject
        seconds, executions = self._effort()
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
                is_guided=not (job.is_check and self._known.settled),
            )
            start = last_report = time.monotonic()
            try:
                with engine_worker(subject.program, subject.request.folder, *_MODULES) as worker:
                    for report in worker.stream(
                        fuzz, campaign, deadline=self._deadline, patience=subject.timeout
                    ):
                        last_report = time.monotonic()
                        self._add(report)
                        if report.finished or self.stop:
                            return
            except Stopped:
                return
            except NotLoaded as error:
                self.stop = str(error)
            except Lost as lost:
                self._add_loss(lost)
            useful_seconds = last_report - start
            seconds -= useful_seconds
            number += job.processes
            # Useful time offsets lost time, so that a long campaign may restart more often.
            lost_seconds += time.monotonic() - last_report - useful_seconds
            if lost_seconds > _MAX_LOST_SECONDS or (
                job.is_check and self.found.has_hung_or_crashed
            ):
                self.stop = _TOO_OFTEN

    def confirm(self, positions: list[int]) -> None:
        kept = self._known.failures.keys() | self.found.failures.keys()
        fresh = [position for position in positions if position not in kept]
        self.found.keep(confirm(self._job.subject, fresh, "fuzz"))

    def add_to_timeline(self) -> None:
        seconds = round(time.monotonic() - self._began, 2)
        size = sum(1 for _ in os.scandir(self._corpus))
        self.timeline.append(Progress(seconds, self.executions, self._coverage, size))
        if len(self.timeline) > _MAX_TIMELINE:
            self.timeline, self._timeline_gap = self.timeline[::2], 2 * self._timeline_gap

    def _effort(self) -> tuple[float, float]:
        """The most seconds and executions for one process."""
        if not self._job.is_check:
            return math.inf if self._job.has_time_limit else _SECONDS_IN_FUZZ, math.inf
        if self._known.settled or (self._known.decided and self._job.is_one_of_many):
            return _SECONDS_ONCE_SETTLED, _EXECUTIONS_ONCE_SETTLED
        if self._known.decided:
            return _SECONDS_ONCE_DECIDED, _EXECUTIONS_ONCE_DECIDED
        return _SECONDS_WHILE_UNDECIDED, math.inf

    def _add(self, report: Report) -> None:
        with self._lock:
            self.executions += report.executions
            self._coverage = max(self._coverage, report.coverage)
            self.groups.merge(report.failures)
            if not (self._job.is_check and self._known.decided):
                self._save_new_symptoms(report.failures)
            spent, left = time.monotonic() - self._began, self._deadline.left()
            timed = self._job.has_time_limit
            expected = round(self.executions * (1 + left / spent)) if timed else None
            self._job.progress("fuzz", self.executions, expected)
            if spent > self.timeline[-1].seconds + self._timeline_gap:
                self.add_to_timeline()

    def _save_new_symptoms(self, failures: Groups) -> None:
        """A new kind of failure is confirmed and saved at once, in case the run is killed."""
        for symptom, group in failures.by_symptom.items():
            if symptom in self.groups.by_symptom and symptom not in self._confirmed_symptoms:
                self._confirmed_symptoms.add(symptom)
                self.confirm(group.positions[:1])
                if self._job.store:
                    self._job.store.add_failures(group.positions[:1])

    def _add_loss(self, lost: Lost) -> None:
        with self._lock:
            for trial in confirm_lost(self._job.subject, lost):
                self.found.keep([trial])
                self._avoid.add(trial.position)
                self.groups.add(self._job.subject.convention, trial)
                self.executions += 1
            if len(self._avoid) >= _MAX_AVOIDED:
                self.stop = _TOO_OFTEN
