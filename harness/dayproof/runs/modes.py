"""Which engines each command runs, and how they share the time."""

import importlib
import time
from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import replace

from dayproof.deadline import Deadline
from dayproof.engines.job import Job
from dayproof.record import EngineRun
from dayproof.subjects.workers.worker import NotLoaded


class Step(NamedTuple):
    # A module of `dayproof.engines`, with `run(job, deadline) -> EngineRun | None`.
    engine: str
    # The most that it may take of the time left.
    share: float = 1.0


# The proof comes before the sweep because it decides how much sweeping is worth while.
MODES = {
    "check": (
        Step("saved", 0.2),
        Step("proof", 0.3),
        Step("sweep", 0.85),
        Step("properties", 0.4),
        Step("fuzz", 0.7),
        Step("edges"),
    ),
    "sweep": (Step("saved", 0.2), Step("sweep")),
    "fuzz": (Step("saved", 0.2), Step("fuzz")),
    "prove": (Step("saved", 0.2), Step("proof")),
}


def run_engines(mode: str, job: Job, deadline: Deadline) -> Iterator[EngineRun]:
    for engine, share in MODES[mode]:
        if deadline.interrupt.is_set() and engine not in ("saved", "edges"):
            yield EngineRun(name=engine, status="skipped", summary=deadline.why())
            continue
        start, left = time.monotonic(), deadline.left()
        job.progress(engine, 0, None)
        module = importlib.import_module(f"dayproof.engines.{engine}")
        try:
            done = module.run(job, deadline.within(left * share))
        except NotLoaded as error:
            # The subject loaded before, so this is the engine's trouble, and the others go on.
            done = EngineRun(name=engine, status="skipped", summary=str(error))
        if done:
            yield replace(done, seconds=round(time.monotonic() - start, 3))
