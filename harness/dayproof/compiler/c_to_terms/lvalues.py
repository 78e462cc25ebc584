"""Tells which expressions are *lvalues*: those that name an object, as `x`, `t[i]` and `*p` do.

libclang does not say, so it is worked out from the form of the expression.
"""

from dayproof.compiler.c_to_terms.syntax import Node
from dayproof.compiler.c_to_terms.types import BOOL, Array, Reference, Struct

CASTS = (
    *("CSTYLE_CAST_EXPR", "CXX_FUNCTIONAL_CAST_EXPR", "CXX_STATIC_CAST_EXPR"),
    *("CXX_REINTERPRET_CAST_EXPR", "CXX_CONST_CAST_EXPR"),
)
# An UNEXPOSED_DECL is a name in a structured binding.
_OBJECTS = ("VAR_DECL", "PARM_DECL", "FIELD_DECL", "UNEXPOSED_DECL")
_COMPARISONS = tuple(f"operator{symbol}" for symbol in ("==", "<", "<=", ">", ">="))


def wrapped_operand(node: Node) -> Node | None:
    """The expression that a node merely wraps, or None if it does more than that.

    Brackets and implicit conversions wrap their operand, and a template parameter wraps its value.
    """
    if len(node.operands) != 1:
        return None
    (operand,) = node.operands
    implicit = node.kind == "UNEXPOSED_EXPR" and node.extent == operand.extent
    substituted = node.kind == "DECL_REF_EXPR" and not node.name
    is_wrapper = implicit or substituted or node.kind == "PAREN_EXPR" or _is_rewritten(node)
    return operand if is_wrapper else None


def _is_rewritten(node: Node) -> bool:
    """Whether C++20 has turned `a != b` into `!(a == b)`, or `a < b` into `(a <=> b) < 0`."""
    (operand,) = node.operands
    if operand.kind == "UNARY_OPERATOR" and operand.operator == "!":
        (operand,) = operand.operands
    is_comparison = operand.kind == "CALL_EXPR" and operand.name in _COMPARISONS
    return node.kind == "UNEXPOSED_EXPR" and is_comparison and node.type == BOOL


def unwrapped(node: Node) -> Node:
    """An expression without its brackets and implicit conversions."""
    operand = wrapped_operand(node)
    return unwrapped(operand) if operand else node


def is_lvalue(node: Node) -> bool:
    if operand := wrapped_operand(node):
        # Reading a scalar drops its `const`, whereas binding a reference can only add one.
        still_an_object = (
            node.kind == "PAREN_EXPR" or node.is_const or isinstance(node.type, Struct | Array)
        )
        return still_an_object and is_lvalue(operand) and node.type == operand.type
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
            return cpp and (node.operator == "=" or node.kind == "COMPOUND_ASSIGNMENT_OPERATOR")
        case "CONDITIONAL_OPERATOR":
            return cpp and any(map(is_lvalue, node.operands[1:]))
        case cast if cast in CASTS and node.operands:
            # A cast to anything but a reference is given a value that has already been read.
            return cpp and is_lvalue(node.operands[-1]) and node.type == node.operands[-1].type
        case "CALL_EXPR":
            return cpp and not node.is_copy and isinstance(node.target.result_type, Reference)
    return False
