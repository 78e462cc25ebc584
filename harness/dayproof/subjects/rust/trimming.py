"""Leaving out what does not compile here, such as drivers for a board or users of a missing crate.

A function keeps its place, with a panic for a body. The linker drops those that nothing calls, so
a runner that still holds such a panic's message may reach what was left out, and is not used.
"""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path

from msgspec.structs import replace
from tree_sitter import Node

from dayproof.errors import DayproofError
from dayproof.subjects.runners.trees import edited, is_comment, text_of
from dayproof.subjects.rust import syntax
from dayproof.subjects.rust.building import CompileError, Copy, Diagnostic

# The compiler reports errors in stages: names, then types, then borrows.
_MAX_ROUNDS = 12
_LEFT_OUT = "dayproof left out "
_MARK = re.compile(f"{_LEFT_OUT}([0-9]+);".encode())


def built_trimming(copy: Copy, more: Mapping[str, str]) -> tuple[Copy, Path, Diagnostic | None]:
    """The copy that builds, its executable, and the first error if anything was left out."""
    errors: list[Diagnostic] = []
    for _ in range(_MAX_ROUNDS):
        try:
            executable = copy.executable(more)
        except CompileError as error:
            texts = _trimmed(copy.texts, error, errors)
            if texts == copy.texts:
                raise _explained(error, errors) from None
            copy = replace(copy, texts=texts)
            continue
        if errors and (reached := _MARK.search(executable.read_bytes())):
            raise DayproofError(f"it needs code that does not compile: {errors[int(reached[1])]}")
        return copy, executable, next(iter(errors), None)
    raise DayproofError(f"it does not compile: {errors[0]}")


def _explained(error: CompileError, errors: list[Diagnostic]) -> DayproofError:
    if not error.diagnostics:
        return error
    cause = f" The crate's first error is {errors[0]}" if errors else ""
    return DayproofError(f"the call does not compile: {error.diagnostics[0].message}.{cause}")


def _trimmed(
    texts: Mapping[str, str], error: CompileError, errors: list[Diagnostic]
) -> dict[str, str]:
    """It adds each error that it deals with to `errors`."""
    found = dict(texts)
    for file in dict.fromkeys(each.file for each in error.diagnostics if each.file in texts):
        root = syntax.parse(texts[file])
        edits: list[tuple[int, int, str]] = []
        for each in (each for each in error.diagnostics if each.file == file):
            node = root.descendant_for_byte_range(each.byte, each.byte + 1)
            edits += _edits(node, len(errors)) if node else ()
            errors.append(each)
        found[file] = edited(texts[file], edits)
    return found


def _edits(node: Node, number: int) -> Iterator[tuple[int, int, str]]:
    """Take out the least that holds a node: a name in a list, an attribute, a body or an item."""
    within = [node]
    while (parent := within[-1].parent) and not _is_item(within[-1]):
        within.append(parent)
    item = within[-1]
    if item.parent is None:
        return
    body = item.child_by_field_name("body") if item.type == "function_item" else None
    listed = (each for each in within if each.parent and each.parent.type == "use_list")
    if body in within and body and _LEFT_OUT not in text_of(body):
        yield _replaced(body, f'{{ panic!("{_LEFT_OUT}{number};") }}')
    elif member := next(listed, None) or _derived(within):
        yield _replaced(member, "")
        if (comma := member.next_sibling) and comma.type == ",":
            yield _replaced(comma, "")
    elif attribute := next((each for each in within if each.type.endswith("attribute_item")), None):
        yield _replaced(attribute, "")
    else:
        # Without one of its own methods, an `impl` might take its trait's in silence.
        owner = item.parent.parent
        item = owner if owner and owner.child_by_field_name("trait") else item
        yield from (_replaced(each, "") for each in (item, *_heading(item)))


def _is_item(node: Node) -> bool:
    return bool(node.parent and node.parent.type in ("source_file", "declaration_list"))


def _derived(within: list[Node]) -> Node | None:
    """The name that is to blame in `#[derive(Clone, Serialize)]`, unless it is part of a path."""
    node = within[0]
    is_listed = all(text_of(each) in "(,)" for each in (node.prev_sibling, node.next_sibling))
    return node if is_listed and text_of(within[-1]).startswith("#[derive") else None


def _heading(item: Node) -> Iterator[Node]:
    above = item.prev_named_sibling
    while above and (above.type == "attribute_item" or is_comment(above)):
        yield above
        above = above.prev_named_sibling


def _replaced(node: Node, text: str) -> tuple[int, int, str]:
    """No line is moved."""
    return node.start_byte, node.end_byte, text + "\n" * text_of(node).count("\n")
