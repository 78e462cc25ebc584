"""The functions of a Go file, found by parsing it. See `finding/listed.py`."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from tree_sitter import Node

from dayproof.subjects.finding.listed import Listed, Parameter
from dayproof.subjects.go import syntax
from dayproof.subjects.runners.trees import comment_above, field_text, parts_of

EFFECTS = (
    r"\b(os|ioutil)\.(Create\w*|OpenFile|WriteFile|Remove\w*|Rename|Mkdir\w*|Chmod|Truncate|Exit)\("
    r"|\b(exec|http|net|smtp|syscall|grpc)\.[A-Z]\w*\(|\bsql\.Open|\btime\.(Sleep|After|Tick)\("
    r"|\.(Exec|Query|QueryRow)(Context)?\(|\bfmt\.Scan|\blog\.Fatal"
)


def list_functions(path: Path, text: str) -> Iterator[Listed]:
    if path.name.endswith("_test.go"):
        return
    file = syntax.parse(text)
    for name, declaration, function in file.functions():
        if name in ("init", "main", "_"):
            continue
        receiver = syntax.receiver_of(function)
        yield Listed(
            name=name,
            line=declaration.start_point.row + 1,
            parameters=_parameters(parts_of(function.child_by_field_name("parameters"))),
            result=field_text(function, "result"),
            comment=comment_above(declaration),
            body=field_text(function, "body"),
            receiver=receiver,
            fields=_parameters(file.fields_of(receiver)) if receiver else (),
        )


def _parameters(declarations: Iterable[Node]) -> tuple[Parameter, ...]:
    return tuple(
        Parameter(name, field_text(each, "type"), each.type.startswith("variadic"))
        for each in declarations
        for name in syntax.names_of(each) or [_embedded_name(each)]
    )


def _embedded_name(declaration: Node) -> str:
    """An embedded `time.Time` is a field called `Time`. A parameter may have no name."""
    is_field = declaration.type == "field_declaration"
    return field_text(declaration, "type").rpartition(".")[2] if is_field else ""
