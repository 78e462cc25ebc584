"""The statements of a file that some code depends on."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cache

from tree_sitter import Node

from dayproof.subjects.javascript.reading.syntax import (
    FUNCTIONS,
    child,
    declarators_of,
    declared_by,
    keyword_of,
    names_bound,
    own_nodes,
    statements_of,
    unwrapped,
)
from dayproof.subjects.runners.trees import (
    descendants,
    edited,
    field_text,
    is_comment,
    parts_of,
    text_of,
)

_BLOCKS = ("program", "statement_block")
_BUILT_IN_OBJECTS = {"Date", "Number", "String", "Array", "Object", "Math", "globalThis", "window"}
_EXPORTING = re.compile(r"(module\.)?exports\b|export\s*(\{|\*|=|default\b)")
# Code that uses no other names from outside its file cannot find the machine's time zone.
_PURE_NAMES = {
    *("Math", "Number", "String", "BigInt", "Boolean", "Array", "Object", "Map", "Set", "JSON"),
    *("Error", "RangeError", "TypeError", "parseInt", "parseFloat", "isNaN", "isFinite"),
    *("NaN", "Infinity", "arguments", "console"),
}
_ASSIGNING = re.compile(
    r"Object\.(?:assign|define\w+)\(\s*([\w$]+)|([\w$][\w$.\[\]'\"]*)\s*[-+|?]*=(?!=)"
)
_CONSTANTS = ("number", "string", "true", "false", "regex", "binary_expression")


class Reach:
    """What some code needs of the blocks around it.

    That is each statement that declares a name which it uses, or that may change such a name's
    value; and in turn what those need.
    """

    def __init__(self, scope: Node, code: Node) -> None:
        self.blocks = [each for each in _outwards(scope) if each.type in _BLOCKS][::-1]
        everything = [statement for block in self.blocks for statement in statements_of(block)]
        self._declaring: dict[str, list[Node]] = defaultdict(list)
        for statement in everything:
            for name in declared_by(statement):
                self._declaring[name].append(statement)
        # An outer function is not run: only the statements of its body are.
        around = set(_outwards(self.blocks[-1]))
        self._names_in = cache(lambda node: set() if node in around else free_names(node))
        own = [each for each in everything if each in set(_outwards(code))][-1:]
        needed = {*own, *self._declarations([code, *own])}
        acting = [each for each in everything if each not in around and _may_act(each)]
        while more := self._changing(needed, code, acting):
            needed |= {*more, *self._declarations(more)}
        self.statements = [each for each in everything if each in needed and each not in around]
        self.code = [code, *self.statements]
        self.names = {name for each in self.code for name in self._names_in(each)}

    @property
    def text(self) -> str:
        """Without comments."""
        return "\n".join(map(without_comments, self.code))

    @property
    def is_pure(self) -> bool:
        """Whether it is sure to use neither `Date` nor anything from another file."""
        declared = {name for each in self.statements for name in declared_by(each)}
        has_imports = any(each.type == "import_statement" for each in self.statements)
        return not has_imports and self.names - declared <= _PURE_NAMES

    def outer_parameters(self) -> set[str]:
        """The parameters of the functions around it that it uses."""
        functions = (each for each in _outwards(self.blocks[-1]) if each.type in FUNCTIONS)
        taken = {name for each in functions for name in _parameter_names(each)}
        return taken & self.names

    def _declarations(self, nodes: Iterable[Node]) -> set[Node]:
        found: set[Node] = set()
        pending = list(nodes)
        while pending:
            names = self._names_in(pending.pop())
            new = {each for name in names for each in self._declaring.get(name, ())} - found
            found |= new
            pending += new
        return found

    def _changing(self, needed: set[Node], code: Node, acting: list[Node]) -> list[Node]:
        """The other statements that may change what is needed, as `TABLE[1] = 29` or `init()`."""
        names = {name for each in (code, *needed) for name in self._names_in(each)}
        text = "\n".join(map(text_of, (code, *needed)))
        changeable = {each for each in needed if declared_by(each) and not _is_fixed(each)}
        return [
            each
            for each in acting
            if each not in needed
            if _changes(each, names, text)
            or not changeable.isdisjoint(self._declarations([each]))
            or (each.type == "import_statement" and _is_for_its_effects(each))
        ]


def free_names(code: Node) -> set[str]:
    """The variables that it uses and does not declare."""
    found = set()
    pending: list[tuple[Node, frozenset[str]]] = [(code, frozenset())]
    while pending:
        node, bound = pending.pop()
        if node.type in ("identifier", "shorthand_property_identifier"):
            found |= {text_of(node)} - bound
        elif node.type != "import_statement":
            bound = bound.union(own) if (own := _bound_within(node)) else bound
            pending += ((each, bound) for each in node.named_children)
    return found


def _bound_within(node: Node) -> set[str]:
    if node.type in FUNCTIONS:
        hoisted = (each for each in own_nodes(node) if each.type == "variable_declaration")
        return _parameter_names(node).union(*map(declared_by, hoisted))
    if node.type in ("statement_block", "for_statement"):
        return set().union(*map(declared_by, parts_of(node)))
    if node.type == "for_in_statement" and child(node, "kind"):
        return set(names_bound(child(node, "left")))
    return set(names_bound(child(node, "parameter"))) if node.type == "catch_clause" else set()


def _parameter_names(function: Node) -> set[str]:
    return set(names_bound(child(function, "parameters") or child(function, "parameter")))


def _outwards(node: Node | None) -> Iterator[Node]:
    while node:
        yield node
        node = node.parent


def _may_act(statement: Node) -> bool:
    """Whether running it may do more than declare or export something."""
    node = child(statement, "declaration") or statement
    if declarators_of(node):
        return not _is_fixed(node) and any(e.type == "call_expression" for e in descendants(node))
    is_idle = node.type.endswith(("_declaration", "_signature")) or node.type == "return_statement"
    return not (is_idle or _EXPORTING.match(text_of(node)))


def _is_fixed(statement: Node) -> bool:
    """Whether it declares only functions, types and constant numbers or texts."""
    node = child(statement, "declaration") or statement
    if not (declarators := declarators_of(node)):
        return node.type != "import_statement"
    fixed = (*FUNCTIONS, *(_CONSTANTS if keyword_of(declarators[0]) == "const" else ()))
    values = [unwrapped(child(each, "value")) for each in declarators]
    return all(each and each.type in fixed for each in values)


def _changes(statement: Node, names: set[str], text: str) -> bool:
    """Whether it assigns to one of the names, or gives a built-in object a member in the text."""
    found = _ASSIGNING.match(text_of(statement))
    if not found:
        return False
    first, *members = re.findall(r"[\w$]+", found[1] or found[2])
    if first in _BUILT_IN_OBJECTS:
        return bool(found[1]) or any(each in text for each in members[-1:])
    return first in names


def without_comments(node: Node) -> str:
    start = node.start_byte
    comments = filter(is_comment, descendants(node))
    return edited(text_of(node), ((e.start_byte - start, e.end_byte - start, "") for e in comments))


def _is_for_its_effects(statement: Node) -> bool:
    is_style = re.search(r"\.(s?css|sass|less|styl)['\"]", field_text(statement, "source"))
    return not (declared_by(statement) or is_style)
