"""Which of a function's pointers and references bring numbers in, and which take them out."""

from itertools import islice, product
from typing import Literal

from dayproof.errors import DayproofError
from dayproof.subjects.c.calling.effects import Effects, effects_on
from dayproof.subjects.c.calling.slots import MAX_ARRAY
from dayproof.subjects.c.reading.syntax import WRAPPERS, Node, Tree, Type, kind, uses_of

# An `in` parameter gets numbers before the call, and may still be changed by it.
Direction = Literal["in", "out"]

# Each reading costs a build and a round of probes.
MAX_READINGS = 4

_REFERENCES = ("LVALUEREFERENCE", "RVALUEREFERENCE")


def referent(ctype: Type) -> Type | None:
    """What a pointer, a reference or an array parameter stands for: `date` for `date *`."""
    for form in (ctype, ctype.get_canonical()):
        if kind(form) in ("POINTER", *_REFERENCES):
            return form.get_pointee()
    plain = ctype.get_canonical()
    if kind(plain) == "INCOMPLETEARRAY":
        return plain.element_type
    return plain if kind(plain) == "CONSTANTARRAY" else None


def effects(tree: Tree, function: Node, parameter: Node) -> Effects:
    """What a function does with one of its parameters, as far as its caller can tell."""
    target = referent(parameter.type)
    if target is None or str(target.get_canonical().spelling).startswith("const "):
        return Effects(reads=True)
    found = effects_on(tree, function, parameter)
    return found if found.written else Effects(reads=True)


def readings(function: Node, parameters: list[Effects]) -> list[tuple[Direction, ...]]:
    """Each way to give the parameters directions so that there are arguments and a result.

    The likeliest comes first. A parameter that is both read and written may go either way.
    """
    choices = [_directions(parameter) for parameter in parameters]
    if ("in",) not in choices and ("out", "in") in choices:
        choices[choices.index(("out", "in"))] = ("in", "out")
    returns = kind(function.result_type.get_canonical()) != "VOID"
    if not returns and not any(parameter.written for parameter in parameters):
        return []
    found = list(islice((way for way in product(*choices) if "in" in way), MAX_READINGS))
    # As in `add_days(&year, &month, &day, n)`, which changes a date in place.
    inward: Direction = "in"
    all_in = (inward,) * len(choices)
    if found and all_in not in found and ("out",) not in choices:
        found.append(all_in)
    return found


def elements(tree: Tree, function: Node, parameter: Node) -> int:
    """How many objects the body reaches through a pointer: 3 if its last subscript is `p[2]`."""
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
    return effects(tree, function, parameter).reads or elements(tree, function, parameter) > 1


def _directions(parameter: Effects) -> tuple[Direction, ...]:
    if not parameter.written:
        return ("in",)
    return ("out", "in") if parameter.reads else ("out",)
