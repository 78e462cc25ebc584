"""Compiling a project's files, and a runner for one of their methods, in dayproof's cache."""

import io
import zipfile
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from dayproof import files
from dayproof.errors import DayproofError
from dayproof.subjects.java import jdk
from dayproof.subjects.java.jdk import CompileError
from dayproof.subjects.java.syntax import Unit
from dayproof.subjects.java.trimming import trimmed
from dayproof.subjects.runners.cache import built
from dayproof.subjects.runners.toolchain import identity

# Leaving out a field makes errors of its uses, and javac reports its errors a phase at a time.
_MAX_ROUNDS = 12
_ADVICE = "If it needs a library, give its jar with --class-path."


class Compiled(NamedTuple):
    classes: Path
    # The first file as it was compiled.
    main: Unit
    # The first error, if parts had to be left out.
    first_error: str


def compile_project(units: Sequence[Unit], class_path: Sequence[Path], key: str) -> Compiled:
    """Every method of these files shares the result. `key` is a digest of the class path."""
    by_place = {_place(each): each for each in units}
    parts: list[str | bytes] = [identity(jdk.tool("javac")), str(jdk.runtime()), key]
    for place, unit in sorted(by_place.items()):
        parts += (place, unit.source)
    folder = built("java", parts, lambda at: _compile_what_can_be(at, by_place, class_path))
    main = Unit(units[0].path, files.read_text(folder / _place(units[0])))
    return Compiled(folder / "classes", main, files.read_text(folder / "first-error"))


def compile_texts(texts: Mapping[str, str], class_path: Sequence[Path], key: str) -> Path:
    """The folder of the classes of some files, given by name. `key` stands for the class path."""

    def build(folder: Path) -> None:
        for name, text in texts.items():
            files.write_whole(folder / name, text)
        jdk.compile_or_raise(folder, list(map(Path, texts)), [jdk.runtime(), *class_path])

    parts = [identity(jdk.tool("javac")), str(jdk.runtime()), key, *texts, *texts.values()]
    return built("java", [*parts], build) / "classes"


def as_jar(*folders: Path) -> bytes:
    """A class in a later folder takes the place of one in an earlier."""
    paths = {path.relative_to(each): path for each in folders for path in each.rglob("*.class")}
    with io.BytesIO() as stream:
        with zipfile.ZipFile(stream, "w") as jar:
            for name, path in sorted(paths.items()):
                jar.writestr(zipfile.ZipInfo(str(name)), path.read_bytes())
        return stream.getvalue()


def stored(jar: bytes) -> Path:
    return built("java", [jar], lambda folder: (folder / "a.jar").write_bytes(jar)) / "a.jar"


def _compile_what_can_be(folder: Path, units: dict[str, Unit], class_path: Sequence[Path]) -> None:
    first_error, changed = "", dict(units)
    for _ in range(_MAX_ROUNDS):
        for place, unit in changed.items():
            files.write_whole(folder / place, unit.source)
        errors = jdk.compile_into(folder, list(map(Path, units)), [jdk.runtime(), *class_path])
        if not errors:
            files.write_whole(folder / "first-error", first_error)
            return
        first_error = first_error or _described(errors[0])
        changed = {}
        for place in dict.fromkeys(error.path for error in errors):
            its = {each: _message(each, first_error) for each in errors if each.path == place}
            unit = units[place]
            text = None if unit.root.has_error else trimmed(unit, its)
            if text is None:
                raise DayproofError(f"it does not compile: {_described(next(iter(its)))}")
            changed[place] = Unit(unit.path, text)
        units = units | changed
    raise DayproofError(f"it does not compile: {first_error}. {_ADVICE}")


def _message(error: CompileError, first_error: str) -> str:
    own = _described(error)
    cause = "" if own == first_error else f" The first error is {first_error}."
    return f"it runs code that does not compile: {own}.{cause} {_ADVICE}"


def _described(error: CompileError) -> str:
    return f"{Path(error.path).name}:{error.line}: {error.message}"


def _place(unit: Unit) -> str:
    return f"sources/{unit.package}/{unit.path.name}".replace("//", "/")
