"""What an engine is given, and what it gives back.

An engine is a module with `run(job, known, deadline) -> EngineResult`. `known` holds the findings
of the engines before it, which it reads and never changes. It may have
`prepare(program, folder)` too, which starts its slow imports in the background.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

from msgspec import Struct

from dayproof.engines.findings import Findings
from dayproof.engines.idle_loops import IdleLoops
from dayproof.engines.store import Store
from dayproof.record import EngineRun
from dayproof.subjects.subject import Subject


class Job(Struct, frozen=True):
    """One subject, and how hard to look at it."""

    subject: Subject
    # Whether the command is `check`, in which each engine leaves time for the others.
    is_check: bool
    # Whether the user gave `--time`.
    has_time_limit: bool
    # How long to sweep past the claim for the true edges; 0 not to look there at all.
    edge_seconds: float
    processes: int
    seed: int
    # Its even share of a run that is short of time. Its sweep goes on for longer only if that can
    # finish. Infinite in any other run.
    even_share: float = math.inf
    # Whether a `check` has so many subjects that it spends little on second opinions: what is
    # proved is not swept as well, and what is swept is sampled less.
    is_one_of_many: bool = False
    scheduler: str | None = None
    store: Store | None = None
    idle_loops: IdleLoops | None = None
    # Takes the engine's name, the inputs done, and their total if that is known.
    progress: Callable[[str, int, int | None], None] = lambda *_: None


class EngineResult(NamedTuple):
    # Its entry in the record; None if it had nothing to do.
    run: EngineRun | None
    # What this engine alone covered and found.
    found: Findings
