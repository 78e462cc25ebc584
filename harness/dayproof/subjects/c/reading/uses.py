"""What a function does with a variable, or with what a parameter points to."""

from typing import Literal, NamedTuple

from dayproof.subjects.c.reading.parts import ARRAYS, CASTS, FunctionParts, Part
from dayproof.subjects.c.reading.syntax import Node, kind

Action = Literal[
    "read",  # One number is read, and perhaps changed too: `x`, `t.day++`.
    "write",  # `t.day = 1`
    "pass",  # A function gets it by pointer or by reference: `f(&t)`.
    "copy",  # It is read as a whole, which is allowed while some fields are unset: `u = t`.
    "test",  # Its value is not used: `if (pointer)`, `(void)x`.
    "unknown",  # Anything may change it from then on: `p = &t`.
]

_TESTS = {"==", "!=", "<", ">", "<=", ">=", "&&", "||", "!x"}


class Use(NamedTuple):
    action: Action
    # What is used, such as `t.days[2]` for a mention of `t`. For `pass`, the argument.
    target: Part
    # The expression that uses it: the assignment, the call, or else the target itself.
    expression: Part


def use_of_object(part: Part) -> Use:
    """How an expression that names an object is used, or a field or an element of it."""
    outer = part.outer
    if outer.kind == "MEMBER_REF_EXPR":
        return _use_of_member(outer)
    if part.is_array or outer.operator == "&x":
        return use_of_address(outer)
    if outer.changes_its_operand and part.is_first_in(outer):
        return Use("write" if outer.operator == "=" else "read", part, outer)
    if _is_read(part):
        if _is_discarded(outer):
            return Use("test", part, part)
        return Use("read" if _is_scalar(part) else "copy", part, part)
    if outer.is_conversion:
        return use_of_object(outer)
    if outer.kind == "CALL_EXPR":
        assigned = outer.node.spelling == "operator=" and part.is_first_in(outer)
        return Use("write" if assigned else "pass", part, outer)
    if _is_discarded(part):
        return Use("test", part, part)
    return Use("copy" if part.type.is_const_qualified() else "unknown", part, part)


def use_of_address(part: Part) -> Use:
    """How an expression that points to an object is used."""
    outer = part.outer
    if outer.is_conversion:
        tested = kind(outer.type) == "BOOL"
        return Use("test", part, part) if tested else use_of_address(outer)
    if outer.kind == "MEMBER_REF_EXPR":
        return _use_of_member(outer)
    if outer.kind == "ARRAY_SUBSCRIPT_EXPR" or outer.operator == "*x":
        return use_of_object(outer)
    if outer.kind == "CALL_EXPR":
        return Use("pass", part, outer)
    condition = outer.kind in ("IF_STMT", "CONDITIONAL_OPERATOR") and part.is_first_in(outer)
    tested = condition or outer.operator in _TESTS or _is_discarded(part)
    return Use("test" if tested else "unknown", part, part)


def uses_through(parameter: Part, function: FunctionParts) -> list[Use] | None:
    """What a function does with the object behind a pointer or a reference."""
    mentions = function.uses(parameter)
    if mentions is None:
        return None
    if kind(parameter.type) == "LVALUEREFERENCE":
        return [use_of_object(mention) for mention in mentions]
    pointer = kind(parameter.type) in ("POINTER", *ARRAYS)
    if pointer and all(mention.outer.is_conversion for mention in mentions):
        return [use_of_address(mention) for mention in mentions]
    return None


def cannot_change(use: Use) -> bool:
    """Whether an argument is passed as `const`, or is only copied."""
    passed, callee = use.target.type, use.expression.node.referenced
    if (passed.get_pointee() if kind(passed) == "POINTER" else passed).is_const_qualified():
        return True
    if callee is None or kind(passed) != "RECORD":
        return False
    return bool(callee.is_move_constructor() and callee.is_default_method())


def receiver_of(use: Use) -> tuple[Node, int] | None:
    """The user's function that a call is sure to reach, and which argument the use is."""
    call, callee = use.expression, use.expression.node.referenced
    if kind(callee) not in ("FUNCTION_DECL", "CXX_METHOD"):
        return None
    if callee.is_virtual_method() or not callee.spelling.isidentifier():
        return None
    definition = callee.get_definition()
    if definition is None or definition.location.is_in_system_header:
        return None
    arguments = [child.inner for child in call.children[1:]]
    if len(arguments) != len(list(definition.get_arguments())) or use.target.inner not in arguments:
        return None
    return definition, arguments.index(use.target.inner)


def _use_of_member(member: Part) -> Use:
    declaration = member.node.referenced
    if kind(declaration) == "FIELD_DECL":
        return use_of_object(member)
    constant = kind(declaration) == "CXX_METHOD" and declaration.is_const_method()
    return Use("copy" if constant else "unknown", member, member)


def _is_read(part: Part) -> bool:
    """Whether an object's value is taken, rather than a reference to it."""
    outer = part.outer
    if outer.kind == "CONDITIONAL_OPERATOR":
        return _is_read(outer)
    # Between braces, libclang shows no conversion, and wraps `.year = y` in a node of type void.
    if outer.kind == "UNEXPOSED_EXPR" and kind(outer.type) == "VOID" and not outer.is_conversion:
        outer = outer.outer
    if outer.kind == "INIT_LIST_EXPR":
        fields = outer.type.get_fields() if kind(outer.type) == "RECORD" else ()
        known = kind(outer.type) in ("RECORD", *ARRAYS)
        return known and _is_scalar(part) and all("&" not in f.type.spelling for f in fields)
    # C++ also converts an object to add `const`, or to see it as its base class.
    by_value = _is_scalar(part) or part.tree.dialect.language == "c"
    return outer.is_conversion and by_value and not outer.type.is_const_qualified()


def _is_scalar(part: Part) -> bool:
    return kind(part.type) not in ("RECORD", "UNEXPOSED", "DEPENDENT", *ARRAYS)


def _is_discarded(part: Part) -> bool:
    """As in `(void)unused;`."""
    return part.outer.kind in CASTS and kind(part.outer.type) == "VOID"
