"""What the failures have in common, said only where plain calls bear it out."""

from collections.abc import Sequence

from dayproof.clock import Clock
from dayproof.ledger import Ledger
from dayproof.record import Observation
from dayproof.subject import Subject
from dayproof.trials import Trial


def explain(
    subject: Subject, failures: Sequence[Trial], ledger: Ledger, clock: Clock
) -> tuple[str, list[Observation]]:
    """A sentence on the cause, or "", and the calls that the divergence map is drawn from."""
    if not failures:
        return "", []
    from dayproof.diagnosis.diagnose import diagnose
    from dayproof.diagnosis.gather import gather

    evidence, observations = gather(subject, failures, ledger, clock)
    return diagnose(evidence) if evidence else "", observations
