"""Checking all of a scan's targets, side by side and confined."""

import contextlib
import datetime
import math
import random
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from dayproof import record
from dayproof.deadline import Deadline
from dayproof.errors import Unavailable
from dayproof.options import Settings
from dayproof.runs.run import Listener, cores, require_valid
from dayproof.runs.scan.checking import Checked, Checker, unchecked
from dayproof.runs.scan.planning import Plan
from dayproof.runs.versions import versions
from dayproof.subjects.subject import Subject
from dayproof.subjects.workers.confining import confined


class Scanned(NamedTuple):
    record: record.Record
    # Those that were checked and have no entry in the configuration.
    recognised: list[Subject]


def scan(
    plan: Plan,
    settings: Settings,
    interrupt: threading.Event,
    listener: Listener = lambda *_: None,
    program: str = "dayproof",
    *,
    unconfined: bool = False,
) -> Scanned:
    """Unless `unconfined` is set, nothing is run where workers cannot be confined."""
    require_valid(settings)
    started, start = datetime.datetime.now(datetime.UTC), time.monotonic()
    deadline = Deadline(interrupt=interrupt).within(settings.time or math.inf)
    seed = random.randrange(2**32) if settings.seed is None else settings.seed
    check = Checker(deadline, seed, bool(settings.strict), listener, program)
    try:
        with (
            contextlib.nullcontext() if unconfined or not plan.targets else confined(),
            ThreadPoolExecutor(settings.jobs or cores()) as pool,
        ):
            checked = list(pool.map(check, plan.targets))
    except Unavailable as error:
        reason = f"it cannot be confined here: {error}. To run it all the same, give --unconfined"
        checked = [Checked([], [unchecked(each, "not run", reason)]) for each in plan.targets]
    whole = record.Record(
        format=record.FORMAT,
        subjects=[result for each in checked for _, result in each.results],
        mode="scan",
        started=started.isoformat(timespec="seconds"),
        seconds=round(time.monotonic() - start, 3),
        seed=seed,
        interrupted=interrupt.is_set(),
        versions=versions(),
        scan=record.Scan(
            files=plan.files,
            unchecked=[*plan.left_out, *(one for each in checked for one in each.unchecked)],
            confined=not unconfined,
            strict=bool(settings.strict),
        ),
    )
    new = (
        each for target, each in zip(plan.targets, checked, strict=True) if not target.is_configured
    )
    return Scanned(whole, [subject for each in new for subject, _ in each.results])
