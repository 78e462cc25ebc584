"""A function in a C or C++ source file, and the ways in which its project may build that file."""

import re
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from msgspec.structs import replace

from dayproof.errors import DayproofError
from dayproof.files import read_text
from dayproof.options import Options
from dayproof.subjects.c.building.build import building_runtime
from dayproof.subjects.c.calling.expression import parse_call
from dayproof.subjects.c.function import SourceFunction
from dayproof.subjects.c.project.commands import Command, commands_for
from dayproof.subjects.c.project.layout import SOURCES, absolute, layout_around, shown
from dayproof.subjects.c.reading.copies import SKETCHES
from dayproof.subjects.c.reading.header_search import HeaderSearch, Reach
from dayproof.subjects.c.reading.lexer import without_comments
from dayproof.subjects.c.toolchain import Dialect, Language
from dayproof.subjects.c.translation import Setup
from dayproof.subjects.interface import Program

SUFFIXES = (
    *SOURCES,
    *(".h", ".hh", ".hpp", ".hxx", ".h++", ".inl", ".ipp"),
    *SKETCHES,
)
# A file is often built for a static library, a shared one and the tests. Each way costs a build.
MAX_COMMANDS = 8

_SUBJECT = re.compile(rf"(.*?(?:{'|'.join(map(re.escape, SUFFIXES))}))(?::(.*))?", re.I | re.S)
_NAME = re.compile(r"(::)?[^\W\d][\w$:<>, *&+=-]{0,500}")
_CPP_WORDS = re.compile(r"::|\b(namespace|template|class|constexpr)\b|#\s*include\s*<\w+>")


@building_runtime()
def prepare(options: Options) -> list[Program]:
    match = _SUBJECT.fullmatch(options.subject or "")
    if not match or not _NAME.fullmatch(match[2] or ""):
        file = match[1] if match else "file.c"
        raise DayproofError(f"{options.subject!r} names no function: write {file}:FUNCTION")
    file, name = match[1], match[2].strip()
    try:
        return _in_each_build(file, name, options)
    except DayproofError:
        if source := _source_of(file):
            with suppress(DayproofError):
                return _in_each_build(source, name, options)
        raise


def _source_of(header: str) -> str | None:
    """The `date.cpp` that includes a `date.h`, after whatever that needs, and defines the rest."""
    path = Path(header)
    if path.suffix.lower() in (*SOURCES, *SKETCHES) or not path.is_file():
        return None
    files = layout_around(absolute(path).parent).files
    include = rf'#\s*include\s*["<](.*/)?{re.escape(path.name)}[">]'
    namesakes = [each for suffix in SOURCES for each in files.get(path.stem + suffix, [])]
    # With two headers of the name, it is not sure which of them a source file includes.
    if len(namesakes) != 1 or len(files.get(path.name, [])) != 1:
        return None
    return shown(namesakes[0]) if re.search(include, read_text(namesakes[0])) else None


def _in_each_build(file: str, name: str, options: Options) -> list[Program]:
    text = read_text(Path(file))
    commands = commands_for(Path(file))
    builds: dict[tuple[str, ...], tuple[Command, list[Program]]] = {}
    errors = []
    for command in commands[:MAX_COMMANDS]:
        try:
            programs = _for_its_target(file, text, name, options, command)
            builds.setdefault(tuple(each.fingerprint for each in programs), (command, programs))
        except DayproofError as error:
            errors.append(error)
    if not builds:
        raise errors[0]
    notes = [f"one way in which the project builds it was left out: {each}" for each in errors]
    if len(commands) > MAX_COMMANDS:
        notes.append(f"only {MAX_COMMANDS} of the {len(commands)} ways to build it were read")
    return [
        replace(program, notes=(*program.notes, *notes))
        for program in _told_apart(list(builds.values()))
    ]


def _told_apart(builds: list[tuple[Command, list[Program]]]) -> Iterator[Program]:
    """Builds that give different code are checked as overloads are: `is_leap(-DTINY)`."""
    if len(builds) == 1:
        yield from builds[0][1]
        return
    words = [(*command.macros, *command.flags, command.target or "") for command, _ in builds]
    own = [" ".join(w for w in its if w and not all(w in each for each in words)) for its in words]
    for number, (flags, (_, programs)) in enumerate(zip(own, builds, strict=True), 1):
        label = flags if flags and own.count(flags) == 1 else f"build {number}"
        for program in programs:
            overload = f"{program.signature.overload}({label})"
            yield replace(program, signature=replace(program.signature, overload=overload))


def _for_its_target(
    file: str, text: str, name: str, options: Options, command: Command
) -> list[Program]:
    """For the machine that the project builds it for, or else for this one, with a note."""
    if options.target or not command.target:
        return _programs(file, text, name, options, command, options.target)
    try:
        return _programs(file, text, name, options, command, command.target)
    except DayproofError as error:
        note = f"run with this PC's types, though the project's are {command.target}'s ({error})"
    programs = _programs(file, text, name, options, command, None)
    return [replace(program, notes=(*program.notes, note)) for program in programs]


def _programs(
    file: str, text: str, name: str, options: Options, command: Command, target: str | None
) -> list[Program]:
    """The first reading of the file and of `--call` that builds."""
    calls = [None] if options.call is None else parse_call(options.call, name, name)
    languages = (command.language,) if command.language else _languages(file, text, name)
    for call in calls:
        errors = []
        for language in languages:
            dialect = Dialect(language, target, command.flags)
            for search in _searches(file, dialect, command):
                setup = Setup(dialect, command, options, search)
                try:
                    return SourceFunction(file, text, name, setup, call).programs()
                except DayproofError as error:
                    errors.append(error)
    raise errors[0]


def _searches(file: str, dialect: Dialect, command: Command) -> Iterator[HeaderSearch]:
    """A project's headers may not compile on a PC, so each search takes fewer than the last."""
    layout = layout_around(absolute(Path(file)).parent)

    def search(reach: Reach) -> HeaderSearch:
        return HeaderSearch(layout, dialect, reach, has_command=bool(command.database))

    yield (last := search("all"))
    if last.replaces_standard:
        yield (last := search("own"))
    if last.found:
        yield search("none")


def _languages(file: str, text: str, name: str) -> tuple[Language, ...]:
    """`.h` may be either, and so may `.C`, which is C++ on Unix and C on Windows."""
    suffix = file[file.rindex(".") :]
    if suffix == ".c":
        return ("c",)
    if suffix not in (".C", ".h", ".H") or "::" in name or "<" in name:
        return ("c++",)
    return ("c++", "c") if _CPP_WORDS.search(without_comments(text)) else ("c", "c++")
