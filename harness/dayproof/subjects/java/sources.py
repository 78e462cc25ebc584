"""The source files of a Java project that one file needs, and the classes that names stand for."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from dayproof import files
from dayproof.errors import DayproofError
from dayproof.subjects.java.syntax import Class, Unit, erased
from dayproof.subjects.runners.trees import descendants, text_of

# javac takes about a minute over so many.
MAX_FILES = 3000
_DOTTED = ("scoped_identifier", "scoped_type_identifier", "field_access")
_NAME = re.compile(r"[\w$]+(\.[\w$]+)*")


class Sources:
    """`roots` are the folders in which a package such as `com.example` is `com/example`."""

    def __init__(self, main: Unit, roots: Sequence[Path]) -> None:
        self.main, self._roots = main, roots
        self._units = {main.path: main}
        self._packages: dict[str, dict[str, Path]] = {}
        self._imports: dict[tuple[str, Unit], Class | None] = {}
        self._texts: dict[Path, str] = {}

    def needed(self) -> list[Unit]:
        """The main file, each file that it names a class of, and so on from those."""
        found = {self.main.path: self.main}
        waiting = [self.main]
        for unit in waiting:
            for name in _names_in(unit):
                other = self.find(name, unit)
                if other and other.unit.path not in found:
                    found[other.unit.path] = other.unit
                    waiting.append(other.unit)
            if len(found) > MAX_FILES:
                raise DayproofError(
                    f"it depends on over {MAX_FILES:,} source files: build the project, and "
                    "check it with `java --class-path ... --call ...`"
                )
        return waiting

    def find(self, written: str, unit: Unit, within: Class | None = None) -> Class | None:
        """The project's class that a name stands for in a file, if it is one of the project's."""
        if not _NAME.fullmatch(written := erased(written)):
            return None
        first, *rest = written.split(".")
        if (first, unit) not in self._imports:
            self._imports[first, unit] = self._imported(first, unit)
        found = _declared(first, unit, within) or self._imports[first, unit]
        return _nested(found, rest) if found else self._by_full_name([first, *rest])

    def _imported(self, name: str, unit: Unit) -> Class | None:
        for each in unit.imports:
            if each.rpartition(".")[2] == name:
                return self._by_full_name(each.split("."))
        if found := self._in_package(unit.package, name) or self._sharing_a_file(name, unit):
            return found
        stars = (each.split(".")[:-1] for each in unit.imports if each.endswith(".*"))
        return next(filter(None, (self._by_full_name([*each, name]) for each in stars)), None)

    def _by_full_name(self, parts: list[str]) -> Class | None:
        for count in range(1, len(parts)):
            if found := self._in_package(".".join(parts[:count]), parts[count]):
                return _nested(found, parts[count + 1 :])
        return None

    def _in_package(self, package: str, name: str) -> Class | None:
        path = self._files_of(package).get(name)
        unit = path and self._unit(path)
        return _declared(name, unit, None) if unit and unit.package == package else None

    def _sharing_a_file(self, name: str, unit: Unit) -> Class | None:
        """A class that is not public may be in a file of another name."""
        if not name[:1].isupper() or name.isupper():
            return None
        for path in self._files_of(unit.package).values():
            text = self._text(path)
            if any(f"{word} {name}" in text for word in ("class", "record", "enum", "interface")):
                other = self._unit(path)
                if other.package == unit.package and (found := _declared(name, other, None)):
                    return found if found.outer is None else None
        return None

    def _files_of(self, package: str) -> dict[str, Path]:
        if package not in self._packages:
            folders = [root.joinpath(*package.split(".")) for root in self._roots]
            if package == self.main.package:
                folders.insert(0, self.main.path.parent)
            paths = (path for folder in reversed(folders) for path in sorted(folder.glob("*.java")))
            self._packages[package] = {path.stem: path for path in paths if path.is_file()}
        return self._packages[package]

    def _unit(self, path: Path) -> Unit:
        if path not in self._units:
            self._units[path] = Unit(path, self._text(path))
        return self._units[path]

    def _text(self, path: Path) -> str:
        if path not in self._texts:
            self._texts[path] = files.read_text(path)
        return self._texts[path]


def _names_in(unit: Unit) -> Iterator[str]:
    """Each word and each dotted name of a file's code, once: any of them may be a class."""
    names: dict[str, None] = {}
    for node in descendants(unit.root):
        if node.type in ("identifier", "type_identifier"):
            names[text_of(node)] = None
        elif node.type in _DOTTED and _NAME.fullmatch(name := text_of(node)):
            names[name] = None
    return iter(names)


def _declared(name: str, unit: Unit, within: Class | None) -> Class | None:
    """A class of the file itself. Of several with one name, the nearest to `within` is meant."""
    named = [each for each in unit.classes if each.name == name]
    while within and len(named) > 1:
        if near := [each for each in named if each.outer is within]:
            return near[0]
        within = within.outer
    return min(named, key=lambda each: each.outer is not None, default=None)


def _nested(outer: Class, names: Sequence[str]) -> Class | None:
    path = ".".join([outer.path, *names])
    return next((each for each in outer.unit.classes if each.path == path), None)
