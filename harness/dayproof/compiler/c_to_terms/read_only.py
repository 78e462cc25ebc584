"""Checks that a variable which is not `const` is only ever read, and so can count as a constant."""

import re
from collections.abc import Iterator
from functools import lru_cache

from dayproof.compiler.c_to_terms.lvalues import CASTS, wrapped_operand
from dayproof.compiler.c_to_terms.syntax import Node, TranslationUnit
from dayproof.compiler.c_to_terms.types import Array, Float, Integer, Pointer


def is_only_read(variable: Node) -> bool:
    """Whether each use of a variable's name declares it, reads it or makes a pointer to `const`.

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
            if above[-1].kind == "ARRAY_SUBSCRIPT_EXPR":
                return _is_read(above)
            return _stays_const([*above, parent])
        # C++ wraps an object in the same way to add a qualifier, or to end a call's temporaries.
        qualified = parent.is_const or parent.cursor.type.get_canonical().is_volatile_qualified()
        return (
            isinstance(parent.type, Integer | Float) and not qualified and not _has_cpp_call(node)
        )
    is_chosen = parent.kind == "CONDITIONAL_OPERATOR" and isinstance(node.type, Array)
    is_handed_on = is_chosen or parent.kind in ("PAREN_EXPR", "MEMBER_REF_EXPR")
    return is_handed_on and _is_read([*above, parent])


def _stays_const(ancestry: list[Node]) -> bool:
    """Whether the last node, a pointer, at once becomes a pointer to `const` numbers for good."""
    *above, node = ancestry
    pointee = node.cursor.type.get_canonical().get_pointee()
    if pointee.is_const_qualified():
        is_number = isinstance(node.type, Pointer) and isinstance(node.type.to, Integer | Float)
        return is_number and not _can_lose_const(node.unit, pointee.spelling)
    parent = above[-1]
    is_handed_on = parent.kind == "CONDITIONAL_OPERATOR" or wrapped_operand(parent)
    return bool(is_handed_on) and _stays_const(above)


@lru_cache(maxsize=8)
def _can_lose_const(unit: TranslationUnit, pointee: str) -> bool:
    """Whether the user's code turns a pointer or a reference to such a type into anything else."""

    def points_to_it(node: Node) -> bool:
        return bool(node.cursor.type.get_canonical().get_pointee().spelling == pointee)

    def loses(node: Node) -> bool:
        if node.kind in CASTS and (node.kind == "CXX_CONST_CAST_EXPR" or "&" in node.outline):
            return True
        if node.operands and (node.kind in CASTS or wrapped_operand(node)):
            is_test = node.cursor.type.get_canonical().kind.name == "BOOL"
            if points_to_it(node.operands[-1]) and not (points_to_it(node) or is_test):
                return True
        return any(map(loses, node.children))

    own = (cursor for cursor in unit.top_level if not cursor.location.is_in_system_header)
    return any(loses(Node(unit, cursor)) for cursor in own)


def _has_cpp_call(node: Node) -> bool:
    """Whether a C++ expression contains a call."""
    return node.unit.cpp > 0 and (
        node.kind == "CALL_EXPR" or any(map(_has_cpp_call, node.children))
    )
