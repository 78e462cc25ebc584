"""A configuration that was saved in a legacy code page, although TOML is UTF-8.

The file does not say which code page it is in. That is harmless in a comment. A value is read as
Windows-1252, with a warning, if it looks like Western European text, and is otherwise refused.
"""

import re
from typing import Any

from dayproof import files
from dayproof.errors import DayproofError

ADVICE = "save the file as UTF-8"
# How `decode` keeps a byte that is not UTF-8.
_RAW_BYTE = re.compile("[\udc80-\udcff]")
# Western words have an accent here and there. Other alphabets come out as nothing but accents.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f]{3}|(?<![A-Za-z])[^\x00-\x7f]{2}(?![A-Za-z])|\ufffd")


def decode(data: bytes) -> str:
    """The text, with each byte that is not UTF-8 kept for `read_values`."""
    if files.encoding_of(data) != "latin-1":
        return files.decode(data)
    return files.plain_line_ends(data.decode("utf-8-sig", errors="surrogateescape"))


def has_raw_bytes(text: str) -> bool:
    return bool(_RAW_BYTE.search(text))


def read_values(value: Any, guesses: list[str], key: str = "a value") -> Any:
    """A table with all its texts decoded. Each that needed a guess is added to `guesses`."""
    if isinstance(value, dict):
        return {name: read_values(inner, guesses, name) for name, inner in value.items()}
    if isinstance(value, list):
        return [read_values(inner, guesses, key) for inner in value]
    if not (isinstance(value, str) and has_raw_bytes(value)):
        return value
    data = value.encode(errors="surrogateescape")
    text = data.decode("cp1252", errors="replace")
    if _NOT_WESTERN.search(text):
        shown = data[:60].decode("ascii", errors="backslashreplace")
        raise DayproofError(f"{key} = '{shown}' is in an unknown encoding: {ADVICE}")
    guesses.append(f"{key} = {text[:60]!r}")
    return text
