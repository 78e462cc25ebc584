"""The entry: a function of plain numbers that builds the arguments and calls the subject."""

import re
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from dayproof.errors import DayproofError
from dayproof.spans import Span
from dayproof.subjects.c.calling.directions import (
    Direction,
    effects,
    elements,
    is_text,
    readings,
    referent,
)
from dayproof.subjects.c.calling.effects import Effects
from dayproof.subjects.c.calling.slots import Scalar, flatten, scalar, spelling
from dayproof.subjects.c.calling.standard_types import standard_name
from dayproof.subjects.c.reading.syntax import Node, Tree, Type, kind
from dayproof.subjects.c.toolchain import Language
from dayproof.subjects.interface import Signature, Slot

# Far more than a date and a time need, even with a struct's other fields.
MAX_SLOTS = 64

_TIME_OF_DAY = re.compile(r"hour|min|sec|^(h+|mi|mm|s+|hr)$", re.IGNORECASE)
_DATE_PART = re.compile(r"year|mon|day|^(y+|m+|d+)$", re.IGNORECASE)
# Whether a pointer that is returned beside out-parameters is not null.
_NON_NULL = Scalar(
    Slot("", "pointer", Span(0, 1), real=False, maybe_status=True),
    ctype="int",
    host="signed int",
    path="(dayproof_value != 0)",
)


class _Argument(NamedTuple):
    # As the entry passes it, and as a template to show: `&dayproof_p0` and `&{{.year = {0}}}`.
    code: str
    shown: str
    # The entry's variable for it, if it needs one, and the numbers in that.
    variable: str = ""
    numbers: tuple[Scalar, ...] = ()


@dataclass
class Entry:
    language: Language
    name: str
    template: str = ""
    arguments: list[Scalar] = field(default_factory=list)
    results: list[Scalar] = field(default_factory=list)
    statements: list[str] = field(default_factory=list)
    # The functions whose comments describe the arguments and the results.
    described_by: list[Node] = field(default_factory=list)

    @property
    def signature(self) -> Signature:
        arguments, results = (tuple(n.slot for n in row) for row in (self.arguments, self.results))
        return Signature(self.name, arguments, results, self.template)

    @property
    def fields(self) -> list[tuple[str, Node]]:
        """The fields among its numbers, each with its slot's name."""
        numbers = self.arguments + self.results
        return [(n.slot.name or n.field.spelling, n.field) for n in numbers if n.field is not None]

    def text(self, first_statement: str = "") -> str:
        """The definition of `dayproof_entry`."""
        results = [number for number in self.results if not number.slot.written_back]
        if len(self.arguments) + len(results) > MAX_SLOTS:
            raise DayproofError(
                f"{self.name} has over {MAX_SLOTS} numbers in its types: use --call"
            )
        parameters = [f"{n.ctype} dayproof_a{i}" for i, n in enumerate(self.arguments)]
        parameters += [f"{n.ctype} *dayproof_r{i}" for i, n in enumerate(self.results)]
        linkage = 'extern "C" ' if self.language == "c++" else ""
        body = "".join(f"  {each}\n" for each in (first_statement, *self.statements) if each)
        text = '# 1 "<entry>"\n'
        if "dayproof_no_result" in body:
            text += f"{linkage}__attribute__((noreturn)) void dayproof_no_result(void);\n"
        return f"{text}{linkage}void dayproof_entry({', '.join(parameters)}) {{\n{body}}}\n"

    def evaluate(self, expression: str, returned: Type, outputs: list[Scalar]) -> None:
        """Add the call, and copy out its value and the `outputs` that it fills."""
        if kind(returned.get_canonical()) == "VOID":
            self.statements.append(f"{expression};")
        else:
            self.results = self._keep_value(expression, returned, outputs)
        self.results += outputs
        for i, result in enumerate(self.results):
            cast = f"({result.ctype})" if result.enum else ""
            self.statements.append(f"*dayproof_r{i} = {cast}{result.path};")

    def _keep_value(self, expression: str, returned: Type, outputs: list[Scalar]) -> list[Scalar]:
        """Put what the call returns in `dayproof_value`, and give the numbers in that."""
        plain, number = returned.get_canonical(), scalar(returned)
        if number:
            cast = f"({number.ctype})" if number.enum else ""
            self.statements.append(f"{number.ctype} dayproof_value = {cast}{expression};")
        else:
            deduced = "auto &&" if self.language == "c++" else "__auto_type "
            self.statements.append(f"{deduced}dayproof_value = {expression};")
        pointer = kind(plain) == "POINTER"
        if number and outputs and not number.slot.real:
            slot = replace(number.slot, maybe_status=True)
            return [replace(number, slot=slot, path="dayproof_value", enum="")]
        if pointer and not all(output.slot.written_back for output in outputs):
            return [_NON_NULL]
        if pointer or standard_name(plain) == "std::optional":
            self.statements.append("if (!dayproof_value) dayproof_no_result();")
            held = referent(returned) or plain.get_template_argument_type(0)
            if kind(held.get_canonical()) in ("CHAR_S", "CHAR_U"):
                held = plain  # Text is no number.
            return _within(flatten(held, "", "the result"), "(*dayproof_value)")
        return _within(flatten(referent(returned) or returned, "", "the result"), "dayproof_value")

    def pass_parameter(
        self, tree: Tree, function: Node, parameter: Node, direction: Direction
    ) -> _Argument:
        """Add the statements that build one argument."""
        name, target = parameter.spelling, referent(parameter.type)
        variable = f"dayproof_p{len(self.statements)}"
        held = parameter.type if target is None or is_text(tree, function, parameter) else target
        scalars = flatten(held, name, f"the parameter {name} of {self.name}")
        form = kind(parameter.type.get_canonical())
        pointer = form in ("POINTER", "INCOMPLETEARRAY") and kind(parameter.type) != "CONSTANTARRAY"
        count = elements(tree, function, parameter) if pointer else 1
        if count > 1:
            rows = (_within(flatten(held, "", name), f"@[{i}]") for i in range(count))
            scalars = [number for row in rows for number in row]
        first = len(self.arguments)
        if direction == "in":
            self.arguments += scalars
        if target is None and scalar(held):
            return _Argument(self._converted(scalars[0], f"dayproof_a{first}"), f"{{{first}}}")
        declarator = f"{variable}[{count}]" if count > 1 else variable
        self.statements.append(self._declaration(held, declarator))
        placed = _within(scalars, variable)
        for i, number in enumerate(placed):
            value = _unset(number) if direction == "out" else f"dayproof_a{first + i}"
            self.statements.append(f"{number.path} = {self._converted(number, value)};")
        address = "&" if pointer and count == 1 else ""
        code = address + variable
        if form == "RVALUEREFERENCE":
            code = f"static_cast<decltype({variable}) &&>({variable})"
        shown = (name or "result") if direction == "out" else _shown(scalars, first)
        return _Argument(code, address + shown, variable, tuple(placed))

    def _declaration(self, ctype: Type, variable: str) -> str:
        plain = ctype.get_canonical()
        if kind(plain) == "CONSTANTARRAY":
            plain, variable = plain.element_type, f"{variable}[{plain.element_count}]"
        zero = "{}" if self.language == "c++" else " = {0}"
        return f"{spelling(plain, elaborated=self.language == 'c++')} {variable}{zero};"

    def _converted(self, number: Scalar, value: str) -> str:
        return f"({number.enum}){value}" if number.enum and self.language == "c++" else value


