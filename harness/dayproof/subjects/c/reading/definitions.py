"""Which of a project's source files seem to define a name, going by their text alone."""

import re
from collections.abc import Iterator
from contextlib import suppress
from itertools import groupby
from pathlib import Path

from dayproof.errors import DayproofError
from dayproof.files import read_text
from dayproof.subjects.c.project.layout import SOURCES, absolute, layout_around, steps
from dayproof.subjects.c.reading.lexer import without_comments

# Reading these takes a few seconds. Files further away are not looked at.
MAX_FILES_READ = 20_000

_BRACKETS = r"\((?:[^(){};]|\([^(){};]*\))*\)"
# Between a function's parameters and its body: `const`, initialisers, or old-style declarations.
_BEFORE_BODY = r"\s*(?::[^;{]*|(?:[^;{}()=]|\([^;{}]*?\)){0,200}?|(?:\w[^;{}()=]*;\s*){1,12})\{"


def files_defining(name: str, near: Path) -> Iterator[list[Path]]:
    """Those that are equally far from the file `near` come together, and the nearest first.

    `name` may have a class or a namespace before it, as in `Date::days`.
    """
    near = absolute(near)
    distances = {
        path: sum(steps(near.parent, path.parent))
        for file, paths in layout_around(near.parent).files.items()
        if file.lower().endswith(SOURCES)
        for path in paths
    }
    nearest = sorted(distances, key=lambda path: (distances[path], path))[:MAX_FILES_READ]
    for _, paths in groupby(nearest, key=distances.__getitem__):
        if found := [path for path in paths if _seems_to_define(path, name)]:
            yield found


def _seems_to_define(path: Path, name: str) -> bool:
    *scopes, own = name.split("::")
    if operator := re.match(r"operator\b", own):
        own = operator[0]
    with suppress(DayproofError):
        text = read_text(path)
        if all(word in text for word in (*scopes[-1:], own)):
            code, word = without_comments(text), rf"(?<![\w.>]){re.escape(own)}\b"
            function = rf"{word}[^\w(){{}};]*(?:\(\)\s*)?\)?\s*{_BRACKETS}{_BEFORE_BODY}"
            variable = (
                rf"(?m)^(?!extern\b.*;)\w[^\n(){{}}]*{word}\s*(\[[^\]]*\]\s*)*(\w+\s*)?[=;,{{(]"
            )
            table = rf"{word}\s*(\[[^\]]*\]\s*)+(\w+\s*)?="
            return any(re.search(each, code) for each in (function, table)) or any(
                not found[0].endswith("(") for found in re.finditer(variable, code)
            )
    return False
