"""The declarations of a Go file."""

import re
from collections.abc import Iterator, Mapping

import tree_sitter_go
from msgspec import Struct
from tree_sitter import Node

from dayproof.subjects.runners import trees
from dayproof.subjects.runners.trees import descendants, edited, field_text, parts_of, text_of

FUNCTIONS = ("function_declaration", "method_declaration")
_GROUPS = ("const_declaration", "var_declaration", "type_declaration")
_SPECS = ("const_spec", "var_spec", "type_spec", "type_alias")


class File(Struct, frozen=True):
    text: str
    root: Node

    def edited(self, replacements: Mapping[Node, str]) -> str:
        return edited(self.text, [(*node.byte_range, new) for node, new in replacements.items()])

    @property
    def package(self) -> Node | None:
        """The name in its package clause."""
        clauses = (each for each in parts_of(self.root) if each.type == "package_clause")
        return next((name for clause in clauses for name in parts_of(clause)), None)

    def imports(self) -> Iterator[tuple[str, str, Node]]:
        """For each package, the name that the file probably knows it by, its path and its node."""
        for declaration in parts_of(self.root):
            for spec in (
                descendants(declaration) if declaration.type == "import_declaration" else ()
            ):
                if spec.type == "import_spec":
                    path = field_text(spec, "path")[1:-1]
                    yield field_text(spec, "name") or _usual_name(path), path, spec

    def declarations(self) -> list[Node]:
        """Its functions and methods, and its groups of constants, variables and types."""
        return [each for each in parts_of(self.root) if each.type in (*FUNCTIONS, *_GROUPS)]

    def functions(self) -> Iterator[tuple[str, Node, Node]]:
        """Each one's name, such as `Date.Next`, its declaration, and the node with its body."""
        for node in self.declarations():
            if node.type in FUNCTIONS:
                yield (
                    ".".join(filter(None, (receiver_of(node), field_text(node, "name")))),
                    node,
                    node,
                )
            for spec in specs_of(node) if node.type == "var_declaration" else ():
                values = parts_of(spec.child_by_field_name("value"))
                if [value.type for value in values] == ["func_literal"]:
                    yield field_text(spec, "name"), node, values[0]

    def fields_of(self, type_name: str) -> list[Node]:
        """The field declarations of a struct that this file declares."""
        specs = (spec for node in self.declarations() for spec in specs_of(node))
        for spec in specs:
            struct = spec.child_by_field_name("type")
            if field_text(spec, "name") == type_name and struct and struct.type == "struct_type":
                return [field for fields in parts_of(struct) for field in parts_of(fields)]
        return []


def parse(text: str) -> File:
    return File(text, trees.parse(tree_sitter_go.language(), text))


def specs_of(group: Node) -> list[Node]:
    """The members of a `const`, `var` or `type` declaration."""
    inner = [
        part for each in parts_of(group) if each.type.endswith("list") for part in parts_of(each)
    ]
    return [each for each in (*parts_of(group), *inner) if each.type in _SPECS]


def names_of(node: Node) -> list[str]:
    """The names that a function, a group, a parameter or a field declares."""
    parts = specs_of(node) if node.type in _GROUPS else [node]
    names = (name for part in parts for name in part.children_by_field_name("name"))
    return [text_of(name) for name in names if name.is_named]


def receiver_of(function: Node) -> str:
    """The name of a method's type; empty for a plain function."""
    receiver = function.child_by_field_name("receiver")
    nodes = descendants(receiver) if receiver else ()
    return next((text_of(each) for each in nodes if each.type == "type_identifier"), "")


def assigned_names(node: Node) -> set[str]:
    """The variables that code assigns to, in whole or in part: `d` for `d.day++`."""
    targets = []
    for each in descendants(node):
        if each.type == "assignment_statement":
            targets += parts_of(each.child_by_field_name("left"))
        elif each.type in ("inc_statement", "dec_statement"):
            targets += parts_of(each)
    names = (
        (each for each in descendants(target) if each.type == "identifier") for target in targets
    )
    return {text_of(next(found, None)) for found in names}


def _usual_name(path: str) -> str:
    """`yaml` for `gopkg.in/yaml.v3`, and `redis` for `github.com/go-redis/redis/v8`."""
    last = re.sub(r"[/.]v[0-9]+$", "", path).rpartition("/")[2]
    return re.sub(r"^go-|[-.]go$", "", last).replace("-", "")
