"""The syntax trees of JavaScript and TypeScript, whose grammars share most kinds of node."""

from collections.abc import Iterator
from pathlib import Path

import tree_sitter_javascript
import tree_sitter_typescript
from tree_sitter import Node

from dayproof.subjects.runners import trees
from dayproof.subjects.runners.trees import field_text, parts_of, text_of

FUNCTIONS = ("function_declaration", "function_expression", "arrow_function", "method_definition")
CLASSES = ("class_declaration", "abstract_class_declaration", "class")
_WRAPPERS = (
    *("parenthesized_expression", "as_expression", "satisfies_expression", "non_null_expression"),
    "await_expression",
)


def is_typescript(path: Path) -> bool:
    return path.suffix.lower() in (".ts", ".mts", ".cts", ".tsx")


def parse(path: Path, text: str) -> Node:
    """`path` is only for its suffix."""
    if path.suffix.lower() == ".tsx":
        return trees.parse(tree_sitter_typescript.language_tsx(), text)
    if is_typescript(path):
        return trees.parse(tree_sitter_typescript.language_typescript(), text)
    return trees.parse(tree_sitter_javascript.language(), text)


def child(node: Node | None, field: str) -> Node | None:
    return node.child_by_field_name(field) if node else None


def unwrapped(node: Node | None) -> Node | None:
    """An expression without the brackets and the casts around it."""
    while node and node.type in _WRAPPERS and parts_of(node):
        node = parts_of(node)[0]
    return node


def user_of(node: Node) -> Node:
    """The nearest node around an expression that is more than brackets or a cast."""
    while node.parent and node.parent.type in _WRAPPERS:
        node = node.parent
    return node.parent or node


def has_word(node: Node, word: str) -> bool:
    """Whether a keyword such as `static` is among its own tokens."""
    return any(each.type == word for each in node.children)


def own_nodes(function: Node) -> Iterator[Node]:
    """Those of its body, without the insides of other functions."""
    pending = [body] if (body := child(function, "body")) else []
    while pending:
        yield (node := pending.pop())
        if node.type not in FUNCTIONS:
            pending += reversed(node.named_children)


def returned_by(function: Node) -> list[Node]:
    """The expressions whose values it returns."""
    body = child(function, "body")
    if body and body.type != "statement_block":
        return [body]
    returns = (each for each in own_nodes(function) if each.type == "return_statement")
    return [value for each in returns for value in parts_of(each)]


def names_bound(pattern: Node | None) -> Iterator[str]:
    """The variables that a pattern such as `{ year, month: m = 1 }` declares."""
    pending = [pattern] if pattern else []
    while pending:
        node = pending.pop()
        if node.type in ("identifier", "shorthand_property_identifier_pattern"):
            yield text_of(node)
        elif inner := child(node, "pattern") or child(node, "left") or child(node, "value"):
            pending.append(inner)
        else:
            pending += parts_of(node)


def statements_of(block: Node) -> Iterator[Node]:
    """Each part of `var a = 1, b = 2` counts as a statement, since one may be needed alone."""
    for statement in parts_of(block):
        several = declarators_of(statement)
        yield from several if len(several) > 1 else [statement]


def declarators_of(node: Node) -> list[Node]:
    """Each `name = value` of a statement with `var`, `let` or `const`."""
    if node.type == "variable_declarator":
        return [node]
    return parts_of(node) if node.type in ("lexical_declaration", "variable_declaration") else []


def keyword_of(declarator: Node) -> str:
    """`var`, `let` or `const`."""
    assert declarator.parent is not None
    return text_of(declarator.parent.children[0])


def declared_by(statement: Node) -> set[str]:
    """The variables, functions, classes and imports that a statement brings into its block."""
    node = child(statement, "declaration") or statement
    if node.type == "expression_statement" and node.named_children[0].type == "internal_module":
        node = node.named_children[0]
    if node.type == "import_statement":
        named = (each for each in trees.descendants(node) if each.type == "identifier")
        return {field_text(each.parent or each, "alias") or text_of(each) for each in named}
    if declarators := declarators_of(node):
        return {name for each in declarators for name in names_bound(child(each, "name"))}
    is_named = node.type.endswith("_declaration") or node.type == "internal_module"
    return {field_text(node, "name")} - {""} if is_named else set()
