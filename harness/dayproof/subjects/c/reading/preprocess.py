"""Preprocessing the user's files as they were saved, without the headers that this PC lacks."""

import os
import re
import tempfile
from pathlib import Path
from subprocess import CompletedProcess
from typing import NamedTuple

from msgspec import Struct

from dayproof.errors import DayproofError
from dayproof.files import write_whole
from dayproof.options import Options
from dayproof.subjects.c.project.commands import Command
from dayproof.subjects.c.reading import headers
from dayproof.subjects.c.reading.conditionals import Directives
from dayproof.subjects.c.reading.copies import Copies
from dayproof.subjects.c.reading.header_search import HeaderSearch
from dayproof.subjects.c.reading.lexer import without_comments
from dayproof.subjects.c.reading.markers import MARKER, Place, unescape
from dayproof.subjects.c.toolchain import Dialect, errors_in, first_error

# Of a vendor's whole SDK, one file names a few dozen headers.
MAX_MISSING_HEADERS = 200
# Several times the size of the largest amalgamated sources with all their headers.
MAX_PREPROCESSED_CHARACTERS = 64 * 2**20
# The stand-ins lie this deep, to leave room for a name such as "../../board.h".
_MAX_STEPS_UP = 8


_NOT_FOUND = re.compile(r"(.+): No such file or directory|'(.+)' file not found.*")
_MACRO_OPTION = re.compile(r"[A-Za-z_]\w*(\([\w, .]*\))?(=.*)?")
# How gcc writes a letter of a name that is not ASCII.
_SPELT_LETTER = re.compile(r"(?<!\\)\\U0000(?!00[0-9]|d[89a-f])([0-9a-f]{4})")
_CALL_MARK = "#pragma dayproof call"
# clang drops avr-gcc's ways to put a table in flash, so they are replaced by a mark that it keeps.
_PROGMEM = re.compile(
    r"""(?<=\(\()\s*(_*progmem_*|_*section_*\s*\("\.progmem[^"]*"\))(?=\s*\)\))"""
)
PROGMEM_MARK = "dayproof_progmem"


class Flags(Struct, frozen=True):
    """What the preprocessor is told: first by the project's own command, and then by the user."""

    macros: tuple[str, ...]
    folders: tuple[str, ...]
    system_folders: tuple[str, ...]
    first_headers: tuple[str, ...]

    @classmethod
    def of(cls, options: Options, command: Command) -> "Flags":
        for macro in (*options.define, *options.undefine):
            if not _MACRO_OPTION.fullmatch(macro):
                raise DayproofError(f"{macro!r} is not a macro: write NAME or NAME=VALUE")
        macros = (
            *command.macros,
            *(f"-D{macro}" for macro in options.define),
            *(f"-U{macro}" for macro in options.undefine),
        )
        folders = (*options.include, *command.folders)
        return cls(macros, folders, command.system_folders, command.first_headers)


class Objection(NamedTuple):
    """An `#error`, or an `#if` that cannot be worked out. It may not concern the subject."""

    file: str
    line: int
    message: str
    # The names in the conditions that led to it.
    names: frozenset[str]

    @property
    def error(self) -> str:
        return f"{self.file}:{self.line}: {self.message}"


class Preprocessed(Struct, frozen=True):
    text: str
    # The --call expression, with its macros expanded.
    call: str
    # The user's files as they were read, by their names in markers.
    files: dict[str, str]
    directives: Directives
    objections: list[Objection]


def preprocess(
    name: str, text: str, dialect: Dialect, given: Flags, search: HeaderSearch, call: str
) -> Preprocessed:
    """Preprocess the file `name`, whose decoded content is `text`."""
    with tempfile.TemporaryDirectory(prefix="dayproof-") as scratch:
        copies = Copies(Path(scratch), Path(name), given.folders, search)
        reading = copies.copy(text, given.first_headers)
        everything = without_comments("\n".join([*copies.files.values(), call]))
        flags = [*dialect.flags, *_given_flags(given, everything), *reading]
        done = _run_with_stand_ins(dialect, flags, call, Path(scratch), everything)
    if len(done.stdout) > MAX_PREPROCESSED_CHARACTERS:
        raise DayproofError(f"{name} is over the limit of 64 MiB once it is preprocessed")
    lacks_headers = "#pragma dayproof missing" in done.stdout
    objections = [_objection(error, copies, lacks_headers) for error in errors_in(done.stderr)]
    if _CALL_MARK not in done.stdout:
        raise DayproofError(first_error(done.stderr))
    settled = [macro[2:] for macro in given.macros if macro.startswith("-U")]
    suspect = {name for each in objections for name in each.names}
    directives = Directives(copies.groups, settled, suspect)
    output, _, expanded = done.stdout.rpartition(_CALL_MARK)
    if dialect.target == "avr":
        output = _PROGMEM.sub(f'annotate("{PROGMEM_MARK}")', output)
    expanded = " ".join(MARKER.sub("", expanded).split())
    cleaned = _clean(output, directives, copies.files)
    return Preprocessed(cleaned, expanded, copies.files, directives, objections)


