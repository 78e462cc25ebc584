"""Reads libclang's types, with the sizes of the target, and refuses those outside the subset."""

import re
from dataclasses import replace
from typing import Any, NoReturn, Protocol

from clang import cindex

from dayproof.compiler.c_to_terms import stack, types
from dayproof.compiler.c_to_terms.types import Integer, Member, Struct, Type

# Room for a table of every month of a cycle. libclang takes seconds to hand over a larger one.
MAX_CELLS = 10_000

_SIGNED = ("CHAR_S", "SCHAR", "SHORT", "INT", "LONG", "LONGLONG", "INT128")
_UNSIGNED = ("CHAR_U", "UCHAR", "USHORT", "UINT", "ULONG", "ULONGLONG", "UINT128")
_FLOATS = ("FLOAT", "DOUBLE", "LONGDOUBLE", "FLOAT128", "HALF", "COMPLEX")
_SPECIAL_MEMBERS = ("CONSTRUCTOR", "DESTRUCTOR")


class NodeUsingType(Protocol):
    """The node that uses a type, at whose line the type may be refused.

    It is always a `syntax.Node`, which cannot be imported here because it imports this module.
    """

    @property
    def unit(self) -> Any: ...

    @property
    def cursor(self) -> Any: ...

    @property
    def children(self) -> Any: ...

    def refuse(self, construct: str) -> NoReturn: ...


def read(user: NodeUsingType, clang_type: Any) -> Type:
    """Convert one of libclang's types, which the node `user` uses, to one of ours."""
    stack.require_room()
    try:
        _check_typedefs(user, clang_type)
        return _read(user, clang_type.get_canonical())
    except ValueError:  # The Python binding has no name for this kind of type.
        user.refuse(f"the type {clang_type.spelling}")


def _check_typedefs(user: NodeUsingType, clang_type: Any) -> None:
    """Refuse a typedef that clang could not read, since it would take that to mean `int`."""
    while clang_type.kind.name in ("ELABORATED", "TYPEDEF"):
        if clang_type.kind.name == "ELABORATED":
            clang_type = clang_type.get_named_type()
        else:
            clang_type = user.unit.node(clang_type.get_declaration()).cursor.underlying_typedef_type


def _read(user: NodeUsingType, kind: Any) -> Type:
    match name := kind.kind.name:
        case "VOID":
            return types.Void()
        case "BOOL":
            return types.BOOL
        case _ if name in _SIGNED or name in _UNSIGNED:
            return Integer(name, 8 * kind.get_size(), name in _SIGNED)
        case "POINTER":
            return types.Pointer(read(user, kind.get_pointee()))
        case "NULLPTR":
            return types.Pointer(types.Void())
        case "LVALUEREFERENCE" | "RVALUEREFERENCE":
            return types.Reference(read(user, kind.get_pointee()))
        case "CONSTANTARRAY":
            array = types.Array(read(user, kind.element_type), kind.element_count)
            if array.cells > MAX_CELLS:
                user.refuse("a huge array")
            return array
        case "INCOMPLETEARRAY":
            return types.Array(read(user, kind.element_type), 0)
        case "ENUM":
            return _enumeration(user.unit.node(kind.get_declaration()))
        case "RECORD":
            return _struct(user, kind)
    user.refuse("a float" if name in _FLOATS else f"the type {kind.spelling}")


def _enumeration(node: NodeUsingType) -> Type:
    kind = read(node, node.cursor.enum_type)
    if not node.unit.cpp or node.cursor.is_scoped_enum() or not isinstance(kind, Integer):
        return kind
    values = [part.cursor.enum_value for part in node.children if part.kind == "ENUM_CONSTANT_DECL"]
    # A plain C++ enum holds the values of the smallest bit-field that fits all its constants.
    size = 1 << max((max(value, ~value).bit_length() for value in values), default=0)
    return replace(kind, valid=(-size if min(values, default=0) < 0 else 0, size - 1))


def _struct(user: NodeUsingType, kind: Any) -> Type:
    node = user.unit.node(kind.get_declaration())
    name = f"{node.cursor.get_usr()} {node.extent}"
    known: dict[str, Type] = user.unit.types
    if name not in known:
        if node.kind == "UNION_DECL" or not _is_plain(node.cursor):
            user.refuse(f"{kind.spelling}, which is not a plain struct,")
        # A placeholder that ends the recursion in `struct S { struct S *next; }`.
        # It equals no real object's type.
        known[name] = Struct(f"{name} within itself", (), 0)
        try:
            members = _members(user, kind)
        finally:
            del known[name]
        known[name] = Struct(name, members, sum(member.type.cells for member in members))
    return known[name]


def _members(user: NodeUsingType, kind: Any) -> tuple[Member, ...]:
    members, offset = [], 0
    for cursor in kind.get_fields():
        field = user.unit.node(cursor)
        unsupported = (
            cursor.is_bitfield() or cursor.is_mutable_field() or not field.name.isidentifier()
        )
        if unsupported or isinstance(field.type, types.Reference):
            field.refuse("a bit-field, or a mutable, unnamed or reference member,")
        last = field.operands[-1] if field.operands else None
        has_default = last and (last.kind == "INIT_LIST_EXPR" or re.search("=@$", field.outline))
        members.append(Member(field.name, field.type, offset, last if has_default else None))
        offset += field.type.cells
    return tuple(members)


def _is_plain(cursor: Any) -> bool:
    """Whether making, copying and destroying an object of a struct runs none of the user's code."""
    stack.require_room()
    # libclang shows the members of a template, but not those of its instances.
    template = cindex.conf.lib.clang_getSpecializedCursorTemplate(cursor)
    if template is not None and not _is_plain(template.get_definition() or template):
        return False
    for part in cursor.get_children():
        kind = part.kind.name
        name = part.spelling.partition("<")[0]
        special = kind in _SPECIAL_MEMBERS or name in ("operator=", cursor.spelling)
        if kind == "CXX_BASE_SPECIFIER" or part.is_virtual_method():
            return False
        if special and part.kind.is_declaration() and not part.is_default_method():
            return False
    return True
