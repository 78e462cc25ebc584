"""Reads libclang's types, with the sizes of the target, and refuses those outside the subset."""

import re
from dataclasses import replace
from typing import Any, NoReturn, Protocol

from clang import cindex

from dayproof.compiler.c_to_terms import types
from dayproof.compiler.c_to_terms.types import Integer, Member, Struct, Type

# Room for a table of every month of a cycle. libclang takes seconds to hand over a larger one.
MAX_CELLS = 10_000

_SIGNED = ("CHAR_S", "SCHAR", "SHORT", "INT", "LONG", "LONGLONG", "INT128")
_UNSIGNED = ("CHAR_U", "UCHAR", "USHORT", "UINT", "ULONG", "ULONGLONG", "UINT128")
_FLOATS = ("FLOAT", "DOUBLE", "LONGDOUBLE", "FLOAT128", "HALF", "COMPLEX")
_SPECIAL = ("CONSTRUCTOR", "DESTRUCTOR")


class User(Protocol):
    """The node of the syntax tree that uses a type, and at whose line a type is refused."""

    @property
    def unit(self) -> Any: ...

    @property
    def cursor(self) -> Any: ...

    @property
    def children(self) -> Any: ...

    def refuse(self, construct: str) -> NoReturn: ...


def read(user: User, written: Any) -> Type:
    """A type that a node uses."""
    try:
        _check_names(user, written)
        return _read(user, written.get_canonical())
    except ValueError:  # Newer than the binding.
        user.refuse(f"the type {written.spelling}")


def _check_names(user: User, written: Any) -> None:
    """clang takes a typedef that it cannot read to mean `int`."""
    while written.kind.name in ("ELABORATED", "TYPEDEF"):
        if written.kind.name == "ELABORATED":
            written = written.get_named_type()
        else:
            written = user.unit.node(written.get_declaration()).cursor.underlying_typedef_type


def _read(user: User, kind: Any) -> Type:
    match name := kind.kind.name:
        case "VOID":
            return types.Void()
        case "BOOL":
            return types.BOOL
        case _ if name in _SIGNED or name in _UNSIGNED:
            return Integer(name, 8 * kind.get_size(), name in _SIGNED)
        case "POINTER" | "NULLPTR":
            return types.Pointer(
                read(user, kind.get_pointee()) if name == "POINTER" else types.Void()
            )
        case "LVALUEREFERENCE" | "RVALUEREFERENCE":
            return types.Reference(read(user, kind.get_pointee()))
        case "CONSTANTARRAY":
            array = types.Array(read(user, kind.element_type), kind.element_count)
            return array if array.cells <= MAX_CELLS else user.refuse("a huge array")
        case "INCOMPLETEARRAY":
            return types.Array(read(user, kind.element_type), 0)
        case "ENUM":
            return _enumeration(user.unit.node(kind.get_declaration()))
        case "RECORD":
            return _record(user, kind)
    user.refuse("a float" if name in _FLOATS else f"the type {kind.spelling}")


def _enumeration(node: User) -> Type:
    kind = read(node, node.cursor.enum_type)
    if not node.unit.cpp or node.cursor.is_scoped_enum() or not isinstance(kind, Integer):
        return kind
    values = [part.cursor.enum_value for part in node.children if part.kind == "ENUM_CONSTANT_DECL"]
    size = 1 << max((max(value, ~value).bit_length() for value in values), default=0)
    return replace(kind, valid=(-size if min(values, default=0) < 0 else 0, size - 1))


def _record(user: User, kind: Any) -> Type:
    node = user.unit.node(kind.get_declaration())
    name = f"{node.cursor.get_usr()} {node.extent}"
    known: dict[str, Type] = user.unit.types
    if name not in known:
        if node.kind == "UNION_DECL" or not _is_plain(node.cursor):
            user.refuse(f"{kind.spelling}, which is not a plain struct,")
        # A struct that points to its own kind meets this, which no real object's type equals.
        known[name] = Struct(f"{name} within itself", (), 0)
        try:
            members = _members(user, kind)
        finally:
            del known[name]
        known[name] = Struct(name, members, sum(member.type.cells for member in members))
    return known[name]


def _members(user: User, kind: Any) -> tuple[Member, ...]:
    members, offset = [], 0
    for cursor in kind.get_fields():
        field = user.unit.node(cursor)
        odd = cursor.is_bitfield() or cursor.is_mutable_field() or not field.name.isidentifier()
        if odd or isinstance(field.type, types.Reference):
            field.refuse("a bit-field, or a mutable, unnamed or reference member,")
        last = field.operands[-1] if field.operands else None
        given = last and (last.kind == "INIT_LIST_EXPR" or re.search("=@$", field.outline))
        members.append(Member(field.name, field.type, offset, last if given else None))
        offset += field.type.cells
    return tuple(members)


def _is_plain(cursor: Any) -> bool:
    """Whether making, copying and ending an object runs no code of its own."""
    # libclang shows the members of a template, but not those of its instances.
    template = cindex.conf.lib.clang_getSpecializedCursorTemplate(cursor)
    if template is not None and not _is_plain(template.get_definition() or template):
        return False
    for part in cursor.get_children():
        kind = part.kind.name
        special = kind in _SPECIAL or part.spelling.partition("<")[0] in (
            "operator=",
            cursor.spelling,
        )
        if kind == "CXX_BASE_SPECIFIER" or part.is_virtual_method():
            return False
        if special and part.kind.is_declaration() and not part.is_default_method():
            return False
    return True
