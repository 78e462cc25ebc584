"""Checks that a variable which is not `const` is only ever read, and so can count as a constant."""

import re
from collections.abc import Iterator

from dayproof.compiler.c_to_terms.lvalues import wrapped_operand
from dayproof.compiler.c_to_terms.syntax import Node
from dayproof.compiler.c_to_terms.types import Array, Float, Integer


def is_only_read(variable: Node) -> bool:
    """Whether each use of a variable's name declares it or reads a number from it.

    The uses are found in the text, so if clang has dropped one from the tree the answer is no.
    """
    unit = variable.unit
    name = re.escape(variable.name.encode())
    marker_or_word = re.compile(rb"^# \d.*|(?<![\w$])(%b)(?![\w$])" % name, re.MULTILINE)
    offsets = {match.start() for match in marker_or_word.finditer(unit.text) if match[1]}
    uses = [
        use for cursor in unit.top_level for use in _uses([Node(unit, cursor)], offsets, variable)
    ]
    return {at for at, _ in uses} == offsets and all(harmless for _, harmless in uses)


def _uses(ancestry: list[Node], offsets: set[int], variable: Node) -> Iterator[tuple[int, bool]]:
    """Each of the `offsets` that the tree has a node for, and whether the use there is harmless.

    `ancestry` runs from a top-level declaration down to the node that is searched.
    """
    node = ancestry[-1]
    start, end = node.extent
    if not any(start <= at < end for at in offsets):
        return
    at = node.cursor.location.offset
    if at in offsets and node.kind in ("VAR_DECL", "PARM_DECL", "FIELD_DECL"):
        yield at, True
    elif at in offsets and node.kind in ("DECL_REF_EXPR", "MEMBER_REF_EXPR"):
        named = node.cursor.referenced
        is_another_variable = named is not None and named.canonical != variable.cursor.canonical
        yield at, is_another_variable or _is_read(ancestry)
    for child in node.children:
        yield from _uses([*ancestry, child], offsets, variable)


def _is_read(ancestry: list[Node]) -> bool:
    """Whether the last node, perhaps after subscripts and members, is at once read as a number."""
    *above, parent, node = ancestry
    if parent.kind == "UNEXPOSED_EXPR" and wrapped_operand(parent):
        if isinstance(node.type, Array):
            return above[-1].kind == "ARRAY_SUBSCRIPT_EXPR" and _is_read(above)
        # C++ wraps an object in the same way to add a qualifier, or to end a call's temporaries.
        qualified = parent.is_const or parent.cursor.type.get_canonical().is_volatile_qualified()
        return (
            isinstance(parent.type, Integer | Float) and not qualified and not _has_cpp_call(node)
        )
    return parent.kind in ("PAREN_EXPR", "MEMBER_REF_EXPR") and _is_read([*above, parent])


def _has_cpp_call(node: Node) -> bool:
    """Whether a C++ expression contains a call."""
    return node.unit.cpp > 0 and (
        node.kind == "CALL_EXPR" or any(map(_has_cpp_call, node.children))
    )
