"""One run of one command over some subjects."""

import contextlib
import datetime
import math
import os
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
from dayproof.engines.idle_loops import IdleLoops
from dayproof.engines.job import Job
from dayproof.engines.store import Store
from dayproof.errors import DayproofError, Unavailable
from dayproof.operations.claims import parse_shard
from dayproof.options import Settings
from dayproof.runs import agreement, summary, surroundings, verdict, warm_up
from dayproof.runs.modes import prepare_engines, run_engines
from dayproof.runs.surroundings import clock_reading, early
from dayproof.runs.surroundings.result import Surroundings
from dayproof.runs.surroundings.summary import with_surroundings
from dayproof.runs.versions import versions
from dayproof.subjects.detection.detect import unrecognised
from dayproof.subjects.loading import load_all
from dayproof.subjects.subject import Request, Subject
from dayproof.subjects.workers.worker import Stopped

T = TypeVar("T")
R = TypeVar("R")

# Takes a subject's name, an engine's, the inputs done and their total. No engine means it is done.
Listener = Callable[[str, str, int, int | None], None]

# The sweep past the claims, for all subjects together and at least for each.
EDGE_SECONDS, _LEAST_EDGE_SECONDS = 3.0, 0.1
_MANY_SUBJECTS = 10
# The part of `--time` that may go on loading subjects before their turns.
_LOADING_SHARE = 0.2
# A run is short of time if an even share of what is left gives each subject fewer seconds than
# this. A subject may then take longer than its share, up to the second figure.
_SHORT_SHARE, _LONGEST_SHORT_TURN = 5.0, 10.0
# How long after the end of `--time` subjects may still be compared with each other.
_OVERTIME_SECONDS = 1.0
_MAX_JOBS = 1024


class _OutOfTime(Exception):
    """The run ended before a subject was loaded."""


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
        require_valid(settings)
        self._mode, self._settings, self._listener = mode, settings, listener
        self._program = program
        self._shard = parse_shard(settings.shard) if settings.shard is not None else None
        self._seed = random.randrange(2**32) if settings.seed is None else settings.seed
        self._processes = settings.jobs or cores()
        self._started = time.monotonic()
        self._deadline = Deadline(interrupt=interrupt).within(settings.time or math.inf)

    def load(self, requests: Sequence[Request]) -> list[list[Subject] | Exception | None]:
        """Load the subjects before any is checked, so that an error in one is known at once.

        In place of one that cannot be loaded for want of time or a tool is the reason. Under
        `--time` only a share of the time goes on this, and those that it does not reach are None.
        """
        loading = self._deadline.within(self._deadline.left() * _LOADING_SHARE)
        loaded = self._map(
            lambda request: None if loading.over() else self._load(request),
            requests,
            self._processes,
        )
        if all(isinstance(subject, Unavailable) for subject in loaded):
            raise DayproofError(str(loaded[0]))
        return loaded

    def __call__(self, requests: Sequence[Request]) -> record.Record:
        started = datetime.datetime.now(datetime.UTC).isoformat(timespec="seconds")
        has_reports = self._settings.out is not None
        if has_reports and requests:
            first = requests[0].options.subject
            warm_up.in_background(partial(warm_up.for_loading, self._mode, first))
        loaded = self.load(requests)
        if has_reports:
            warm_up.in_background(warm_up.for_reporting)
        waiting = [at for at, subject in enumerate(loaded) if not isinstance(subject, Exception)]
        lanes = self._lanes(len(waiting))
        examined: dict[int, list[_Examined]] = {}

        def take_turn(turn: int) -> None:
            at = waiting[turn]
            overloads = loaded[at] = loaded[at] or self._load(requests[at])
            if not isinstance(overloads, Exception):
                turns_left = math.ceil((len(waiting) - turn) / lanes) + len(overloads) - 1
                examined[at] = [
                    self._examine(self._job(subject, len(waiting), lanes), turns_left - done)
                    for done, subject in enumerate(overloads)
                ]

        self._map(take_turn, range(len(waiting)), lanes)
        in_order = [each for at in sorted(examined) for each in examined[at]]
        is_cut_short = any(isinstance(subject, _OutOfTime) for subject in loaded)
        self._keep_state(in_order, is_cut_short)
        results = iter(self._compare(in_order))
        subjects: list[record.SubjectResult] = []
        for request, overloads in zip(requests, loaded, strict=True):
            if isinstance(overloads, Exception):
                subjects.append(summary.not_run(request, self._mode, overloads))
            else:
                subjects += (next(results) for _ in overloads or ())
        return record.Record(
            format=record.FORMAT,
            subjects=subjects,
            mode=self._mode,
            started=started,
            seconds=round(time.monotonic() - self._started, 3),
            seed=self._seed,
            interrupted=self._deadline.interrupt.is_set(),
            versions=versions(),
        )

    def _lanes(self, subjects: int) -> int:
        """How many subjects to work on at a time."""
        # Sweeps and campaigns can use all cores on one subject, though not while it is starting.
        is_short_of_time = self._deadline.left() < subjects * _SHORT_SHARE
        if self._mode in ("sweep", "fuzz") and not is_short_of_time:
            return 1
        return max(1, min(self._processes, subjects))

    def _load(self, request: Request) -> list[Subject] | Exception:
        if self._deadline.over():
            return _OutOfTime(self._deadline.why())
        try:
            with _naming(request):
                subjects = load_all(request, self._deadline, partial(prepare_engines, self._mode))
                is_endless = any(subject.claim.endless for subject in subjects)
                if is_endless and self._mode == "sweep" and not self._settings.time:
                    raise DayproofError(
                        "its claim has no end: give --time or --years, or use prove"
                    )
                return [each.sharded(*self._shard) if self._shard else each for each in subjects]
        except Stopped:
            return _OutOfTime(self._deadline.why())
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
            is_one_of_many=self._mode == "check" and subjects > _MANY_SUBJECTS,
            scheduler=settings.scheduler,
            store=None if settings.out is None else Store(Path(settings.out), subject),
            progress=partial(
                self._listener, f"{subject.request.name} {subject.convention.operation.name}"
            ),
        )

    def _examine(self, job: Job, turns_left: int) -> _Examined:
        seconds = self._deadline.left() / turns_left
        if turns_left > 1 and seconds < _SHORT_SHARE:
            # It is better to finish some subjects than to begin all of them.
            job = replace(job, even_share=seconds)
            seconds = _SHORT_SHARE if self._mode == "fuzz" else _LONGEST_SHORT_TURN
        deadline = self._deadline.within(seconds)
        with _naming(job.subject.request), IdleLoops() as idle_loops:
            job = replace(job, idle_loops=idle_loops)
            job, known, result = self._conclude(job, deadline)
            job.progress("", 0, None)
            if self._settings.strict:
                result = verdict.strictly(result)
        return _Examined(job, known, result)

    def _conclude(self, job: Job, deadline: Deadline) -> _Examined:
        known = Findings(job.subject)
        if around := early.failure_in_a_zone(job, deadline):
            return _account(job, [], known, around, self._program, self._deadline)
        runs, known = run_engines(self._mode, job, known, deadline)
        return conclude(self._mode, job, runs, known, self._program, deadline, self._deadline)

    def _compare(self, examined: list[_Examined]) -> list[record.SubjectResult]:
        """Add to each result the subject's answers to questions that all of them are asked."""
        everyone = [(each.job.subject, each.known) for each in examined]
        deadline = Deadline(self._deadline.at + _OVERTIME_SECONDS, self._deadline.interrupt)

        def with_answers(one: _Examined) -> record.SubjectResult:
            if deadline.over():
                return one.result
            answers = agreement.answers(one.job.subject, one.known, everyone, deadline)
            return replace(one.result, answers=answers)

        return self._map(with_answers, examined, self._processes)

    def _keep_state(self, examined: list[_Examined], is_cut_short: bool) -> None:
        """Save the failures, and remove the checkpoints of the subjects that are finished.

        A checkpoint is no cache. But if the run was cut short it keeps them all, so that the next
        can spend its time on the subjects that this one did not finish.
        """
        is_cut_short |= self._deadline.interrupt.is_set() or any(
            job.has_time_limit and (result.unexamined or result.unsettled)
            for job, _, result in examined
        )
        for job, known, result in examined:
            if not job.store:
                continue
            anchor = job.subject.anchor
            job.store.add_failures(sorted(known.failures, key=lambda at: abs(at - anchor)))
            swept = any(engine.name == "sweep" for engine in result.engines)
            if swept and result.verdict != "unknown" and not is_cut_short:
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


