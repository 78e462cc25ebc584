"""The functions of a Rust file, found by parsing it. See `finding/listed.py`."""

from collections.abc import Iterator
from pathlib import Path

from tree_sitter import Node

from dayproof.subjects.finding.listed import Listed, Parameter
from dayproof.subjects.runners.trees import field_text, text_of
from dayproof.subjects.rust import syntax

EFFECTS = (
    r"\bfs::(write|remove_\w+|rename|copy|create_dir\w*)\(|\b(File::create|OpenOptions::new)\("
    r"|\b(Command::new|process::(exit|abort)|(Tcp|Udp|Unix)\w+::\w+|sleep|stdin)\("
    r"|\b(reqwest|ureq|sqlx)::|\.await\b|\b(read|write)_volatile\("
)


def list_functions(path: Path, text: str) -> Iterator[Listed]:
    # `check` takes all the functions of one name, such as each `From` of a type, together.
    found = {each.name: each for each in _in_module(syntax.parse(text), ())}
    return (each for each in found.values() if each.name != "main")


def _in_module(body: Node, modules: syntax.Segments) -> Iterator[Listed]:
    items = syntax.items_in(body)
    structs = {field_text(each, "name"): each for each in items if each.type == "struct_item"}
    for function, implementation in syntax.functions_in(body):
        name = syntax.whole_name(function, implementation)
        parameters = [
            Parameter(syntax.name_of(each), field_text(each, "type"))
            for each in syntax.parameters_of(function)
        ]
        receiver = name[0] if parameters and parameters[0].name == "self" else ""
        fields = syntax.fields_of(structs[receiver]) if receiver in structs else []
        result = field_text(function, "return_type")
        yield Listed(
            name="::".join(modules + name),
            line=function.start_point.row + 1,
            parameters=tuple(parameters[1:] if receiver else parameters),
            result=result.replace("Self", name[0]),
            comment=syntax.comment_of(function),
            body=field_text(function, "body"),
            receiver=receiver,
            fields=tuple(Parameter(field, text_of(type)) for field, type, _ in fields),
        )
    for item in items:
        if item.type == "mod_item" and (inner := item.child_by_field_name("body")):
            yield from _in_module(inner, (*modules, field_text(item, "name")))
