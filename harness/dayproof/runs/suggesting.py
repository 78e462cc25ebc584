"""What to tell someone who names a file or a folder where one function is wanted."""

import os
import shlex
from pathlib import Path

from dayproof.errors import DayproofError
from dayproof.subjects.finding.languages import is_source

_MOST_LISTED = 20


def refuse_file_or_folder(name: str, folder: Path) -> None:
    """If it names a source file or a folder, raise an error that lists the candidates there."""
    path = folder / name
    # `os.path` takes a name of any length, and `Path` raises on a very long one.
    if not (name and (os.path.isdir(path) or (is_source(path) and os.path.isfile(path)))):  # noqa: PTH112, PTH113
        return
    from dayproof.subjects.finding.candidates import find

    subjects = [f"{os.path.relpath(c.path, folder)}:{c.function}" for c in find([path]).candidates]
    example = f"{name}:FUNCTION" if path.is_file() else "FILE:FUNCTION"
    lines = [f"{name} names no function: name a function in it, as {example}"]
    if not subjects:
        lines.append("dayproof scan looks for calendar functions, and would find none there.")
    else:
        lines += ["These look like calendar functions:"]
        lines += [f"  {subject}" for subject in subjects[:_MOST_LISTED]]
        if len(subjects) > _MOST_LISTED:
            lines.append(f"  and {len(subjects) - _MOST_LISTED:,} more")
        lines.append(f"To check them all: dayproof scan {shlex.quote(name)}")
    raise DayproofError("\n".join(lines))
