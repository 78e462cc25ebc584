"""Works out which expression gives each cell of an object its first value."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import NamedTuple

from dayproof.compiler.c_to_terms.syntax import Node
from dayproof.compiler.c_to_terms.types import Array, Member, Struct, Type, members


class Leaf(NamedTuple):
    """A part of an object that one expression initialises, or that none does."""

    type: Type
    source: Node | None
    # Whether the expression is the member's own default, so knows nothing of the function.
    default: bool = False


def omitted(kind: Type, default: Node | None = None) -> Iterator[Leaf]:
    """The leaves of an object for which nothing is written."""
    if default or not isinstance(kind, Array | Struct):
        yield Leaf(kind, default, default is not None)
    else:
        for member in members(kind):
            yield from omitted(member.type, member.default)


def listed(kind: Type, braces: Node, constant: Callable[[Node], int]) -> list[Leaf]:
    """The leaves of a braced list, in the order of the object's cells."""
    braces.written(r"\{(@(,@)*,?)?\}", "a list that clang did not read whole")
    items = deque(braces.children)
    if not items:
        return list(omitted(kind))
    if not isinstance(kind, Array | Struct) or _is_whole(kind, items[0]):
        leaves = [Leaf(kind, items.popleft())]
    else:
        leaves = _fill(kind, items, constant, braced=True)
    if items:
        braces.refuse("too many initialisers")
    return leaves


def _fill(
    kind: Array | Struct, items: deque[Node], constant: Callable[[Node], int], *, braced: bool
) -> list[Leaf]:
    """Take the items for an aggregate. Without braces of its own it takes no more than it needs."""
    parts = members(kind)
    given: dict[int, list[Leaf]] = {}
    index = 0
    while items and (braced if _is_designated(items[0]) else index < len(parts)):
        if _is_designated(items[0]):
            index = _designated(items[0], parts, constant)
            items[0] = items[0].children[-1]
        if index in given or not 0 <= index < len(parts):
            items[0].refuse("a member that is initialised twice")
        part = parts[index].type
        own_braces = items[0].kind == "INIT_LIST_EXPR"
        if isinstance(part, Array | Struct) and not (own_braces or _is_whole(part, items[0])):
            given[index] = _fill(part, items, constant, braced=False)
        else:
            given[index] = [Leaf(part, items.popleft())]
        index += 1
    return [
        leaf
        for index, part in enumerate(parts)
        for leaf in given.get(index) or omitted(part.type, part.default)
    ]


def _is_whole(kind: Type, item: Node) -> bool:
    return item.kind != "INIT_LIST_EXPR" and not _is_designated(item) and item.type == kind


def _is_designated(item: Node) -> bool:
    return item.kind == "UNEXPOSED_EXPR" and len(item.children) > 1 and item.outline[0] in ".["


def _designated(item: Node, parts: tuple[Member, ...], constant: Callable[[Node], int]) -> int:
    item.written(r"(\.@|\[@\])=?@", "a nested or ranged designator")
    designator = item.children[0]
    if designator.is_expression:
        return constant(designator)
    return [part.name for part in parts].index(designator.name)
