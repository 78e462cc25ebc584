"""The project that a source file belongs to: its root, and its other files."""

import os
import re
from functools import cache, cached_property
from pathlib import Path

SOURCES = (".c", ".cc", ".cpp", ".cxx", ".c++")
# The Linux kernel has about 90,000. The files beyond the limit are not looked at.
MAX_FILES = 200_000

# One of these makes a folder the root of a project.
_ROOT_MARKS = (
    *(".git", ".hg", ".svn", "configure.ac", "configure", "WORKSPACE", "MODULE.bazel"),
    *("library.properties", "library.json", "platformio.ini", "west.yml", "debian/control"),
)
# These also lie in a project's inner folders.
_BUILD_FILES = ("compile_commands.json", "CMakeLists.txt", "Makefile", "meson.build")
# What such a folder holds is not part of the code beside it, and may be a mock of it.
_APART = re.compile(
    r"\..*|node_modules|site-packages|CMakeFiles|(unit_?)?test(s|ing|suite)?|mocks?|fakes?|stubs?"
    r"|examples?|samples?|demos?|bench(marks?)?|fuzz(ers?|ing)?|docs?",
    re.IGNORECASE,
)
_TEST_FILE = re.compile(r"(test|mock|fake|stub)s?[_-].*|.*[_-](test|mock|fake|stub)s?\.\w+", re.I)


def absolute(path: Path) -> Path:
    return Path(os.path.normpath(path.absolute()))


def shown(path: Path) -> str:
    """As the user would name it, from the working folder."""
    return os.path.relpath(path)


def steps(start: Path, end: Path) -> tuple[int, int]:
    """How many folders the way from one folder to another goes up, and then down."""
    shared = len(Path(os.path.commonpath([start, end])).parts)
    return len(start.parts) - shared, len(end.parts) - shared


class Layout:
    def __init__(self, folder: Path) -> None:
        self.root = _root(folder)
        self._folder = folder

    @cached_property
    def files(self) -> dict[str, list[Path]]:
        """Its files by name, without tests and examples unless the subject lies among them."""
        found: dict[str, list[Path]] = {}
        queue, count = [self.root], 0
        for folder in queue:
            for entry in _entries(folder):
                count += 1
                if entry.is_dir(follow_symlinks=False):
                    path = Path(entry.path)
                    if not _APART.fullmatch(entry.name) or self._folder.is_relative_to(path):
                        queue.append(path)
                elif not _TEST_FILE.fullmatch(entry.name):
                    found.setdefault(entry.name, []).append(Path(entry.path))
            if count > MAX_FILES:
                break
        return found

    def folders_above(self, file: Path) -> list[Path]:
        """From a file's own folder up to the root."""
        return [each for each in file.parents if each.is_relative_to(self.root)] or [file.parent]


@cache
def layout_around(folder: Path) -> Layout:
    return Layout(folder)


def _root(folder: Path) -> Path:
    """The nearest folder that is marked as a root.

    Failing that it is the working folder or the last one with a build file, whichever is higher.
    """
    too_wide = (Path(folder.anchor), Path(os.path.expanduser("~")))
    above = [each for each in (folder, *folder.parents) if each not in too_wide]
    for each in above:
        if _has_any(each, _ROOT_MARKS):
            return each
    likely = [each for each in above if each == Path.cwd() or _has_any(each, _BUILD_FILES)]
    return likely[-1] if likely else folder


def _has_any(folder: Path, names: tuple[str, ...]) -> bool:
    return any(os.path.exists(folder / name) for name in names)


def _entries(folder: Path) -> list[os.DirEntry[str]]:
    try:
        with os.scandir(folder) as entries:
            return sorted(entries, key=lambda entry: entry.name)
    except OSError:
        return []
