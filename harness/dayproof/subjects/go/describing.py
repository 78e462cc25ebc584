"""Asking Go's own type checker, through `describe.go`, what a function takes and gives."""

import json
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import msgspec
from msgspec import Struct, field

from dayproof.errors import DayproofError
from dayproof.subjects.go import syntax
from dayproof.subjects.go.building import LOOSE, RUNNER, View
from dayproof.subjects.runners import toolchain
from dayproof.subjects.runners.static_types import Field, Type

_DESCRIBER = Path(__file__).with_name("describe.go")
_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])")


class Wanted(Struct, frozen=True):
    """The type that is wanted of the expression that starts at a byte of the file."""

    start: int
    type: Type


class Description(Struct, frozen=True):
    parameters: tuple[Field, ...] = ()
    results: tuple[Field, ...] = ()
    uses: tuple[Wanted, ...] = ()
    # The path of each package that the code of a type names.
    imports: dict[str, str] = field(default_factory=dict)
    error: str = ""


def describe(view: View, function: str, more: Mapping[str, str]) -> Description:
    """With no `function`, it describes the expression in `dayproofCall`, which is in `more`."""
    source = _DESCRIBER.read_text()

    def ask(folder: Path) -> None:
        texts = {name: text for name, text in {**view.texts, **more}.items() if "/" not in name}
        paths = {path for text in texts.values() for _, path, _ in syntax.parse(text).imports()}
        listed = view.place(folder, more)(
            "list",
            "-export",
            "-f={{.ImportPath}} {{.Export}}",
            "--",
            "time",
            *sorted(paths - {"C"}),
        )
        exports = dict(line.split(" ", 1) for line in listed.splitlines())
        question = {"Path": view.import_path, "Files": texts, "Exports": exports}
        (folder / "question.json").write_text(json.dumps(question | {"Function": function}))
        describer = View(None, LOOSE, {}, "").runner({f"{RUNNER}/main.go": source})
        answer = toolchain.run_tool([describer, folder / "question.json"])
        (folder / "answer.json").write_text(answer, encoding="utf-8")

    answer = view.cached({**more, "function": function, "describer": source}, ask) / "answer.json"
    found = msgspec.convert(json.loads(answer.read_bytes(), object_hook=_as_ours), Description)
    if found.error:
        raise DayproofError(f"cannot check {function}: {found.error}")
    return found


def _as_ours(object: dict[str, Any]) -> dict[str, Any]:
    """Go's `HasHiddenFields` is our `has_hidden_fields`, and its nil is our default."""
    return {_WORD_BREAK.sub("_", k).lower(): v for k, v in object.items() if v is not None}
