"""A project's subjects and settings: `dayproof.toml` or `[tool.dayproof]` of `pyproject.toml`."""

import datetime
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from dayproof import files
from dayproof.errors import DayproofError, unknown_name
from dayproof.options import Options, Settings
from dayproof.record import FORMAT

T = TypeVar("T", Options, Settings)

OWN_FILE, SHARED_FILE = "dayproof.toml", "pyproject.toml"
# A thousand subjects take a quarter of this.
MAX_BYTES = 2**20
# The parser takes time that grows with the square of a dotted key's parts.
MAX_LINE_LENGTH = 10_000
_LISTS = ("include", "define", "undefine")


@dataclass(frozen=True)
class Config:
    path: Path
    settings: Settings
    subjects: list[Options]


def find(folder: Path) -> Config | None:
    """The nearest configuration in a folder or above it, within one repository."""
    for place in (folder, *folder.parents):
        for path in (place / OWN_FILE, place / SHARED_FILE):
            wanted = path.is_file() and (path.name == OWN_FILE or "dayproof" in _text(path))
            if wanted and (config := _read(path)):
                return config
        if (place / ".git").exists():
            break
    return None


def read(path: Path) -> Config:
    if config := _read(path):
        return config
    raise DayproofError(f"{path} has no [tool.dayproof] table")


def parse(text: str, path: Path) -> Config | None:
    """None for a `pyproject.toml` that has no table for dayproof."""
    if max(map(len, text.split("\n"))) > MAX_LINE_LENGTH:
        raise DayproofError(f"a line is longer than {MAX_LINE_LENGTH:,} characters")
    try:
        document = tomllib.loads(text)
    except ValueError as error:
        raise DayproofError(f"not valid TOML: {error}") from None
    except RecursionError:
        raise DayproofError("it is nested too deeply") from None
    table = table_of(document, path)
    if table is None:
        return None
    if not isinstance(table, dict):
        raise DayproofError("tool.dayproof must be a table")
    if table.pop("format", FORMAT) != FORMAT:
        raise DayproofError(f"its format is not {FORMAT}, so it is for a newer dayproof: upgrade")
    entries = table.pop("subjects", [])
    if not isinstance(entries, list) or table.keys() & {"subject", "command"}:
        raise DayproofError("subjects go in a list: begin each with [[subjects]]")
    _require_known(table, [*_keys(Settings), *_keys(Options), "subjects", "format"])
    settings = _convert({key: table.pop(key) for key in _keys(Settings) if key in table}, Settings)
    _convert(table, Options)
    return Config(path, settings, [_subject(entry, table) for entry in entries])


def table_of(document: Any, path: Path) -> Any:
    tool = document.get("tool")
    if isinstance(tool, dict) and "dayproof" in tool:
        return tool["dayproof"]
    return None if path.name == SHARED_FILE else document


def _text(path: Path) -> str:
    return files.read_text(path, MAX_BYTES)


def _read(path: Path) -> Config | None:
    text = _text(path)
    try:
        return parse(text, path)
    except DayproofError as error:
        raise DayproofError(f"{path}: {error}") from None


def _subject(entry: object, defaults: dict[str, Any]) -> Options:
    table = {"subject": entry} if isinstance(entry, str) else entry
    if not isinstance(table, dict):
        raise DayproofError("each of the subjects must be a table or a name")
    for key in table.keys() & set(_keys(Settings)):
        raise DayproofError(f"{key} holds for the whole run: put it above the subjects")
    _require_known(table, _keys(Options))
    options = _convert(defaults | table, Options)
    if (options.subject is None) == (options.command is None):
        raise DayproofError("each of the subjects needs either a subject or a command")
    return options


def _require_known(table: dict[str, Any], known: Sequence[str]) -> None:
    for key in table:
        if key not in known:
            raise unknown_name("key", key, known)


def _keys(kind: type[T]) -> Sequence[str]:
    return kind.__struct_encode_fields__


def _convert(table: dict[str, Any], kind: type[T]) -> T:
    try:
        return msgspec.convert({key: _as_meant(key, value) for key, value in table.items()}, kind)
    except (msgspec.ValidationError, OverflowError) as error:
        raise DayproofError(str(error).replace("$.", "")) from None


def _as_meant(key: str, value: object) -> object:
    """People write `years = 2024`, `epoch = 1900` and `include = "src"`."""
    if key in _LISTS and isinstance(value, str):
        return [value]
    if key in ("years", "epoch") and type(value) in (int, datetime.date):
        return str(value)
    if key in ("years", "arguments", "result") and isinstance(value, list):
        return (".." if key == "years" else ",").join(map(str, value))
    return value
