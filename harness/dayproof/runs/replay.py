"""The command that tries one failure again."""

import os
import shlex
from pathlib import Path

import msgspec

from dayproof.subjects.built_in import BUILT_INS
from dayproof.subjects.detection.declared import spell
from dayproof.subjects.subject import Subject


def command(subject: Subject, position: int, program: str) -> str:
    """It declares the convention, so that a fix cannot be mistaken for another epoch."""
    request = subject.request
    if request.pickled and request.pickled.data:
        return ""
    options = msgspec.to_builtins(request.options) | spell(subject.convention)
    target = options.pop("subject", None)
    if request.built_in:
        operation = subject.convention.operation.name
        (usual,) = (o for o in BUILT_INS if (o.name, o.operation) == (request.name, operation))
        declared = {name: str(value) for name, value in msgspec.to_builtins(usual).items()}
        options = {
            name: value for name, value in options.items() if declared.get(name) != str(value)
        }
        options, target = {"operation": operation} | options, request.name
    words = [*([f"./{target}" if target.startswith("-") else target] if target else [])]
    words += ["--date", subject.scale.format(position)]
    if request.folder.resolve() != Path.cwd().resolve():
        words += ["--directory", os.path.relpath(request.folder)]
    for name, value in options.items():
        if name not in ("name", "years"):
            for each in value if isinstance(value, tuple | list) else [value]:
                words += [f"--{name}", str(each)]
    return " ".join([program, "replay", *map(_quote, words)])


def _quote(word: str) -> str:
    """Control characters are spelled out, so that the command survives being shown and pasted."""
    if word.isprintable():
        return shlex.quote(word)
    escaped = "".join(
        chr(byte) if chr(byte).isalnum() and byte < 128 else f"\\x{byte:02x}"
        for byte in os.fsencode(word)
    )
    return f"$'{escaped}'"
