"""Reading source with tree-sitter."""

import re
from collections.abc import Collection, Iterable, Iterator

from tree_sitter import Language, Node, Parser

MAX_COMMENT_CHARACTERS = 10_000
_COMMENT_MARKS = re.compile(r"(?m)^\s*(?:/\*+!?|//+!?|\*+(?!/))[ \t]?|\s*\*+/\s*$")


def parse(grammar: object, source: str) -> Node:
    """The root of the tree. `grammar` is such as `tree_sitter_go.language()`."""
    return Parser(Language(grammar)).parse(source.encode(errors="replace")).root_node


def text_of(node: Node | None) -> str:
    return (node.text or b"").decode(errors="replace") if node else ""


def field_text(node: Node, field: str) -> str:
    """The text of a child such as `name`; empty if there is none."""
    return text_of(node.child_by_field_name(field))


def parts_of(node: Node | None) -> list[Node]:
    """Its named children, without comments."""
    return [each for each in node.named_children if not is_comment(each)] if node else []


def descendants(node: Node) -> Iterator[Node]:
    """It and all the named nodes within it, in the order of the text."""
    pending = [node]
    while pending:
        yield (node := pending.pop())
        pending += reversed(node.named_children)


def edited(text: str, edits: Iterable[tuple[int, int, str]]) -> str:
    """Each edit is a range of bytes and what replaces it. One within an earlier one is left out."""
    data, pieces, done = text.encode(errors="replace"), [], 0
    for start, end, new in sorted(
        set(edits), key=lambda edit: (edit[0], edit[0] != edit[1], -edit[1])
    ):
        if start >= done:
            pieces += [data[done:start].decode(), new]
            done = end
    return "".join(pieces) + data[done:].decode()


def is_comment(node: Node) -> bool:
    return node.type.endswith("comment")


def comment_above(node: Node, between: Collection[str] = ()) -> str:
    """The comments that lead up to a node with no blank line, without their marks.

    `between` are the types of nodes that may stand among them, such as `attribute_item`.
    """
    found, below = [], node
    while (above := below.prev_named_sibling) and _last_row(above) >= below.start_point.row - 1:
        if not (is_comment(above) or above.type in between):
            break
        before = above.prev_named_sibling
        if before and not is_comment(before) and _last_row(before) == above.start_point.row:
            break  # It is about the code on its own line.
        if is_comment(above):
            found.append(without_marks(text_of(above)))
        below = above
    return "\n".join(reversed(found)).strip()[:MAX_COMMENT_CHARACTERS]


def comment_beside(node: Node) -> str:
    """The comment that follows a node on its line, without its marks."""
    after = node.next_named_sibling
    is_beside = after and is_comment(after) and after.start_point.row == node.end_point.row
    return without_marks(text_of(after))[:MAX_COMMENT_CHARACTERS] if is_beside else ""


def without_marks(comment: str) -> str:
    return _COMMENT_MARKS.sub("", comment).strip()


def _last_row(node: Node) -> int:
    """In some grammars a line's comment takes in the end of the line."""
    return node.end_point.row - (node.end_point.column == 0)
