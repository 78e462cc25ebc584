"""In a worker: the subject as a model that the solver can reason about."""

import importlib
from collections.abc import Iterator
from functools import cache
from typing import Any

from dayproof.compiler.python_source import Unsupported
from dayproof.subjects.subject import Subject
from dayproof.subjects.workers.host import Host
from dayproof.subjects.workers.worker import Worker


def solver_worker(subject: Subject) -> Worker:
    return subject.worker(*subject.program.solver_modules(), "dayproof.engines.proof.search")


def translate(host: Host) -> Iterator[str]:
    """A task: yields the reason if the subject cannot be turned into terms."""
    try:
        model_of(host)
    except (Unsupported, RecursionError) as error:
        yield cannot(error)


@cache
def model_of(host: Host) -> Any:
    code = host.program.code(host.cursor)
    if code is None:
        raise Unsupported("a subject whose source is not at hand")
    language, *parts = code
    return importlib.import_module(f"dayproof.compiler.{language}_to_terms").model(*parts)


def cannot(error: Exception) -> str:
    return f"cannot translate {error if isinstance(error, Unsupported) else 'code nested so deep'}"
