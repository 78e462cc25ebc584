"""A project's subjects and settings: `dayproof.toml` or `[tool.dayproof]` of `pyproject.toml`."""

import contextlib
import datetime
import tomllib
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, TypeVar

import msgspec
from msgspec import Struct, field
from msgspec.structs import replace

from dayproof import files
from dayproof.errors import DayproofError, unknown_name
from dayproof.options import Options, Settings
from dayproof.record import FORMAT
from dayproof.runs.config import code_pages, near_misses, out_key

T = TypeVar("T", Options, Settings)

OWN_FILE, SHARED_FILE = "dayproof.toml", "pyproject.toml"
# A thousand subjects take a quarter of this.
MAX_BYTES = 2**20
# The parser takes time that grows with the square of a dotted key's parts.
MAX_LINE_LENGTH = 10_000
_LIST_KEYS = ("exclude", "include", "define", "undefine", "class-path")


class Config(Struct, frozen=True):
    path: Path
    settings: Settings
    subjects: list[Options]
    warning: str = ""
    # Whether the user named the file with `--config`.
    was_named: bool = False
    # The options above the subjects, which hold for what a scan finds too.
    defaults: Options = field(default_factory=Options)


def find(folder: Path) -> Config | None:
    """The nearest configuration in a folder or above it, within one repository."""
    for place in _places(folder):
        for path in (place / OWN_FILE, place / SHARED_FILE):
            if _may_configure(path) and (config := _read(path)):
                return config
        near_misses.refuse_misnamed_files(place)
    return None


def may_exist(folder: Path) -> bool:
    """Whether `find` could find a configuration or raise an error. This parses nothing."""
    try:
        for place in _places(folder):
            if _may_configure(place / OWN_FILE) or _may_configure(place / SHARED_FILE):
                return True
            near_misses.refuse_misnamed_files(place)
    except DayproofError:
        return True
    return False


def out_despite_errors(path: Path | None, folder: Path) -> Path | None:
    """The output folder named by `path`, or else by the configuration nearest to `folder`."""
    with contextlib.suppress(DayproofError):
        config = read(path) if path else find(folder)
        return config.path.parent / config.settings.out if config and config.settings.out else None
    nearby = (place / name for place in _places(folder) for name in (OWN_FILE, SHARED_FILE))
    for candidate in [path] if path else nearby:
        with contextlib.suppress(DayproofError):
            if out := out_key.find(_text(candidate), top_level=candidate.name != SHARED_FILE):
                return candidate.parent / out
            if candidate.name == OWN_FILE:
                break
    return None


def read(path: Path) -> Config:
    """The configuration that `--config` names."""
    if config := _read(path):
        return replace(config, was_named=True)
    raise DayproofError(f"{path} has no [tool.dayproof] table")


def parse(text: str, path: Path) -> Config | None:
    """None for a `pyproject.toml` that has no table for dayproof."""
    if max(map(len, text.split("\n"))) > MAX_LINE_LENGTH:
        raise DayproofError(f"a line is longer than {MAX_LINE_LENGTH:,} characters")
    try:
        document = tomllib.loads(text)
    except ValueError as error:
        cause = (
            f"; it is not UTF-8, so {code_pages.ADVICE}" if code_pages.has_raw_bytes(text) else ""
        )
        raise DayproofError(f"not valid TOML: {error}{cause}") from None
    except RecursionError:
        raise DayproofError("it is nested too deeply") from None
    table = table_of(document, path)
    if table is not document:
        near_misses.refuse_misnamed_tables(document)
    if table is None:
        return None
    guesses: list[str] = []
    if code_pages.has_raw_bytes(text):
        table = code_pages.read_values(table, guesses)
    if not isinstance(table, dict):
        raise DayproofError("tool.dayproof must be a table")
    # As a number, `format` is the file's version. As a text, it is the subjects' date format.
    if "%" not in str(table.get("format")) and table.pop("format", FORMAT) != FORMAT:
        raise DayproofError(f"its format is not {FORMAT}, so it is for a newer dayproof: upgrade")
    entries = table.pop("subjects", [])
    if not isinstance(entries, list) or table.keys() & {"subject", "command"}:
        raise DayproofError("subjects go in a list: begin each with [[subjects]]")
    _require_known(table, [*_keys(Settings), *_keys(Options), "subjects"])
    settings = _convert({key: table.pop(key) for key in _keys(Settings) if key in table}, Settings)
    defaults = _convert(table, Options)
    warning = (
        f"{path} is not UTF-8, and was read as Windows-1252 ({guesses[0]}): {code_pages.ADVICE}"
        if guesses
        else ""
    )
    subjects = [_subject(entry, table) for entry in entries]
    return Config(path, settings, subjects, warning, defaults=defaults)


def table_of(document: Any, path: Path) -> Any:
    """dayproof's part of a file: `[tool.dayproof]`, else all of it unless it is pyproject.toml."""
    tool = document.get("tool")
    if isinstance(tool, dict) and "dayproof" in tool:
        return tool["dayproof"]
    return None if path.name == SHARED_FILE else document


def _places(folder: Path) -> Iterator[Path]:
    """The folder and those above it, up to the top of the repository."""
    for place in (folder, *folder.parents):
        yield place
        if (place / ".git").exists():
            return


def _may_configure(path: Path) -> bool:
    """False for a `pyproject.toml` that never mentions dayproof: its errors are not our concern."""
    return path.is_file() and (path.name == OWN_FILE or near_misses.mentions_dayproof(_text(path)))


def _text(path: Path) -> str:
    return code_pages.decode(files.read_bytes(path, MAX_BYTES))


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
    for key in _keys(Settings):
        if key in table:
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
        return msgspec.convert({key: _normalised(key, value) for key, value in table.items()}, kind)
    except (msgspec.ValidationError, OverflowError) as error:
        raise DayproofError(str(error).replace("$.", "")) from None


def _normalised(key: str, value: object) -> object:
    """People write `years = 2024`, `epoch = 1900` and `include = "src"`."""
    if key in _LIST_KEYS and isinstance(value, str):
        return [value]
    if key in ("years", "epoch", "amounts") and type(value) in (int, datetime.date):
        return str(value)
    if key in ("years", "amounts", "arguments", "result", "zones") and isinstance(value, list):
        separator = ".." if key in ("years", "amounts") else ","
        return separator.join(map(str, value))
    return value
