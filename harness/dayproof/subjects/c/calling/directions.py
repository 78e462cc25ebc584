"""Which of a function's pointers and references bring numbers in, and which take them out."""

from itertools import islice, pairwise, product
from typing import Literal

from dayproof.errors import DayproofError
from dayproof.subjects.c.calling.slots import MAX_ARRAY
from dayproof.subjects.c.reading.syntax import WRAPPERS, Node, Tree, Type, kind, uses_of

Direction = Literal["in", "out", "both"]

# Each reading costs a build and a round of probes.
MAX_READINGS = 4

_REFERENCES = ("LVALUEREFERENCE", "RVALUEREFERENCE")
_PARTS = {"MEMBER_REF_EXPR", "ARRAY_SUBSCRIPT_EXPR"}


def referent(ctype: Type) -> Type | None:
    """What a pointer, a reference or an array parameter stands for."""
    for form in (ctype, ctype.get_canonical()):
        if kind(form) in ("POINTER", *_REFERENCES):
            return form.get_pointee()
    plain = ctype.get_canonical()
    if kind(plain) == "INCOMPLETEARRAY":
        return plain.element_type
    return plain if kind(plain) == "CONSTANTARRAY" else None


def readings(tree: Tree, function: Node, parameters: list[Node]) -> list[tuple[Direction, ...]]:
    """The ways to use the parameters that give both arguments and a result, likeliest first."""
    choices = [_choices(tree, function, parameter) for parameter in parameters]
    if ("in",) not in choices and ("out", "in") in choices:
        choices[choices.index(("out", "in"))] = ("in", "out")
    returns = kind(function.result_type.get_canonical()) != "VOID"
    found = []
    for reading in islice(product(*choices), MAX_READINGS**2):
        if "in" in reading and not returns and "out" not in reading:
            pairs = zip(reading, choices, strict=True)
            reading = tuple("both" if len(choice) > 1 else way for way, choice in pairs)
        if set(reading) - {"out"} and (returns or set(reading) != {"in"}):
            found.append(reading)
    return found[:MAX_READINGS]


def elements(tree: Tree, function: Node, parameter: Node) -> int:
    """How many objects the body reaches through a pointer, going by its subscripts."""
    count = 1
    for path in uses_of(parameter, function):
        outer = next(node for node in path[1:] if kind(node) not in WRAPPERS)
        if kind(outer) == "ARRAY_SUBSCRIPT_EXPR":
            _, index = outer.get_children()
            written = tree.between(index.extent.start.offset, index.extent.end.offset)
            if not written.isdecimal() or int(written) >= MAX_ARRAY:
                raise DayproofError(
                    f"cannot tell how long the array {parameter.spelling} is: use --call"
                )
            count = max(count, int(written) + 1)
    return count


def is_text(tree: Tree, function: Node, parameter: Node) -> bool:
    """A `char *` is a string unless the body only stores one number through it."""
    target = referent(parameter.type)
    if target is None or kind(target.get_canonical()) not in ("CHAR_S", "CHAR_U"):
        return False
    return (
        _choices(tree, function, parameter) != ("out",) or elements(tree, function, parameter) > 1
    )


def _choices(tree: Tree, function: Node, parameter: Node) -> tuple[Direction, ...]:
    target = referent(parameter.type)
    if target is None or str(target.get_canonical().spelling).startswith("const "):
        return ("in",)
    if not function.is_definition():
        return ("out", "in")
    reference = kind(parameter.type.get_canonical()) in _REFERENCES
    uses = {_use(tree, path, reference) for path in uses_of(parameter, function)}
    if uses <= {"read", "test"}:
        return ("in",)
    return ("out",) if uses <= {"write", "test"} else ("out", "in")


def _use(tree: Tree, path: tuple[Node, ...], reached: bool) -> str:
    """What one mention of a parameter does to the object. `reached`: it names the object itself."""
    for node, parent in pairwise(path):
        form = kind(parent)
        first = parent.extent.start.offset == node.extent.start.offset
        if form in WRAPPERS:
            continue
        prefix = tree.between(parent.extent.start.offset, node.extent.start.offset).strip()
        if (form in _PARTS and first) or (form == "UNARY_OPERATOR" and prefix == "*"):
            reached = True
        elif form == "BINARY_OPERATOR" and first and tree.operator(parent) == "=":
            return "write" if reached else "unknown"
        elif reached:
            # A value is read through an implicit conversion; anything else may change it.
            by_value = kind(node) == "UNEXPOSED_EXPR" and referent(node.type) is None
            return "read" if by_value else "unknown"
        else:
            compared = form == "BINARY_OPERATOR" and tree.operator(parent) not in "+-="
            return "test" if compared or form == "IF_STMT" or prefix == "!" else "unknown"
    return "unknown"
