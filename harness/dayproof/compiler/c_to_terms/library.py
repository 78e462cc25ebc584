"""The functions of the C library that a model may call."""

from dayproof.compiler.c_to_terms import integers
from dayproof.compiler.c_to_terms.syntax import Node
from dayproof.compiler.c_to_terms.types import Integer, Struct
from dayproof.compiler.symbolic import arithmetic
from dayproof.compiler.symbolic.machine import SymbolicMachine
from dayproof.compiler.symbolic.values import Value

# These end the program whatever their arguments are.
FATAL = ("abort", "exit", "_Exit", "trap", "unreachable", "__assert_fail", "__assert")
ABSOLUTE = ("abs", "labs", "llabs", "imaxabs")
DIVIDE = ("div", "ldiv", "lldiv", "imaxdiv")
# These only compute a value. `expect` is `__builtin_expect`.
PURE = ("expect", *ABSOLUTE, *DIVIDE)
# What the entry calls when the subject gives a null pointer for a result.
_NO_RESULT = "dayproof_no_result"


def is_fatal(call: Node) -> bool:
    return name(call) in FATAL or call.target.name == _NO_RESULT


def may_be_replaced(function: Node) -> bool:
    """Whether gcc may use its own version of a function in place of the one that is defined."""
    return function.name in (*FATAL, *PURE) and function.cursor.mangled_name == function.name


def name(call: Node) -> str:
    """The library function that a call names, without any `__builtin_`, or "" if it is not one."""
    callee = call.target
    if callee.name.startswith("__builtin_") or (callee.is_system and not callee.definition):
        return callee.name.removeprefix("__builtin_")
    return ""


def call(machine: SymbolicMachine, node: Node, arguments: list[Value]) -> Value:
    """The result of a call of one of the `PURE` functions."""
    called, kind = name(node), node.type
    if called == "expect":
        return arguments[0]
    if called in ABSOLUTE and isinstance(kind, Integer):
        return integers.fit(machine, arithmetic.absolute(arguments[0]), kind)
    if called in DIVIDE and isinstance(kind, Struct):
        part = kind.members[0].type
        if isinstance(part, Integer):
            quotient, remainder = integers.divide(machine, arguments[0], arguments[1], part)
            return tuple(quotient if field.name == "quot" else remainder for field in kind.members)
    node.refuse(f"a call of {node.target.name}")
