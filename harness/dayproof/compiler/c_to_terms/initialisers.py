"""Works out which expression gives each cell of an object its first value."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from dayproof.compiler.c_to_terms.syntax import Node
from dayproof.compiler.c_to_terms.types import BOOL, Array, Member, Opaque, Struct, Type, members


class Part(NamedTuple):
    """A part of an object, with the expression that initialises it, or None if none does.

    `int t[3] = {a, b}` has three parts, whose sources are `a`, `b` and None.
    """

    type: Type
    source: Node | None
    # Whether `source` is the default in the struct's definition, which cannot use local variables.
    default: bool = False
    # Whether it is zero if it has no source, wherever it is, as an element of a tuple is.
    zeroed: bool = False


def omitted(kind: Type, default: Node | None = None) -> Iterator[Part]:
    """The parts of an object for which no initialiser is written."""
    if default or not isinstance(kind, Array | Struct) or default_constructor(kind):
        yield Part(kind, default, default is not None)
    elif isinstance(kind, Struct) and kind.is_optional:
        yield Part(BOOL, None, zeroed=True)
        yield from [Part(Opaque("no value"), None)] * (kind.cells - 1)
    elif isinstance(kind, Struct) and kind.is_tuple:
        for member in kind.members:
            yield from (part._replace(zeroed=True) for part in omitted(member.type))
    else:
        for member in members(kind):
            yield from omitted(member.type, member.default)


def default_constructor(kind: Type) -> Any:
    """The cursor of a constructor that the user wrote and that may need no arguments, or None."""
    for cursor in kind.constructors if isinstance(kind, Struct) else ():
        parameters = [part for part in cursor.get_children() if part.kind.name == "PARM_DECL"]
        spelled = {token.spelling for first in parameters[:1] for token in first.get_tokens()}
        if cursor.is_default_constructor() or not parameters or spelled & {"=", "..."}:
            return cursor
    return None


def listed(kind: Type, braces: Node, constant: Callable[[Node], int]) -> list[Part]:
    """The parts of an object that has a braced list, in the order of its cells.

    `constant` evaluates the index in a designator such as `[2] = 7`.
    """
    braces.require_outline(r"\{(@(,@)*,?)?\}", "a list that clang did not read whole")
    items = deque(braces.children)
    if not items:
        return list(omitted(kind))
    if not isinstance(kind, Array | Struct) or _is_whole(kind, items[0]):
        parts = [Part(kind, items.popleft())]
    else:
        parts = _fill(kind, items, constant, braced=True)
    if items:
        braces.refuse("too many initialisers")
    return parts


def _fill(
    kind: Array | Struct, items: deque[Node], constant: Callable[[Node], int], *, braced: bool
) -> list[Part]:
    """Take the initialisers of an array or struct from the front of `items`.

    Without braces of its own, like each row of `int t[2][2] = {1, 2, 3, 4}`, it takes only as many
    as it needs.
    """
    if isinstance(kind, Struct) and (kind.constructors or kind.is_tuple or kind.is_optional):
        items[0].refuse("a constructor's arguments within a braced list")
    fields = members(kind)
    given: dict[int, list[Part]] = {}
    index = 0
    while items:
        if _is_designated(items[0]):
            if not braced:  # A designator belongs to the nearest list that has braces.
                break
            index = _designated_index(items[0], fields, constant)
            items[0] = items[0].children[-1]
        elif index >= len(fields):
            break
        if index in given or not 0 <= index < len(fields):
            items[0].refuse("a member that is initialised twice")
        field = fields[index].type
        if isinstance(field, Opaque) and not is_empty_or_text(items[0]):
            items[0].refuse("an initialiser of a union, a bit-field or the like")
        own_braces = items[0].kind == "INIT_LIST_EXPR"
        if isinstance(field, Array | Struct) and not (own_braces or _is_whole(field, items[0])):
            given[index] = _fill(field, items, constant, braced=False)
        else:
            given[index] = [Part(field, items.popleft())]
        index += 1
    return [
        part
        for index, field in enumerate(fields)
        for part in given.get(index) or omitted(field.type, field.default)
    ]


def is_empty_or_text(node: Node) -> bool:
    """Whether it is only `{}` or a `std::string` of a literal, and so may be left unread."""
    if node.kind == "STRING_LITERAL":
        return True
    if node.kind == "CALL_EXPR":
        given = [each for each in node.arguments if each.extent != (0, 0)]
        is_standard = node.is_copy or (node.target.is_in_std and node.target.kind == "CONSTRUCTOR")
        return is_standard and len(given) <= 1 and all(map(is_empty_or_text, given))
    wrappers = ("UNEXPOSED_EXPR", "INIT_LIST_EXPR", "CXX_FUNCTIONAL_CAST_EXPR")
    parts = node.operands
    return node.kind in wrappers and len(parts) <= 1 and all(map(is_empty_or_text, parts))


def _is_whole(kind: Type, item: Node) -> bool:
    """Whether one item initialises all of an array or struct, as a copy or a string does."""
    return item.kind != "INIT_LIST_EXPR" and not _is_designated(item) and item.type == kind


def _is_designated(item: Node) -> bool:
    """Whether an item says which part it is for, as `.y = 1` and `[2] = 7` do."""
    return item.kind == "UNEXPOSED_EXPR" and len(item.children) > 1 and item.outline[0] in ".["


def _designated_index(
    item: Node, fields: tuple[Member, ...], constant: Callable[[Node], int]
) -> int:
    """The index of the member or element that a designated item is for."""
    item.require_outline(r"(\.@|\[@\])=?@", "a nested or ranged designator")
    designator = item.children[0]
    if designator.is_expression:
        return constant(designator)
    names = [field.name for field in fields]
    if designator.name not in names:
        item.refuse("a designator within an unnamed member")
    return names.index(designator.name)
