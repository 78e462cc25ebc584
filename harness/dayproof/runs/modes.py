"""Which engines each command runs, and how they share the time."""

import importlib
import math
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import takewhile
from pathlib import Path
from types import ModuleType
from typing import NamedTuple

from msgspec.structs import replace

from dayproof.deadline import Deadline
from dayproof.engines import past_claim
from dayproof.engines.findings import Findings
from dayproof.engines.job import EngineResult, Job
from dayproof.record import EngineRun
from dayproof.subjects.interface import Program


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
    "scan": (Turn("sweep", 0.7), Turn("first_calls"), Turn("edges")),
    "sweep": (Turn("saved", 0.2), Turn("sweep"), Turn("first_calls")),
    "fuzz": (Turn("saved", 0.2), Turn("fuzz")),
    "prove": (Turn("saved", 0.2), Turn("proof")),
}


# These have an entry in the record only if they find something to do.
_QUIET = ("saved", "first_calls", "edges")
_SEARCHING = ("properties", "fuzz", "edges")
_SECOND_OPINIONS = ("first_calls", "properties", "fuzz")
# A claim of up to this many inputs is usually swept sooner than it is proved.
_QUICKER_SWEPT = 10**7


def _left_out(job: Job) -> set[str]:
    """When time is short, `check` runs only the engines that are needed to cover the claim."""
    if not job.is_check or job.even_share == math.inf:
        return set()
    engines = {"properties", "fuzz", "edges"}
    return engines | {"proof"} if job.subject.claim.size <= _QUICKER_SWEPT else engines


def import_engines(mode: str) -> None:
    for turn in MODES[mode]:
        _module(turn)


def prepare_engines(mode: str, program: Program, folder: Path) -> None:
    """Start the slow imports of the first engines, which go on while the subject is read."""
    _prepare([turn for turn in MODES[mode] if turn.engine not in _SECOND_OPINIONS], program, folder)


def _prepare(turns: list[Turn], program: Program, folder: Path) -> None:
    for turn in turns:
        if hasattr(module := _module(turn), "prepare"):
            module.prepare(program, folder)


def run_engines(
    mode: str, job: Job, known: Findings, deadline: Deadline
) -> tuple[list[EngineRun], Findings]:
    """Run a command's engines in turn. Gives their entries for the record, and all they found."""
    if not job.subject.claim.size:
        # All the years that the user claims lie where the calendar is not known.
        return [], known
    runs = []
    waiting = list(MODES[mode])
    # Sooner, the imports of the second opinions would hold up those of the first engines.
    _prepare(waiting, job.subject.program, job.subject.request.folder)
    while waiting:
        turns = _next_turns(waiting, job, known)
        waiting = waiting[len(turns) :]
        take = partial(_take_turn, job=job, known=known, deadline=deadline)
        with ThreadPoolExecutor(len(turns)) as pool:
            results = list(pool.map(take, turns))
        for result in results:
            known = known.merged(result.found)
            runs += [result.run] if result.run else []
    return runs, known


def _module(turn: Turn) -> ModuleType:
    return importlib.import_module(f"dayproof.engines.{turn.engine}")


def _next_turns(waiting: list[Turn], job: Job, known: Findings) -> list[Turn]:
    """Once the verdict is known, the second opinions run side by side on any cores to spare.

    The sweep is one of them if the proof has settled the claim.
    """
    can_share = known.decided and job.processes > 1 and not job.has_time_limit
    opinions = (*_SECOND_OPINIONS, "sweep") if known.settled else _SECOND_OPINIONS
    together = list(takewhile(lambda turn: turn.engine in opinions, waiting))
    return together if together and can_share else waiting[:1]


def _take_turn(turn: Turn, job: Job, known: Findings, deadline: Deadline) -> EngineResult:
    engine, left_out = turn.engine, _left_out(job)
    if engine in left_out or (deadline.interrupt.is_set() and engine not in _QUIET):
        skipped = EngineRun(name=engine, status="skipped", summary=deadline.why())
        return EngineResult(skipped, Findings(job.subject))
    share = 1.0 if engine == "sweep" and left_out else turn.share
    start, its_deadline = time.monotonic(), deadline.within(deadline.left() * share)
    job.progress(engine, 0, None)
    module = _module(turn)
    if engine in _SEARCHING and past_claim.applies(job, known):
        run, found = past_claim.run(module.run, job, known, its_deadline)
    else:
        run, found = module.run(job, known, its_deadline)
    seconds = round(time.monotonic() - start, 3)
    return EngineResult(run and replace(run, seconds=seconds), found)
