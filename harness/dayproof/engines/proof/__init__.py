"""The proof: sweep one cycle of the calendar, and have the solver carry it to the other years."""

import importlib.util
from collections.abc import Iterator
from functools import cache
from typing import Any, Literal

from dayproof.compiler.python_source import Unsupported
from dayproof.deadline import Deadline
from dayproof.engines.job import Job
from dayproof.engines.sweep.cover import Cover
from dayproof.operations.convention import Convention
from dayproof.record import EngineRun
from dayproof.spans import Span
from dayproof.subjects.trials import attempt
from dayproof.subjects.workers.host import Host
from dayproof.subjects.workers.worker import Stopped, Worker

# For each direction: in `check`, and in `prove` without `--time`.
_SHARED_SECONDS = 3.0
_OWN_SECONDS = 25.0
# The solver can overrun its own deadline, and is then killed.
_GRACE_SECONDS = 3.0


def run(job: Job, deadline: Deadline) -> EngineRun:
    if not importlib.util.find_spec("z3"):
        return _result("skipped", "z3 is not installed: pip install z3-solver")
    with job.subject.worker() as worker:
        try:
            for reason in worker.stream(_translate, deadline=deadline):
                return _result("skipped", reason)
            obstacles = "; ".join(dict.fromkeys(filter(None, _prove(job, worker, deadline))))
        except Stopped:
            obstacles = deadline.why()
    if obstacles and job.covered:
        return _result("done", f"past the claim, {obstacles}")
    if obstacles:
        return _result("stopped", obstacles)
    if job.failures_in(job.subject.claim):
        return _result("done", "the claim does not hold")
    return _result("done", "proved" if job.ledger.proved else "the first cycle is the whole claim")


def _prove(job: Job, worker: Worker, deadline: Deadline) -> Iterator[str]:
    """Yields for each side what kept it from reaching a failure or the end, if anything did."""
    subject, cycle = job.subject, job.subject.scale.cycle
    wanted = subject.reachable if job.beyond else subject.claim
    base = Span(subject.anchor - cycle, subject.anchor + cycle)
    cover = Cover(job, base.cut(wanted), "proof", past_failures=False)
    cover.run(cover.local_lanes(base.size), deadline)
    if deadline.over():
        raise Stopped
    domain = wanted.cut(subject.reachable)
    for limit, share in ((domain.last, 0.5), (domain.first, 0.8)):
        seconds = _SHARED_SECONDS if job.shared else deadline.left() if job.timed else _OWN_SECONDS
        yield _extend(job, worker, limit, min(seconds, share * deadline.left()), deadline)
    unspellable = subject.claim.without([subject.reachable])
    job.confirm([part.nearest(subject.anchor) for part in unspellable], "proof")


def _extend(job: Job, worker: Worker, limit: int, seconds: float, deadline: Deadline) -> str:
    subject, right = job.subject, job.right()
    if not right or right.size < subject.scale.cycle or right.holds(limit):
        return ""
    edge = right.nearest(limit)
    after = edge + (1 if limit > edge else -1)
    if job.failures_in(Span(after, after)):
        return ""
    arguments = subject.convention, right, limit, seconds
    grace = deadline.within(seconds + _GRACE_SECONDS)
    ((proved, suspect, reason),) = worker.stream(_reach, *arguments, deadline=grace, patience=None)
    if proved != edge:
        job.ledger.proved.append(Span(*sorted((after, proved))))
    if suspect is None:
        return reason
    if not (trial := attempt(subject, [suspect], deadline).get(suspect)):
        raise Stopped
    if trial.kind:
        job.keep(trial, "proof")
        return ""
    date = subject.scale.format(suspect)
    return f"by the language's rules it fails on {date}, but a real call did not"


def _translate(host: Host) -> Iterator[str]:
    try:
        _model(host)
    except (Unsupported, RecursionError) as error:
        yield _cannot(error)


def _reach(
    host: Host, convention: Convention, right: Span, limit: int, seconds: float
) -> Iterator[tuple[int, int | None, str]]:
    from dayproof.engines.proof.search import reach

    try:
        found = reach(_model(host), convention, right, limit, seconds)
    except (Unsupported, RecursionError) as error:
        yield right.nearest(limit), None, _cannot(error)
    else:
        yield found.proved, found.suspect, found.reason


@cache
def _model(host: Host) -> Any:
    code = host.program.code(host.cursor)
    if code is None:
        raise Unsupported("a subject whose source is not at hand")
    language, *parts = code
    return importlib.import_module(f"dayproof.compiler.{language}_to_terms").model(*parts)


def _cannot(error: Exception) -> str:
    return f"cannot translate {error if isinstance(error, Unsupported) else 'code nested so deep'}"


def _result(status: Literal["done", "stopped", "skipped"], summary: str) -> EngineRun:
    return EngineRun(name="proof", status=status, summary=summary, path="z3")
