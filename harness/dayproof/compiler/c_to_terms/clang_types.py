"""Reads libclang's types, with the sizes of the target, and refuses those outside the subset."""

import re
from dataclasses import replace
from itertools import accumulate, chain, count
from typing import Any, NoReturn, Protocol

from clang import cindex

from dayproof.compiler.c_to_terms import stack, types
from dayproof.compiler.c_to_terms.types import Integer, Member, Struct, Type
from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.symbolic.floats import DOUBLE, SINGLE

# Room for a table of every month of a cycle. libclang takes seconds to hand over a larger one.
MAX_CELLS = 10_000

_SIGNED = ("CHAR_S", "SCHAR", "SHORT", "INT", "LONG", "LONGLONG", "INT128")
_UNSIGNED = ("CHAR_U", "UCHAR", "USHORT", "UINT", "ULONG", "ULONGLONG", "UINT128")
# The bits of a float's significand, by its size. An AVR's `double` has four bytes.
_PRECISIONS = {4: SINGLE, 8: DOUBLE}
# These start out empty, so making, copying and destroying one runs no code of its elements.
_CONTAINERS = (
    *("basic_string", "basic_string_view", "vector", "list", "deque", "map", "set"),
    *("unordered_map", "unordered_set", "unique_ptr", "shared_ptr", "function", "optional"),
)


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
        case "FLOAT" | "DOUBLE":
            if user.unit.has_loose_floats:
                user.refuse("a float, which the compiler's flags let it round in other ways,")
            return types.Float(_PRECISIONS[kind.get_size()])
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
    user.refuse(f"the type {kind.spelling}")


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
    if name not in known and node.name.startswith("(lambda at "):
        known[name] = Struct(name, (Member("captures", types.Opaque(""), 0),), 1, is_lambda=True)
    if name not in known and node.is_in_std and node.name == "optional":
        held = read(user, kind.get_template_argument_type(0))
        both = Member("has_value", types.BOOL, 0), Member("value", held, 1)
        known[name] = Struct(name, both, 1 + held.cells, is_optional=True)
    if name not in known:
        is_tuple = node.is_in_std and node.name in ("tuple", "pair")
        declarations = [] if is_tuple else _declarations(node.cursor)
        if node.kind == "UNION_DECL" or not all(_is_plain(node, each) for each in declarations):
            user.refuse(f"{kind.spelling}, which is not a plain struct,")
        # A placeholder that ends the recursion in `struct S { struct S *next; }`.
        # It equals no real object's type.
        known[name] = Struct(f"{name} within itself", (), 0)
        try:
            fields = _elements(user, kind) if is_tuple else _fields(user, kind)
        finally:
            del known[name]
        offsets = list(accumulate((each.type.cells for each in fields), initial=0))
        known[name] = Struct(
            name,
            tuple(replace(each, offset=at) for each, at in zip(fields, offsets, strict=False)),
            offsets[-1],
            max(0, kind.get_size()),
            tuple(each for each in declarations if _is_users_constructor(node, each)),
            is_tuple,
        )
    return known[name]


def _elements(user: NodeUsingType, kind: Any) -> list[Member]:
    """Those of a tuple or a pair. Only a pair's names can be written in the code."""
    names = chain(("first", "second"), map(str, count(2)))
    return [
        Member(next(names), read(user, kind.get_template_argument_type(index)), 0)
        for index in range(kind.get_num_template_arguments())
    ]


def _fields(user: NodeUsingType, kind: Any) -> list[Member]:
    members = []
    for cursor in kind.get_fields():
        field = user.unit.node(cursor)
        last = field.operands[-1] if field.operands else None
        is_class = cursor.type.get_canonical().kind.name == "RECORD"
        ending = "@$" if is_class else "=@$"
        has_default = last and (last.kind == "INIT_LIST_EXPR" or re.search(ending, field.outline))
        try:
            if cursor.is_bitfield() or cursor.is_mutable_field() or not field.name.isidentifier():
                field.refuse("a bit-field, or a mutable or unnamed member,")
            if isinstance(its_type := field.type, types.Reference):
                field.refuse("a member that is a reference")
        except Unsupported as error:
            is_plain_data = cursor.type.is_pod()
            if not (is_plain_data or _is_container(cursor.type.get_canonical())):
                raise
            its_type = types.Opaque(str(error), is_plain_data)
        members.append(Member(field.name, its_type, 0, last if has_default else None))
    return members


def _is_container(kind: Any) -> bool:
    declared = kind.get_declaration()
    return declared.spelling in _CONTAINERS and declared.get_usr().startswith("c:@N@std@")


def _declarations(cursor: Any) -> list[Any]:
    """What a class declares. libclang shows that of a template, but not that of its instances."""
    stack.require_room()
    template = cindex.conf.lib.clang_getSpecializedCursorTemplate(cursor)
    inherited = [] if template is None else _declarations(template.get_definition() or template)
    return [*inherited, *cursor.get_children()]


def _is_written_out(part: Any) -> bool:
    return part.kind.is_declaration() and not (part.is_default_method() or part.is_deleted_method())


def _is_users_constructor(owner: Any, part: Any) -> bool:
    is_named_alike = part.spelling.partition("<")[0] == owner.name
    is_template = part.kind.name == "FUNCTION_TEMPLATE" and is_named_alike
    return (part.kind.name == "CONSTRUCTOR" or is_template) and _is_written_out(part)


def _is_plain(owner: Any, part: Any) -> bool:
    """Whether, for all that a member says, copying or destroying its class runs no user's code."""
    if part.kind.name == "CXX_BASE_SPECIFIER" or part.is_virtual_method():
        return False
    if _is_users_constructor(owner, part):
        # A template that takes `T &&` can be chosen to move an object.
        forwards = part.kind.name == "FUNCTION_TEMPLATE" and "&&" in part.type.spelling
        is_copy = part.is_copy_constructor() or part.is_move_constructor()
        return _only_copies_fields(owner, part) if is_copy else not forwards
    is_special = part.kind.name == "DESTRUCTOR" or part.spelling == "operator="
    return not (is_special and _is_written_out(part))


def _only_copies_fields(owner: Any, constructor: Any) -> bool:
    """Whether it is written as `Date(const Date &d) : y(d.y), m(d.m) {}`, with every field."""
    definition = constructor.get_definition()
    parameters = list(definition.get_arguments()) if definition else []
    if len(parameters) != 1 or not constructor.is_copy_constructor():
        return False
    fields = [
        each.spelling for each in owner.cursor.get_children() if each.kind.name == "FIELD_DECL"
    ]
    copies = ",".join(f"{name}({parameters[0].spelling}.{name})" for name in fields)
    text = "".join(token.spelling for token in definition.get_tokens())
    # The markers that give each piece its line may lie between the tokens.
    return bool(fields) and re.sub(r'#[0-9]+"[^"]*"[0-9]*', "", text).endswith(f"):{copies}{{}}")
