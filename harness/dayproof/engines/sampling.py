"""What the sampling engines have in common."""

import importlib.util

from dayproof.engines.findings import Findings
from dayproof.engines.job import EngineResult, Job
from dayproof.record import EngineRun
from dayproof.spans import Span

# An endless claim is sampled up to this many inputs from the anchor, which is past 64-bit years.
_FARTHEST = 2**74
# Of the variants of a date that is drawn, at most so many are tried.
MOST_VARIANTS = 24


def domain(job: Job) -> Span:
    """The inputs to draw from: those of the claim that the arguments can spell."""
    anchor = job.subject.anchor
    return job.subject.claim.cut(job.subject.reachable).cut(
        Span(anchor - _FARTHEST, anchor + _FARTHEST)
    )


def skipped(job: Job, known: Findings, engine: str, package: str) -> EngineResult | None:
    """The result of a sampling engine that will not run, with the reason; else None."""
    if not importlib.util.find_spec(package):
        reason = f"{package.title()} is not installed: pip install {package}"
    elif job.is_check and known.has_hung_or_crashed:
        reason = "it would only meet the same hangs or crashes"
    elif not domain(job).size:
        reason = "the arguments can hold no date of the claim"
    else:
        return None
    not_run = EngineRun(name=engine, status="skipped", summary=reason)
    return EngineResult(not_run, Findings(job.subject))
