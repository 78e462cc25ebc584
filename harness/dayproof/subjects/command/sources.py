"""The files that a command may be made of. Which of them it really reads cannot be seen."""

import os
import re
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

from dayproof import files

_MAX_NEIGHBOURS = 2000
# A project that is larger than this takes too long to read before every run.
_MAX_PROJECT_FILES, _MAX_PROJECT_BYTES = 10_000, 200 * 2**20
# The variables that name more folders for an interpreter to take code from.
_SEARCH_PATHS = ("PYTHONPATH", "NODE_PATH", "CLASSPATH", "PERL5LIB", "RUBYLIB")
# What is in these is installed or generated, and is not edited.
_SKIPPED_FOLDERS = (".git", ".mypy_cache", ".tox", "__pycache__", "node_modules", "site-packages")
# What a run of dayproof writes: the reports, and beside them `state/`, with a folder to a subject.
_REPORTS = ("run.json", "index.html", "junit.xml")
_STATE_OF_A_SUBJECT = re.compile(r"(.*/)?state/[0-9a-f]{16}")


def named_files(words: tuple[str, ...]) -> list[Path]:
    """The words that are files, such as `days.js` in `node days.js`."""
    return [Path(word) for word in words if os.path.isfile(word)]  # noqa: PTH113


def with_neighbours(path: Path) -> list[Path]:
    """A script, and the files of its type in and below its folder, which it may import."""
    if not path.suffix or (path.is_absolute() and not path.is_relative_to(Path.cwd())):
        return [path]
    found = []
    for folder, inner, names in islice(os.walk(path.parent), _MAX_NEIGHBOURS):
        inner[:] = sorted(name for name in inner if not name.startswith("."))
        found += [Path(folder, name) for name in sorted(names) if name.endswith(path.suffix)]
    return [path, *(file for file in found[:_MAX_NEIGHBOURS] if file.is_file())]


def project_digests(words: tuple[str, ...]) -> dict[str, str]:
    """The digest of every file of the project, so that a run is not resumed after any edit.

    If an edit could go unnoticed even so, the result is the reason, under `files.UNTRACKED`.
    """
    here = Path.cwd()
    top = next((place for place in (here, *here.parents) if (place / ".git").exists()), here)
    named = [path.resolve() for path in named_files(words)]
    # A first word such as `/usr/bin/python3` does not say where the code is.
    if os.path.isabs(words[0]) and not Path(words[0]).is_relative_to(top):  # noqa: PTH117
        named = named[1:]
    if not named:
        return {files.UNTRACKED: "the command names no file of its own"}
    places = {top, *(path.parent for path in named)}
    for variable in _SEARCH_PATHS:
        parts = os.environ.get(variable, "").split(os.pathsep)
        places |= {Path(part).resolve() for part in parts if part}
    outermost = sorted(place for place in places if places.isdisjoint(place.parents))
    found = list(islice((p for place in outermost for p in _paths(place)), _MAX_PROJECT_FILES + 1))
    regular = [path for path in found if os.path.isfile(path)]  # noqa: PTH113
    if len(found) > _MAX_PROJECT_FILES or sum(map(_size, regular)) > _MAX_PROJECT_BYTES:
        return {files.UNTRACKED: "the command's project is too large to look for edits in"}
    return {os.path.relpath(path): files.digest_file(path) for path in regular}


def _paths(place: Path) -> Iterator[Path]:
    """A file or a folder, and what is below it. Folders count too, so a loop of links ends."""
    yield place
    for folder, inner, names in os.walk(place, followlinks=True):
        inner[:] = [
            name
            for name in sorted(inner)
            if name not in _SKIPPED_FOLDERS
            and not _STATE_OF_A_SUBJECT.fullmatch(f"{folder}/{name}")
        ]
        reports = _REPORTS if "state" in inner else ()
        yield from (Path(folder, name) for name in [*inner, *names] if name not in reports)


def _size(path: Path) -> int:
    try:
        return path.stat().st_size
    except OSError:  # It has just been removed.
        return 0
