"""The functions of a JavaScript or TypeScript file, found by reading it. See finding/listed.py."""

from collections.abc import Iterator
from pathlib import Path

from dayproof.subjects.finding.listed import Listed, Parameter
from dayproof.subjects.javascript.reading import syntax
from dayproof.subjects.javascript.reading.definitions import (
    Definition,
    constructor_of,
    definitions_in,
)
from dayproof.subjects.javascript.reading.parameters import parameters_of
from dayproof.subjects.runners.trees import descendants, field_text

EFFECTS = (
    r"\b(writeFile|appendFile|unlink|mkdir|rmdir|rm|rename|copyFile|spawn|execFile)(Sync)?\("
    r"|\b(execSync|createWriteStream|XMLHttpRequest|WebSocket|setTimeout|setInterval)\("
    r"|(?<![\w.])(fetch|exec|alert|prompt|dispatch)\(|\bprocess\.(exit|kill)\("
    r"|(?<![\w.])(axios|https?|net|child_process|document|localStorage|sessionStorage)\.\w+"
    r"|\.(save|send|emit|query|ajax|setState)\("
)


def list_functions(path: Path, text: str) -> Iterator[Listed]:
    """Constructors are left out, and so is whatever draws a part of a page."""
    definitions = definitions_in(syntax.parse(path, text))
    for each in definitions:
        if each.short_name == "constructor" or _has_markup(each):
            continue
        constructor = constructor_of(each.owner, definitions) if each.owner else None
        yield Listed(
            name=each.name,
            line=(syntax.child(each.function, "name") or each.place).start_point.row + 1,
            parameters=_parameters(each),
            result=field_text(each.function, "return_type").lstrip(": "),
            comment=each.comment,
            body=field_text(each.function, "body"),
            receiver=each.name.rpartition(".")[0] if each.owner else "",
            fields=_parameters(constructor) if constructor else (),
        )


def _parameters(definition: Definition) -> tuple[Parameter, ...]:
    return tuple(
        Parameter(name, each.type if each.name else "", each.is_optional)
        for each in parameters_of(definition)
        for name in syntax.names_bound(each.pattern)
    )


def _has_markup(definition: Definition) -> bool:
    text = definition.function.text or b""
    may_have = b"</" in text or b"/>" in text
    return may_have and any(e.type.startswith("jsx") for e in descendants(definition.function))
