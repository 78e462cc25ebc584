"""The functions and methods that a file defines, exported or not."""

import re
from collections.abc import Iterator
from typing import Literal

from msgspec import Struct
from msgspec.structs import replace
from tree_sitter import Node

from dayproof.errors import DayproofError
from dayproof.subjects.javascript.reading.syntax import (
    CLASSES,
    FUNCTIONS,
    child,
    has_word,
    unwrapped,
)
from dayproof.subjects.runners import trees
from dayproof.subjects.runners.trees import field_text, parts_of, text_of

# What the runner calls the exports of the subject's file.
EXPORTS = "dayproof_exports"
_PATH = re.compile(r"[\w$]+(\.#?[\w$]+)*")
_EXPORTS_IN_A_NAME = re.compile(rf"^({EXPORTS}(\.default)?|(module\.)?exports|window|globalThis)\.")
# Objects are searched for functions to this depth.
_MAX_DOTS = 6


class Definition(Struct, frozen=True):
    # An expression for it, such as `f`, `Dates.parse` or `Day.prototype.next`.
    path: str
    function: Node
    # The statement or the member that its comment stands above.
    place: Node
    # The block or the class body in which `path` means it.
    scope: Node
    kind: Literal["function", "method", "getter"] = "function"
    # The named functions and namespaces around it, each with a dot after it.
    within: str = ""

    @property
    def name(self) -> str:
        """As a subject names it: `f`, `Dates.parse`, `Day.next`."""
        name = _EXPORTS_IN_A_NAME.sub("", self.path).replace(".prototype.", ".")
        if name in ("default", "module.exports"):
            name = field_text(self.function, "name") or "default"
        return self.within + name

    @property
    def short_name(self) -> str:
        return self.name.rpartition(".")[2]

    @property
    def owner(self) -> str:
        """An expression for the class of a method or a getter."""
        return self.path.rpartition(".prototype.")[0]

    @property
    def comment(self) -> str:
        """That of an overloaded function may stand above its first signature."""
        place = self.place
        while not (comment := trees.comment_above(place, ("decorator",))):
            above = place.prev_named_sibling
            signature = above and (child(above, "declaration") or above)
            if not (above and signature and field_text(signature, "name") == self.short_name):
                break
            place = above
        return comment


def definitions_in(root: Node) -> list[Definition]:
    """Those of outer blocks come first. Of two with one name in a block, the later counts."""
    found: dict[str, Definition] = {}
    blocks = [(root, "")]
    for block, within in blocks:
        own = [
            replace(each, within=within)
            for statement in parts_of(block)
            for each in _in_statement(statement, block)
        ]
        for name, each in {each.name: each for each in own}.items():
            found.setdefault(name, each)
        names = {each.function: f"{each.name}." for each in own}
        blocks += ((body, names.get(node) or within) for node, body in _inner_blocks(block))
    return list(found.values())


def named(name: str, definitions: list[Definition]) -> Definition | None:
    """A name may leave out what stands before a dot, if that leaves no doubt."""
    wanted = name.replace(".prototype.", ".")
    exact = [each for each in definitions if wanted == each.name or name == each.path]
    found = exact[:1] or [each for each in definitions if each.name.endswith(f".{wanted}")]
    if len(found) > 1:
        names = ", ".join(each.name for each in found[:10])
        raise DayproofError(f"several functions are called {name}: name one of {names}")
    return found[0] if found else None


def constructor_of(owner: str, definitions: list[Definition]) -> Definition | None:
    """Of a class, or of a function that stands for one."""
    paths = (f"{owner}.prototype.constructor", owner)
    return next((each for path in paths for each in definitions if each.path == path), None)


def _inner_blocks(block: Node) -> Iterator[tuple[Node, Node]]:
    """The nearest blocks within it, each after the node whose body it is."""
    pending = [(block, each) for each in reversed(block.named_children)]
    while pending:
        parent, node = pending.pop()
        if node.type == "statement_block":
            yield parent, node
        else:
            pending += ((node, each) for each in reversed(node.named_children))


def _in_statement(statement: Node, block: Node) -> Iterator[Definition]:
    node = child(statement, "declaration") or statement
    if node.type in ("lexical_declaration", "variable_declaration"):
        values = [(field_text(each, "name"), child(each, "value")) for each in parts_of(node)]
    elif node.type == "export_statement":
        values = [(f"{EXPORTS}.default", child(node, "value"))]
    elif node.type == "expression_statement":
        assignment = parts_of(node)[0]
        is_plain = assignment.type == "assignment_expression"
        values = [(field_text(assignment, "left"), child(assignment, "right"))] if is_plain else []
    else:
        values = [(field_text(node, "name"), node)]
    for path, value in values:
        yield from _in_value(path, value, statement, block)


def _in_value(path: str, value: Node | None, place: Node, scope: Node) -> Iterator[Definition]:
    value = unwrapped(value)
    while value and value.type == "assignment_expression":
        value = unwrapped(child(value, "right"))
    if not value or not _PATH.fullmatch(path) or path.count(".") > _MAX_DOTS:
        return
    if value.type == "call_expression" and field_text(value, "function") == "Object.freeze":
        value = next(iter(parts_of(child(value, "arguments"))), value)
    if value.type in FUNCTIONS and not has_word(value, "set"):
        definition = Definition(path, value, place, scope)
        is_getter = has_word(value, "get")
        if definition.owner:
            yield replace(definition, kind="getter" if is_getter else "method")
        elif not is_getter:
            yield definition
    elif value.type == "object":
        for member in parts_of(value):
            name = _member_name(member)
            yield from _in_value(f"{path}.{name}", child(member, "value") or member, member, scope)
    elif value.type in CLASSES and (body := child(value, "body")):
        for member in parts_of(body):
            name = _member_name(member)
            own = f"{path}.{name}" if has_word(member, "static") else f"{path}.prototype.{name}"
            its_scope = body if name.startswith("#") else scope
            yield from _in_value(own, child(member, "value") or member, member, its_scope)


def _member_name(member: Node) -> str:
    name = child(member, "name") or child(member, "key") or child(member, "property")
    return text_of(name).strip("'\"")
