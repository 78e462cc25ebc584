"""The entries for a function that is called without `--call`: one for each reading."""

import re
from dataclasses import replace

from dayproof.errors import DayproofError
from dayproof.spans import Span
from dayproof.subjects.c.calling.arguments import (
    TIME_OF_DAY,
    Argument,
    buffer_size,
    pass_chars,
    pass_parameter,
    pass_string,
    size_argument,
)
from dayproof.subjects.c.calling.directions import (
    Direction,
    effects,
    is_constant,
    readings,
    referent,
    text_in,
)
from dayproof.subjects.c.calling.effects import Effects
from dayproof.subjects.c.calling.entry import Entry, literal
from dayproof.subjects.c.calling.slots import Scalar
from dayproof.subjects.c.calling.text import (
    size_parameters,
)
from dayproof.subjects.c.reading.syntax import Node, Tree, kind
from dayproof.subjects.interface import Slot

# The result of a function that gives nothing: 1, unless it throws.
_RETURNED = Scalar(Slot("", "void", Span(0, 1), real=False), "int", "signed int", "1")
_DATE_PART = re.compile(r"year|mon|day|^(y+|m+|d+)$", re.IGNORECASE)


def entries(tree: Tree, function: Node, name: str, callee: str) -> list[Entry]:
    """The ways to call a function, which is shown as `name` and reached as `callee`."""
    parameters = list(function.get_arguments())
    while parameters and _keeps_its_default(tree, function, len(parameters) - 1):
        parameters.pop()
    texts = {
        index: text
        for index, parameter in enumerate(parameters)
        if (text := text_in(tree, function, parameter))
    }
    buffers = [index for index, text in texts.items() if not text.string]
    sizes = size_parameters(tree, function, parameters, buffers)
    each_effects = {
        index: effects(tree, function, parameter)
        for index, parameter in enumerate(parameters)
        if index not in sizes
    }
    may_throw = tree.dialect.language == "c++"
    found = []
    for directions in readings(function, list(each_effects.values()), may_throw=may_throw):
        reading = dict(zip(each_effects, directions, strict=True))
        in_place = _is_in_place(function, directions)
        entry = Entry(tree.dialect.language, name, described_by=[function])
        arguments = {}
        for index, direction in reading.items():
            parameter, text = parameters[index], texts.get(index)
            is_result = direction == "out" or (in_place and bool(each_effects[index].written))
            if text is None:
                arguments[index] = pass_parameter(entry, tree, function, parameter, direction)
            elif text.string:
                arguments[index] = pass_string(entry, parameter, text.string, direction, is_result)
            else:
                size = next((parameters[i] for i in sizes if sizes[i] == index), None)
                room = buffer_size(text, size) if is_result else 0
                arguments[index] = pass_chars(entry, parameter, text.size, direction, room)
        outputs = _outputs(function, [*arguments.values()], directions, [*each_effects.values()])
        if in_place and outputs:
            outputs = _with_untouched_fields(outputs, arguments, parameters)
        elif in_place:
            outputs = [_RETURNED]
        for index, buffer in sizes.items():
            arguments[index] = size_argument(arguments[buffer], parameters[index])
        in_order = [arguments[index] for index in range(len(parameters))]
        entry.template = f"{literal(name)}({', '.join(each.shown for each in in_order)})"
        call = f"{callee}({', '.join(each.code for each in in_order)})"
        entry.evaluate(call, function.result_type, outputs)
        found.append(entry)
    if not found:
        raise DayproofError(
            f"{name} must take numbers or text, and give either, but its type is "
            f"{function.type.spelling}: use --call with an expression that does"
        )
    return found


def _is_in_place(function: Node, reading: tuple[Direction, ...]) -> bool:
    """Whether a function gives nothing but the changes to its arguments."""
    return "out" not in reading and kind(function.result_type.get_canonical()) == "VOID"


def _outputs(
    function: Node,
    arguments: list[Argument],
    reading: tuple[Direction, ...],
    each_effects: list[Effects],
) -> list[Scalar]:
    """The numbers to read after the call: out-parameters, then what is written back into inputs.

    If the function gives nothing else, a changed argument is its whole result, with every field.
    """
    in_place = _is_in_place(function, reading)
    outputs: list[Scalar] = []
    written_back: list[Scalar] = []
    for argument, direction, changes in zip(arguments, reading, each_effects, strict=True):
        if direction == "out":
            outputs += argument.numbers + argument.pages
        elif changes.written:
            outputs += argument.pages
            written_back += (
                replace(number, slot=replace(number.slot, written_back=True))
                for number in argument.numbers
                if in_place or changes.may_write(number.path.removeprefix(argument.variable))
            )
    return outputs + written_back


def _with_untouched_fields(
    outputs: list[Scalar], arguments: dict[int, Argument], parameters: list[Node]
) -> list[Scalar]:
    """`next_year(int *y, int *m, int *d)` gives all three, though it may write only the year."""
    paths = {output.path for output in outputs}
    untouched = [
        replace(number, slot=replace(number.slot, written_back=True))
        for index, argument in arguments.items()
        if referent(parameters[index].type) and not is_constant(parameters[index])
        for number in argument.numbers
        if len(argument.numbers) == 1 and number.path not in paths and not number.slot.text
    ]
    order = [number.path for argument in arguments.values() for number in argument.numbers]
    if not untouched or not paths <= set(order):
        return outputs
    return sorted(outputs + untouched, key=lambda number: order.index(number.path))


def _keeps_its_default(tree: Tree, function: Node, index: int) -> bool:
    """An option with a default, such as `bool gregorian = true`, is left out of the call."""
    parameter = list(function.canonical.get_arguments())[index]
    name = list(function.get_arguments())[index].spelling
    declared = tree.between(parameter.extent.start.offset, parameter.extent.end.offset)
    truth = kind(parameter.type.get_canonical()) == "BOOL"
    return "=" in declared and (truth or not (_DATE_PART.search(name) or TIME_OF_DAY.search(name)))
