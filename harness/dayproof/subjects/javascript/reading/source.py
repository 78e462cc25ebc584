"""A subject's file, and the texts of it that a runner can load."""

from pathlib import Path

from tree_sitter import Node

from dayproof.subjects.javascript.reading import syntax
from dayproof.subjects.javascript.reading.definitions import Definition, definitions_in
from dayproof.subjects.javascript.reading.reach import Reach
from dayproof.subjects.runners import trees
from dayproof.subjects.runners.trees import parts_of, text_of

# The runner turns this call into one that lets it evaluate code in the call's scope.
_OPENING = "dayproof_open_scope();"


class Source:
    def __init__(self, path: Path, text: str) -> None:
        self.path, self.text = path, text
        self.root = syntax.parse(path, text)
        self.definitions = definitions_in(self.root)
        # The project's other files that it imports, once it has been loaded.
        self.neighbours: list[Source] = []

    @property
    def callable(self) -> list[Definition]:
        """The functions that its code may call, its own first."""
        return [each for source in (self, *self.neighbours) for each in source.definitions]

    def whole(self, scope: Node) -> str:
        """All of it, open to the runner in one block or class body."""
        return trees.edited(self.text, [_opening(scope)])

    def only(self, reach: Reach, scope: Node) -> str:
        """What some code needs of it. The bodies of the functions around that become blocks."""
        parts = []
        for block in reach.blocks:
            parts += [] if block == self.root else ["{"]
            parts += [_OPENING] if block == scope else []
            needed = (each for each in syntax.statements_of(block) if each in reach.statements)
            parts += (_statement(each, scope) for each in needed)
        is_strict = any("use strict" in text_of(each) for each in _directives(self.root))
        return "\n".join(
            ['"use strict";' if is_strict else "", *parts, "}" * (len(reach.blocks) - 1)]
        )


def _statement(statement: Node, scope: Node) -> str:
    """Its text, which holds the opening if `scope` is the body of its class."""
    start, _, opening = _opening(scope)
    at = start - statement.start_byte
    is_within = scope.type == "class_body" and 0 <= at < len(statement.text or b"")
    is_in_block = statement.parent and statement.parent.type != "program"
    text = trees.edited(text_of(statement), [(at, at, opening)] if is_within else [])
    if statement.type == "variable_declarator":
        return f"{syntax.keyword_of(statement)} {text};"
    return f"{text.removeprefix('export ') if is_in_block else text};"


def _opening(scope: Node) -> tuple[int, int, str]:
    """It comes before any `return`, and after `"use strict"`, which must be first."""
    if scope.type == "class_body":
        return scope.start_byte + 1, scope.start_byte + 1, f"static {{ {_OPENING} }}"
    directives = _directives(scope)
    first = next((each for each in parts_of(scope) if each not in directives), None)
    at = first.start_byte if first else scope.end_byte
    return at, at, f";{_OPENING}" if first else f"\n;{_OPENING}"


def _directives(block: Node) -> list[Node]:
    found = []
    for each in parts_of(block):
        is_text = each.type == "expression_statement" and parts_of(each)[0].type == "string"
        if not (is_text or each.type == "hash_bang_line"):
            break
        found.append(each)
    return found