def entries(tree: Tree, function: Node, name: str, callee: str) -> list[Entry]:
    """The ways to call a function, which is shown as `name` and reached as `callee`."""
    parameters = list(function.get_arguments())
    while parameters and _keeps_its_default(tree, function, len(parameters) - 1):
        parameters.pop()
    each_effects = [effects(tree, function, parameter) for parameter in parameters]
    found = []
    for reading in readings(function, each_effects):
        entry = Entry(tree.dialect.language, name, described_by=[function])
        arguments = [
            entry.pass_parameter(tree, function, parameter, direction)
            for parameter, direction in zip(parameters, reading, strict=True)
        ]
        entry.template = f"{literal(name)}({', '.join(each.shown for each in arguments)})"
        call = f"{callee}({', '.join(each.code for each in arguments)})"
        outputs = _outputs(function, arguments, reading, each_effects)
        entry.evaluate(call, function.result_type, outputs)
        found.append(entry)
    if not found:
        raise DayproofError(
            f"{name} must take numbers and give numbers, but its type is "
            f"{function.type.spelling}: use --call with an expression that does"
        )
    return found


def literal(text: str) -> str:
    """Text that `str.format` leaves as it is."""
    return text.replace("{", "{{").replace("}", "}}")


def _outputs(
    function: Node,
    arguments: list[_Argument],
    reading: tuple[Direction, ...],
    each_effects: list[Effects],
) -> list[Scalar]:
    """The numbers to read after the call: out-parameters, then what is written back into inputs.

    If the function gives nothing else, a changed argument is its whole result, with every field.
    """
    in_place = "out" not in reading and kind(function.result_type.get_canonical()) == "VOID"
    outputs: list[Scalar] = []
    written_back: list[Scalar] = []
    for argument, direction, changes in zip(arguments, reading, each_effects, strict=True):
        if direction == "out":
            outputs += argument.numbers
        elif changes.written:
            written_back += (
                replace(number, slot=replace(number.slot, written_back=True))
                for number in argument.numbers
                if in_place or changes.may_write(number.path.removeprefix(argument.variable))
            )
    return outputs + written_back


def _keeps_its_default(tree: Tree, function: Node, index: int) -> bool:
    """An option with a default, such as `bool gregorian = true`, is left out of the call."""
    parameter = list(function.canonical.get_arguments())[index]
    name = list(function.get_arguments())[index].spelling
    declared = tree.between(parameter.extent.start.offset, parameter.extent.end.offset)
    truth = kind(parameter.type.get_canonical()) == "BOOL"
    return "=" in declared and (truth or not (_DATE_PART.search(name) or _TIME_OF_DAY.search(name)))


def _within(scalars: list[Scalar], variable: str) -> list[Scalar]:
    """The numbers with their paths from a variable: `@.year` becomes `variable.year`."""
    return [replace(number, path=number.path.replace("@", variable)) for number in scalars]


def _unset(number: Scalar) -> str:
    """What an output holds before the call: a value that cannot pass for an answer.

    A function of whole days may leave the time of day alone, and then it is midnight.
    """
    limits, own_name = number.slot.limits, number.slot.name.rpartition(".")[2]
    if number.enum or limits.last == 1 or _TIME_OF_DAY.search(own_name):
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
