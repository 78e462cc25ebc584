"""`std::optional`, as a struct of a flag and a value. Its own code is made of base classes."""

from functools import partial

from dayproof.compiler.c_to_terms import initialisers
from dayproof.compiler.c_to_terms.expressions import CExpressions
from dayproof.compiler.c_to_terms.syntax import Node
from dayproof.compiler.c_to_terms.types import Array, Pointer, Struct
from dayproof.compiler.symbolic.values import Value


def is_call(node: Node) -> bool:
    """Whether it is a call of one of its members."""
    parent = node.target.cursor.semantic_parent
    return node.target.is_in_std and parent is not None and parent.spelling == "optional"


def made(frame: CExpressions, kind: Struct, given: list[Node]) -> Value:
    """The cells of one that is made from nothing, from `std::nullopt` or from a value."""
    if not given or given[0].cursor.type.get_canonical().spelling.endswith("std::nullopt_t"):
        if given and not _is_only_a_name(given[0]):
            given[0].refuse("a std::nullopt_t that is worked out")
        return frame.assemble(kind, list(initialisers.omitted(kind)), zeroed=True)
    if len(given) > 1:
        given[0].refuse("such a constructor of a std::optional")
    held = kind.members[1].type
    value = frame.converted(given[0], held)
    return (1, *value) if isinstance(held, Array | Struct) else (1, value)


def call(frame: CExpressions, node: Node) -> Value:
    name, given, memory, machine = node.target.name, node.arguments, frame.memory, frame.machine
    if node.operands[0].kind == "MEMBER_REF_EXPR":
        find = partial(frame.owner, node.operands[0])
    else:  # An operator, whose first argument is the object.
        find, given = partial(frame.address, given[0]), given[1:]
    if name == "operator=" and isinstance(kind := node.type, Struct):
        is_copy = given[0].type == kind
        new = partial(frame.value, given[0]) if is_copy else partial(made, frame, kind, given)
        value = memory.assign(lambda: memory.unordered([find, new]))
        return memory.allocate_with(kind, value, writable=False)
    if name == "value_or" and not isinstance(node.type, Pointer):
        pointer, other = memory.unordered([find, partial(frame.converted, given[0], node.type)])
        own = partial(memory.load, memory.member(pointer, "value"))
        return machine.branch(memory.load(memory.member(pointer, "has_value")), own, lambda: other)
    if name not in ("operator bool", "has_value", "value", "operator*", "operator->"):
        node.refuse(f"a call of {name}")
    pointer = find()
    has_value = memory.load(memory.member(pointer, "has_value"))
    if name in ("operator bool", "has_value"):
        return has_value
    # `value` throws, whereas the operators are undefined in a way that no build traps.
    machine.require(has_value, "an empty std::optional", fault=name == "value")
    return memory.member(pointer, "value")


def _is_only_a_name(node: Node) -> bool:
    """Whether it is a variable, or a copy of one, and so has no effects."""
    is_wrapper = node.kind in ("UNEXPOSED_EXPR", "PAREN_EXPR") or node.is_copy
    if is_wrapper and len(node.operands) == 1:
        return _is_only_a_name(node.operands[0])
    return node.kind == "DECL_REF_EXPR"
