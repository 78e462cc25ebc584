"""The Java that is generated for a subject: its calls, its runner and its fast loop."""

from collections.abc import Sequence
from typing import NamedTuple

from dayproof.compiler.emit_table import Syntax
from dayproof.operations.convention import Convention
from dayproof.subjects.interface import Slot
from dayproof.subjects.java.forms import Form
from dayproof.subjects.java.syntax import Class
from dayproof.subjects.runners import loop_source
from dayproof.subjects.runners.loop_code import Cell, cell_for, cell_of

RUNNER, LOOP = "DayproofRunner", "DayproofLoop"
_CALLS = "DayproofCalls"

SYNTAX = Syntax(
    literal="{0}L",
    constant="final long {0} = {1};",
    variable="long {0} = {1};",
    table="final long[] {0} = {{{1}}};",
    item="{0}[(int) ({1})]",
    # The JVM optimises a loop best if it counts in an `int`.
    day_loop="for (int each = (int) day, stop = (int) end; each < stop; each++) { day = each;",
    function="protected void {0}(long[] request) {{\n{1}\n}}",
    floor_divide="java.lang.Math.floorDiv({0}, {1})",
    floor_modulo="java.lang.Math.floorMod({0}, {1})",
    real="((double) {0})",
    absolute="java.lang.Math.abs({0})",
    text_table="final java.lang.String[] {0} = {{{1}}};",
    texts_differ="!{0}.equals({1})",
)
_TYPES = {"whole": "long", "real": "double", "text": "java.lang.String"}
_FROM_WORD = {"whole": "wholeOf", "real": "java.lang.Double.parseDouble", "text": "textOf"}
_INTEGERS = ("byte", "short", "int", "long")
_PRIMITIVES = (*_INTEGERS, "float", "double", "boolean")
_RUNNER = """\
{package}
public class {name} extends dayproof.Runner {{
  protected java.lang.Object call(int form, java.lang.String[] words) throws java.lang.Throwable {{
    {cases}
    return null;
  }}
}}
"""
_ATTEMPT = """\
int status = OK; {declarations}
try {{ {call} }} catch (java.lang.Throwable error) {{ status = statusOf(error); }}"""


class Entry(NamedTuple):
    """The static method that makes one form's call, from a cell for each slot."""

    package: str
    name: str
    # A primitive type, or `Object`.
    result: str


def with_member(owner: Class, member: str) -> str:
    """The text of a class's file with one more member in it. No line is moved."""
    source, end = owner.unit.source, owner.node.end_byte - 1
    # The semicolon ends the constants of an enum.
    return f"{source[:end].decode()}; {member} {source[end:].decode()}"


def calls_within(owner: Class, forms: Sequence[Form]) -> tuple[str, list[Entry]]:
    """The file with a class nested in `owner`, from where even its private members are reached."""
    methods, entries = [], []
    for index, form in enumerate(forms):
        cells = [f"dayproof{place}" for place in range(len(form.call.slots))]
        types = (_TYPES[cell_of(slot)] for slot in form.call.slots)
        parameters = ", ".join(map(" ".join, zip(types, cells, strict=True)))
        result = form.result if form.result in _PRIMITIVES else "java.lang.Object"
        methods.append(
            f"static {result} form{index}({parameters}) throws java.lang.Throwable "
            f"{{ return {form.call.make.format(*cells)}; }}"
        )
        entries.append(Entry(owner.unit.package, f"{owner.name}.{_CALLS}.form{index}", result))
    return with_member(owner, f"static final class {_CALLS} {{ {' '.join(methods)} }}"), entries


def runner(forms: Sequence[Form], entries: Sequence[Entry]) -> str:
    cases = []
    for index, (form, entry) in enumerate(zip(forms, entries, strict=True)):
        slots = enumerate(form.call.slots, 1)
        arguments = ", ".join(f"{_FROM_WORD[cell_of(slot)]}(words[{at}])" for at, slot in slots)
        cases.append(f"if (form == {index}) {{ return {entry.name}({arguments}); }}")
    return _RUNNER.format(package=_package(entries[0]), name=RUNNER, cases="\n    ".join(cases))


def loop(entry: Entry, slots: Sequence[Slot], convention: Convention) -> tuple[str, int] | None:
    """A subclass of the runner that also answers `scan` and `row`."""
    result: list[Cell] = [cell_for(place) for place in convention.result_places]
    if entry.result in _PRIMITIVES:
        result = ["real" if entry.result in ("float", "double") else "whole"]

    def invoke(arguments: Sequence[str]) -> str:
        empty = {"whole": "0", "real": "0", "text": '""'}
        return _ATTEMPT.format(
            declarations=" ".join(f"{_TYPES[c]} r{i} = {empty[c]};" for i, c in enumerate(result)),
            call=_reading(f"{entry.name}({', '.join(arguments)})", entry.result, result),
        )

    if "text" in result and len(result) > 1:
        return None
    cells = [cell_of(slot) for slot in slots]
    if not (found := loop_source.generate(SYNTAX, convention, cells, result, invoke)):
        return None
    return f"{_package(entry)}\npublic class {LOOP} extends {RUNNER} {{\n{found[0]}\n}}\n", found[1]


def _reading(call: str, type: str, cells: Sequence[Cell]) -> str:
    """Statements that make the call, and set `status`, `r0`, `r1`..."""
    if type in _PRIMITIVES:
        return f"r0 = {call} ? 1 : 0;" if type == "boolean" else f"r0 = {call};"
    if cells[0] == "text":
        return (
            f"status = dayproof.Result.readText({call}); "
            "if (status == OK) { r0 = dayproof.Result.text; }"
        )
    reals = sum(1 << index for index, cell in enumerate(cells) if cell == "real")
    parts = " ".join(f"r{at} = dayproof.Result.{cell}({at});" for at, cell in enumerate(cells))
    return f"status = dayproof.Result.readNumbers({call}, {len(cells)}, {reals}); {parts}"


def _package(entry: Entry) -> str:
    return f"package {entry.package};" if entry.package else ""
