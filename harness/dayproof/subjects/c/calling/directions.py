"""Which of a function's pointers and references bring numbers in, and which take them out."""

from itertools import islice, product
from typing import Literal

from dayproof.errors import DayproofError
from dayproof.subjects.c.calling.effects import Effects, effects_on
from dayproof.subjects.c.calling.pages import is_week, results_in
from dayproof.subjects.c.calling.slots import MAX_ARRAY
from dayproof.subjects.c.calling.text import Text, is_char, string_class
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
    if target is None or is_constant(parameter):
        return Effects(reads=True)
    if string_class(target) and kind(parameter.type.get_canonical()) == "RVALUEREFERENCE":
        return Effects(reads=True)
    found = effects_on(tree, function, parameter)
    if not found.written:
        return Effects(reads=True)
    held = results_in(target)
    only_pages = held and all(each.slot.text for each in held)
    if only_pages or has_rows(tree, function, parameter):
        return Effects(reads=False, written=found.written)
    return found


def is_constant(parameter: Node) -> bool:
    """Whether what a pointer, a reference or an array parameter stands for is `const`."""
    plain = parameter.type.get_canonical()
    target = plain if kind(plain) == "INCOMPLETEARRAY" else referent(parameter.type) or plain
    return str(target.get_canonical().spelling).startswith("const ")


def readings(
    function: Node, parameters: list[Effects], *, may_throw: bool
) -> list[tuple[Direction, ...]]:
    """Each way to give the parameters directions so that there are arguments and a result.

    The likeliest comes first. A parameter that is both read and written may go either way, and
    is likelier to be changed in place if it is read first. One that may throw needs no result:
    it may be a validator.
    """
    choices = [_directions(parameter) for parameter in parameters]
    if all(choice[0] == "out" for choice in choices) and ("out", "in") in choices:
        choices[choices.index(("out", "in"))] = ("in", "out")
    returns = kind(function.result_type.get_canonical()) != "VOID"
    if not (returns or may_throw or any(parameter.written for parameter in parameters)):
        return []
    if all("in" not in choice for choice in choices):
        # It may get its date from the clock.
        return [tuple(choice[0] for choice in choices)]
    found = list(islice((way for way in product(*choices) if "in" in way), MAX_READINGS))
    # As in `add_days(&year, &month, &day, n)`, which changes a date in place.
    inward: Direction = "in"
    all_in = (inward,) * len(choices)
    if found and all_in not in found and ("out",) not in choices:
        found.append(all_in)
    return found


def elements(tree: Tree, function: Node, parameter: Node) -> int:
    """How many objects the body reaches through a pointer: 3 if its last subscript is `p[2]`."""
    count = _known_elements(tree, function, parameter)
    if count is None:
        raise DayproofError(f"cannot tell how long the array {parameter.spelling} is: use --call")
    return count


def has_rows(tree: Tree, function: Node, parameter: Node) -> bool:
    """Whether it is a page that does not state its number of weeks, such as `int page[][7]`."""
    if not is_pointer(parameter) or not is_week(referent(parameter.type)):
        return False
    return _known_elements(tree, function, parameter) is None


def is_pointer(parameter: Node) -> bool:
    """As `int *p` and `int p[]` are, but not `int p[3]`."""
    form = kind(parameter.type.get_canonical())
    return form in ("POINTER", "INCOMPLETEARRAY") and kind(parameter.type) != "CONSTANTARRAY"


def text_in(tree: Tree, function: Node, parameter: Node) -> Text | None:
    """How a parameter holds text, if it does.

    A `char *` does, unless the body only stores one number through it.
    """
    target = (referent(parameter.type) or parameter.type).get_canonical()
    if string := string_class(target):
        return Text(string)
    if kind(target) == "CONSTANTARRAY" and is_char(target.element_type):
        return Text(size=target.element_count)
    if not is_pointer(parameter) or not is_char(target):
        return None
    return None if _only_stores_one(tree, function, parameter) else Text()


def _only_stores_one(tree: Tree, function: Node, parameter: Node) -> bool:
    """Whether the body does no more than `*p = n`, itself or through a function of the user's."""
    found = effects(tree, function, parameter)
    return not found.reads and not found.writes_several


def _known_elements(tree: Tree, function: Node, parameter: Node) -> int | None:
    count = 1
    for path in uses_of(parameter, function):
        outer = next(node for node in path[1:] if kind(node) not in WRAPPERS)
        if kind(outer) == "ARRAY_SUBSCRIPT_EXPR":
            _, index = outer.get_children()
            written = tree.between(index.extent.start.offset, index.extent.end.offset)
            if not written.isdecimal() or int(written) >= MAX_ARRAY:
                return None
            count = max(count, int(written) + 1)
    return count


def _directions(parameter: Effects) -> tuple[Direction, ...]:
    if not parameter.written:
        return ("in",)
    if parameter.read_first:
        return ("in", "out")
    return ("out", "in") if parameter.reads else ("out",)
