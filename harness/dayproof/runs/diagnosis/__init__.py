"""What the failures have in common, said only where plain calls bear it out."""

from collections.abc import Sequence

from dayproof.deadline import Deadline
from dayproof.engines.ledger import Ledger
from dayproof.record import Observation
from dayproof.subjects.subject import Subject
from dayproof.subjects.trials import Trial


def explain(
    subject: Subject, failures: Sequence[Trial], ledger: Ledger, deadline: Deadline
) -> tuple[str, list[Observation]]:
    """A sentence on the cause, or "", and the calls that the divergence map is drawn from."""
    if not failures or not subject.convention.asks_all:
        return "", []
    from dayproof.runs.diagnosis.diagnose import diagnose
    from dayproof.runs.diagnosis.gather import gather

    evidence, observations = gather(subject, failures, ledger, deadline)
    return diagnose(evidence) if evidence else "", observations
