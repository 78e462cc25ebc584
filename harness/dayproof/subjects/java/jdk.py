"""The JDK's tools, and how they are run: quickly, in one locale, and leaving no file behind."""

import os
import re
import subprocess
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from dayproof import files
from dayproof.errors import DayproofError, Unavailable
from dayproof.subjects.runners.cache import built
from dayproof.subjects.runners.toolchain import find_tool, identity

_OLDEST = 11
_HOW_TO_GET = "install a JDK, as with `apt install default-jdk-headless`"
_MACHINE = (
    *("-XX:+UseSerialGC", "-Xshare:auto", "-XX:-UsePerfData"),
    *("-XX:+SuppressFatalErrorMessage", "-XX:-CreateCoredumpOnCrash"),
    *("-Duser.language=en", "-Duser.country=US", "-Dfile.encoding=UTF-8"),
)
# The optimising compiler only slows a process that lives for a second.
_SHORT_LIVED = "-XX:TieredStopAtLevel=1"
_SUBJECT = (
    *("-ea", "-Xmx1g", "-Djava.awt.headless=true"),
    # Else an exception that is thrown often loses its message.
    "-XX:-OmitStackTraceInFastThrow",
)
_JAVAC = ("-encoding", "UTF-8", "-proc:none", "-nowarn", "-Xmaxerrs", "10000")
_ERROR = re.compile(r"^(.+\.java):(\d+): error: (.*)\n.*\n( *)\^\n((?:  .*\n)*)", re.MULTILINE)
_MAX_OUTPUT = 1500
_ARCHIVE = "javac.jsa"


class CompileError(NamedTuple):
    # From the folder that javac ran in.
    path: str
    # The line from 1, and the character within it from 0.
    line: int
    column: int
    message: str


def tool(name: str) -> str:
    """That of `JAVA_HOME`; or else of the JDK whose `javac` is on `PATH`."""
    home = os.environ.get("JAVA_HOME")
    if home and os.access(Path(home, "bin", "javac"), os.X_OK):
        return str(Path(home, "bin", name))
    beside = Path(find_tool("javac", "Java", _HOW_TO_GET)).resolve().with_name(name)
    return str(beside) if beside.exists() else find_tool(name, "Java", _HOW_TO_GET)


def version() -> str:
    """Such as `17.0.15`; empty for a `javac` that only stands in for a JDK's."""
    release = Path(tool("javac")).resolve().parent.parent / "release"
    text = files.read_text(release) if release.is_file() else ""
    found = re.search(r'JAVA_VERSION="((\d+).*)"', text)
    if found and int(found[2]) < _OLDEST:
        raise Unavailable(f"checking Java needs JDK {_OLDEST} or later, not {found[1]}")
    return found[1] if found else ""


def java_command(class_path: Iterable[Path], *, is_long_lived: bool) -> list[str]:
    flags = [*_MACHINE, *_SUBJECT, *(() if is_long_lived else (_SHORT_LIVED,))]
    # `JAVA_TOOL_OPTIONS` may name a zone, which would outrank `TZ` but not this.
    if zone := os.environ.get("TZ"):
        flags.append(f"-Duser.timezone={zone}")
    return [tool("java"), *flags, "-cp", _joined([runtime(), *class_path])]


@cache
def runtime() -> Path:
    """The folder of the classes that every runner shares."""
    paths = sorted(Path(__file__).with_name("runtime").glob("*.java"))
    key: list[str | bytes] = [identity(tool("javac")), *(each.read_bytes() for each in paths)]
    return built("java", key, lambda folder: _build_runtime(folder, paths)) / "classes"


def _build_runtime(folder: Path, paths: Sequence[Path]) -> None:
    """Where the JDK can, it also saves javac's own classes as loaded, which halves its start."""
    try:
        errors = _javac(folder, paths, [], f"-XX:ArchiveClassesAtExit={_ARCHIVE}")
    except DayproofError:
        errors = _javac(folder, paths, [], "-Xshare:auto")
    _require_none(errors)


def compile_or_raise(folder: Path, paths: Sequence[Path], class_path: Sequence[Path]) -> None:
    _require_none(compile_into(folder, paths, class_path))


def compile_into(
    folder: Path, paths: Sequence[Path], class_path: Sequence[Path]
) -> list[CompileError]:
    """Compile these files and no others to `folder/classes`. `paths` may be from `folder`."""
    archive = runtime().with_name(_ARCHIVE)
    flag = f"-XX:SharedArchiveFile={archive}" if archive.is_file() else "-Xshare:auto"
    return _javac(folder, paths, class_path, flag)


def _require_none(errors: Sequence[CompileError]) -> None:
    if errors:
        raise DayproofError(f"javac failed: {errors[0].message}")


def _javac(
    folder: Path, paths: Sequence[Path], class_path: Sequence[Path], jvm_flag: str
) -> list[CompileError]:
    (folder / "classes").mkdir(exist_ok=True)
    places = ("-d", "classes", "-sourcepath", "classes")
    searched = _joined(each.absolute() for each in class_path) or "classes"
    # A project's files and jars can be more than a command line holds.
    words = (*_JAVAC, *places, "-cp", searched, *map(str, paths))
    quoted = (word.replace("\\", "\\\\").replace('"', '\\"') for word in words)
    (folder / "arguments").write_text("".join(f'"{word}"\n' for word in quoted), encoding="utf-8")
    flags = (*_MACHINE, _SHORT_LIVED, jvm_flag)
    command = [tool("javac"), *(f"-J{flag}" for flag in flags), "@arguments"]
    done = subprocess.run(
        command, cwd=folder, stdin=subprocess.DEVNULL, capture_output=True, check=False
    )
    said = done.stderr.decode(errors="replace")
    errors = [
        CompileError(path, int(line), len(indent), _one_line(first, rest))
        for path, line, first, indent, rest in _ERROR.findall(said)
    ]
    if done.returncode and not errors:
        raise DayproofError(f"javac failed:\n{said.strip()[:_MAX_OUTPUT]}")
    return errors


def _one_line(first: str, rest: str) -> str:
    """Only the first of the further lines is worth having, as in `symbol: class Logger`."""
    more = " ".join(rest.partition("\n")[0].split()).removeprefix("symbol: ")
    return f"{first}: {more}" if more else first


def _joined(paths: Iterable[Path]) -> str:
    return os.pathsep.join(map(str, paths))
