"""The protocol between a worker and a runner.

The runner reads requests from the file that `DAYPROOF_REQUESTS` names, and writes answers to the
one that `DAYPROOF_ANSWERS` names. Both are pipes. Its standard streams are left to the subject,
which may print what it likes. It first writes `ready`, or `error TEXT` if it cannot load the
subject. Then it answers each line with one line, flushed at once, and exits when the input ends.

A line is words with one space between them. A word is an integer, a float (`1.5`, `1e21`, `NaN`,
`inf`), or a text: `x` and then its UTF-8 bytes in hexadecimal. True and false are 1 and 0.

    request          answer
    call WORD...     ok WORD...          one word for each slot of the result
                     raises TEXT         an exception, a panic, or an error that was returned
                     slips TEXT          a panic that is no way to refuse, such as on an overflow
                     none                null, nil or None
                     other TEXT [TEXT]   no date or number: a short text of it, then all of it
                     as TEXT WORD...     `ok`, where only calls tell the slots: the text names them
    scan INTEGER...  ok WORD... [MARKS]  the words that the generated `dayproof_scan` puts
    row INTEGER...   ok WORD...          the words that the generated `dayproof_row` puts

`loop_source.py` generates those two functions. MARKS is `m` and a digit for each position of the
scan, of which the fifth integer is the number. It is left out if nothing was marked.

A runner that can set its subject's clock also answers these:

    clock [SECONDS]  ok                  stop the clock at that time since 1970, or let it go
    clock-was-read   ok 0, or ok 1

Before an answer, a runner may write `question TEXT...`, to which the worker sends `reply TEXT`.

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
