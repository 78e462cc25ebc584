"""A module of the user's that has the name of a standard one, such as their own `calendar.py`.

Their code must get their module, as it does under `python file.py`, even if this process has
imported the standard one. The libraries that dayproof uses must still get the standard one. So
theirs is in `sys.modules` only while their code is importing.
"""

import builtins
import contextlib
import os
import re
import sys
from collections.abc import Iterator
from importlib.machinery import BuiltinImporter, FrozenImporter
from pathlib import Path
from types import ModuleType
from typing import Any

from dayproof import files
from dayproof.subjects.python.locations import is_own

_plain_import = builtins.__import__
# The folder of each shadowing module, by its name.
_folders: dict[str, Path] = {}
# The user's modules of those names, while the standard ones are in `sys.modules`.
_set_aside: dict[str, ModuleType] = {}
_in_force = False


def allow(folder: Path) -> None:
    """Let the modules in a folder shadow standard ones."""
    names = {name.removesuffix(".py") for name in _names_in(folder)} & sys.stdlib_module_names
    _folders.update({name: folder for name in names if _shadows(folder, name)})
    if _folders:
        builtins.__import__ = _import


def folder_of(name: str) -> Path | None:
    """Where a module is to be found just now, if the user's is meant."""
    return _folders.get(name) if _in_force else None


@contextlib.contextmanager
def in_force() -> Iterator[None]:
    global _in_force
    if _in_force:
        yield
        return
    standard = _take_modules()
    sys.modules.update(_set_aside)
    _in_force = True
    try:
        yield
    finally:
        _in_force = False
        _set_aside.update(_take_modules())
        sys.modules.update(standard)


def _names_in(folder: Path) -> list[str]:
    try:
        return os.listdir(folder)  # noqa: PTH208 - Every worker does this, and paths are slower.
    except OSError:
        return []


def _shadows(folder: Path, name: str) -> bool:
    file = folder / f"{name}.py"
    if file.is_file():
        # A `utils/datetime.py` that says `import datetime` is not itself meant by that name.
        if re.search(rf"^(import|from)\s+{name}\b", files.read_text(file), re.MULTILINE):
            return False
    elif not (folder / name / "__init__.py").is_file():
        return False
    # Python looks for these before it looks in any folder.
    return not (BuiltinImporter.find_spec(name) or FrozenImporter.find_spec(name))


def _take_modules() -> dict[str, ModuleType]:
    if not _folders:
        return {}
    names = [name for name in sys.modules if name.partition(".")[0] in _folders]
    return {name: sys.modules.pop(name) for name in names}


def _import(
    name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
) -> ModuleType:
    """Serves an `import` inside one of the user's functions, which runs long after its module."""
    importer = globals or {}
    wanted = (importer.get("__package__") or "") if level else name
    file = importer.get("__file__")
    theirs = wanted.partition(".")[0] in _folders and file and is_own(Path(file))
    with in_force() if theirs else contextlib.nullcontext():
        return _plain_import(name, globals, locals, fromlist, level)
