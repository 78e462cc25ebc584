"""Whether the machine's time zone can reach a module, going by its text and that of its imports."""

import ast
import importlib.util
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from dayproof.errors import DayproofError
from dayproof.subjects.python import importing

# Standard modules that tell the zone only through the `_WORDS`, if at all.
_HARMLESS = frozenset(
    (
        *("__future__", "abc", "bisect", "calendar", "collections", "dataclasses", "datetime"),
        *("decimal", "enum", "fractions", "functools", "itertools", "math", "numbers"),
        *("operator", "re", "string", "typing"),
    )
)
# Those that ask for the zone, as `%s` does in a date's format, and those that can hide others.
_WORDS = re.compile(
    r"timestamp|astimezone|strptime|%[-_^#EO0-9]*s|\b(now|today)\s*\(|\.\s*(now|today|sys)\b"
    r"|\b(getattr|attrgetter|methodcaller|eval|exec|open|input|vars|globals)\s*\("
    r"|__(import|builtins|globals|dict|getattribute|subclasses)__"
)
# A subject that is made of more modules than this is taken to use the zone.
_MOST_MODULES = 30


def may_use_zone(module_name: str) -> bool:
    """False only if every module that this one imports, however indirectly, is seen not to."""
    pending, seen = [module_name], set()
    while pending:
        name = pending.pop()
        if not name or name in seen or _is_harmless(name):
            continue
        seen.add(name)
        imported = _imported_by(name) if len(seen) <= _MOST_MODULES else None
        if imported is None:
            return True
        pending += [name.rpartition(".")[0], *imported]
    return False


def _is_harmless(name: str) -> bool:
    """The user may have a `calendar.py` of their own."""
    top = name.partition(".")[0]
    is_shadowed = any(top in (path.stem, path.parent.name) for path in importing.opened)
    return top in _HARMLESS and not is_shadowed


def _imported_by(name: str) -> list[str] | None:
    """None if the module may ask for the zone itself, or if that cannot be told."""
    attributes = getattr(sys.modules.get(name), "__dict__", {})
    file = attributes.get("__file__") or ""
    if name.partition(".")[0] in sys.stdlib_module_names or not importing.is_file(file):
        return None
    try:
        text = importing.text_of(Path(file))
        if _WORDS.search(text):
            return None
        return list(_imports(ast.parse(text), attributes.get("__package__")))
    except (DayproofError, ImportError, SyntaxError, ValueError, RecursionError, MemoryError):
        return None


def _imports(tree: ast.AST, package: str | None) -> Iterator[str]:
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            yield module
            # What is not a plain attribute of that module is a module in it, maybe not yet loaded.
            attributes = getattr(sys.modules.get(module), "__dict__", {})
            for alias in node.names:
                part = f"{module}.{alias.name}"
                if part in sys.modules or alias.name not in attributes:
                    yield part
