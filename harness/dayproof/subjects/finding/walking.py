"""The project's own source files: no dependencies, generated files, tests or ignored files."""

import os
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from pathspec import GitIgnoreSpec

from dayproof import files
from dayproof.errors import DayproofError
from dayproof.subjects.finding.languages import is_source

_DEPENDENCIES = re.compile(
    r"(?i)node_modules|bower_components|jspm_packages|_?vendor(ed)?|(third|3rd)[-_]?party|_?deps"
    r"|(site|dist)-packages|__pycache__|__pypackages__|managed_components|.*\.egg-info"
)
_TEST_FOLDERS = re.compile(
    r"(?i)(unit|integration|android)?[-_]?tests?|testdata|test[-_]?(suite|fixtures)|__tests__"
    r"|__mocks__|e2e|benches"
)
# These names mean something else inside a `src` folder, or as a Python package.
_NOT_SOURCE_AT_THE_TOP = re.compile(
    r"build|_build|cmake-build-.*|dist|target|out|coverage|generated|extern(al)?|specs?"
)
# A file by which a folder is known to be another repository or an installed environment.
_MARKS_OF_ANOTHER_PROJECT = {".git", "pyvenv.cfg", "conda-meta", "CMakeCache.txt"}
_TEST_OR_GENERATED_FILES = re.compile(
    r"(tests?|conftest|setup|test[-_].*|.*[-_.](unit)?tests?|.*[_.]spec|.*[a-z0-9]Tests?"
    r"|Test[A-Z].*|.*[-.](min|bundle)|.*\.d|.*_pb2(_grpc)?|.*[._](pb|generated|gen))\.\w+"
)
_SAYS_GENERATED = re.compile(
    r"@generated|(?i:(code|file|automatically|auto)[- ]?(is |was |has been )?generated"
    r"|generated (automatically|file)|generated\b.*\bdo not (edit|modify))"
)
_COMMENT_LINE = re.compile(r"\s*(#|//|/?\*|--|\"\"\")")
_HEADING_LINES = 20
# No one writes lines that are this long on average.
_MINIFIED_LINE_LENGTH = 300
_MAX_IGNORE_BYTES = 2**20

# Patterns as in `.gitignore`, with the folder that they are relative to.
Rules = tuple[Path, GitIgnoreSpec]


def source_files(folder: Path) -> Iterator[Path]:
    """Those below an absolute path, in order. Links are not followed."""
    waiting = [(folder, _rules_above(folder), False)]
    while waiting:
        place, rules, is_in_src = waiting.pop()
        try:
            entries = sorted(os.scandir(place), key=lambda entry: entry.name)
        except OSError:
            continue
        names = {entry.name for entry in entries}
        if place != folder and _is_left_out(place.name, names, is_in_src):
            continue
        rules = [*rules, *_read_rules(place, ".gitignore")]
        below = []
        for entry in entries:
            path = Path(entry.path)
            if entry.name.startswith("."):
                continue
            if entry.is_dir(follow_symlinks=False):
                if not is_ignored(path, rules, is_folder=True):
                    below.append((path, rules, is_in_src or entry.name == "src"))
            elif _is_own_source(entry) and not is_ignored(path, rules):
                yield path
        waiting += reversed(below)


def is_generated(text: str) -> bool:
    """Whether a file's heading says that a program wrote it, or it is minified."""
    heading = filter(_COMMENT_LINE.match, text[:4000].split("\n")[:_HEADING_LINES])
    is_minified = len(text) > _MINIFIED_LINE_LENGTH * (text.count("\n") + 3)
    return is_minified or any(map(_SAYS_GENERATED.search, heading))


def is_ignored(path: Path, rules: Sequence[Rules], *, is_folder: bool = False) -> bool:
    """The last rules that mention a path decide."""
    for base, patterns in reversed(rules):
        if path.is_relative_to(base):
            relative = path.relative_to(base).as_posix() + ("/" if is_folder else "")
            if (ignored := patterns.check_file(relative).include) is not None:
                return ignored
    return False


def repository_of(folder: Path) -> Path | None:
    return next((each for each in (folder, *folder.parents) if (each / ".git").exists()), None)


def _is_own_source(entry: os.DirEntry[str]) -> bool:
    is_wanted = is_source(Path(entry.name)) and not _TEST_OR_GENERATED_FILES.fullmatch(entry.name)
    return is_wanted and entry.is_file(follow_symlinks=False)


def _is_left_out(name: str, holds: set[str], is_in_src: bool) -> bool:
    if _DEPENDENCIES.fullmatch(name) or _TEST_FOLDERS.fullmatch(name):
        return True
    may_be_source = is_in_src or "__init__.py" in holds
    is_output = _NOT_SOURCE_AT_THE_TOP.fullmatch(name) and not may_be_source
    return bool(is_output or holds & _MARKS_OF_ANOTHER_PROJECT)


def _rules_above(folder: Path) -> list[Rules]:
    """Those of the repository that a folder is in. None if they ignore it, since it was named."""
    top = repository_of(folder)
    if top is None:
        return []
    rules = _read_rules(top, ".git/info/exclude")
    for place in reversed(folder.parents):
        if place.is_relative_to(top):
            rules += _read_rules(place, ".gitignore")
    return [] if folder != top and is_ignored(folder, rules, is_folder=True) else rules


def _read_rules(folder: Path, name: str) -> list[Rules]:
    try:
        lines = files.read_text(folder / name, _MAX_IGNORE_BYTES).split("\n")
    except DayproofError:
        return []
    return [(folder, GitIgnoreSpec.from_lines(filter(is_pattern, lines)))]


def is_pattern(line: str) -> bool:
    """Git passes over a malformed line, such as a lone `!`."""
    try:
        GitIgnoreSpec.from_lines([line])
    except (ValueError, re.error):
        return False
    return True
