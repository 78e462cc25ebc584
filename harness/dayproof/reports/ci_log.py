"""Keeping users' text from being obeyed by the CI system that reads our output."""

import re

# GitHub obeys a line that begins with `::`, as in `::error::`. It obeys `##[error]` anywhere in a
# line, and so does Azure with `##vso[`.
_LEADING_COLON = re.compile(r"^([^\S\n]*):(?=:)", re.MULTILINE)
_HASHES = re.compile(r"#(?=#(vso)?\[)")


def inert(text: str) -> str:
    r"""The text with the first character of each such command spelled out: `\x3a:error::`."""
    return _HASHES.sub(r"\\x23", _LEADING_COLON.sub(r"\1\\x3a", text))
