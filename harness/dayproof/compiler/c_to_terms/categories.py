"""Which expressions name objects. libclang does not say, so it is read from their form."""

from dayproof.compiler.c_to_terms.syntax import Node
from dayproof.compiler.c_to_terms.types import Array, Reference, Struct

CASTS = (
    *("CSTYLE_CAST_EXPR", "CXX_FUNCTIONAL_CAST_EXPR", "CXX_STATIC_CAST_EXPR"),
    *("CXX_REINTERPRET_CAST_EXPR", "CXX_CONST_CAST_EXPR"),
)
_OBJECTS = ("VAR_DECL", "PARM_DECL", "FIELD_DECL")


def inner(node: Node) -> Node | None:
    """The operand of brackets or an implicit conversion, or the value of a template parameter."""
    if len(node.operands) != 1:
        return None
    (operand,) = node.operands
    implicit = node.kind == "UNEXPOSED_EXPR" and node.extent == operand.extent
    substituted = node.kind == "DECL_REF_EXPR" and not node.name
    return operand if implicit or substituted or node.kind == "PAREN_EXPR" else None


def core(node: Node) -> Node:
    """An expression without its brackets and implicit conversions."""
    operand = inner(node)
    return core(operand) if operand else node


def is_lvalue(node: Node) -> bool:
    if operand := inner(node):
        # Reading a scalar drops its `const`, whereas binding a reference can only add one.
        kept = node.kind == "PAREN_EXPR" or node.is_const or isinstance(node.type, Struct | Array)
        return kept and is_lvalue(operand) and node.type == operand.type
    cpp = node.unit.cpp > 0
    match node.kind:
        case "DECL_REF_EXPR" | "MEMBER_REF_EXPR":
            return node.target.kind in _OBJECTS
        case "ARRAY_SUBSCRIPT_EXPR" | "STRING_LITERAL":
            return True
        case "UNARY_OPERATOR":
            return node.operator == "*" or (cpp and node.operator in ("++", "--"))
        case "BINARY_OPERATOR" if node.operator == ",":
            return cpp and is_lvalue(node.operands[1])
        case "BINARY_OPERATOR" | "COMPOUND_ASSIGNMENT_OPERATOR":
            return cpp and (node.operator == "=" or node.kind != "BINARY_OPERATOR")
        case "CONDITIONAL_OPERATOR":
            return cpp and any(map(is_lvalue, node.operands[1:]))
        case cast if cast in CASTS and node.operands:
            # A cast to anything but a reference is given a value that has already been read.
            return cpp and is_lvalue(node.operands[-1]) and node.type == node.operands[-1].type
        case "CALL_EXPR":
            return cpp and isinstance(node.target.result_type, Reference)
    return False
