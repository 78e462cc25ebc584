"""Properties, by Hypothesis: agreement with the judge, whatever the order of the calls."""

import tempfile
from collections.abc import Iterator
from pathlib import Path

from dayproof.deadline import Deadline
from dayproof.engines import sampling
from dayproof.engines.confirming import confirm, confirm_lost
from dayproof.engines.findings import Findings
from dayproof.engines.job import EngineResult, Job
from dayproof.engines.properties.messages import Search, SearchResult
from dayproof.engines.workers import engine_worker
from dayproof.record import EngineRun
from dayproof.subjects.interface import Program
from dayproof.subjects.workers.host import Host
from dayproof.subjects.workers.worker import Lost, NotLoaded, Stopped

# Once the verdict is known the search is a second opinion. Until then it tries harder.
_SECONDS_ONCE_DECIDED, _SECONDS_WHILE_UNDECIDED = 2.0, 6.0
_EFFORT_WHILE_UNDECIDED, _EFFORT_ONCE_SETTLED, _SHARE_AMONG_MANY = 10.0, 0.05, 0.2
_SEARCH = "dayproof.engines.properties.warm_up"


def prepare(program: Program, folder: Path) -> None:
    engine_worker(program, folder, _SEARCH).prepare()


def run(job: Job, known: Findings, deadline: Deadline) -> EngineResult:
    if skipped := sampling.skipped(job, known, "properties", "hypothesis"):
        return skipped
    subject, found = job.subject, Findings(job.subject, "properties")
    results: list[SearchResult] = []
    with (
        tempfile.TemporaryDirectory() as folder,
        engine_worker(subject.program, subject.request.folder, _SEARCH) as worker,
    ):
        search = _plan(job, known, deadline, folder)
        try:
            results += worker.stream(_search, search, deadline=deadline, patience=subject.timeout)
            stop = "" if all(result.finished for result in results) else "out of time"
        except Stopped:
            stop = deadline.why()
        except NotLoaded as error:
            stop = str(error)
        except Lost as lost:
            stop = lost.detail
            found.keep(confirm_lost(subject, lost))
    failures = [result.failure for result in results if result.failure is not None]
    found.keep(confirm(subject, [at for at in failures if at not in known.failures], "properties"))
    inputs = results[-1].inputs if results else 0
    found.sampled = search.span if inputs else None
    outcome = f"{len(failures)} of {len(results)} properties failed" if failures else "no failure"
    summary = f"{outcome} in {inputs:,} inputs"
    done = EngineRun(
        name="properties",
        status="stopped" if stop else "done",
        summary=f"{stop}: {summary}" if stop else summary,
        inputs=inputs,
        path="hypothesis",
        details={result.law: _describe(job, search, result) for result in results},
    )
    return EngineResult(done, found)


def _plan(job: Job, known: Findings, deadline: Deadline, folder: str) -> Search:
    effort, seconds = _EFFORT_ONCE_SETTLED if known.settled else 1.0, _SECONDS_ONCE_DECIDED
    effort *= _SHARE_AMONG_MANY if job.is_one_of_many else 1
    if not known.decided:
        effort = _EFFORT_WHILE_UNDECIDED
        seconds = deadline.left() if job.has_time_limit else _SECONDS_WHILE_UNDECIDED
    subject, shrinks = job.subject, not known.failures_in(job.subject.claim)
    return Search(
        subject.convention, sampling.domain(job), job.seed, effort, seconds, folder, shrinks
    )


def _describe(job: Job, search: Search, result: SearchResult) -> str:
    if result.failure is not None:
        date = job.subject.scale.format(result.failure)
        return f"fails; shrunk to {date}" if search.shrinks else f"fails on {date}"
    return "no failure found" if result.finished else "not finished"


def _search(host: Host, search: Search) -> Iterator[SearchResult]:
    """Imports the search in the worker, to keep Hypothesis out of the parent process."""
    from dayproof.engines.properties.search import run_search

    return run_search(host, search)
