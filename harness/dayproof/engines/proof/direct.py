"""The proof for amounts, second dates and impossible dates: the model against the truth at once.

These have too many variants to sweep a whole cycle first, as the induction would need.
"""

import importlib.util
import math
import time
from collections.abc import Iterator
from typing import NamedTuple

from dayproof.compiler.python_source import Unsupported
from dayproof.deadline import Deadline
from dayproof.engines import sampling
from dayproof.engines.findings import Findings
from dayproof.engines.job import EngineResult, Job
from dayproof.engines.proof.translating import (
    cannot,
    model_of,
    not_integers,
    solver_worker,
    translate,
)
from dayproof.engines.sweep.cover import Cover
from dayproof.operations import unlisted
from dayproof.operations.convention import Convention
from dayproof.operations.variants import Input
from dayproof.record import EngineRun, EngineStatus
from dayproof.spans import Span
from dayproof.subjects.trials import attempt_inputs
from dayproof.subjects.workers.host import Host
from dayproof.subjects.workers.worker import NotLoaded, Stopped

_SECONDS_IN_CHECK, _SECONDS_IN_PROVE, _GRACE_SECONDS = 1.5, 25.0, 3.0
_LEAST_SECONDS, _CALLS_A_SECOND = 0.5, 2 * 10**6
# The real function is swept on so many dates first, so that a proof never rests on a model alone.
_SWEPT_DATES = 800
_MAX_SWEPT_CALLS = 200_000


class _Solved(NamedTuple):
    """As `breach.Answer`, which only workers import, or else the reason why there is none."""

    breach: Input | None = None
    covers_unlisted: bool = False
    has_unread_code: bool = True
    reason: str = ""


def run(job: Job, known: Findings, deadline: Deadline) -> EngineResult:
    subject = job.subject
    is_small = subject.convention.has_amounts and _seconds_to_sweep(job) < _LEAST_SECONDS
    if job.is_one_of_many and is_small:
        left = EngineRun(name="proof", status="done", summary="left to the sweep, which is quicker")
        return EngineResult(left, Findings(subject))
    status, summary, found = _solve(job, subject.claim.cut(subject.holdable), deadline)
    if status == "done" and not found.failures:
        dates = max(1, min(_SWEPT_DATES, _MAX_SWEPT_CALLS // len(subject.convention.variants)))
        base = Span(subject.anchor - dates // 2, subject.anchor + dates // 2).cut(subject.claim)
        cover = Cover(job, known, base, "proof", past_failures=False)
        solved, found = found, cover.run(cover.local_lanes(base.size), deadline)
        if found.ledger.unswept(base) and not found.failures:
            status, summary = "stopped", cover.load_error or deadline.why()
        elif not found.failures:
            found.ledger.proved.append(subject.claim.cut(subject.holdable))
            found = found.merged(solved)
    if found.failures:
        status, summary = "done", "the claim does not hold"
    # In `check` the sweep will cover the claim, so a solver that gives up is no setback.
    if job.is_check and status == "stopped" and not subject.claim.endless:
        status, summary = "done", f"left to the sweep: {summary}"
    return EngineResult(EngineRun(name="proof", status=status, summary=summary, path="z3"), found)


def look_past_claim(job: Job, known: Findings, deadline: Deadline) -> EngineResult:
    """The solver's part in the search for edges. `past_claim` has widened the subject."""
    found = Findings(job.subject)
    is_wanted = job.edge_seconds and not known.failures and importlib.util.find_spec("z3")
    # Among many subjects its share of the time would seldom be enough for an answer.
    if not is_wanted or job.is_one_of_many or deadline.over():
        return EngineResult(None, found)
    status, _, found = _solve(job, sampling.domain(job), deadline.within(job.edge_seconds))
    summary = f"the solver finds {'an' if found.failures else 'no'} edge in other years and amounts"
    done = EngineRun(name="edges", status="done", summary=summary, path="z3")
    return EngineResult(done if status == "done" else None, found)


def _solve(job: Job, span: Span, deadline: Deadline) -> tuple[EngineStatus, str, Findings]:
    """`done` with no failure means that the model is right throughout the span."""
    subject, found = job.subject, Findings(job.subject, "proof")
    if reason := not_integers(subject.convention):
        return "skipped", f"cannot translate {reason}", found
    try:
        with solver_worker(subject.program, subject.request.folder) as worker:
            for reason in worker.stream(translate, subject.convention, deadline=deadline):
                return "skipped", reason, found
            seconds = min(_most_seconds(job), deadline.left())
            ((breach, covers_unlisted, has_unread_code, reason),) = worker.stream(
                _find_breach,
                *(subject.convention, span, seconds),
                deadline=deadline.within(seconds + _GRACE_SECONDS),
                patience=None,
            )
    except Stopped:
        return "stopped", deadline.why(), found
    except NotLoaded as error:
        return "stopped", str(error), found
    if breach:
        trials = attempt_inputs(subject, [breach], Deadline()).values()
        found.keep(trial for trial in trials if trial.kind)
        date = subject.scale.format(breach.position)
        reason = "" if found.failures else f"the model cannot follow the real call on {date}"
    if reason:
        return "stopped", reason, found
    found.was_read_whole = not (breach or has_unread_code)
    if not (breach or job.is_check):
        found.notes += _what_is_covered(subject.convention, covers_unlisted=covers_unlisted)
    return "done", "proved", found


def _what_is_covered(convention: Convention, *, covers_unlisted: bool) -> Iterator[str]:
    if convention.tries_impossible_dates:
        everything = "every impossible month and day that the arguments can hold"
        listed = "only the impossible dates that a sweep tries"
    elif unlisted.has_second_dates(convention):
        everything = "every second date between those anniversaries too"
        listed = "only the second dates that a sweep tries"
    else:
        return
    yield f"the proof covers {everything if covers_unlisted else listed}"


def _most_seconds(job: Job) -> float:
    """In `check` the solver gets no longer than it would save."""
    if not job.is_check:
        return math.inf if job.has_time_limit else _SECONDS_IN_PROVE
    return min(_SECONDS_IN_CHECK, max(_LEAST_SECONDS, _seconds_to_sweep(job)))


def _seconds_to_sweep(job: Job) -> float:
    return job.subject.claim.size * len(job.subject.convention.variants) / _CALLS_A_SECOND


def _find_breach(
    host: Host, convention: Convention, span: Span, seconds: float
) -> Iterator[_Solved]:
    from dayproof.compiler.symbolic.solver import OutOfTime
    from dayproof.engines.proof.breach import find_breach

    try:
        model = model_of(host, convention)
        answer = find_breach(model, convention, span, time.monotonic() + seconds)
        yield _Solved(*answer, model.has_unread_code)
    except OutOfTime:
        yield _Solved(reason="the solver ran out of time")
    except (Unsupported, RecursionError) as error:
        yield _Solved(reason=cannot(error))
