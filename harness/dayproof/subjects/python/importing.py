"""Importing the user's code from its present text, and noting every file that it reads."""

import contextlib
import importlib
import io
import os
import site
import sys
import tokenize
import traceback
from collections.abc import Iterator, Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from importlib.util import module_from_spec, spec_from_file_location
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from dayproof import files
from dayproof.compiler import python_source
from dayproof.errors import DayproofError
from dayproof.subjects.python import shadowing
from dayproof.subjects.python.environment import Environment
from dayproof.subjects.python.locations import is_installed, is_own
from dayproof.subjects.python.values import describe_error

_SYSTEM_FOLDERS = ("/sys/", "/dev/", "/etc/", "/usr/")
_STARTS_A_PROGRAM = frozenset(("subprocess.Popen", "os.system", "os.posix_spawn", "os.spawn"))

# The user's own files that this process has opened to read.
opened: set[Path] = set()
# The user's SQLite databases that it has opened, which no `open` event shows.
databases: set[Path] = set()
# The audit events by which this process has started another program.
started_programs: set[str] = set()
# The user's folders that have been put on `sys.path`.
_roots: set[str] = set()


def locate(path: Path) -> tuple[Path, str]:
    """The folder to import a file from, and its module's name there."""
    folder = path.parent
    parts = [] if path.stem == "__init__" else [path.stem]
    while (folder / "__init__.py").is_file() and folder.name.isidentifier():
        parts.insert(0, folder.name)
        folder = folder.parent
    return folder, ".".join(parts or [path.stem])


def import_file(path: Path) -> ModuleType:
    """Import a file, after its package if it is in one."""
    path = path.resolve()
    package, _, _ = (name := locate(path)[1]).rpartition(".")
    if package:
        importlib.import_module(package)
    known = sys.modules.get(name)
    if known and getattr(known, "__file__", None) == str(path):
        return known
    if known or (name in sys.stdlib_module_names and not shadowing.folder_of(name)):
        name = f"_dayproof_{name}"
    spec = spec_from_file_location(name, path, loader=_TextLoader(name, str(path)))
    assert spec is not None
    module = sys.modules[name] = module_from_spec(spec)
    _TextLoader(name, str(path)).exec_module(module)
    return module


def is_file(where: str) -> bool:
    return where.lower().endswith((".py", ".pyw"))


@contextlib.contextmanager
def importing(what: str, roots: Sequence[Path], environment: Environment) -> Iterator[None]:
    """Search `roots` first and the project's environment next, and report any error as a message.

    Afterwards the user's folders rank below the standard library, and their environment below
    dayproof's, so that neither breaks the libraries that dayproof imports later.
    """
    if _TextFinder not in sys.meta_path:
        sys.meta_path.insert(sys.meta_path.index(PathFinder), _TextFinder)
        sys.addaudithook(_note_opening)
    before, folders = list(sys.path), [str(root) for root in roots]
    _roots.update(folder for folder in folders if folder not in before)
    first_installed = next(
        (i for i, old in enumerate(before) if is_installed(Path(old))), len(before)
    )
    standard, installed = before[:first_installed], before[first_installed:]
    for folder in environment.package_folders:
        site.addsitedir(folder)
    packages = sys.path[len(before) :]
    sys.path[:] = [*folders, *standard, *packages, *installed]
    try:
        with shadowing.in_force():
            yield
    except DayproofError:
        raise
    except BaseException as error:
        missing = isinstance(error, ModuleNotFoundError) and environment.advice
        advice = f". {environment.advice}" if missing else ""
        raise DayproofError(f"cannot import {what}: {_explain(error)}{advice}") from None
    finally:
        added = [folder for folder in sys.path if folder not in (*before, *packages)]
        sys.path[:] = [*standard, *added, *installed, *packages]
        # The user's code may have found such a module by changing `sys.path` itself.
        stems = {part for path in opened for part in (path.stem, path.parent.name)}
        for name in stems & sys.stdlib_module_names & sys.modules.keys():
            if Path(getattr(sys.modules[name], "__file__", None) or "") in opened:
                del sys.modules[name]


def text_of(path: Path) -> str:
    """A Python file's text, in the encoding that it declares or else the one that fits."""
    data = files.read_bytes(path)
    with contextlib.suppress(SyntaxError, UnicodeError):
        declared, _ = tokenize.detect_encoding(io.BytesIO(data).readline)
        if not declared.startswith("utf"):
            data = data.decode(declared).encode()
    return files.decode(data)


class _TextLoader(SourceFileLoader):
    """Never uses a `.pyc`, which hides an edit that keeps the file's size within one second."""

    def get_code(self, fullname: str) -> CodeType:
        text = text_of(Path(self.path))
        python_source.remember(self.path, text)
        try:
            return compile(text, self.path, "exec", dont_inherit=True)
        except (RecursionError, MemoryError):  # Python's parser raises either when it is too deep.
            raise DayproofError(
                f"cannot import {Path(self.path).name}: an expression or a block in it is nested "
                "or chained too deeply for Python to compile"
            ) from None


class _TextFinder:
    """Has the user's own modules loaded by `_TextLoader`."""

    @staticmethod
    def find_spec(name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if path is None and name in sys.stdlib_module_names:
            own = shadowing.folder_of(name)
            path = [str(own)] if own else [folder for folder in sys.path if folder not in _roots]
        spec = PathFinder.find_spec(name, path, target)
        if spec and type(spec.loader) is SourceFileLoader and is_own(Path(spec.loader.path)):
            spec.loader = _TextLoader(name, spec.loader.path)
        return spec


def _note_opening(event: str, arguments: tuple[Any, ...]) -> None:
    """An audit hook, which keeps `opened`, `databases` and `started_programs` up to date."""
    if event == "open":
        if arguments[2] & os.O_ACCMODE == os.O_RDONLY:
            opened.update(_own_file(arguments[0]))
    elif event == "sqlite3.connect":
        databases.update(path for path in _own_file(arguments[0]) if path.is_file())
    elif event in _STARTS_A_PROGRAM:
        started_programs.add(event)


def _own_file(name: object) -> list[Path]:
    """The path that an audit event gives, if it is the user's; otherwise nothing."""
    if not isinstance(name, str | bytes | Path):
        return []
    if os.fsdecode(name).startswith("/proc/"):
        return []
    path = Path(os.fsdecode(name)).absolute()
    is_system = str(path).startswith(_SYSTEM_FOLDERS) and not path.is_relative_to(Path.cwd())
    return [path] if is_own(path) and path.suffix != ".pyc" and not is_system else []


def _explain(error: BaseException) -> str:
    """The error, and the last line of the user's code that it passed through."""
    frames = traceback.extract_tb(error.__traceback__)
    own = [frame for frame in frames if Path(frame.filename) in opened]
    place = f" ({Path(own[-1].filename).name}, line {own[-1].lineno})" if own else ""
    return describe_error(error) + place
