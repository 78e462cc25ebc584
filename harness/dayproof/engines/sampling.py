"""What the sampling engines have in common."""

import importlib.util

from dayproof.engines.job import Job
from dayproof.record import EngineRun
from dayproof.spans import Span

# An endless claim is sampled as far as this many inputs from home, which is past 64-bit years.
_FARTHEST = 2**74


def domain(job: Job) -> Span:
    anchor = job.subject.anchor
    return job.subject.claim.cut(job.subject.reachable).cut(
        Span(anchor - _FARTHEST, anchor + _FARTHEST)
    )


def skipped(job: Job, engine: str, package: str) -> EngineRun | None:
    """Why a sampling engine will not run, if it will not."""
    if not importlib.util.find_spec(package):
        reason = f"{package.title()} is not installed: pip install {package}"
    elif job.shared and job.has_hung_or_crashed:
        reason = "it would only meet the same hangs or crashes"
    elif not domain(job).size:
        reason = "the arguments can hold no date of the claim"
    else:
        return None
    return EngineRun(name=engine, status="skipped", summary=reason)
