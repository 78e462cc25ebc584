"""Finding `out` in a configuration that has errors, so as to remove the old `junit.xml` there."""

import contextlib
import re
import tomllib
from collections.abc import Iterator

from dayproof.runs.config.near_misses import resembles_dayproof

_MAX_LINE_LENGTH = 5000


def find(text: str, top_level: bool) -> str | None:
    """The value of `out`. Each line is parsed alone, so that an error on another does not hide it.

    `top_level` is whether keys above all tables are dayproof's, as they are in `dayproof.toml`.
    """
    ours = top_level
    for line in _lines(text):
        if header := re.fullmatch(r"\[+([\w.\"' -]*)\]*\s*(#.*)?", line):
            ours = resembles_dayproof(header[1].rpartition(".")[2].strip("\"' "))
        elif ours:
            with contextlib.suppress(ValueError, RecursionError):
                if isinstance(out := tomllib.loads(line).get("out"), str):
                    return out
    return None


def _lines(text: str) -> Iterator[str]:
    return (line.strip() for line in text.split("\n") if len(line) <= _MAX_LINE_LENGTH)