def _objection(error: tuple[str, int, str], copies: Copies, lacks_headers: bool) -> Objection:
    """Raises any other error of the preprocessor's."""
    file, line, message = error
    groups = [
        group
        for group in copies.groups
        if group.where.rpartition(":")[0] == file
        and (line in group.condition_lines or line in group.error_lines)
    ]
    names = frozenset(name for group in groups for each in group.conditions for name in each)
    objection = Objection(file, line, message, names)
    written = "".join(copies.files.get(file, "").split("\n")[line - 1 : line])
    # Without a board's header, any `#error` is to be expected.
    if message.startswith("unterminated"):
        raise DayproofError(objection.error)
    if names or (lacks_headers and re.match(r"\s*#\s*error\b", written)):
        return objection
    raise DayproofError(objection.error)


def _run_with_stand_ins(
    dialect: Dialect, flags: list[str], call: str, scratch: Path, users_text: str
) -> CompletedProcess[str]:
    """Preprocess, write a stand-in for the header that is not found, and repeat.

    They are not all written beforehand, since `__has_include` would then find them.
    """
    stubs = scratch.joinpath(*["stubs"] * _MAX_STEPS_UP)
    stubs.mkdir(parents=True)
    if not (dialect.target or dialect.compiler.is_clang):
        # An error in an `#if` is then put on its line, rather than in a macro that it uses.
        flags = [*flags, "-ftrack-macro-expansion=0"]
    flags = [*flags, *headers.search_flags(dialect), "-idirafter", str(stubs)]
    for _ in range(MAX_MISSING_HEADERS):
        done = dialect.compiler.run(
            *flags, "-E", "-dD", "-w", "-x", dialect.language, "-", text=f"{_CALL_MARK}\n{call}\n"
        )
        absent = (_NOT_FOUND.fullmatch(message) for _, _, message in errors_in(done.stderr))
        if not (header := next((match[1] or match[2] for match in absent if match), None)):
            return done
        stub = Path(os.path.normpath(stubs / header))
        if not stub.is_relative_to(scratch) or stub.exists():
            raise DayproofError(first_error(done.stderr))
        write_whole(stub, headers.stand_in(header, users_text, dialect))
    raise DayproofError(f"over {MAX_MISSING_HEADERS} headers are missing: add -I folders")


def _given_flags(given: Flags, users_text: str) -> list[str]:
    values = " ".join(macro.partition("=")[2] for macro in given.macros)
    # `-D u16=uint16_t` needs <stdint.h>.
    standard = [each for each in headers.standard_for(values, users_text) if each != "math.h"]
    # `unix` is a likely name for a variable, and no macro to a firmware compiler.
    return [
        *("-Uunix", "-Ulinux"),
        "-D_GLIBCXX_ASSERTIONS",  # Checks the index of a std::array or a std::vector.
        *given.macros,
        "-U_FORTIFY_SOURCE",
        *(f"-isystem{folder}" for folder in given.system_folders),
        *(word for header in standard for word in ("-include", header)),
    ]


def _clean(output: str, directives: Directives, files: dict[str, str]) -> str:
    """The text without blank lines or macro definitions, and with the plainest markers."""
    pieces: list[str] = []
    size, file, line, system = 0, "", 1, False
    expected = None
    for text in output.split("\n"):
        if text.startswith("# ") and (marker := MARKER.match(text)):
            file, line = unescape(marker[2]), int(marker[1])
            system = "3" in marker[3] and file not in files
            continue
        if text.strip() and not (text[0] == "#" and directives.record(text, size)):
            text = _SPELT_LETTER.sub(lambda code: chr(int(code[1], 16)), text)
            if (file, line) != expected:
                text = Place(file, line, system).marker() + text
            pieces.append(text + "\n")
            size += len(text) + 1
            expected = file, line + 1
        line += 1
    return "".join(pieces)
