"""How the project compiles a file, as its `compile_commands.json` says.

Only what changes the meaning of the code is taken from a command. The command is never run.
"""

import os
import re
import shlex
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

import msgspec

from dayproof.errors import DayproofError
from dayproof.files import decode, read_bytes, read_text
from dayproof.subjects.c.project.layout import SOURCES, absolute, layout_around, shown, steps
from dayproof.subjects.c.toolchain import Language

NAME = "compile_commands.json"
# Chromium's is about 200 MB.
MAX_BYTES = 256 * 2**20

# Where build tools leave it, from a folder above the source file.
_PLACES = (".", "*[bB]uild*", "out", "[bB]uild/*", "out/*", "out/build/*", ".pio/build/*")
_WITH_A_VALUE = re.compile(
    r"(-D|-U|-I|-isystem|-iquote|-idirafter|--?include|-imacros|-x|--?target)=?(.*)", re.DOTALL
)
_SEARCH_ORDER = ("-iquote", "-I", "-isystem", "-idirafter")
_MICROSOFT = {"/D": "-D", "/U": "-U", "/I": "-I", "/FI": "-include", "/J": "-funsigned-char"}
_MEANINGFUL = re.compile(r"-f(no-)?((un)?signed-char|short-enums|wrapv|pack-struct)")
_TARGETS = {"avr": r"\bavr\b|-mmcu=at", "arm32": r"\b(arm|thumb)\w*-none-eabi|-mcpu=cortex-m"}


class _Entry(msgspec.Struct):
    directory: str
    file: str
    command: str = ""
    arguments: list[str] = []


@dataclass(frozen=True)
class Command:
    """With no `database`, it stands for a file of which nothing is known."""

    database: str = ""
    # As `-DNAME=VALUE` and `-UNAME`, in order.
    macros: tuple[str, ...] = ()
    folders: tuple[str, ...] = ()
    # Those of other libraries, whose headers are read as this PC's are.
    system_folders: tuple[str, ...] = ()
    # The headers of `-include`.
    first_headers: tuple[str, ...] = ()
    # Such as `-funsigned-char`.
    flags: tuple[str, ...] = ()
    language: Language | None = None
    target: str | None = None
    # The file whose command it is, if the database has none for the file itself.
    borrowed_from: str = field(default="", compare=False)


def commands_for(file: Path) -> list[Command]:
    """Each different way in which it is compiled. A header goes by a source file near it."""
    file = absolute(file)
    for database in _databases(file):
        entries = _entries(database)
        own = file if file in entries else None
        if source := own or _source_for(file, list(entries)):
            found = dict.fromkeys(_command(entry, database) for entry in entries[source])
            if own:
                return list(found)
            return [replace(each, language=None, borrowed_from=shown(source)) for each in found]
    return [Command()]


def is_built(file: Path) -> bool:
    return any(file in _entries(database) for database in _databases(file))


def _databases(file: Path) -> Iterator[Path]:
    for folder in layout_around(file.parent).folders_above(file):
        for place in _PLACES:
            yield from sorted(filter(os.path.isfile, folder.glob(f"{place}/{NAME}")))


def _source_for(header: Path, sources: list[Path]) -> Path | None:
    """The source file with a header's name, or else the nearest."""
    if header.suffix.lower() in SOURCES:
        return None
    return min(
        sources,
        key=lambda each: (each.stem != header.stem, steps(header.parent, each.parent), each),
        default=None,
    )


@cache
def _entries(database: Path) -> dict[Path, list[_Entry]]:
    """By source file, with the paths put right if the project has moved since it was built."""
    try:
        entries = msgspec.json.decode(decode(read_bytes(database, MAX_BYTES)), type=list[_Entry])
    except (msgspec.MsgspecError, RecursionError) as error:
        raise DayproofError(f"cannot read {shown(database)}: {error}") from None
    old, new = _move(entries, database)
    found: dict[Path, list[_Entry]] = {}
    for entry in entries:
        if old:
            entry.command = entry.command.replace(old, new.replace(" ", "\\ "))
            entry.arguments = [word.replace(old, new) for word in entry.arguments]
            entry.file = entry.file.replace(old, new)
            entry.directory = f"{entry.directory}/".replace(old, new)
        found.setdefault(_path(entry, database), []).append(entry)
    return found


