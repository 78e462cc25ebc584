"""Which engines each command runs, and how they share the time."""

import importlib
import math
import time
from typing import NamedTuple

from msgspec.structs import replace

from dayproof.deadline import Deadline
from dayproof.engines import past_claim
from dayproof.engines.findings import Findings
from dayproof.engines.job import Job
from dayproof.record import EngineRun


class Turn(NamedTuple):
    """One engine's turn in a command."""

    # The name of a module of `dayproof.engines`.
    engine: str
    # The most that it may take of the time left.
    share: float = 1.0


# The proof comes before the sweep because it decides how much sweeping is worth while.
MODES = {
    "check": (
        Turn("saved", 0.2),
        Turn("proof", 0.3),
        Turn("sweep", 0.85),
        Turn("first_calls", 0.5),
        Turn("properties", 0.4),
        Turn("fuzz", 0.7),
        Turn("edges"),
    ),
    "sweep": (Turn("saved", 0.2), Turn("sweep"), Turn("first_calls")),
    "fuzz": (Turn("saved", 0.2), Turn("fuzz")),
    "prove": (Turn("saved", 0.2), Turn("proof")),
}


# These have an entry in the record only if they find something to do.
_QUIET = ("saved", "first_calls", "edges")
_SEARCHING = ("properties", "fuzz", "edges")
# A claim of up to this many inputs is usually swept sooner than it is proved.
_QUICKER_SWEPT = 10**7


def _left_out(job: Job) -> set[str]:
    """When time is short, `check` runs only the engines that are needed to cover the claim."""
    if not job.is_check or job.even_share == math.inf:
        return set()
    engines = {"properties", "fuzz", "edges"}
    return engines | {"proof"} if job.subject.claim.size <= _QUICKER_SWEPT else engines


def run_engines(
    mode: str, job: Job, known: Findings, deadline: Deadline
) -> tuple[list[EngineRun], Findings]:
    """Run a command's engines in turn. Gives their entries for the record, and all they found."""
    runs = []
    left_out = _left_out(job)
    for engine, share in MODES[mode]:
        if engine == "sweep" and left_out:
            share = 1.0
        if engine in left_out or (deadline.interrupt.is_set() and engine not in _QUIET):
            runs.append(EngineRun(name=engine, status="skipped", summary=deadline.why()))
            continue
        start, its_deadline = time.monotonic(), deadline.within(deadline.left() * share)
        job.progress(engine, 0, None)
        module = importlib.import_module(f"dayproof.engines.{engine}")
        if engine in _SEARCHING and past_claim.applies(job, known):
            result = past_claim.run(module.run, job, known, its_deadline)
        else:
            result = module.run(job, known, its_deadline)
        known = known.merged(result.found)
        if result.run:
            runs.append(replace(result.run, seconds=round(time.monotonic() - start, 3)))
    return runs, known
