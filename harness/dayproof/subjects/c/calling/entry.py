"""The entry: a function of plain numbers that builds the arguments and calls the subject."""

import re
from dataclasses import dataclass, field, replace

from dayproof.errors import DayproofError
from dayproof.spans import Span
from dayproof.subjects.c.calling.directions import Direction, elements, is_text, readings, referent
from dayproof.subjects.c.calling.slots import Scalar, flatten, scalar, spelling, template_name
from dayproof.subjects.c.reading.syntax import Node, Tree, Type, kind
from dayproof.subjects.c.toolchain import Language
from dayproof.subjects.interface import Signature, Slot

# Far more than a date and a time need, even with a struct's other fields.
MAX_SLOTS = 64

_TIME_OF_DAY = re.compile(r"hour|min|sec|^(h+|mi|mm|s+|hr)$", re.IGNORECASE)
_DATE_PART = re.compile(r"year|mon|day|^(y+|m+|d+)$", re.IGNORECASE)
_NON_NULL = Scalar(Slot("", "pointer", Span(0, 1), real=False), "int", "signed int")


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
        if len(self.arguments) + len(self.results) > MAX_SLOTS:
            raise DayproofError(
                f"{self.name} has over {MAX_SLOTS} numbers in its types: use --call"
            )
        parameters = [f"{n.ctype} dayproof_a{i}" for i, n in enumerate(self.arguments)]
        parameters += [f"{n.ctype} *dayproof_r{i}" for i, n in enumerate(self.results)]
        linkage = 'extern "C" ' * (self.language == "c++")
        body = "".join(
            f"  {statement}\n" for statement in (first_statement, *self.statements) if statement
        )
        stop = f"{linkage}__attribute__((noreturn)) void dayproof_no_result(void);\n"
        return (
            f'# 1 "<entry>"\n{stop * ("dayproof_no_result" in body)}'
            f"{linkage}void dayproof_entry({', '.join(parameters)}) {{\n{body}}}\n"
        )

    def evaluate(self, expression: str, returned: Type, outputs: list[Scalar]) -> None:
        """Add the call, and copy out its value and the `outputs` that it fills."""
        plain = returned.get_canonical()
        pointer, number = kind(plain) == "POINTER", scalar(returned)
        value = f"{'auto &&' if self.language == 'c++' else '__auto_type '}dayproof_value"
        if number:
            value = f"{number.ctype} dayproof_value"
            expression = f"({number.ctype}){expression}" if number.enum else expression
        self.statements.append(
            f"{expression};" if kind(plain) == "VOID" else f"{value} = {expression};"
        )
        if kind(plain) == "VOID":
            results = []
        elif outputs and (pointer or (number and not number.slot.real)):
            status = number or _NON_NULL
            path = "dayproof_value" if number else "(dayproof_value != 0)"
            slot = replace(status.slot, maybe_status=True)
            results = [replace(status, slot=slot, path=path, enum="")]
        elif pointer or template_name(plain) == "std::optional":
            self.statements.append("if (!dayproof_value) dayproof_no_result();")
            held = plain.get_pointee() if pointer else plain.get_template_argument_type(0)
            if kind(held) in ("CHAR_S", "CHAR_U"):
                held = plain  # Text is no number.
            results = _within(flatten(held, "", "the result"), "(*dayproof_value)")
        else:
            held = referent(returned) or returned
            results = _within(flatten(held, "", "the result"), "dayproof_value")
        self.results = results + outputs
        for i, result in enumerate(self.results):
            cast = f"({result.ctype})" * bool(result.enum)
            self.statements.append(f"*dayproof_r{i} = {cast}{result.path};")

    def pass_parameter(
        self, tree: Tree, function: Node, parameter: Node, direction: Direction
    ) -> tuple[str, str, list[Scalar]]:
        """Build one argument. Gives it as it is passed and as it is shown, and its outputs."""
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
        if direction != "out":
            self.arguments += scalars
        if target is None and scalar(held):
            return self._converted(scalars[0], f"dayproof_a{first}"), f"{{{first}}}", []
        self.statements.append(self._declaration(held, variable + f"[{count}]" * (count > 1)))
        placed = _within(scalars, variable)
        for i, number in enumerate(placed):
            value = _unset(number) if direction == "out" else f"dayproof_a{first + i}"
            self.statements.append(f"{number.path} = {self._converted(number, value)};")
        address = "&" * (pointer and count == 1)
        passed = f"static_cast<decltype({variable}) &&>({variable})" * (form == "RVALUEREFERENCE")
        shown = (name or "result") if direction == "out" else _shown(scalars, first)
        return passed or address + variable, address + shown, placed * (direction != "in")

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
    found = []
    for reading in readings(tree, function, parameters):
        entry = Entry(tree.dialect.language, name, described_by=[function])
        built = [
            entry.pass_parameter(tree, function, *pair)
            for pair in zip(parameters, reading, strict=True)
        ]
        passed, shown, outputs = zip(*built, strict=True)
        entry.template = f"{literal(name)}({', '.join(shown)})"
        filled = [number for numbers in outputs for number in numbers]
        entry.evaluate(f"{callee}({', '.join(passed)})", function.result_type, filled)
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


def _keeps_its_default(tree: Tree, function: Node, index: int) -> bool:
    """An option with a default, such as `bool gregorian = true`, is left out of the call."""
    parameter = list(function.canonical.get_arguments())[index]
    name = list(function.get_arguments())[index].spelling
    declared = tree.between(parameter.extent.start.offset, parameter.extent.end.offset)
    truth = kind(parameter.type.get_canonical()) == "BOOL"
    return "=" in declared and (truth or not (_DATE_PART.search(name) or _TIME_OF_DAY.search(name)))


def _within(scalars: list[Scalar], variable: str) -> list[Scalar]:
    return [replace(number, path=number.path.replace("@", variable)) for number in scalars]


def _unset(number: Scalar) -> str:
    """What an output holds before the call: a value that cannot pass for an answer.

    A function of whole days may leave the time of day alone, and then it is midnight.
    """
    limits = number.slot.limits
    if number.enum or limits.last == 1 or _TIME_OF_DAY.search(number.slot.name):
        return "0"
    return "-1" if limits.first else f"{limits.last}u"


def _shown(scalars: list[Scalar], first: int) -> str:
    if len(scalars) == 1:
        return f"{{{first}}}"
    fields = (
        f".{number.slot.name} = " * bool(number.slot.name) + f"{{{first + i}}}"
        for i, number in enumerate(scalars)
    )
    return f"{{{{{', '.join(fields)}}}}}"
