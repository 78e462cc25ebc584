"""The statements with which an entry builds each argument of its call."""

import re
from typing import NamedTuple

from msgspec.structs import replace

from dayproof.errors import DayproofError
from dayproof.subjects.c.calling.directions import (
    Direction,
    elements,
    has_rows,
    is_constant,
    is_pointer,
    referent,
)
from dayproof.subjects.c.calling.entry import Entry, within
from dayproof.subjects.c.calling.large_structs import that_matter
from dayproof.subjects.c.calling.pages import MAX_WEEKS, WEEK, Page, results_in
from dayproof.subjects.c.calling.slots import Scalar, flatten, scalar, spelling
from dayproof.subjects.c.calling.text import (
    MAX_BUFFER_BYTES,
    MAX_TEXT_BYTES,
    Text,
    give_chars,
    give_string,
    text_scalar,
    text_slot,
)
from dayproof.subjects.c.reading.syntax import Node, Tree, Type, kind
from dayproof.subjects.interface import Slot

TIME_OF_DAY = re.compile(r"hour|min|sec|^(h+|mi|mm|s+|hr)$", re.IGNORECASE)
_DATE_PART = re.compile(r"year|mon|day|^(y+|m+|d+)$", re.IGNORECASE)


class Argument(NamedTuple):
    # As the entry passes it, and as a template to show: `&dayproof_p0` and `&{{.year = {0}}}`.
    code: str
    shown: str
    # The entry's variable for it, if it needs one, and the numbers in that.
    variable: str = ""
    numbers: tuple[Scalar, ...] = ()
    # The calendar pages in it, which are results even if it is an input.
    pages: tuple[Scalar, ...] = ()
    # For text, what to pass for a parameter that is its size.
    size: "Argument | None" = None
    # Whether it is an object that a constructor made, rather than one whose fields were assigned.
    is_made: bool = False


def parameters_to_pass(tree: Tree, function: Node) -> list[Node]:
    parameters = list(function.get_arguments())
    while parameters and _keeps_its_default(tree, function, len(parameters) - 1):
        parameters.pop()
    return parameters


def _keeps_its_default(tree: Tree, function: Node, index: int) -> bool:
    """An option with a default, such as `bool gregorian = true`, is left out of the call."""
    parameter = list(function.canonical.get_arguments())[index]
    name = list(function.get_arguments())[index].spelling
    declared = tree.between(parameter.extent.start.offset, parameter.extent.end.offset)
    truth = kind(parameter.type.get_canonical()) == "BOOL"
    return "=" in declared and (truth or not (_DATE_PART.search(name) or TIME_OF_DAY.search(name)))


def pass_parameter(
    entry: Entry, tree: Tree, function: Node, parameter: Node, direction: Direction
) -> Argument:
    """Add the statements that build one argument that is not text."""
    name, target = parameter.spelling, referent(parameter.type)
    held = target or parameter.type
    if direction == "out" and has_rows(tree, function, parameter):
        page = Page("@", (MAX_WEEKS, WEEK)).result()
        return _pass_page(entry, name, f"__typeof__({spelling(held)})[{MAX_WEEKS}]", page)
    results = results_in(held, name)
    pages = [each for each in results if each.slot.text]
    if direction == "out" and pages and kind(held.get_canonical()) == "CONSTANTARRAY":
        return _pass_page(entry, name, spelling(held), pages[0])
    if direction == "out" and pages:
        scalars = [each for each in results if not each.slot.text]
    else:
        scalars = flatten(held, name, f"the parameter {name} of {entry.name}")
    pointer = is_pointer(parameter)
    count = elements(tree, function, parameter) if pointer else 1
    if count > 1:
        rows = (within(flatten(held, "", name), f"@[{i}]") for i in range(count))
        scalars, pages = [number for row in rows for number in row], []
    if target is None and scalar(held):
        first = _add_arguments(entry, scalars, name)
        return Argument(_converted(entry, scalars[0], f"dayproof_a{first}"), f"{{{first}}}")
    filled = pass_fields(entry, held, name, scalars, direction, count)
    address = "&" if pointer and count == 1 else ""
    return filled._replace(
        code=address + _moved_if_needed(filled.variable, parameter),
        shown=address + filled.shown,
        pages=tuple(within(pages, filled.variable)),
    )


def pass_fields(
    entry: Entry, held: Type, name: str, scalars: list[Scalar], direction: Direction, count: int = 1
) -> Argument:
    """Add a variable, or an array of `count`, and the statements that set its numbers."""
    variable, scalars = f"dayproof_p{len(entry.statements)}", that_matter(scalars, entry.mentioned)
    first = _add_arguments(entry, scalars if direction == "in" else [], name)
    declarator = f"{variable}[{count}]" if count > 1 else variable
    entry.statements.append(_declaration(entry, held, declarator))
    placed = within(scalars, variable)
    for i, number in enumerate(placed):
        value = _unset(number) if direction == "out" else f"dayproof_a{first + i}"
        entry.statements.append(f"{number.path} = {_converted(entry, number, value)};")
    if direction == "in":
        entry.times += (n.path.removesuffix("tm_year") for n in placed if _is_tm_year(n.slot))
        placed = [replace(n, slot=replace(n.slot, parameter=name)) for n in placed]
    shown = (name or "result") if direction == "out" else _shown(scalars, first)
    return Argument(variable, shown, variable, tuple(placed))


def _add_arguments(entry: Entry, scalars: list[Scalar], parameter: str) -> int:
    """Gives the position of the first."""
    first = len(entry.arguments)
    entry.arguments += (replace(n, slot=replace(n.slot, parameter=parameter)) for n in scalars)
    return first


