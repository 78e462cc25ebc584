"""Everything that an imported subject is made of: for its fingerprint, and to send elsewhere."""

import ast
import os
import sys
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from dayproof import files
from dayproof.subjects.python import importing
from dayproof.subjects.python.locations import is_installed, is_own


def own_files(roots: Sequence[Path]) -> list[Path]:
    """The user's files that were read, and those that an import inside a function would read."""
    pending = [path for path in importing.opened if path.is_file()]
    found = set(pending)
    while pending:
        path = pending.pop()
        if importing.is_file(path.name):
            imported = {file for file in _imports(path, roots) if file.is_file()} - found
            found |= imported
            pending += imported
    return sorted(found)


def module_digests(names: Iterable[str]) -> dict[str, str]:
    return {name: files.digest_file(path) for name, path in module_files(names).items()}


def module_files(names: Iterable[str]) -> dict[str, Path]:
    """The file of each of these modules that is loaded, and is not Python's or dayproof's."""
    found = {}
    for name in sorted(names):
        file = getattr(sys.modules.get(name), "__dict__", {}).get("__file__")
        if file and (is_installed(Path(file)) or is_own(Path(file))):
            found[name] = Path(file)
    return found


def relative(path: Path) -> str:
    return os.path.relpath(path)


def _imports(path: Path, roots: Sequence[Path]) -> Iterator[Path]:
    """Every file that an import statement anywhere in a file could mean."""
    try:
        tree = ast.parse(importing.text_of(path))
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return
    for node in ast.walk(tree):
        if not isinstance(node, ast.Import | ast.ImportFrom):
            continue
        level, module = getattr(node, "level", 0), getattr(node, "module", None) or ""
        for alias in node.names:
            for folder in path.parents[level - 1 : level] if level else roots:
                for part in filter(None, f"{module}.{alias.name}".split(".")):
                    yield from (folder / f"{part}.py", folder / part / "__init__.py")
                    folder /= part
