"""The functions of the C library that a model may call."""

from dayproof.compiler.c_to_terms import integers, reals
from dayproof.compiler.c_to_terms.memory import Address, Memory
from dayproof.compiler.c_to_terms.syntax import Node
from dayproof.compiler.c_to_terms.types import Integer, Struct, is_plain_data, zero_cells
from dayproof.compiler.symbolic import arithmetic
from dayproof.compiler.symbolic.values import Value

# These end the program whatever their arguments are.
FATAL = (
    *("abort", "exit", "_Exit", "trap", "unreachable"),
    *("__assert_fail", "__assert", "__glibcxx_assert_fail", "__throw_out_of_range_fmt"),
)
ABSOLUTE = ("abs", "labs", "llabs", "imaxabs")
DIVIDE = ("div", "ldiv", "lldiv", "imaxdiv")
# `expect` is `__builtin_expect`.
MODELLED = ("expect", "memset", "memcpy", *ABSOLUTE, *DIVIDE, *reals.FUNCTIONS)
# What `errno` expands to a call of, in one C library or another.
ERRNO = ("__errno_location", "__errno", "__error")
# What the entry calls when the subject gives a null pointer or an empty optional for a result.
_NO_RESULT = ("dayproof_no_result", "dayproof_empty_optional")


def is_fatal(call: Node) -> bool:
    return name(call) in FATAL or call.target.name in _NO_RESULT


def is_output(node: Node) -> bool:
    """Whether an expression is something like `std::cerr << text`."""
    return str(node.cursor.type.get_canonical().spelling).startswith("std::basic_ostream<")


def may_be_replaced(function: Node) -> bool:
    """Whether gcc may use its own version of a function in place of the one that is defined."""
    return function.name in (*FATAL, *MODELLED) and function.cursor.mangled_name == function.name


def name(call: Node) -> str:
    """The library function that a call names, without any `__builtin_`, or "" if it is not one."""
    callee = call.target
    if callee.name.startswith("__builtin_") or (callee.is_system and not callee.definition):
        return callee.name.removeprefix("__builtin_")
    return ""


def call(memory: Memory, node: Node, arguments: list[Value]) -> Value:
    """The result of a call of one of the `MODELLED` functions."""
    machine, called, kind = memory.machine, name(node), node.type
    if called == "expect":
        return arguments[0]
    if called in reals.FUNCTIONS:
        return reals.call(machine, called, arguments, kind)
    if called in ("memset", "memcpy"):
        (_clear if called == "memset" else _copy)(memory, *arguments)
        return arguments[0]
    if called in ABSOLUTE and isinstance(kind, Integer):
        return integers.fit(machine, arithmetic.absolute(arguments[0]), kind)
    if called in DIVIDE and isinstance(kind, Struct):
        part = kind.members[0].type
        if isinstance(part, Integer):
            quotient, remainder = integers.divide(machine, arguments[0], arguments[1], part)
            return tuple(quotient if field.name == "quot" else remainder for field in kind.members)
    node.refuse(f"a call of {node.target.name}")


def _clear(memory: Memory, pointer: Value, byte: Value, size: Value) -> None:
    if byte != 0:
        memory.machine.refuse("a memset to anything but zero")
    for place in _whole_objects(memory, pointer, size):
        memory.store_cells(place, zero_cells(place.type))


def _copy(memory: Memory, target: Value, source: Value, size: Value) -> None:
    places, origins = (_whole_objects(memory, pointer, size) for pointer in (target, source))
    if target.type != source.type or target.object is source.object:
        memory.machine.refuse("a memcpy within an object, or between different types")
    for place, origin in zip(places, origins, strict=True):
        memory.store_cells(place, memory.load_cells(origin))


def _whole_objects(memory: Memory, pointer: Value, size: Value) -> list[Address]:
    """The one object, or the elements of an array, that fill so many bytes from a pointer."""
    each = getattr(pointer.type, "size", 0) if type(pointer) is Address else 0
    if not (each and is_plain_data(pointer.type) and isinstance(size, int) and size % each == 0):
        memory.machine.refuse("a memset or memcpy of part of an object, or of an unknown one")
    at, length, _ = pointer.indices[-1]
    if not isinstance(at, int) or at + size // each > length:
        memory.machine.refuse("a memset or memcpy that may leave its object")
    return [memory.move(pointer, index) for index in range(size // each)]
