"""A first look at two time zones, before a long sweep in UTC.

Code that takes a day for 86,400 seconds fails within a year in either of them, while its sweep in
UTC can take minutes and find nothing.
"""

from dayproof.deadline import Deadline
from dayproof.engines.job import Job
from dayproof.engines.sweep.chunks import calls
from dayproof.operations.variants import Input
from dayproof.runs.surroundings import zones
from dayproof.runs.surroundings.result import Surroundings
from dayproof.subjects.trials import attempt_inputs

# A claim of fewer calls is swept in UTC within a few seconds.
_LONG_SWEEP = 2_000_000
_ZONES, _SECONDS = 2, 15.0


def failure_in_a_zone(job: Job, deadline: Deadline) -> Surroundings | None:
    """None unless it fails in a zone of its claim, and only on inputs that are right in UTC."""
    subject = job.subject
    is_long = calls(subject.convention, subject.claim.size) >= _LONG_SWEEP
    may_differ = subject.zones.names and subject.program.may_use_zone
    if not (job.is_check and is_long and may_differ) or job.has_time_limit:
        return None
    found = zones.first_look(job, _ZONES, deadline.within(_SECONDS))
    if not found.failed:
        return None
    inputs = [Input(each.position, each.variant) for each in found.failed.known.failures.values()]
    in_utc = attempt_inputs(subject, inputs, deadline, subject.timeout).values()
    is_right_in_utc = len(in_utc) == len(inputs) and not any(each.kind for each in in_utc)
    return Surroundings(found) if is_right_in_utc else None
