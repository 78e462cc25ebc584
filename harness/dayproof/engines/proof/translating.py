"""In a worker: the subject as a model that the solver can reason about."""

import importlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from dayproof.compiler.python_source import Unsupported
from dayproof.engines.workers import engine_worker
from dayproof.operations import comparing
from dayproof.operations.catalog.month_grid import DATES, GRID
from dayproof.operations.convention import Convention
from dayproof.operations.roles import ANYTHING
from dayproof.subjects.interface import Program
from dayproof.subjects.workers.host import Host
from dayproof.subjects.workers.worker import Worker

NO_SOURCE = "anything but one function's Python, C or C++ source"


def solver_worker(program: Program, folder: Path) -> Worker:
    return engine_worker(
        program, folder, *program.solver_modules(), "dayproof.engines.proof.warm_up"
    )


def translate(host: Host, convention: Convention) -> Iterator[str]:
    """A task: yields the reason if the subject cannot be turned into terms."""
    try:
        model_of(host, convention)
    except (Unsupported, RecursionError) as error:
        yield cannot(error)


def model_of(host: Host, convention: Convention) -> Any:
    """All that counts of a validator that refuses by raising is whether it raises."""
    only_raises = convention.result == (ANYTHING,) and not comparing.refuses_by_value(convention)
    return _model(host, reads_result=not only_raises)


@cache
def _model(host: Host, *, reads_result: bool) -> Any:
    code = host.program.code(host.cursor)
    if code is None:
        raise Unsupported(NO_SOURCE)
    language, *parts = code
    front_end = importlib.import_module(f"dayproof.compiler.{language}_to_terms")
    return front_end.model(*parts, reads_result=reads_result)


def not_integers(convention: Convention) -> str:
    """What keeps a convention's rows from being numbers that must be exactly right, or else ""."""
    places = convention.argument_places + convention.result_places
    if convention.result == (GRID.name,) and convention.asks_all:
        if convention.policy_numbers.padding == DATES:
            return "a page of whole dates"
        places = convention.argument_places
    if any(place.write for place in places):
        return "text"
    return "a result that may be anything" if convention.operation.accepts else ""


def no_cycle(convention: Convention) -> str:
    """Why there is no induction for an operation such as Easter."""
    return f"{convention.operation.name} does not repeat with the calendar"


def cannot(error: Exception) -> str:
    return f"cannot translate {error if isinstance(error, Unsupported) else 'code nested so deep'}"
