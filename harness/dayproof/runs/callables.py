"""Turning a function that was passed to `dayproof.check` into a request.

Workers import it by its file and name if they can, just as the command line does. Otherwise it is
pickled. Each way is first tried in a worker, and taken only if what arrives is the same function.
"""

import ast
import contextlib
import inspect
import linecache
import os
import sys
from collections.abc import Iterator
from functools import reduce
from pathlib import Path
from types import FrameType, ModuleType

from msgspec.structs import replace

from dayproof.deadline import Deadline
from dayproof.errors import DayproofError
from dayproof.options import Options
from dayproof.subjects.python import importing, pickling, program
from dayproof.subjects.python.locations import is_own
from dayproof.subjects.python.state import State
from dayproof.subjects.subject import Pickled, Request
from dayproof.subjects.workers.worker import Worker

_DIFFERS = (
    "it would not be the same function there. Undo any patch of a library that it calls, or name "
    'it as "file.py:function" to check it as it is on disk'
)


def request_for(function: object, options: Options) -> Request:
    if not callable(function):
        raise DayproofError(f"a subject is a function or a name, not {type(function).__name__}")
    options = replace(options, name=getattr(function, "__name__", type(function).__name__))
    search_path = [str(Path(folder).absolute()) for folder in sys.path]
    state, problem = State(function, sys.modules), _DIFFERS
    try:
        for subject, data in _ways_to_send(function, state):
            named = replace(options, subject=subject)
            try:
                if _is_same_in_worker(named, Pickled(data, search_path), state):
                    return Request(named, Path.cwd(), Pickled(data, search_path))
                problem = _DIFFERS
            except DayproofError as error:
                problem = str(error)
    except DayproofError as error:
        problem = str(error)
    raise DayproofError(f"the function cannot be sent to a worker process: {problem}")


def _is_same_in_worker(options: Options, sent: Pickled, state: State) -> bool:
    arguments = options, sent.data, sent.search_path, state.late_imports
    with Worker(Path.cwd()) as worker:
        (digest,) = worker.stream(program.digest_of_passed, *arguments, deadline=Deadline())
    return digest == state.digest


def _ways_to_send(function: object, state: State) -> Iterator[tuple[str | None, bytes]]:
    """Pairs of a subject's name and a pickle, of which one is empty. Smaller copies come first."""
    home = getattr(getattr(function, "func", function), "__module__", None) or ""
    if home in sys.modules and (name := _subject_name(function, sys.modules[home])):
        yield name, b""
    # Its own module may not be importable by its name. Any of the others may have been patched.
    fewest = state.own_modules & {home}
    choices = [fewest] if fewest == state.own_modules else [fewest, state.own_modules]
    for copied in choices:
        modules = [sys.modules[name] for name in sorted(copied & sys.modules.keys())]
        set_up = [file for module in modules if (file := _importable_file(module))]
        yield None, pickling.pack(function, copied, state.filenames, set_up)


def _subject_name(function: object, module: ModuleType) -> str | None:
    """How the command line would name the function: `dates.py:to_days`, `calendar:isleap`."""
    file = _importable_file(module)
    if not file:
        return None
    where = os.path.relpath(file) if is_own(Path(file)) else module.__name__
    name = getattr(function, "__qualname__", "")
    with contextlib.suppress(AttributeError):
        if reduce(getattr, name.split("."), module) == function:
            return f"{where}:{name}"
    # A lambda may have been given a name.
    return next(
        (f"{where}:{key}" for key, value in vars(module).items() if value is function), None
    )


def _importable_file(module: ModuleType) -> str | None:
    """The module's file, unless importing that would itself call `dayproof.check` again."""
    file = getattr(module, "__file__", None)
    if not (file and importing.is_file(file)):
        return None
    frame = inspect.currentframe()
    while frame:
        at_top_level = frame.f_globals is vars(module) and frame.f_code.co_name == "<module>"
        if at_top_level and not _is_under_main_guard(frame):
            return None
        frame = frame.f_back
    return str(file)


def _is_under_main_guard(frame: FrameType) -> bool:
    try:
        statements = ast.parse("".join(linecache.getlines(frame.f_code.co_filename))).body
    except (SyntaxError, ValueError):
        return False
    return any(
        isinstance(statement, ast.If)
        and ast.unparse(statement.test) == "__name__ == '__main__'"
        and statement.lineno <= frame.f_lineno <= (statement.body[-1].end_lineno or 0)
        for statement in statements
    )
