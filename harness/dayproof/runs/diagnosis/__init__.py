"""What the failures have in common, said only where plain calls bear it out.

A function of a date alone is explained by the modules here. One that also takes an amount, a
second date or an impossible date is explained by those in `variants`.
"""

from collections.abc import Sequence

from msgspec.structs import replace

from dayproof.deadline import Deadline
from dayproof.engines.ledger import Ledger
from dayproof.runs.diagnosis.explanation import Explanation
from dayproof.subjects.subject import Subject
from dayproof.subjects.trials import Trial


def explain(
    subject: Subject, failures: Sequence[Trial], ledger: Ledger, deadline: Deadline
) -> Explanation:
    if not failures:
        return Explanation()
    # These are imported late, so that a run that passes does not wait for them.
    from dayproof.runs.diagnosis import surroundings

    found = _by_the_calendar(subject, failures, ledger, deadline)
    cause = surroundings.cause(subject, failures, deadline)
    return found if cause is None else replace(found, sentence=cause)


def _by_the_calendar(
    subject: Subject, failures: Sequence[Trial], ledger: Ledger, deadline: Deadline
) -> Explanation:
    from dayproof.runs.diagnosis.diagnose import diagnose
    from dayproof.runs.diagnosis.gather import gather
    from dayproof.runs.diagnosis.variants.gather import explain_variants

    if not subject.convention.asks_all:
        return explain_variants(subject, failures, ledger, deadline)
    evidence, observations = gather(subject, failures, ledger, deadline)
    return Explanation(diagnose(evidence) if evidence else "", observations)