def conclude(
    mode: str,
    job: Job,
    runs: list[record.EngineRun],
    known: Findings,
    program: str,
    its_deadline: Deadline,
    deadline: Deadline,
) -> _Examined:
    """Once the engines have run, try the subject in other surroundings and give its result."""
    reads_clock = clock_reading.was_noticed(job.subject, known)
    job = replace(job, subject=replace(job.subject, reads_clock=reads_clock))
    around = surroundings.examine(mode, job, known, its_deadline)
    return _account(job, runs, known, around, program, deadline)


def _account(
    job: Job,
    runs: list[record.EngineRun],
    known: Findings,
    around: Surroundings,
    program: str,
    deadline: Deadline,
) -> _Examined:
    in_utc = job.subject
    if failed := around.failed:
        # The account is of the surroundings in which it fails.
        job, known = replace(job, subject=failed.subject), failed.known
        runs = [failed.entry] if failed.entry else []
    subject = job.subject
    if subject.doubt and known.failures_in(subject.claim):
        raise unrecognised(subject.convention.operation.name, subject.reading, subject.doubt)
    result = summary.summarise(job, known, runs, program, deadline)
    return _Examined(job, known, with_surroundings(result, in_utc, around, program))


@contextlib.contextmanager
def _naming(request: Request) -> Iterator[None]:
    try:
        yield
    except Unavailable:
        raise
    except DayproofError as error:
        raise DayproofError(f"{request.name}: {error}") from None


def require_valid(settings: Settings) -> None:
    if settings.time is not None and not 0 < settings.time < math.inf:
        raise DayproofError("--time must be a positive number of seconds")
    if settings.jobs is not None and not 0 < settings.jobs <= _MAX_JOBS:
        raise DayproofError(f"--jobs must be from 1 to {_MAX_JOBS}")


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
