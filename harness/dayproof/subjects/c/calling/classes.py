"""What a C++ class offers: ways to make an object, and getters for the date that it holds."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from dayproof.subjects.c.calling.slots import Scalar, numbers_in
from dayproof.subjects.c.calling.standard_types import standard_name
from dayproof.subjects.c.reading.parts import Part
from dayproof.subjects.c.reading.prune import Pruned
from dayproof.subjects.c.reading.syntax import Node, Tree, Type, kind, same

_GETTERS = {
    "year": "(full)?year",
    "month": "month|mon",
    "day": "day(ofmonth)?|mday|monthday",
    "hour": "hours?",
    "minute": "minutes?|min",
    "second": "seconds?|sec",
}


def names_to_keep(pruned: Pruned) -> set[str]:
    """The getters and the static makers of the needed classes, which nothing may have named."""
    return {
        name
        for unit in pruned.needed
        if unit.kind == "class"
        for member in unit.members
        if member.kind == "function"
        for name in member.declares
        if (_part_given_by(name) and not member.parameters)
        or (member.parameters and "static" in member.head and unit.declares & set(member.head))
    }


def is_users_class(ctype: Type) -> bool:
    declaration = ctype.get_canonical().get_declaration()
    return kind(declaration) in ("CLASS_DECL", "STRUCT_DECL") and not standard_name(ctype)


def has_hidden_fields(ctype: Type) -> bool:
    fields = (member for member in _members(ctype) if kind(member) == "FIELD_DECL")
    return any(not is_public(field) for field in fields)


def is_public(member: Node) -> bool:
    return member.access_specifier.name not in ("PRIVATE", "PROTECTED")


def has_default_constructor(ctype: Type) -> bool:
    own = _constructors(ctype)
    return not own or any(e.is_default_constructor() and not e.is_deleted_method() for e in own)


def makers_of(ctype: Type) -> list[Node]:
    """Its constructors, and its static methods that return one, if they take something."""
    declaration = ctype.get_canonical().get_declaration()
    static = [
        member
        for member in declaration.get_children()
        if kind(member) == "CXX_METHOD" and member.is_static_method()
        if member.result_type.get_canonical().get_declaration() == declaration
    ]
    return [
        each.get_definition() or each
        for each in (*_constructors(ctype), *static)
        if list(each.get_arguments()) and not each.is_deleted_method()
    ]


def getters_of(ctype: Type) -> list[Scalar]:
    """How to read the date from an object that hides its fields: `year()`, `getMonth()`..."""
    if not (is_users_class(ctype) and has_hidden_fields(ctype)):
        return []
    found: dict[str, Scalar] = {}
    for member in _members(ctype):
        is_getter = kind(member) == "CXX_METHOD" and not list(member.get_arguments())
        if is_getter and (part := _part_given_by(member.spelling)):
            returned = member.result_type.get_canonical()
            held = returned.get_pointee() if kind(returned) == "LVALUEREFERENCE" else returned
            if len(numbers := numbers_in(held, part)) == 1:
                (number,) = numbers
                path = number.path.replace("@", f"@.{member.spelling}()")
                slot = replace(number.slot, name=part)
                found.setdefault(part, replace(number, slot=slot, path=path, field=None))
    # Without an hour and a minute, `seconds()` is a count.
    parts = list(_GETTERS)[: 6 if {"hour", "minute"} <= found.keys() else 3]
    has_date = {"year", "month", "day"} <= found.keys()
    return [found[part] for part in parts if part in found] if has_date else []


def uses_of_object(tree: Tree, method: Node, seen: tuple[Node, ...] = ()) -> set[str]:
    """`read` if a method reads its object and `write` if it may change it, itself or by a call."""
    definition = method.get_definition()
    anything = {"read"} if method.is_const_method() else {"read", "write"}
    if definition is None:
        return anything
    uses = set()
    for part in Part.read(tree, definition).walk():
        is_own = part.kind == "MEMBER_REF_EXPR" and all(
            child.inner.kind == "CXX_THIS_EXPR" for child in part.children
        )
        if part.kind == "CXX_THIS_EXPR" and part.outer.kind != "MEMBER_REF_EXPR":
            uses |= anything
        elif is_own and kind(member := part.node.referenced) != "CXX_METHOD":
            is_assigned = part.outer.operator == "=" and part.is_first_in(part.outer)
            is_only_read = part.outer.is_conversion and not part.is_array
            uses |= {"write"} if is_assigned else {"read"} if is_only_read else anything
        elif is_own and not any(same(each, member.canonical) for each in seen):
            uses |= uses_of_object(tree, member, (*seen, member.canonical))
    return uses & anything


def _part_given_by(name: str) -> str | None:
    plain = name.lower().replace("_", "").removeprefix("get")
    return next((part for part, names in _GETTERS.items() if re.fullmatch(names, plain)), None)


def _constructors(ctype: Type) -> list[Node]:
    members = ctype.get_canonical().get_declaration().get_children()
    return [member for member in members if kind(member) == "CONSTRUCTOR"]


def _members(ctype: Type) -> Iterator[Node]:
    """Its own, and then those that it inherits."""
    members = list(ctype.get_canonical().get_declaration().get_children())
    yield from members
    for member in members:
        if kind(member) == "CXX_BASE_SPECIFIER":
            yield from _members(member.type)
