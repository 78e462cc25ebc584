"""Workers for an engine's own tasks, which need more imports than plain calls do."""

from pathlib import Path

from dayproof.subjects.interface import Program
from dayproof.subjects.workers.worker import Worker

WARM_UP = "dayproof.engines.warm_up"


def engine_worker(program: Program, folder: Path, *modules: str) -> Worker:
    """`modules` are those that its tasks will import, beside what all engines share."""
    return Worker(folder, program, (WARM_UP, *modules))
