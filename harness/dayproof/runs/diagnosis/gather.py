"""The plain calls that a diagnosis and a divergence map rest on."""

from collections.abc import Sequence

from dayproof.deadline import Deadline
from dayproof.engines.ledger import Ledger, Swept
from dayproof.record import Observation
from dayproof.runs.diagnosis import observing, probes
from dayproof.runs.diagnosis.evidence import Evidence, nearest_on_each_side
from dayproof.subjects.subject import Subject
from dayproof.subjects.trials import Trial, attempt

# The time for calls in a failing claim, and for those outside a claim, which matter less.
SECONDS, _OUTSIDE_SECONDS = 2.0, 1.0
# Of that, what may go on starting a worker again after crashes that nobody had met yet.
MAX_LOST_SECONDS = 0.5
# A slow subject that answered fewer calls than this, and not all, gets no diagnosis.
_ENOUGH_CALLS = 400


def gather(
    subject: Subject, failures: Sequence[Trial], ledger: Ledger, deadline: Deadline
) -> tuple[Evidence | None, list[Observation]]:
    """There is no evidence if too few calls were answered, and no map if the claim holds."""
    scale, claim, anchor = subject.scale, subject.claim, subject.anchor
    known = {trial.position: trial for trial in failures}
    inside = [at for at in known if claim.holds(at)]
    right = ledger.right(known)

    mapped = probes.for_map(scale, claim, anchor, inside) if inside else []
    edges = nearest_on_each_side(inside or known, anchor)
    near = [at for edge in edges for at in probes.around(scale, edge)]
    asked = {at: None for at in (*near, *mapped) if claim.holds(at) or not inside}
    wanted = [at for at in asked if at not in known and subject.reachable.holds(at)]
    outside = [at for at in probes.context(scale) if inside and not claim.holds(at)]
    has_hung_or_crashed = any(trial.kind in ("hang", "crash") for trial in failures)
    if has_hung_or_crashed:
        # One more hang would use up all the time. Only a map needs inputs known to be right.
        wanted = [at for at in wanted if inside and any(span.holds(at) for span in right)]
        outside = []

    answered = _call(subject, wanted, deadline.within(SECONDS if inside else _OUTSIDE_SECONDS))
    trials = answered | known
    observations = observing.by_date(
        subject.convention, (trials[at] for at in mapped if at in trials)
    )
    # Without calls that could have gone either way, it takes a right year to rule anything out.
    untested = has_hung_or_crashed and sum(span.size for span in right) < scale.years(1, 1).size
    if untested or len(answered) < min(len(wanted), _ENOUGH_CALLS):
        return None, observations
    outside = [at for at in outside if subject.holdable.holds(at)]
    evidence = Evidence(
        subject.convention,
        claim,
        trials,
        stretches=(*(Swept(*span) for span in right), *ledger.failing()),
        limits=tuple(slot.limits for slot in subject.result),
        context=_call(subject, outside, deadline.within(_OUTSIDE_SECONDS)),
    )
    return evidence, observations


def _call(subject: Subject, positions: list[int], deadline: Deadline) -> dict[int, Trial]:
    return (
        attempt(subject, positions, deadline, MAX_LOST_SECONDS)
        if positions and not deadline.over()
        else {}
    )
