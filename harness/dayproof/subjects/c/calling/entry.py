"""The entry: a function of plain numbers that builds the arguments and calls the subject."""

import re

from msgspec import Struct, field
from msgspec.structs import replace

from dayproof.errors import DayproofError
from dayproof.spans import Span
from dayproof.subjects.c.calling.classes import getters_of
from dayproof.subjects.c.calling.directions import (
    referent,
)
from dayproof.subjects.c.calling.large_structs import that_matter
from dayproof.subjects.c.calling.pages import results_in
from dayproof.subjects.c.calling.slots import Scalar, scalar, unreadable
from dayproof.subjects.c.calling.standard_types import standard_name
from dayproof.subjects.c.calling.text import (
    MAX_TEXTS,
    PROTOTYPES,
    give_chars,
    give_string,
    is_char,
    string_class,
    text_scalar,
    text_slot,
)
from dayproof.subjects.c.reading.syntax import Node, Type, kind
from dayproof.subjects.c.toolchain import Language
from dayproof.subjects.interface import Signature, Slot

# Far more than a date and a time need, even with a struct's other fields.
MAX_SLOTS = 64

# Whether a pointer that is returned beside out-parameters is not null.
_NON_NULL = Scalar(
    Slot("", "pointer", Span(0, 1), real=False, maybe_status=True),
    ctype="int",
    host="signed int",
    path="(dayproof_value != 0)",
)
# The functions of the runtime that an entry may call.
_PROTOTYPES = (
    "__attribute__((noreturn)) void dayproof_no_result(void);",
    "__attribute__((noreturn)) void dayproof_empty_optional(void);",
    "__attribute__((const)) int dayproof_is_summer_time(int, int, int, int, int);",
    *PROTOTYPES,
)


class Entry(Struct):
    language: Language
    name: str
    template: str = ""
    arguments: list[Scalar] = field(default_factory=list)
    results: list[Scalar] = field(default_factory=list)
    statements: list[str] = field(default_factory=list)
    # Each `struct tm` among the arguments, as the text before its fields' names; and how many of
    # the statements come before the call.
    times: list[str] = field(default_factory=list)
    before_call: int = 0
    # The functions whose comments describe the arguments and the results.
    described_by: list[Node] = field(default_factory=list)
    # The class of an instance method.
    owner: str = ""
    # If its structs are too large to be taken whole: the fields that the code mentions.
    mentioned: frozenset[str] | None = None

    @property
    def signature(self) -> Signature:
        arguments, results = (tuple(n.slot for n in row) for row in (self.arguments, self.results))
        return Signature(self.name, arguments, results, self.template, owner=self.owner)

    @property
    def is_too_large(self) -> bool:
        results = [number for number in self.results if not number.slot.written_back]
        return len(self.arguments) + len(results) > MAX_SLOTS

    @property
    def fields(self) -> list[tuple[str, Node]]:
        """The fields among its numbers, each with its slot's name."""
        numbers = self.arguments + self.results
        return [(n.slot.name or n.field.spelling, n.field) for n in numbers if n.field is not None]

    def text(self, first_statement: str = "", *, sets_summer_time: bool = False) -> str:
        """The definition of `dayproof_entry`. The solver is given it without summer time."""
        if self.is_too_large:
            raise DayproofError(
                f"{self.name} has over {MAX_SLOTS} numbers in its types: use --call"
            )
        if sum(each.slot.text for each in self.arguments + self.results) > MAX_TEXTS:
            raise DayproofError(f"{self.name} has over {MAX_TEXTS} texts: use --call")
        parameters = [f"{n.ctype} dayproof_a{i}" for i, n in enumerate(self.arguments)]
        parameters += [f"{n.ctype} *dayproof_r{i}" for i, n in enumerate(self.results)]
        linkage = 'extern "C" ' if self.language == "c++" else ""
        statements = list(self.statements)
        if sets_summer_time:
            statements[self.before_call : self.before_call] = map(_set_summer_time, self.times)
        body = "".join(f"  {each}\n" for each in (first_statement, *statements) if each)
        text = '# 1 "<entry>"\n'
        for prototype in _PROTOTYPES:
            if re.findall(r"dayproof_\w+", prototype)[0] in body:
                text += f"{linkage}{prototype}\n"
        return f"{text}{linkage}void dayproof_entry({', '.join(parameters)}) {{\n{body}}}\n"

    def evaluate(self, expression: str, returned: Type, outputs: list[Scalar]) -> None:
        """Add the call, and copy out its value and the `outputs` that it fills."""
        self.before_call = len(self.statements)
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
        pointer = kind(plain) == "POINTER"
        filled = [output for output in outputs if not output.slot.written_back]
        if pointer and any(output.slot.text for output in filled):
            self.statements.append(f"{expression};")
            return []
        if pointer and not filled and is_char(plain.get_pointee()):
            # In one statement, since `f(year).c_str()` does not outlive it.
            self.statements.append(f"long long dayproof_value = {give_chars(expression)};")
            return [text_scalar(text_slot("", returned), "dayproof_value")]
        if number:
            cast = f"({number.ctype})" if number.enum else ""
            self.statements.append(f"{number.ctype} dayproof_value = {cast}{expression};")
        else:
            deduced = "auto &&" if self.language == "c++" else "__auto_type "
            self.statements.append(f"{deduced}dayproof_value = {expression};")
        if number and outputs and not number.slot.real:
            slot = replace(number.slot, maybe_status=True)
            return [replace(number, slot=slot, path="dayproof_value", enum="")]
        if pointer and filled:
            return [_NON_NULL]
        held, path = referent(returned) or returned, "dayproof_value"
        if pointer:
            self.statements.append("if (!dayproof_value) dayproof_no_result();")
            path = "(*dayproof_value)"
        elif standard_name(held) == "std::optional":
            self.statements.append("if (!dayproof_value) dayproof_empty_optional();")
            held, path = held.get_canonical().get_template_argument_type(0), "(*dayproof_value)"
        if string_class(held):
            return [text_scalar(text_slot("", held), give_string(path))]
        if not (found := getters_of(held) or that_matter(results_in(held), self.mentioned)):
            raise unreadable(held, "the result")
        return within(found, path)


def _set_summer_time(time: str) -> str:
    """As `localtime` would have filled it in."""
    fields = ", ".join(f"{time}tm_{name}" for name in ("year", "mon", "mday", "hour", "min"))
    return f"{time}tm_isdst = dayproof_is_summer_time({fields});"


def literal(text: str) -> str:
    """Text that `str.format` leaves as it is."""
    return text.replace("{", "{{").replace("}", "}}")


def within(scalars: list[Scalar], variable: str) -> list[Scalar]:
    """The numbers with their paths from a variable: `@.year` becomes `variable.year`."""
    return [replace(number, path=number.path.replace("@", variable)) for number in scalars]
