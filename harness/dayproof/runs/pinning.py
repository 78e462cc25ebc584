"""Writing subjects into a configuration, with their conventions pinned."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import msgspec
import tomlkit
from tomlkit.exceptions import TOMLKitError

from dayproof import files
from dayproof.errors import DayproofError
from dayproof.runs import config
from dayproof.runs.config import code_pages
from dayproof.runs.verdict import dates
from dayproof.subjects.detection.declared import spell
from dayproof.subjects.kinds import rebased
from dayproof.subjects.subject import Subject


def pin(subjects: Sequence[Subject], path: Path) -> None:
    """Add the subjects, or update those that are there, and keep the rest of the file as it is."""
    data = files.read_bytes(path, config.MAX_BYTES) if path.exists() else b""
    text = files.decode(data)
    try:
        config.parse(code_pages.decode(data), path)
        document = tomlkit.parse(text)
        entries = [_entry(subject, path.parent) for subject in subjects]
        if files.encoding_of(data) == "latin-1" and not str(entries).isascii():
            raise DayproofError(f"its encoding may garble the new entry: {code_pages.ADVICE}")
        fresh = [entry for entry in entries if not _update(document, path, entry)]
        text = _append(tomlkit.dumps(document), path, fresh)
        config.parse(text, path)
    except (DayproofError, TOMLKitError) as error:
        raise DayproofError(f"{path}: {error}") from None
    if "\r\n" in data.decode(files.encoding_of(data), errors="replace"):
        text = text.replace("\n", "\r\n")
    try:
        files.write_whole(path.resolve(), text.encode(files.encoding_of(data)))
    except UnicodeError:
        raise DayproofError(f"{path} cannot hold the subject's name, which is not UTF-8") from None


def _entry(subject: Subject, folder: Path) -> dict[str, Any]:
    request = subject.request
    options = rebased(request.options, Path(os.path.relpath(request.folder, folder)))
    entry: dict[str, Any] = msgspec.to_builtins(options)
    if request.built_in:
        entry["subject"] = entry.pop("name")
    if "years" not in entry:
        # Were the claim left to the types, a narrower type would narrow it unnoticed.
        claim = dates(subject.scale, subject.claim)
        years = subject.convention.default_years
        is_cut = subject.claim != subject.scale.years(*years)
        entry["years"] = f"{claim.first}..{claim.last}" if is_cut else f"{years[0]}..{years[1]}"
    for key, value in spell(subject.convention).items():
        entry[key] = int(value) if key.endswith("base") else value
    return entry


def _update(document: tomlkit.TOMLDocument, path: Path, entry: dict[str, Any]) -> bool:
    """Update the subject's entry, or add to a list written `subjects = [...]`. False if neither."""
    listed = (config.table_of(document, path) or {}).get("subjects")
    if listed is None:
        return False
    for index, old in enumerate(listed):
        table = {"subject": old} if isinstance(old, str) else old
        same = all(
            table.get(key) == entry.get(key)
            for key in ("subject", "command", "name", "call", "target", "against", "overload")
        )
        if same and table.get("operation", entry["operation"]) == entry["operation"]:
            if isinstance(old, str):
                listed[index] = entry
            else:
                old.update({key: value for key, value in entry.items() if old.get(key) != value})
            return True
    if isinstance(listed, tomlkit.items.Array):
        listed.append(entry)
        return True
    return False


def _append(text: str, path: Path, entries: list[dict[str, Any]]) -> str:
    document = tomlkit.parse(text)
    own = config.table_of(document, path) is document
    for entry in entries:
        gap = "" if not text else "\n" if text.endswith("\n") else "\n\n"
        text += f"{gap}[[{'' if own else 'tool.dayproof.'}subjects]]\n{tomlkit.dumps(entry)}"
    return text
