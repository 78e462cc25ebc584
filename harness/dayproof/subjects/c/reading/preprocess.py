"""Preprocessing the user's files as they were saved, without the headers that this PC lacks."""

import os
import re
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from subprocess import CompletedProcess

from dayproof.errors import DayproofError
from dayproof.files import read_text, write_whole
from dayproof.options import Options
from dayproof.subjects.c.reading import headers
from dayproof.subjects.c.reading.conditionals import Directives, Group, mark_groups
from dayproof.subjects.c.reading.lexer import without_comments
from dayproof.subjects.c.reading.markers import MARKER, Place, quote, unescape
from dayproof.subjects.c.toolchain import Dialect, errors_in, first_error

# A vendor's whole SDK has some hundreds of headers, of which one file names a few dozen.
MAX_FILES = 5000
MAX_MISSING_HEADERS = 200
# Several times the size of the largest amalgamated sources with all their headers.
MAX_PREPROCESSED_CHARACTERS = 64 * 2**20
# The stand-ins lie this deep, to leave room for a name such as "../../board.h".
_MAX_STEPS_UP = 8

SKETCHES = (".ino", ".pde")

_INCLUDE = re.compile(r'^[ \t]*#[ \t]*include[ \t]*(?:"([^"\n\0]+)"|<([^>\n\0]+)>)', re.MULTILINE)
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


@dataclass(frozen=True)
class Preprocessed:
    text: str
    # The --call expression, with its macros expanded.
    call: str
    # The user's files as they were read, by their names in markers.
    files: dict[str, str]
    directives: Directives


def preprocess(name: str, text: str, dialect: Dialect, options: Options, call: str) -> Preprocessed:
    """Preprocess the file `name`, whose decoded content is `text`."""
    with tempfile.TemporaryDirectory(prefix="dayproof-") as scratch:
        copies = _Copies(Path(scratch, "copies"), Path(name), options.include)
        flags = [*dialect.flags, *_macro_flags(options), *copies.copy(text)]
        everything = without_comments("\n".join([*copies.files.values(), call]))
        done = _run_with_stand_ins(dialect, flags, call, Path(scratch), everything)
    if len(done.stdout) > MAX_PREPROCESSED_CHARACTERS:
        raise DayproofError(f"{name} is over the limit of 64 MiB once it is preprocessed")
    # Without a board's header, an `#error` is to be expected, and it changes no function.
    expected_errors = copies.error_lines() if "#pragma dayproof missing" in done.stdout else set()
    errors = [error for error in errors_in(done.stderr) if error[:2] not in expected_errors]
    if errors or _CALL_MARK not in done.stdout:
        raise DayproofError("{}:{}: {}".format(*errors[0]) if errors else first_error(done.stderr))
    directives = Directives(copies.groups, options.undefine)
    output, _, expanded = done.stdout.rpartition(_CALL_MARK)
    if dialect.target == "avr":
        output = _PROGMEM.sub(f'annotate("{PROGMEM_MARK}")', output)
    expanded = " ".join(MARKER.sub("", expanded).split())
    return Preprocessed(
        _clean(output, directives, copies.files), expanded, copies.files, directives
    )


def _run_with_stand_ins(
    dialect: Dialect, flags: list[str], call: str, scratch: Path, users_text: str
) -> CompletedProcess[str]:
    """Preprocess, write a stand-in for the header that is not found, and repeat.

    They are not all written beforehand, since `__has_include` would then find them.
    """
    stubs = scratch.joinpath(*["stubs"] * _MAX_STEPS_UP)
    stubs.mkdir(parents=True)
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


def _macro_flags(options: Options) -> list[str]:
    for macro in (*options.define, *options.undefine):
        if not _MACRO_OPTION.fullmatch(macro):
            raise DayproofError(f"{macro!r} is not a macro: write NAME or NAME=VALUE")
    # `unix` is a likely name for a variable, and no macro to a firmware compiler.
    return [
        *("-Uunix", "-Ulinux", "-U_FORTIFY_SOURCE"),
        "-D_GLIBCXX_ASSERTIONS",  # Checks the index of a std::array or a std::vector.
        *(f"-D{macro}" for macro in options.define),
        *(f"-U{macro}" for macro in options.undefine),
    ]


class _Copies:
    """Copies of the user's files in UTF-8, laid out as the originals are."""

    def __init__(self, root: Path, main: Path, folders: tuple[str, ...]) -> None:
        self._root, self._main, self._folders = root, main, [Path(each) for each in folders]
        for folder in self._folders:
            if not os.access(folder, os.X_OK) or not folder.is_dir():
                raise DayproofError(f"the include folder {folder} does not exist")
        self.files: dict[str, str] = {}
        self.groups: list[Group] = []

    def copy(self, text: str) -> list[str]:
        """Copy the main file and all that it may include. Gives the flags that read the copies."""
        main = self._main
        queue, seen = [main], {self._copy_of(main)}
        for path in queue:
            content = text if path is main else read_text(path)
            name = quote(os.path.normpath(path))
            self.files[name] = content
            core = "#include <Arduino.h>\n" if path.suffix.lower() in SKETCHES else ""
            write_whole(self._copy_of(path), core + mark_groups(content, name, self.groups))
            for header in self._included(path, content):
                if self._copy_of(header) not in seen:
                    seen.add(self._copy_of(header))
                    queue.append(header)
            if len(queue) > MAX_FILES:
                raise DayproofError(f"{main} includes more than the limit of {MAX_FILES} files")
        return self._flags()

    def error_lines(self) -> set[tuple[str, int]]:
        return {
            (name, number)
            for name, content in self.files.items()
            for number, line in enumerate(content.split("\n"), 1)
            if re.match(r"\s*#\s*error\b", line)
        }

    def _included(self, path: Path, content: str) -> Iterator[Path]:
        for quoted, angled in _INCLUDE.findall(content):
            # An Arduino library finds its own headers by <name> too.
            folders = [*self._folders, self._main.parent]
            if quoted:
                folders.insert(0, path.parent)
            yield from islice(filter(os.path.isfile, (f / (quoted or angled) for f in folders)), 1)

    def _flags(self) -> list[str]:
        """The originals come after the copies, for an `#include` whose name is a macro."""
        beside = self._main.parent
        for folder in self._folders:
            self._copy_of(folder).mkdir(parents=True, exist_ok=True)
        return [
            *(f"-I{self._copy_of(folder)}" for folder in self._folders),
            *(f"-I{folder.absolute()}" for folder in self._folders),
            *("-idirafter", str(self._copy_of(beside)), "-idirafter", str(beside.absolute())),
            *("-include", str(self._copy_of(self._main))),
        ]

    def _copy_of(self, path: Path) -> Path:
        return self._root.joinpath(*Path(os.path.normpath(path.absolute())).parts[1:])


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
