"""The search past the claim for the first failure on each side."""

from functools import partial

from dayproof.deadline import Deadline
from dayproof.engines.confirming import confirm
from dayproof.engines.findings import Findings
from dayproof.engines.job import EngineResult, Job
from dayproof.engines.proof import direct
from dayproof.engines.sweep.cover import Cover
from dayproof.record import EngineRun
from dayproof.spans import Span
from dayproof.subjects.subject import Subject
from dayproof.subjects.trials import Trial, judge
from dayproof.subjects.workers.calls import call_all
from dayproof.subjects.workers.worker import Worker

# Leaps double up to this distance, which takes in every 64-bit type.
_LEAP_BITS = 76
# Far out, a sound function with a loop is slow. That is not examined, and is no hang.
_LEAP_PATIENCE = 0.25
_LEAP_SECONDS = 1.5
# Each round of a bisection tries this many evenly spaced inputs.
_CALLS_A_ROUND = 64
# About how many inputs an ordinary loop takes. With time for many, a faster one is built.
_INPUTS_A_SECOND = 3 * 10**6
# Most limits lie within so many years of a claim. Further years get only this share of the time.
_NEAR_YEARS, _BRIEF = 400, 0.03


def run(job: Job, known: Findings, deadline: Deadline) -> EngineResult:
    """Sweep outwards for a while, then sample further out by leaps."""
    subject = job.subject
    if subject.convention.has_other_date:
        return direct.look_past_claim(job, known, deadline)
    right, sides = known.right(), _open_sides(subject, known)
    if not (job.edge_seconds and right and sides) or deadline.over():
        return EngineResult(None, Findings(subject))
    steps = [step for _, step in sides]
    # One input past what the result can hold is enough to show the edge.
    first = subject.holdable.first - 1 if -1 in steps else right.first
    last = subject.holdable.last + 1 if 1 in steps else right.last
    span = subject.reachable.cut(Span(first, last))
    cover = Cover(job, known, span, "edges", past_failures=False, skip=[right])
    lanes = cover.local_lanes(min(cover.left, int(_INPUTS_A_SECOND * job.edge_seconds)))
    go_on = partial(_is_worth_going_on, cover, job, deadline.within(job.edge_seconds * _BRIEF))
    found = cover.run(lanes, deadline.within(job.edge_seconds), go_on)
    leaping = deadline.within(_LEAP_SECONDS)
    with subject.worker() as worker:
        sides = _open_sides(subject, cover.known)
        suspects = [at for side in sides for at in _leap(subject, worker, *side, leaping)]
    found.keep(confirm(subject, suspects, "edges"))
    still_open = _open_sides(subject, known.merged(found))
    for edge, step in still_open:
        # It stopped wherever the time ran out, which is no date to show.
        end = _round_end(subject, right.nearest(edge), edge, step)
        if end != edge:
            found.ledger.forget(Span(*sorted((end + step, edge))))
    unfound = " or ".join("above" if step > 0 else "below" for _, step in still_open)
    outcome = f"no exact edge {unfound} within the time" if unfound else "edges found"
    summary = f"{cover.inputs:,} inputs swept past the claim, {outcome}"
    path = cover.known.loop[0]
    done = EngineRun(name="edges", status="done", summary=summary, inputs=cover.inputs, path=path)
    return EngineResult(done, found)


def _is_worth_going_on(cover: Cover, job: Job, brief: Deadline) -> bool:
    """After a brief while it goes on only until the years near the claim are swept."""
    subject = job.subject
    reach = subject.scale.years(1, _NEAR_YEARS).size
    near = Span(subject.claim.first - reach, subject.claim.last + reach)
    return not brief.over() or any(near.holds(at) for at, _ in _open_sides(subject, cover.known))


def _open_sides(subject: Subject, known: Findings) -> list[tuple[int, int]]:
    """The ends of the right span that are at or past the claim's, with no failure next to them.

    Each comes with the direction that leads outwards: 1 or -1.
    """
    right = known.right()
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
        and not known.failures_in(Span(edge + step, edge + step))
    ]


def _round_end(subject: Subject, start: int, edge: int, step: int) -> int:
    """The outer end of the last round year from `start` to `edge`: for 7527-06-14, 7500-12-31."""
    scale = subject.scale
    last_whole = scale.date(edge + step).year - step
    distance = abs(last_whole - scale.date(start).year)
    unit: int = 10 ** max(0, len(str(distance)) - 2)
    year = step * (step * last_whole // unit * unit)
    end = scale.years(year, year).nearest(edge)
    return max(start, end) if step > 0 else min(start, end)


def _leap(subject: Subject, worker: Worker, edge: int, step: int, deadline: Deadline) -> list[int]:
    """Find some failure past an edge and bisect towards the edge. Gives that failure, or none.

    The inputs between the two remain unexamined.
    """
    distances = (step * 2**bits for bits in range(_LEAP_BITS))
    leaps = list(dict.fromkeys(subject.reachable.nearest(edge + each) for each in distances))
    trials = _try(subject, worker, leaps, deadline)
    wrong = next((at for at in leaps if at in trials and trials[at].kind), None)
    if wrong is None:
        return []
    good = edge
    while abs(wrong - good) > 1 and not deadline.over():
        between = Span(*sorted((good, wrong))).spread(_CALLS_A_ROUND + 2)[1:-1][::step]
        trials = _try(subject, worker, between, deadline)
        if len(trials) < len(between):
            break
        for at in between:
            if trials[at].kind:
                wrong = at
                break
            good = at
    return [wrong]


def _try(
    subject: Subject, worker: Worker, positions: list[int], deadline: Deadline
) -> dict[int, Trial]:
    convention = subject.convention
    rows = [convention.arguments_at(position) for position in positions]
    outcomes = call_all(worker, rows, deadline, _LEAP_PATIENCE, max_lost_seconds=_LEAP_PATIENCE / 2)
    return {
        positions[index]: judge(convention, positions[index], convention.variants[0], outcome)
        for index, outcome in outcomes.items()
        if outcome.kind != "hang"
    }
