"""What stands in for a header that this PC lacks."""

import re
from pathlib import Path

from dayproof.subjects.c.toolchain import Dialect

_INCLUDE = Path(__file__).with_name("include")

ARDUINO_HEADERS = ("arduino.h", "wprogram.h")
# The headers of the C library that `target_libc.h` replaces.
_LIBC_HEADERS = re.compile(
    r"c?(assert|inttypes|limits|math|stddef|stdint|stdlib|string|time)(\.h)?"
)
# Almost any board's header brings in these names, and each has only one meaning.
_STANDARD_NAMES = {
    "stdint.h": r"u?int(?:_fast|_least)?\d+_t|U?INT\d+_(?:MAX|MIN|C)",
    "stddef.h": "size_t|NULL",
    "stdbool.h": "bool|true|false",
    "stdlib.h": "l{0,2}abs|l?div(?:_t)?",
    "string.h": "memset|memcpy",
    "math.h": "(?:floor|ceil|trunc|l?round|fmod|modf|fabs)f?",
}


def search_flags(dialect: Dialect) -> tuple[str, ...]:
    """With `--target`, the flags that hide this PC's headers and leave only the compiler's own."""
    if not dialect.target:
        return ()
    own = Path(dialect.compiler.command[0]).with_name("lib") / "include"
    return ("-nostdinc", "-isystem", str(own))


def flash_macros() -> set[str]:
    """The macros whose meaning is known without the board's headers."""
    return set(re.findall(r"#define (\w+)", _own("flash.h")))


def stand_in(header: str, users_text: str, dialect: Dialect) -> str:
    """The text to use for a header that was not found."""
    if dialect.target and _LIBC_HEADERS.fullmatch(header):
        return _own("target_libc.h")
    text = f"#pragma dayproof missing {header}\n"
    if header.lower() in ARDUINO_HEADERS:
        text += _own("arduino.h")
    text += "".join(f"#include <{each}>\n" for each in standard_for(users_text, users_text))
    return text + _own("flash.h")


def standard_for(text: str, users_text: str) -> list[str]:
    """The standard headers for the names in a text, such as `uint8_t`, that the user's lacks."""
    return [
        header
        for header, names in _STANDARD_NAMES.items()
        if re.search(rf"\b(?:{names})\b", text) and not _defines(users_text, names)
    ]


def _defines(text: str, names: str) -> bool:
    typedef = rf"\btypedef\b[^;(){{]*(?:\{{[^}}]*\}}\s*)?\b(?:{names})\s*;"
    function = rf"\b(?:int|long|float|double)\s+(?:{names})\s*\("
    return bool(re.search(rf"{typedef}|{function}|#\s*define\s+(?:{names})\b", text))


def _own(name: str) -> str:
    """One of the headers in `include/`, named the same wherever dayproof is installed."""
    return f'#line 1 "<dayproof>/{name}"\n{(_INCLUDE / name).read_text()}'
