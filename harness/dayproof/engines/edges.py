"""The search past the claim for the first failure on each side."""

from dayproof.deadline import Deadline
from dayproof.engines.job import Job
from dayproof.engines.sweep.cover import Cover
from dayproof.operations.convention import FIRST
from dayproof.record import EngineRun
from dayproof.spans import Span
from dayproof.subjects.trials import Trial, judge
from dayproof.subjects.workers.calls import call_all
from dayproof.subjects.workers.worker import Worker

# Leaps double up to this distance, which takes in every 64-bit type.
_LEAP_BITS = 76
# Far out, a sound function with a loop is slow. That is not examined, and is no hang.
_LEAP_PATIENCE = 0.25
_LEAP_SECONDS = 1.5
# More than can be swept in the time, so that the fastest loop is built.
_MANY = 10**7


def run(job: Job, deadline: Deadline) -> EngineRun | None:
    """Sweep outwards while the deadline lasts, then sample further out by leaps."""
    right, sides = job.right(), _open_sides(job)
    if not (job.beyond and right and sides) or deadline.over():
        return None
    subject, steps = job.subject, [step for _, step in sides]
    # One input past what the result can hold is enough to show the edge.
    first = subject.holdable.first - 1 if -1 in steps else right.first
    last = subject.holdable.last + 1 if 1 in steps else right.last
    cover = Cover(
        job, subject.reachable.cut(Span(first, last)), "edges", past_failures=False, skip=[right]
    )
    cover.run(cover.local_lanes(min(cover.left, _MANY)), deadline.within(job.beyond))
    leaping = deadline.within(_LEAP_SECONDS)
    with job.subject.worker() as worker:
        for edge, step in _open_sides(job):
            _leap(job, worker, edge, step, leaping)
    unfound = " or ".join("above" if step > 0 else "below" for _, step in _open_sides(job))
    outcome = f"no exact edge {unfound} within the time" if unfound else "edges found"
    return EngineRun(
        name="edges",
        status="done",
        summary=f"{cover.inputs:,} inputs swept past the claim, {outcome}",
        inputs=cover.inputs,
        path=job.path,
    )


def _open_sides(job: Job) -> list[tuple[int, int]]:
    """The ends of the right span that are at or past the claim's, with no failure next to them."""
    right, subject = job.right(), job.subject
    if not right:
        return []
    return [
        (edge, step)
        for edge, step, claimed in (
            (right.last, 1, subject.claim.last),
            (right.first, -1, subject.claim.first),
        )
        if edge * step >= claimed * step
        and subject.reachable.holds(edge + step)
        and not job.failures_in(Span(edge + step, edge + step))
    ]


def _leap(job: Job, worker: Worker, edge: int, step: int, deadline: Deadline) -> None:
    """Find some failure, and bisect towards the edge. The inputs between remain unexamined."""
    reachable = job.subject.reachable
    leaps = list(
        dict.fromkeys(reachable.nearest(edge + step * 2**bits) for bits in range(_LEAP_BITS))
    )
    trials = _try(job, worker, leaps, deadline)
    wrong = next((at for at in leaps if at in trials and trials[at].kind), None)
    if wrong is None:
        return
    good = edge
    while abs(wrong - good) > 1 and not deadline.over():
        between = Span(*sorted((good, wrong))).spread(66)[1:-1][::step]
        trials = _try(job, worker, between, deadline)
        if len(trials) < len(between):
            break
        wrong = next((at for at in between if trials[at].kind), wrong)
        good = max(
            (at for at in [good, *between] if at * step < wrong * step), key=lambda at: at * step
        )
    job.confirm([wrong], "edges")


def _try(job: Job, worker: Worker, positions: list[int], deadline: Deadline) -> dict[int, Trial]:
    convention = job.subject.convention
    rows = [convention.arguments_at(position) for position in positions]
    outcomes = call_all(worker, rows, deadline, _LEAP_PATIENCE, max_lost_seconds=_LEAP_PATIENCE / 2)
    return {
        positions[index]: judge(convention, positions[index], FIRST, outcome)
        for index, outcome in outcomes.items()
        if outcome.kind != "hang"
    }
