"""Which kind of subject the options name."""

import importlib
import os
import re
from pathlib import Path

from msgspec.structs import replace

from dayproof.errors import DayproofError
from dayproof.options import Options
from dayproof.subjects.interface import Program

# Each kind's module, by a pattern for the subject. The first that matches is taken.
KINDS = {
    r".*\.(c|cc|cpp|cxx|c\+\+|h|hh|hpp|hxx|h\+\+|inl|ipp|ino|pde)(:.*)?": "c.source",
    r".*\.(so(\.[0-9]+)*|dylib)(:.*)?": "c.library",
    r".*\.sql(:.*)?|sqlite|duckdb|postgres": "sql.program",
    r".*\.[cm]?[jt]sx?(:.*)?|node": "javascript.program",
    r".*\.java(:.*)?|java": "java.subject",
    r".*\.go(:.*)?|go": "go.subject",
    r".*\.rs(:.*)?": "rust.subject",
    r".*\.pyw?(:.*)?|[\w.]+(:[\w.]*)?": "python.program",
}
# The options that mean something to some kinds only.
_ONLY_FOR = {
    "signature": ("c.library",),
    "target": ("c.source",),
    "overload": ("c.source", "rust.subject", "sql.program", "java.subject"),
    "class_path": ("java.subject",),
    "include": ("c.source", "c.library"),
    "define": ("c.source", "c.library"),
    "undefine": ("c.source", "c.library"),
    "call": tuple(KINDS.values()),
}


def prepare(options: Options) -> list[Program]:
    """Import or build the subject. Gives the ways to call it, the likeliest first."""
    kind = kind_of(options)
    if unused := unused_options(options):
        option = unused[0].replace("_", "-")
        raise DayproofError(f"--{option} does not apply to this kind of subject")
    programs: list[Program] = importlib.import_module(f"dayproof.subjects.{kind}").prepare(options)
    return programs


def kind_of(options: Options) -> str:
    """The name of the module that prepares the subject, such as `c.source`."""
    if options.command is not None:
        return "command"
    subject = options.subject or ""
    for pattern, kind in KINDS.items():
        if re.fullmatch(pattern, subject, re.IGNORECASE | re.DOTALL):
            return kind
    raise DayproofError(
        "a subject is file.py:function, module:function, file.c:function or libfoo.so:function; "
        "for another language use --command"
    )


def unused_options(options: Options) -> list[str]:
    """The options given that mean nothing to this kind of subject, such as `target` to Python."""
    kind = kind_of(options)
    return [
        name for name, kinds in _ONLY_FOR.items() if getattr(options, name) and kind not in kinds
    ]


def rebased(options: Options, folder: Path) -> Options:
    """The options with `folder` before each path: with `src`, `a.py:f` becomes `src/a.py:f`."""
    if folder == Path():
        return options
    if options.subject is None:
        raise DayproofError("a command runs in the configuration's folder: give it from there")
    include = tuple(os.path.normpath(folder / each) for each in options.include)
    against = options.against and _rebased_subject(options.against, folder)
    subject = _rebased_subject(options.subject, folder)
    class_path = class_path_from(folder, options)
    return replace(
        options, subject=subject, against=against, include=include, class_path=class_path
    )


def class_path_from(folder: Path, options: Options) -> tuple[str, ...]:
    """Each entry of the class path, with `folder` before it."""
    entries = (entry for each in options.class_path for entry in each.split(os.pathsep))
    return tuple(os.path.normpath(folder / each) for each in entries)


def _rebased_subject(subject: str, folder: Path) -> str:
    where, colon, name = subject.partition(":")
    if Path(where).is_file():
        where = os.path.normpath(folder / where)
    return where + colon + name
