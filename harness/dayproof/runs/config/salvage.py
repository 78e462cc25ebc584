"""Where a configuration that is in error sends its reports, as far as that can be told."""

import contextlib
import re
import tomllib
from collections.abc import Iterator

from dayproof.runs.config.near_misses import resembles_dayproof

_MAX_LINE_LENGTH = 5000


def out_of(text: str, top_level: bool) -> str | None:
    """Each line is parsed alone, so that an error on another does not hide it.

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
