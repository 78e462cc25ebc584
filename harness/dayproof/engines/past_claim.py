"""Looking past the claim of an operation with two dates, at other years and larger amounts.

Such a claim has no single edge to sweep up to. So once it is decided, the engines that search
are given a wider claim, and what they find outside the real one is kept as an edge.
"""

from collections.abc import Callable

from msgspec.structs import replace

from dayproof.deadline import Deadline
from dayproof.engines.findings import Findings
from dayproof.engines.job import EngineResult, Job

Engine = Callable[[Job, Findings, Deadline], EngineResult]


def applies(job: Job, known: Findings) -> bool:
    return bool(job.edge_seconds) and job.subject.convention.has_other_date and known.decided


def run(engine: Engine, job: Job, known: Findings, deadline: Deadline) -> EngineResult:
    subject, wide = job.subject, job.subject.widened()
    if known.failures_in(subject.claim) or not wide.claim.size:
        return engine(job, known, deadline)
    result = engine(replace(job, subject=wide, store=None), known, deadline)
    found = Findings(subject)
    for trial in result.found.failures.values():
        if subject.is_claimed(trial.position, trial.variant):
            found.failures[trial.position] = trial
        else:
            found.beyond.append(trial)
    found.sampled = result.found.sampled
    return EngineResult(result.run, found)
