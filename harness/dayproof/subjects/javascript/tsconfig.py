"""What the nearest `tsconfig.json` or `jsconfig.json` says of how a file is built."""

import json
import re
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

from dayproof import files
from dayproof.errors import DayproofError

_NAMES = ("tsconfig.json", "jsconfig.json")
_MAX_BYTES, _MAX_DEPTH = 2**20, 8
_TEXT = r'("(?:[^"\\]|\\.)*")'
_COMMENT = re.compile(rf"{_TEXT}|//[^\n]*|/\*.*?\*/", re.DOTALL)
_LAST_COMMA = re.compile(rf"{_TEXT}|,(?=\s*[}}\]])")
_OLD_TARGET = re.compile(r"(?i)es([356]|201[0-9]|202[01])")


def meaning_of_code(path: Path) -> dict[str, bool]:
    """The compiler's options that change what a file does."""
    options = _options_for(path.parent)
    is_old = _OLD_TARGET.fullmatch(str(options.get("target", "es5")))
    return {
        "useDefineForClassFields": bool(options.get("useDefineForClassFields", not is_old)),
        "experimentalDecorators": bool(options.get("experimentalDecorators")),
    }


def places_of(specifier: str, importer: Path) -> Iterator[Path]:
    """Where an import such as `@/lib/dates` may be, by `paths` and `baseUrl`."""
    options = _options_for(importer.parent)
    paths, base = options.get("paths"), options.get("baseUrl")
    for pattern, targets in paths.items() if isinstance(paths, dict) else ():
        found = re.fullmatch(re.escape(pattern).replace(r"\*", "(.*)", 1), specifier)
        for target in targets if found and isinstance(targets, list) else ():
            rest = found[1] if found and found.groups() else ""
            yield Path(base or options["pathsBase"], str(target).replace("*", rest))
    if base:
        yield Path(base, specifier)


@cache
def _options_for(folder: Path) -> dict[str, Any]:
    paths = (each / name for each in (folder, *folder.parents) for name in _NAMES)
    path = next((each for each in paths if each.is_file()), None)
    return _options_in(path, _MAX_DEPTH) if path else {}


def _options_in(path: Path, depth: int) -> dict[str, Any]:
    """With those of the files that it extends, and of a project that it only refers to."""
    whole = _read(path) if depth else {}
    extended = whole.get("extends", [])
    others = list(extended) if isinstance(extended, list) else [extended]
    if whole.get("files") == [] and isinstance(references := whole.get("references"), list):
        others += [each.get("path") for each in references[:1] if isinstance(each, dict)]
    options: dict[str, Any] = {}
    for name in map(str, others):
        folders = [path.parent, *(each / "node_modules" for each in path.parents)]
        places = (each / f"{name}{end}" for each in folders for end in ("", ".json"))
        if other := next((each for each in places if each.is_file()), None):
            options |= _options_in(other, depth - 1)
    if isinstance(own := whole.get("compilerOptions"), dict):
        options |= own
        if "baseUrl" in own:
            options["baseUrl"] = path.parent / str(own["baseUrl"])
        if "paths" in own:
            options["pathsBase"] = path.parent
    return options


def _read(path: Path) -> dict[str, Any]:
    """It is JSON with comments, in which a list may end with a comma."""
    text = files.read_text(path, _MAX_BYTES)
    for pattern in (_COMMENT, _LAST_COMMA):
        text = pattern.sub(lambda found: found[1] or "", text)
    try:
        whole = json.loads(text.strip() or "{}")
    except (ValueError, RecursionError) as error:
        raise DayproofError(f"{path} is not valid: {error}") from None
    return whole if isinstance(whole, dict) else {}
