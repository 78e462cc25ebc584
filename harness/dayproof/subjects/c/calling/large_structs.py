"""Leaving out the fields of a large struct that have nothing to do with the function."""

import re

from dayproof.subjects.c.calling.slots import Scalar
from dayproof.subjects.c.reading.syntax import Tree, kind, paths
from dayproof.subjects.detection.names import roles_named

# A struct with no more numbers than this is kept whole.
_SMALL = 12


def fields_mentioned(tree: Tree) -> frozenset[str]:
    """The names of all the fields that the needed code uses, of any struct."""
    return frozenset(
        node.spelling
        for function in tree.declarations()
        if kind(function) in ("FUNCTION_DECL", "CXX_METHOD", "CONSTRUCTOR", "FUNCTION_TEMPLATE")
        for node, *_ in paths(function)
        if kind(node) in ("MEMBER_REF_EXPR", "MEMBER_REF")
    )


def that_matter(numbers: list[Scalar], mentioned: frozenset[str] | None) -> list[Scalar]:
    """Those that are mentioned, and those beside them that are named as part of a date or time."""
    if mentioned is None or len(numbers) <= _SMALL:
        return numbers

    def matters(number: Scalar) -> bool:
        *outer, own = re.findall(r"\.(\w+)", number.path) or [""]
        is_named = number.slot.standard or (len(own) > 1 and roles_named(own))
        return mentioned.issuperset(outer) and bool(own in mentioned or is_named)

    return list(filter(matters, numbers)) or numbers
