"""The entries for a function that is called without `--call`: one for each reading."""

from msgspec.structs import replace

from dayproof.errors import DayproofError
from dayproof.spans import Span
from dayproof.subjects.c.calling.arguments import (
    Argument,
    buffer_size,
    parameters_to_pass,
    pass_chars,
    pass_string,
    size_argument,
)
from dayproof.subjects.c.calling.classes import uses_of_object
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
from dayproof.subjects.c.calling.large_structs import fields_mentioned
from dayproof.subjects.c.calling.objects import pass_argument, pass_receiver
from dayproof.subjects.c.calling.slots import Scalar, scalar, spelling
from dayproof.subjects.c.calling.text import (
    size_parameters,
)
from dayproof.subjects.c.reading.syntax import Node, Tree, kind
from dayproof.subjects.detection.names import roles_named
from dayproof.subjects.interface import Slot

# The result of a function that gives nothing: 1, unless it throws.
_RETURNED = Scalar(Slot("", "void", Span(0, 1), real=False), "int", "signed int", "1")


def entries(tree: Tree, function: Node, name: str, callee: str) -> list[Entry]:
    """The ways to call a function, which is shown as `name` and reached as `callee`."""
    calls = _Calls(tree, function, name, callee)
    found = calls.entries(None)
    if any(entry.is_too_large for entry in found) and function.is_definition():
        found = calls.entries(fields_mentioned(tree))
    if not found:
        raise DayproofError(
            f"{name} must take numbers or text, and give either, but its type is "
            f"{function.type.spelling}: use --call with an expression that does"
        )
    return found


class _Calls:
    def __init__(self, tree: Tree, function: Node, name: str, callee: str) -> None:
        self._tree, self._function, self._name, self._callee = tree, function, name, callee
        self._parameters = parameters = parameters_to_pass(tree, function)
        self._texts = {
            index: text
            for index, parameter in enumerate(parameters)
            if (text := text_in(tree, function, parameter))
        }
        buffers = [index for index, text in self._texts.items() if not text.string]
        self._sizes = size_parameters(tree, function, parameters, buffers)
        self._effects = {
            index: effects(tree, function, parameter)
            for index, parameter in enumerate(parameters)
            if index not in self._sizes
        }
        self._is_constructor = kind(function) == "CONSTRUCTOR"
        self._is_method = kind(function) == "CXX_METHOD" and not function.is_static_method()
        self._uses = uses_of_object(tree, function) if self._is_method else set()
        self._returned = function.result_type
        if self._is_constructor:
            self._returned = function.semantic_parent.type

    def entries(self, mentioned: frozenset[str] | None) -> list[Entry]:
        may_throw = self._tree.dialect.language == "c++"
        ways = readings(self._function, list(self._effects.values()), may_throw=may_throw)
        if "read" not in self._uses:
            return [self._entry(way, "out", mentioned) for way in ways]
        found = [self._entry(way, "in", mentioned) for way in ways]
        # An object that is made from a pin's number, say, is no part of the date.
        for way, entry in zip(ways, list(found), strict=True):
            own = [each.slot for each in entry.arguments if each.slot.parameter == "this"]
            is_date = any(slot.text or not slot.name or roles_named(slot.name) for slot in own)
            if own and not is_date and len(own) < len(entry.arguments):
                found.append(self._entry(way, "out", mentioned))
        return found

    def _entry(
        self, way: tuple[Direction, ...], of_object: Direction, mentioned: frozenset[str] | None
    ) -> Entry:
        """`of_object` is `in` if a method's object is made from the input."""
        function, parameters = self._function, self._parameters
        entry = Entry(self._tree.dialect.language, self._name, mentioned=mentioned)
        entry.described_by.append(function)
        callee, shown, changed = self._callee, literal(self._name), []
        if self._is_constructor:
            callee, shown = spelling(self._returned), literal(function.spelling)
        elif self._is_method:
            owner = function.semantic_parent
            receiver = pass_receiver(entry, self._tree, owner.type, of_object)
            entry.name, entry.owner = function.spelling, owner.spelling
            own = callee.rpartition("::")[2] if callee.endswith(">") else function.spelling
            callee, shown = f"{receiver.code}.{own}", f"{receiver.shown}.{own}"
            changed = list(receiver.numbers) if "write" in self._uses else []
        in_place = "out" not in way and kind(self._returned.get_canonical()) == "VOID"
        arguments = {
            index: self._argument(entry, index, direction, in_place)
            for index, direction in zip(self._effects, way, strict=True)
        }
        outputs = _outputs([*arguments.values()], way, [*self._effects.values()], in_place)
        if in_place and outputs:
            outputs = _with_untouched_fields(outputs, arguments, parameters)
        elif in_place:
            is_input = any(each.slot.parameter == "this" for each in entry.arguments)
            outputs = (list(map(_written_back, changed)) if is_input else changed) or [_RETURNED]
        elif changed and of_object == "out" and scalar(self._returned):
            outputs += changed  # As in `bool set(long seconds)`.
        for index, buffer in self._sizes.items():
            arguments[index] = size_argument(arguments[buffer], parameters[index])
        in_order = [arguments[index] for index in range(len(parameters))]
        entry.template = f"{shown}({', '.join(each.shown for each in in_order)})"
        call = f"{callee}({', '.join(each.code for each in in_order)})"
        entry.evaluate(call, self._returned, outputs)
        return entry

    def _argument(self, entry: Entry, index: int, direction: Direction, in_place: bool) -> Argument:
        parameter, text, sizes = self._parameters[index], self._texts.get(index), self._sizes
        is_result = direction == "out" or (in_place and bool(self._effects[index].written))
        if text is None:
            return pass_argument(entry, self._tree, self._function, parameter, direction)
        if text.string:
            return pass_string(entry, parameter, text.string, direction, is_result)
        size = next((self._parameters[i] for i in sizes if sizes[i] == index), None)
        room = buffer_size(text, size) if is_result else 0
        return pass_chars(entry, parameter, text.size, direction, room)


def _outputs(
    arguments: list[Argument],
    way: tuple[Direction, ...],
    each_effects: list[Effects],
    in_place: bool,
) -> list[Scalar]:
    """The numbers to read after the call: out-parameters, then what is written back into inputs.

    `in_place` means that it gives nothing else. A changed argument is then its whole result.
    """
    outputs: list[Scalar] = []
    written_back: list[Scalar] = []
    for argument, direction, changes in zip(arguments, way, each_effects, strict=True):
        if direction == "out":
            outputs += argument.numbers + argument.pages
        elif changes.written and (in_place or not argument.is_made):
            outputs += argument.pages
            written_back += (
                _written_back(number)
                for number in argument.numbers
                if in_place or changes.may_write(number.path.removeprefix(argument.variable))
            )
    return outputs + written_back


def _written_back(number: Scalar) -> Scalar:
    return replace(number, slot=replace(number.slot, written_back=True))


def _with_untouched_fields(
    outputs: list[Scalar], arguments: dict[int, Argument], parameters: list[Node]
) -> list[Scalar]:
    """`next_year(int *y, int *m, int *d)` gives all three, though it may write only the year."""
    paths = {output.path for output in outputs}
    untouched = [
        _written_back(number)
        for index, argument in arguments.items()
        if referent(parameters[index].type) and not is_constant(parameters[index])
        for number in argument.numbers
        if len(argument.numbers) == 1 and number.path not in paths and not number.slot.text
    ]
    order = [number.path for argument in arguments.values() for number in argument.numbers]
    if not untouched or not paths <= set(order):
        return outputs
    return sorted(outputs + untouched, key=lambda number: order.index(number.path))