def _path(entry: _Entry, database: Path) -> Path:
    return absolute(database.parent / entry.directory / entry.file.replace("\\", "/"))


def _move(entries: list[_Entry], database: Path) -> tuple[str, str]:
    """The folder in which the project was built and the one it is in now, if they differ."""
    layout = layout_around(database.parent)
    paths = [_path(entry, database) for entry in entries]
    if any(path.is_relative_to(layout.root) for path in paths):
        return "", ""
    for path in paths[:20]:
        for old in reversed(path.parents[:-1]):
            for new in (database.parent, *database.parents[1:3]):
                if os.path.isfile(new / path.relative_to(old)):
                    return f"{old}/", f"{new}/"
    return "", ""


def _command(entry: _Entry, database: Path) -> Command:
    directory = database.parent / entry.directory
    try:
        words = list(_words(entry.arguments or shlex.split(entry.command), directory))
    except ValueError as error:
        raise DayproofError(f"cannot read a command in {shown(database)}: {error}") from None
    macros, first_headers = [], []
    folders: dict[str, list[Path]] = {option: [] for option in _SEARCH_ORDER}
    is_cpp = any(re.search(r"(^|/)[\w.-]*\+\+[\d.-]*(\.exe)?$", word) for word in words[:2])
    machine = [*words[:2], *(word for word in words if word.startswith("-m"))]
    remaining = iter(words)
    for word in remaining:
        if not (option := _WITH_A_VALUE.fullmatch(word)) or word == "-include-pch":
            continue
        name, value = option[1].replace("--", "-"), option[2] or next(remaining, "")
        path = absolute(directory / value)
        if name in ("-D", "-U"):
            macros.append(name + value)
        elif name == "-x":
            is_cpp = value.startswith("c++")
        elif name == "-target":
            machine.append(value)
        elif name in ("-include", "-imacros"):
            first_headers.append(shown(path) if os.path.isfile(path) else value)
        # Another C library's headers would not match the one that the subject is linked with.
        elif os.path.isdir(path) and not os.path.exists(path / "stdio.h"):
            folders[name].append(path)

    def is_own(option: str, folder: Path) -> bool:
        return option != "-isystem" or folder.is_relative_to(layout_around(database.parent).root)

    names = " ".join(os.path.basename(word) for word in machine)
    return Command(
        shown(database),
        tuple(macros),
        tuple(
            shown(path) for name in _SEARCH_ORDER for path in folders[name] if is_own(name, path)
        ),
        tuple(str(path) for path in folders["-isystem"] if not is_own("-isystem", path)),
        tuple(first_headers),
        tuple(filter(_MEANINGFUL.fullmatch, words)),
        "c++" if is_cpp else None,
        next((target for target, sign in _TARGETS.items() if re.search(sign, names)), None),
    )


def _words(words: list[str], directory: Path) -> Iterator[str]:
    """As gcc would be given them, with the contents of each `@file`."""
    is_microsoft = bool(words and re.search(r"(?i)\b(clang-)?cl(\.exe)?$", words[0]))
    for word in words:
        if word.startswith("@"):
            with suppress(DayproofError):
                yield from shlex.split(read_text(directory / word[1:]))
        elif word.startswith("-Wp,"):
            yield from word.split(",")[1:]
        elif is_microsoft and (option := next(filter(word.startswith, _MICROSOFT), None)):
            yield _MICROSOFT[option] + word.removeprefix(option)
        elif word not in ("-Xclang", "-Xpreprocessor"):
            yield word
