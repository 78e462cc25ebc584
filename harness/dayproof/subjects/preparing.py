"""Importing or building a subject in a worker, which gives the ways to call it."""

import importlib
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


def programs_of(request: Request, deadline: Deadline) -> list[Program]:
    kind = kinds.kind_of(request.options) if request.pickled is None else "python.program"
    with Worker(request.folder, modules=_modules(kind, request.options.subject or "")) as worker:
        return list(worker.stream(_prepare, request, deadline=deadline))


def expect(subject: str, folder: Path, for_engines: str) -> None:
    """Start the imports that a subject of this name will need, without waiting for them.

    `for_engines` is a module to import next, if it is known which template its program will have.
    """
    with suppress(DayproofError):
        kind = kinds.kind_of(Options(subject=subject))
        Worker(folder, modules=_modules(kind, subject)).prepare()
        if shared := _modules_of_program(kind, subject):
            Worker(folder, modules=(*shared, for_engines)).prepare()


def import_program(subject: str) -> None:
    """Import here the module of a subject's program, which its worker is about to send."""
    for module in _modules_of_program(kinds.kind_of(Options(subject=subject)), subject)[:1]:
        importlib.import_module(module)


def _modules(kind: str, subject: str) -> tuple[str, ...]:
    """A kind's worker comes from the same template as its program's workers, where it can."""
    own = (f"dayproof.subjects.{kind}", "dayproof.subjects.warm_up")
    return tuple(dict.fromkeys((*_modules_of_program(kind, subject), *own)))


def _modules_of_program(kind: str, subject: str) -> tuple[str, ...]:
    """A guess. A wrong one only costs a template that is never used."""
    names = [kind] if kind == "python.program" else []
    if kind == "c.source":
        is_c = subject.partition(":")[0].endswith((".c", ".h"))
        names = ["c.program", "c.warm_up", *([] if is_c else ["c.warm_up_cpp"])]
    return tuple(f"dayproof.subjects.{name}" for name in names)


def _prepare(_: Host, request: Request) -> Iterator[Program]:
    if request.pickled is None:
        return iter(kinds.prepare(request.options))
    from dayproof.subjects.python.program import prepare_pickled

    return iter(prepare_pickled(request.options, request.pickled.data, request.pickled.search_path))
