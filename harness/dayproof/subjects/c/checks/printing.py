"""The check that `sprintf`, `strcpy` and `strcat` stay within the array that they write to."""

from dayproof.subjects.c.checks.edits import HERE, Edits
from dayproof.subjects.c.reading.parts import FunctionParts
from dayproof.subjects.c.reading.syntax import kind

# For each function, the length of the text that it left in the array, given its own value `@`.
_LENGTHS = {"sprintf": "@", "strcpy": "__builtin_strlen(@)", "strcat": "__builtin_strlen(@)"}


def add_printing_checks(function: FunctionParts, edits: Edits) -> None:
    for call in function.parts:
        if call.kind != "CALL_EXPR" or call.node.spelling not in _LENGTHS:
            continue
        is_users_own = call.node.referenced and call.node.referenced.get_definition()
        array = call.children[1].inner if len(call.children) > 1 else None
        if is_users_own or not array or not array.is_array or kind(array.type) != "CONSTANTARRAY":
            continue
        too_long = f"(long){_LENGTHS[call.node.spelling]} >= {array.type.get_size()}"
        cause = f"{call.node.spelling} writes past the end of its array"
        edits.do_around(call, "", f'if ({too_long}) dayproof_undefined("{cause}", {HERE});')
