"""The paths and functions that the user has told a scan to leave out."""

import re
from collections.abc import Iterable
from fnmatch import fnmatchcase
from pathlib import Path

from pathspec import GitIgnoreSpec

from dayproof.errors import DayproofError
from dayproof.subjects.finding.walking import Rules, is_ignored, is_pattern


class Exclusions:
    """Each is a pattern as in `.gitignore`, or `PATTERN:FUNCTION`: `legacy/`, `*.py:fiscal_*`."""

    def __init__(self) -> None:
        self._paths: list[Rules] = []
        self._functions: list[tuple[Rules, str]] = []

    def add(self, patterns: Iterable[str], folder: Path) -> None:
        """`folder` is what they are relative to."""
        paths, folder = [], folder.resolve()
        for pattern in patterns:
            path, colon, function = pattern.removeprefix("./").partition(":")
            if not is_pattern(path) or not (function if colon else path.strip()):
                raise DayproofError(f"cannot exclude {pattern!r}: write PATH or PATH:FUNCTION")
            if Path(path).is_absolute() and Path(path).is_relative_to(folder):
                path = f"/{Path(path).relative_to(folder)}"
            if colon:
                rules = folder, GitIgnoreSpec.from_lines([path or "*"])
                self._functions.append((rules, function))
                continue
            paths.append(path)
            # A bare word may name a function as well as a folder.
            self._functions.append(((folder, GitIgnoreSpec.from_lines(["*"])), path))
        self._paths.append((folder, GitIgnoreSpec.from_lines(paths)))

    def has_file(self, path: Path) -> bool:
        return is_ignored(path, self._paths)

    def has_function(self, path: Path, function: str) -> bool:
        """A method may be named with its class or without."""
        names = function, re.split(r"\.|::", function)[-1]
        return any(
            is_ignored(path, [rules])
            for rules, pattern in self._functions
            if any(fnmatchcase(name, pattern) for name in names)
        )
