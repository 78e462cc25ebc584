"""Importing or building a subject in a worker, which gives the ways to call it."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from dayproof.deadline import Deadline
from dayproof.errors import DayproofError
from dayproof.options import Options
from dayproof.subjects import kinds
from dayproof.subjects.interface import Program
from dayproof.subjects.subject import Request
from dayproof.subjects.workers.host import Host
from dayproof.subjects.workers.worker import Worker

# A kind's worker comes from the same template as its program's workers, where it can.
_IMPORTED_FIRST = {"c.source": ("c.program", "c.warm_up")}


def programs_of(request: Request, deadline: Deadline) -> list[Program]:
    kind = kinds.kind_of(request.options) if request.pickled is None else "python.program"
    with _worker(request.folder, kind) as worker:
        return list(worker.stream(_prepare, request, deadline=deadline))


def expect(subject: str, folder: Path) -> None:
    """Start the imports that a subject of this name will need, without waiting for them."""
    with suppress(DayproofError):
        _worker(folder, kinds.kind_of(Options(subject=subject))).prepare()


def _worker(folder: Path, kind: str) -> Worker:
    modules = (*_IMPORTED_FIRST.get(kind, ()), kind)
    return Worker(folder, modules=tuple(f"dayproof.subjects.{each}" for each in modules))


def _prepare(_: Host, request: Request) -> Iterator[Program]:
    if request.pickled is None:
        return iter(kinds.prepare(request.options))
    from dayproof.subjects.python.program import prepare_pickled

    return iter(prepare_pickled(request.options, request.pickled.data, request.pickled.search_path))
