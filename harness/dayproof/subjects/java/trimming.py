"""Leaving out of a file what does not compile, which is mostly for want of a library.

A date helper often shares its class with code that logs or talks to a database. What is left out
is never skipped in silence: a call that reaches it ends the run with the compiler's error.
Lines keep their numbers.
"""

import json
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from tree_sitter import Node

from dayproof.subjects.java.jdk import CompileError
from dayproof.subjects.java.syntax import Class, Member, Unit
from dayproof.subjects.runners.trees import descendants, text_of

_STOP = "dayproof.Runner.stop"
_DROPPED = (
    *("import_declaration", "annotation", "marker_annotation"),
    *("super_interfaces", "extends_interfaces", "throws", "permits"),
)


class _Edit(NamedTuple):
    start: int
    end: int
    text: str = ""


def trimmed(unit: Unit, errors: Mapping[CompileError, str]) -> str | None:
    """The file's text without what has the errors; None if one is in no part that can be left out.

    Each error comes with what to tell the user if its code is reached.
    """
    lines = unit.source.split(b"\n")
    edits: dict[tuple[int, int], str] = {}
    for error, message in errors.items():
        row = min(error.line, len(lines)) - 1
        point = row, len(lines[row].decode()[: error.column].encode())
        node = unit.root.descendant_for_point_range(point, point)
        found = list(_edits(unit, node, f"throw {_STOP}({json.dumps(message)});"))
        if not found:
            return None
        for start, end, text in found:
            edits.setdefault((start, end), text)
    pieces, done = [], 0
    for (start, end), text in sorted(edits.items(), key=lambda each: (each[0][0], -each[0][1])):
        if start >= done:
            line_ends = re.sub(rb"[^\n]", b"", unit.source[start:end])
            pieces += [unit.source[done:start], text.encode(), line_ends]
            done = end
    return b"".join([*pieces, unit.source[done:]]).decode()


def _edits(unit: Unit, node: Node | None, stop: str) -> Iterator[_Edit]:
    members = {each.node: each for owner in unit.classes for each in owner.members}
    classes = {each.node: each for each in unit.classes}
    around: list[Node] = []
    while node and node not in members and node not in classes:
        around.append(node)
        node = node.parent
    is_in_body = node in members and members[node].body in around
    if not is_in_body and (dropped := [each for each in around if each.type in _DROPPED]):
        yield _removal(dropped[-1])
    elif node in members:
        yield from _member_edits(members[node], around, stop)
    elif node in classes:
        yield from _class_edits(classes[node], stop)


def _member_edits(member: Member, around: list[Node], stop: str) -> Iterator[_Edit]:
    """A body is replaced. Anything else goes, so that what uses it fails to compile in turn."""
    body = member.body
    if member.kind == "initializer":
        # The fields that it fills would be left empty.
        words = set(map(text_of, descendants(member.node)))
        for field in member.owner.having("field"):
            if any(each.name in words for each in field.variables):
                yield _removal(field.node)
        yield _removal(member.node)
    elif member.kind == "constant":
        yield from _class_edits(member.owner, stop)
    elif body and body in around and _STOP not in text_of(body):
        first = [c for c in body.children if c.type == "explicit_constructor_invocation"]
        kept = "".join(text_of(each) for each in first if each not in around)
        is_one_line = "\n" not in kept
        start = body.start_byte + 1 if is_one_line else first[0].end_byte
        yield _Edit(start, body.end_byte, f"{kept if is_one_line else ''} {stop} }}")
    else:
        yield _removal(member.node)
        if member.kind == "constructor" and len(member.owner.having("constructor")) == 1:
            yield from _without_objects(member.owner, stop)


def _class_edits(owner: Class, stop: str) -> Iterator[_Edit]:
    """Its static methods are kept if it will compile without its supertypes."""
    clauses = [c for c in owner.node.children if c.type in ("superclass", "super_interfaces")]
    if owner.kind == "class" and clauses:
        yield from map(_removal, clauses)
        yield from _without_objects(owner, stop)
    else:
        yield _removal(owner.node)


def _without_objects(owner: Class, stop: str) -> Iterator[_Edit]:
    """An object that was made without its constructor or its superclass would be another."""
    if owner.kind == "class":
        end = owner.node.end_byte - 1
        yield _Edit(end, end, f"{{ if (true) {stop} }}")
    else:
        yield _removal(owner.node)


def _removal(node: Node) -> _Edit:
    return _Edit(node.start_byte, node.end_byte)