def _is_tm_year(slot: Slot) -> bool:
    return slot.standard == "tm" and slot.name == "tm_year"


def _pass_page(entry: Entry, name: str, array_type: str, page: Scalar) -> Argument:
    """The array lies in a buffer of the runtime's, so that a week too many is caught."""
    variable, pointer = f"dayproof_p{len(entry.statements)}", f"__typeof__({array_type}) *"
    buffer = f"({pointer})dayproof_buffer(sizeof *{variable})"
    entry.statements.append(f"{pointer}{variable} = {buffer};")
    array = f"(*{variable})"
    return Argument(array, name or "result", array, pages=tuple(within([page], array)))


def pass_chars(
    entry: Entry, parameter: Node, size: int, direction: Direction, room: int
) -> Argument:
    """Add the statements that build a `char *`, or a `char[size]`.

    `room` is the size of its buffer if it is a result, and 0 if it is only an input.
    """
    variable, slot = f"dayproof_p{len(entry.statements)}", _text_slot(parameter, direction)
    if size > MAX_BUFFER_BYTES:
        raise DayproofError(
            f"the array {slot.name} is over the limit of {MAX_BUFFER_BYTES} bytes: use --call"
        )
    if direction == "in":
        length, shown = _add_text_argument(entry, slot)
        value = f"dayproof_take_text({length}, {room or size})"
    else:
        value, shown = f"dayproof_buffer({room})", slot.name or "result"
    element = "const char" if is_constant(parameter) else "char"
    entry.statements.append(f"{element} *{variable} = {value};")
    whole_array = size and kind(parameter.type.get_canonical()) != "CONSTANTARRAY"
    code = f"({element} (*)[{size}]){variable}" if whole_array else variable
    if whole_array and not is_pointer(parameter):
        code = f"*{code}"
    if not room:
        return Argument(code, shown, size=Argument(length, f"strlen({shown})"))
    result = text_scalar(slot, give_chars(variable, room))
    return Argument(code, shown, variable, (result,), size=Argument(str(room), str(room)))


def pass_string(
    entry: Entry, parameter: Node, string: str, direction: Direction, is_result: bool
) -> Argument:
    """Add the statements that build a `std::string` or a `std::string_view`."""
    variable, slot = f"dayproof_p{len(entry.statements)}", _text_slot(parameter, direction)
    value, shown = '""', slot.name or "result"
    if direction == "in":
        length, shown = _add_text_argument(entry, slot)
        value = f"dayproof_take_text({length}, 0), {length}"
    # A local one would leak whenever a failure jumps out of the entry.
    entry.statements.append(f"static {string} {variable}; {variable} = {string}({value});")
    address = "&" if is_pointer(parameter) else ""
    results = (text_scalar(slot, give_string(variable)),) if is_result else ()
    code = address + _moved_if_needed(variable, parameter)
    return Argument(code, address + shown, variable, results)


def _text_slot(parameter: Node, direction: Direction) -> Slot:
    slot = text_slot(parameter.spelling, parameter.type)
    return replace(slot, parameter=slot.name) if direction == "in" else slot


def _add_text_argument(entry: Entry, slot: Slot) -> tuple[str, str]:
    """Gives the entry's parameter for its length, and a template that shows it."""
    index = len(entry.arguments)
    entry.arguments.append(text_scalar(slot))
    return f"dayproof_a{index}", f'"{{{index}}}"'


def _declaration(entry: Entry, ctype: Type, variable: str) -> str:
    plain = ctype.get_canonical()
    if kind(plain) == "CONSTANTARRAY":
        plain, variable = plain.element_type, f"{variable}[{plain.element_count}]"
    zero = "{}" if entry.language == "c++" else " = {0}"
    return f"{spelling(plain, elaborated=entry.language == 'c++')} {variable}{zero};"


def _converted(entry: Entry, number: Scalar, value: str) -> str:
    return f"({number.enum}){value}" if number.enum and entry.language == "c++" else value


def buffer_size(text: Text, size: Node | None) -> int:
    """The size of a buffer for a result, which its size parameter must be able to hold."""
    number = scalar(size.type) if size else None
    room = text.size or MAX_TEXT_BYTES
    return min(room, number.slot.limits.last) if number else room


def size_argument(buffer: Argument, parameter: Node) -> Argument:
    assert buffer.size
    return buffer.size._replace(code=f"({spelling(parameter.type)}){buffer.size.code}")


def _moved_if_needed(variable: str, parameter: Node) -> str:
    moved = kind(parameter.type.get_canonical()) == "RVALUEREFERENCE"
    return f"static_cast<decltype({variable}) &&>({variable})" if moved else variable


def _unset(number: Scalar) -> str:
    """What an output holds before the call: a value that cannot pass for an answer.

    A function of whole days may leave the time of day alone, and then it is midnight.
    """
    limits, own_name = number.slot.limits, number.slot.name.rpartition(".")[2]
    if number.enum or limits.last == 1 or TIME_OF_DAY.search(own_name):
        return "0"
    return "-1" if limits.first else f"{limits.last}u"


def _shown(scalars: list[Scalar], first: int) -> str:
    """A template that shows an argument: `{0}`, or for a struct `{{.year = {0}, .month = {1}}}`."""
    if len(scalars) == 1:
        return f"{{{first}}}"
    fields = (
        f".{number.slot.name} = {{{i}}}" if number.slot.name else f"{{{i}}}"
        for i, number in enumerate(scalars, first)
    )
    return f"{{{{{', '.join(fields)}}}}}"
