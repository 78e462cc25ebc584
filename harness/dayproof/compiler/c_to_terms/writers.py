"""Shows that a variable which is not `const` is only ever read."""

import re
from collections.abc import Iterator

from dayproof.compiler.c_to_terms.categories import inner
from dayproof.compiler.c_to_terms.syntax import Node
from dayproof.compiler.c_to_terms.types import Array, Integer


def is_only_read(variable: Node) -> bool:
    """Whether each place where its name is written declares it or reads a number from it.

    The places come from the text, so one that the tree has lost counts against it.
    """
    unit = variable.unit
    name = re.escape(variable.name.encode())
    marker_or_word = re.compile(rb"^# \d.*|(?<![\w$])(%b)(?![\w$])" % name, re.MULTILINE)
    places = {match.start() for match in marker_or_word.finditer(unit.text) if match[1]}
    uses = [use for top in unit.top for use in _uses([Node(unit, top)], places, variable)]
    return {place for place, _ in uses} == places and all(harmless for _, harmless in uses)


def _uses(path: list[Node], places: set[int], variable: Node) -> Iterator[tuple[int, bool]]:
    node = path[-1]
    start, end = node.extent
    if not any(start <= place < end for place in places):
        return
    place = node.cursor.location.offset
    if place in places and node.kind in ("VAR_DECL", "PARM_DECL", "FIELD_DECL"):
        yield place, True
    elif place in places and node.kind in ("DECL_REF_EXPR", "MEMBER_REF_EXPR"):
        named = node.cursor.referenced
        other = named is not None and named.canonical != variable.cursor.canonical
        yield place, other or _is_read(path)
    for child in node.children:
        yield from _uses([*path, child], places, variable)


def _is_read(path: list[Node]) -> bool:
    """Whether an object, perhaps after subscripts and members, is at once turned into a number."""
    *above, parent, node = path
    if parent.kind == "UNEXPOSED_EXPR" and inner(parent):
        if isinstance(node.type, Array):
            return above[-1].kind == "ARRAY_SUBSCRIPT_EXPR" and _is_read(above)
        # C++ wraps an object in the same way to add a qualifier, or to end a call's temporaries.
        qualified = parent.is_const or parent.cursor.type.get_canonical().is_volatile_qualified()
        return isinstance(parent.type, Integer) and not qualified and not _calls(node)
    return parent.kind in ("PAREN_EXPR", "MEMBER_REF_EXPR") and _is_read([*above, parent])


def _calls(node: Node) -> bool:
    return node.unit.cpp > 0 and (node.kind == "CALL_EXPR" or any(map(_calls, node.children)))
