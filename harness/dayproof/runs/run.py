"""One run of one command over some subjects."""

import contextlib
import datetime
import importlib.metadata
import math
import os
import platform
import random
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

from msgspec.structs import replace

from dayproof import record
from dayproof.deadline import Deadline
from dayproof.engines.findings import Findings
from dayproof.engines.job import Job
from dayproof.engines.store import Store
from dayproof.errors import DayproofError, Unavailable
from dayproof.operations.claims import parse_shard
from dayproof.options import Settings
from dayproof.runs import agreement, summary
from dayproof.runs.modes import run_engines
from dayproof.subjects.subject import Request, Subject, load
from dayproof.subjects.workers.worker import Stopped

T = TypeVar("T")
R = TypeVar("R")

# Takes a subject's name, an engine's, the inputs done and their total. No engine means it is done.
Listener = Callable[[str, str, int, int | None], None]

# The sweep past the claims, for all subjects together and at least for each.
EDGE_SECONDS, _LEAST_EDGE_SECONDS = 3.0, 0.4
_MAX_JOBS = 1024
_LIBRARIES = ("dayproof", "hypothesis", "atheris", "llvmlite", "z3-solver", "libclang")


class _Examined(NamedTuple):
    """One subject once its engines have run."""

    job: Job
    known: Findings
    result: record.SubjectResult


class Run:
    def __init__(
        self,
        mode: str,
        settings: Settings,
        interrupt: threading.Event,
        listener: Listener = lambda *_: None,
        program: str = "dayproof",
    ) -> None:
        """State is kept between runs only if `settings.out` is set. `program` begins commands."""
        if settings.time is not None and not 0 < settings.time < math.inf:
            raise DayproofError("--time must be a positive number of seconds")
        if settings.jobs is not None and not 0 < settings.jobs <= _MAX_JOBS:
            raise DayproofError(f"--jobs must be from 1 to {_MAX_JOBS}")
        self._mode, self._settings, self._listener = mode, settings, listener
        self._program = program
        self._shard = parse_shard(settings.shard) if settings.shard is not None else None
        self._seed = random.randrange(2**32) if settings.seed is None else settings.seed
        self._processes = settings.jobs or _cores()
        self._started = time.monotonic()
        self._deadline = Deadline(interrupt=interrupt).within(settings.time or math.inf)

    def load(self, requests: Sequence[Request]) -> list[Subject | Exception]:
        """In place of a subject that cannot be loaded for want of time or a tool: the reason."""
        loaded = self._map(self._load, requests, self._processes)
        if all(isinstance(subject, Unavailable) for subject in loaded):
            raise DayproofError(str(loaded[0]))
        return loaded

    def __call__(self, requests: Sequence[Request]) -> record.Record:
        started = datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
        loaded = self.load(requests)
        subjects = [subject for subject in loaded if isinstance(subject, Subject)]
        # Sweeps and campaigns use all cores on one subject. The other engines cannot.
        lanes = (
            1 if self._mode in ("sweep", "fuzz") else max(1, min(self._processes, len(subjects)))
        )
        jobs = [self._job(subject, len(subjects), lanes) for subject in subjects]
        turns = [(job, math.ceil((len(jobs) - index) / lanes)) for index, job in enumerate(jobs)]
        examined = self._map(lambda turn: self._examine(*turn), turns, lanes)
        for each in examined:
            self._keep_state(each)
        results = self._compare(examined)
        done = iter(results)
        return record.Record(
            format=record.FORMAT,
            subjects=[
                next(done)
                if isinstance(subject, Subject)
                else summary.not_run(request, self._mode, subject)
                for request, subject in zip(requests, loaded, strict=True)
            ],
            mode=self._mode,
            started=started,
            seconds=round(time.monotonic() - self._started, 3),
            seed=self._seed,
            interrupted=self._deadline.interrupt.is_set(),
            versions=dict(_versions()),
        )

    def _load(self, request: Request) -> Subject | Exception:
        try:
            with _naming(request):
                subject = load(request, self._deadline)
                if subject.claim.endless and self._mode == "sweep" and not self._settings.time:
                    raise DayproofError(
                        "its claim has no end: give --time or --years, or use prove"
                    )
                return subject.sharded(*self._shard) if self._shard else subject
        except Stopped:
            return Exception(self._deadline.why())
        except Unavailable as error:
            return error

    def _job(self, subject: Subject, subjects: int, lanes: int) -> Job:
        settings = self._settings
        looks_past_claim = self._mode == "check" and not self._shard
        edge_seconds = max(_LEAST_EDGE_SECONDS, EDGE_SECONDS / subjects)
        return Job(
            subject=subject,
            is_check=self._mode == "check",
            has_time_limit=settings.time is not None,
            edge_seconds=edge_seconds if looks_past_claim else 0.0,
            processes=max(1, self._processes // lanes),
            seed=self._seed,
            scheduler=settings.scheduler,
            store=None if settings.out is None else Store(Path(settings.out), subject),
            progress=partial(
                self._listener, f"{subject.request.name} {subject.convention.operation.name}"
            ),
        )

    def _examine(self, job: Job, turns_left: int) -> _Examined:
        deadline = self._deadline.within(self._deadline.left() / turns_left)
        with _naming(job.subject.request):
            runs, known = run_engines(self._mode, job, Findings(job.subject), deadline)
            job.progress("", 0, None)
            result = summary.summarise(job, known, runs, self._program, self._deadline)
        return _Examined(job, known, result)

    def _compare(self, examined: list[_Examined]) -> list[record.SubjectResult]:
        """Add to each result the subject's answers to questions that all of them are asked."""
        everyone = [(each.job.subject, each.known) for each in examined]
        deadline = Deadline(interrupt=self._deadline.interrupt)

        def with_answers(one: _Examined) -> record.SubjectResult:
            answers = agreement.answers(one.job.subject, one.known, everyone, deadline)
            return replace(one.result, answers=answers)

        return self._map(with_answers, examined, self._processes)

    def _keep_state(self, examined: _Examined) -> None:
        job, known, result = examined
        if not job.store:
            return
        job.store.add_failures(sorted(known.failures, key=lambda at: abs(at - job.subject.anchor)))
        # A checkpoint is for going on with a run that was cut short, and is no cache.
        swept = any(engine.name == "sweep" for engine in result.engines)
        unfinished = result.verdict == "unknown" or (job.has_time_limit and result.unexamined)
        if swept and not unfinished and not self._deadline.interrupt.is_set():
            job.store.drop_checkpoint()

    def _map(self, work: Callable[[T], R], items: Sequence[T], threads: int) -> list[R]:
        """The first error stops the others, through the interrupt."""

        def guarded(item: T) -> R:
            try:
                return work(item)
            except BaseException:
                self._deadline.interrupt.set()
                raise

        with ThreadPoolExecutor(threads) as pool:
            try:
                return list(pool.map(guarded, items))
            except BaseException:
                self._deadline.interrupt.set()
                raise


@contextlib.contextmanager
def _naming(request: Request) -> Iterator[None]:
    try:
        yield
    except Unavailable:
        raise
    except DayproofError as error:
        raise DayproofError(f"{request.name}: {error}") from None


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _versions() -> Iterator[tuple[str, str]]:
    yield "python", platform.python_version()
    yield "platform", f"{platform.system()} {platform.machine()}"
    for name in _LIBRARIES:
        with contextlib.suppress(importlib.metadata.PackageNotFoundError):
            yield name, importlib.metadata.version(name)
