"""Reading the items of a Rust file."""

import re
from collections.abc import Iterator
from typing import NamedTuple

import tree_sitter_rust
from tree_sitter import Node

from dayproof.subjects.runners import trees
from dayproof.subjects.runners.trees import field_text, is_comment, parts_of, text_of

_FOR_TESTS = re.compile(r"#\[\s*(cfg\((all\()?\s*test\b|(\w+::)?(test|bench)\b)")

# The segments of a path: `("chrono", "NaiveDate")`.
Segments = tuple[str, ...]


class Import(NamedTuple):
    """One name that a `use` brings in. It is `*` for all the names under a path."""

    name: str
    path: Segments


def parse(text: str) -> Node:
    return trees.parse(tree_sitter_rust.language(), text)


def attributes_of(item: Node) -> list[Node]:
    found, above = [], item.prev_named_sibling
    while above and (above.type == "attribute_item" or is_comment(above)):
        if not is_comment(above):
            found.append(above)
        above = above.prev_named_sibling
    return found


def items_in(body: Node | None) -> list[Node]:
    """The items of a file, a module or an `impl`, except those that only tests have."""
    return [
        item
        for item in parts_of(body)
        if not item.type.endswith("attribute_item")
        and not any(_FOR_TESTS.match(text_of(each)) for each in attributes_of(item))
    ]


def members_of(item: Node) -> list[Node]:
    return items_in(item.child_by_field_name("body"))


def comment_of(item: Node) -> str:
    """The comment above it, without the examples that documentation has between fences."""
    comment = trees.comment_above(item, between=("attribute_item",))
    return re.sub(r"(?s)```.*?(```|$)", "\n", comment).strip()


def segments_of(path: Node | None) -> Segments:
    """Without any generic arguments: `("a", "B")` for `a::B<u8>`."""
    if path is None:
        return ()
    if path.type in ("generic_type", "reference_type"):
        return segments_of(path.child_by_field_name("type"))
    if path.type.startswith("scoped_"):
        return *segments_of(path.child_by_field_name("path")), field_text(path, "name")
    return (text_of(path),)


def type_name_of(implementation: Node) -> str:
    """`Date` for `impl<T> From<T> for civil::Date`."""
    return "".join(segments_of(implementation.child_by_field_name("type"))[-1:])


def imports_in(tree: Node | None, before: Segments = ()) -> Iterator[Import]:
    """`tree` is what follows `use`."""
    if tree is None:
        return
    if tree.type == "scoped_use_list":
        longer = before + segments_of(tree.child_by_field_name("path"))
        yield from imports_in(tree.child_by_field_name("list"), longer)
    elif tree.type == "use_list":
        for part in parts_of(tree):
            yield from imports_in(part, before)
    elif tree.type == "use_wildcard":
        yield Import("*", before + segments_of(next(iter(parts_of(tree)), None)))
    else:
        is_renamed = tree.type == "use_as_clause"
        path = before + segments_of(tree.child_by_field_name("path") if is_renamed else tree)
        path = path[:-1] if len(path) > 1 and path[-1] == "self" else path
        yield Import(field_text(tree, "alias") or path[-1], path)


def fields_of(struct: Node) -> list[tuple[str, Node, Node]]:
    """Each field's name or number, its type, and the node that its visibility stands before."""
    body = struct.child_by_field_name("body")
    if body is None or body.type == "ordered_field_declaration_list":
        types = body.children_by_field_name("type") if body else []
        return [(str(index), each, each) for index, each in enumerate(types)]
    typed = ((field, field.child_by_field_name("type")) for field in items_in(body))
    return [(field_text(field, "name"), type, field) for field, type in typed if type]


def visibility_of(node: Node) -> Node | None:
    """The `pub` of an item or a field, if it has one."""
    candidates = (*node.named_children[:1], node.prev_named_sibling)
    return next((each for each in candidates if each and each.type == "visibility_modifier"), None)


def parameters_of(function: Node) -> list[Node]:
    found = parts_of(function.child_by_field_name("parameters"))
    return [each for each in found if each.type in ("parameter", "self_parameter")]


def name_of(parameter: Node) -> str:
    """Empty for a pattern such as `(year, month)`."""
    name = "self" if parameter.type == "self_parameter" else field_text(parameter, "pattern")
    return name if name.isidentifier() else ""


def functions_in(body: Node) -> Iterator[tuple[Node, Node | None]]:
    """The functions of one module, each with the `impl` that it is in, if any."""
    for item in items_in(body):
        if item.type == "function_item":
            yield item, None
        elif item.type == "impl_item":
            yield from ((each, item) for each in members_of(item) if each.type == "function_item")


def whole_name(function: Node, implementation: Node | None) -> Segments:
    name = field_text(function, "name")
    return (type_name_of(implementation), name) if implementation else (name,)


def type_arguments(type: Node) -> list[Node]:
    """`u8` in `Option<u8>`. Lifetimes are left out."""
    found = parts_of(type.child_by_field_name("type_arguments"))
    return [each for each in found if each.type != "lifetime"]


def bounds_of(function: Node, parameter: str) -> list[Node]:
    """The traits that a function asks of one of its type parameters."""
    clauses = (
        each for each in parts_of(function) if each.type in ("type_parameters", "where_clause")
    )
    return [
        bound
        for clause in clauses
        for each in parts_of(clause)
        if parameter in (field_text(each, "name"), field_text(each, "left"))
        for bound in parts_of(each.child_by_field_name("bounds"))
    ]
