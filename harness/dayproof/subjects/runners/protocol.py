"""The words of the protocol between a worker and a runner, which docs/languages.md defines.

A runner reports no progress. Before the worker waits for an answer, it sets the cursor to the
inputs of that request, so a hang or a crash is pinned on those: on one, for a `call`.
"""

from collections.abc import Iterable
from typing import Any

Words = list[bytes]


def line(verb: str, values: Iterable[Any] = ()) -> bytes:
    return f"{' '.join([verb, *map(_word, values)])}\n".encode()


def _word(value: Any) -> str:
    if isinstance(value, str):
        return f"x{value.encode(errors='replace').hex()}"
    return str(int(value)) if isinstance(value, int) else repr(float(value))


def value_of(word: bytes) -> Any:
    """The number or the text that a word stands for."""
    if word.startswith(b"x"):
        return bytes.fromhex(word[1:].decode()).decode(errors="replace")
    return int(word) if word.lstrip(b"-").isdigit() else float(word)
