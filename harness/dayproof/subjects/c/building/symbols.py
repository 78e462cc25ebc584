"""The names by which the linker knows functions and variables."""

import re
from pathlib import Path

from dayproof.subjects.c.toolchain import Compiler


def defined_in(compiled: Path) -> set[str]:
    """What an object file offers to others, each both as it is stored and as C++ spells it."""
    lines = Compiler(("nm",)).run("-P", "-g", "--defined-only", compiled).stdout.splitlines()
    stored = [line.split()[0] for line in lines]
    return {*stored, *readable(stored)}


def readable(symbols: list[str]) -> list[str]:
    """`_ZN4Date4daysEv` is `Date::days()`."""
    if not any(symbol.startswith("_Z") for symbol in symbols):
        return symbols
    return Compiler(("c++filt",)).run(text="\n".join(symbols)).stdout.splitlines()


def name_in(symbol: str) -> str:
    """The name that its definition has in the source: `Date::days` for `Date::days() const`."""
    text = readable([symbol])[0].replace("(anonymous namespace)::", "")
    text = re.sub(r"\[abi:\w+\]|^(vtable|typeinfo|VTT) for ", "", text)
    return text.partition("(")[0]
