"""The proof: sweep one cycle of the calendar, and have the solver carry it to the other years."""

import importlib.util
from collections.abc import Iterator
from functools import cache
from typing import Any

from dayproof.clock import Clock
from dayproof.convention import Convention
from dayproof.engines.job import Job
from dayproof.engines.sweep.cover import Cover
from dayproof.record import EngineRun
from dayproof.spans import Span
from dayproof.subjects.python.source import Unsupported
from dayproof.trials import attempt
from dayproof.workers.host import Host
from dayproof.workers.worker import Lost, Stopped, Worker

# For each direction: in `check`, and in `prove` without `--time`.
_SHARED_SECONDS = 3.0
_OWN_SECONDS = 25.0
# The solver can overrun its own deadline, and is then killed.
_GRACE_SECONDS = 3.0


def run(job: Job, clock: Clock) -> EngineRun:
    if not importlib.util.find_spec("z3"):
        return _result("skipped", "z3 is not installed: pip install z3-solver")
    with job.subject.worker() as worker:
        try:
            for reason in worker.stream(_translate, clock=clock):
                return _result("skipped", f"cannot translate {reason}")
            obstacles = _prove(job, worker, clock)
        except Stopped:
            obstacles = [clock.why()]
        except Lost as lost:
            obstacles = [f"the solver failed: {lost.detail}"]
    claim = job.subject.claim
    if obstacles:
        where = "past the claim, " if job.covered else ""
        return _result("done" if job.covered else "stopped", where + "; ".join(obstacles))
    if job.failures_in(claim):
        return _result("done", "the claim does not hold")
    return _result("done", "proved" if job.ledger.proved else "the claim is swept")


def _prove(job: Job, worker: Worker, clock: Clock) -> list[str]:
    """Returns what kept it from reaching a failure or the end, on either side."""
    subject, cycle = job.subject, job.subject.scale.cycle
    domain = subject.claim.cut(subject.reachable)
    if job.beyond:
        domain = subject.reachable
    base = Span(subject.anchor - cycle, subject.anchor + cycle)
    cover = Cover(
        job,
        base.cut(subject.reachable if job.beyond else subject.claim),
        "proof",
        past_failures=False,
    )
    cover.run(cover.local_lanes(base.size), clock)
    if clock.over():
        raise Stopped
    obstacles = []
    for step, limit in ((1, domain.last), (-1, domain.first)):
        right = job.right()
        if not right or right.size < cycle:
            break
        edge = right.last if step > 0 else right.first
        if edge * step >= limit * step or job.failures_in(Span(edge + step, edge + step)):
            continue
        seconds = _SHARED_SECONDS if job.shared else _OWN_SECONDS
        if job.timed:
            seconds = min(
                seconds if job.shared else clock.left(), clock.left() / (2 if step > 0 else 1.2)
            )
        ((proved, suspect, reason),) = worker.stream(
            _reach,
            subject.convention,
            right,
            limit,
            seconds,
            clock=clock.within(seconds + _GRACE_SECONDS),
        )
        if proved != edge:
            job.ledger.proved.append(Span(*sorted((edge + step, proved))))
        if suspect is not None:
            reason = _confirm(job, suspect, clock)
        if reason:
            obstacles.append(reason)
    beyond_types = [
        part.nearest(subject.anchor) for part in subject.claim.without([subject.reachable])
    ]
    job.confirm(beyond_types, "proof")
    return list(dict.fromkeys(obstacles))


def _confirm(job: Job, position: int, clock: Clock) -> str:
    trial = attempt(job.subject, [position], clock).get(position)
    if not trial:
        raise Stopped
    if trial.kind:
        job.keep(trial, "proof")
        return ""
    date = job.subject.scale.format(position)
    return f"by the language's rules it fails on {date}, but a real call did not"


def _translate(host: Host) -> Iterator[str]:
    try:
        _model(host)
    except Unsupported as error:
        yield str(error)


def _reach(
    host: Host, convention: Convention, right: Span, limit: int, seconds: float
) -> Iterator[tuple[int, int | None, str]]:
    from dayproof.symbolic.search import reach

    try:
        found = reach(_model(host), convention, right, limit, seconds)
    except Unsupported as error:
        yield right.nearest(limit), None, f"cannot translate {error}"
    else:
        yield found.proved, found.suspect, found.reason


@cache
def _model(host: Host) -> Any:
    code = host.program.code(host.cursor)
    if code is None:
        raise Unsupported("a subject whose source is not at hand")
    language, *parts = code
    return importlib.import_module(f"dayproof.symbolic.{language}").model(*parts)


def _result(status: Any, summary: str) -> EngineRun:
    return EngineRun(name="proof", status=status, summary=summary, path="z3")
