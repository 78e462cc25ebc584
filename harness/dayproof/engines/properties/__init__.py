"""Properties, by Hypothesis: agreement with the oracle, and the laws between answers."""

import tempfile
from collections.abc import Iterator
from typing import Any

from dayproof.deadline import Deadline
from dayproof.engines import sampling
from dayproof.engines.job import Job
from dayproof.record import EngineRun
from dayproof.subjects.workers.host import Host
from dayproof.subjects.workers.worker import Lost, Stopped

# How many times the usual examples, and how long: once the verdict is known, and before.
_EFFORT = {True: (1, 2.0), False: (10, 6.0)}


def run(job: Job, deadline: Deadline) -> EngineRun:
    if skipped := sampling.skipped(job, "properties", "hypothesis"):
        return skipped
    subject, span = job.subject, sampling.domain(job)
    details: dict[str, str] = {}
    failures: list[int] = []
    inputs, stop = 0, ""
    with tempfile.TemporaryDirectory() as home, subject.worker() as worker:
        effort, seconds = _EFFORT[job.decided]
        seconds = deadline.left() if job.timed and not job.decided else seconds
        arguments = (subject.convention, span, job.seed, effort, seconds, home)
        try:
            results = worker.stream(
                _search, *arguments, deadline=deadline, patience=subject.timeout
            )
            for name, finished, failure, inputs in results:  # noqa: B007
                details[name] = "no failure found" if finished else "not finished"
                stop = stop if finished else "out of time"
                if failure is not None:
                    failures.append(failure)
                    details[name] = f"fails; shrunk to {subject.scale.format(failure)}"
        except Stopped:
            stop = deadline.why()
        except Lost as lost:
            stop = lost.detail
            job.confirm_lost(lost, "properties")
    job.confirm(failures, "properties")
    job.sampled = span if inputs else job.sampled
    found = f"{len(failures)} of {len(details)} properties failed" if failures else "no failure"
    return EngineRun(
        name="properties",
        status="stopped" if stop else "done",
        summary=f"{stop}{': ' * bool(stop)}{found} in {inputs:,} inputs",
        inputs=inputs,
        path="hypothesis",
        details=details,
    )


def _search(host: Host, *arguments: Any) -> Iterator[tuple[str, bool, int | None, int]]:
    """Keeps Hypothesis out of the parent process."""
    from dayproof.engines.properties.search import search

    return search(host, *arguments)
