"""Writes the Python loop that counts through a convention's inputs, and ties it to the judge.

The interpreter runs the loop as it is and the compiler translates it, each with a body of its own.
"""

from collections.abc import Iterable
from textwrap import indent
from types import FunctionType
from typing import Any

from dayproof.compiler.emit_python import PythonEmitter
from dayproof.compiler.python_source import define
from dayproof.errors import InternalError
from dayproof.operations.comparing import refusal_test
from dayproof.operations.convention import REFUSED, Convention
from dayproof.operations.formulas import Depth, formulas
from dayproof.operations.places import Place
from dayproof.operations.recipe import asked_and_refused
from dayproof.operations.roles import Row
from dayproof.operations.variants import Variant
from dayproof.spans import Span

# A walk tries one variant of the inputs `start` to `stop - 1`, given the date of the first. It
# returns the last one's row, as `judged_row` gives it. Its body writes into `output`.
_BY_DAY = """\
def walk(year, month, day, number, {variant}start, stop, output, {locals}):
{each_variant}
    origin, day = number - start, day - 1
    while True:
{each_year}
        for month in range(month, {months_in_year} + 1):
{each_month}
            end = min(start + {month_length} - day, stop)
            for {days}:
                day += 1
{each_input}
            if end == stop:
                return {row}
            start, day = end, 0
        year, month = year + 1, 1
"""
# The days of a month are counted by their places, or by their numbers if no place is needed.
_BY_INDEX, _BY_NUMBER = (
    "index in range(start, end)",
    "number in range(origin + start, origin + end)",
)
_BY_PERIOD = """\
def walk(year, month, day, number, {variant}start, stop, output, {locals}):
{each_variant}
    following = year, month, number
    for index in range(start, stop):
        year, month, number = following
{each_year}
        following = {following}
{each_input}
    return {row}
"""
_FOLLOWING = {
    "month": (
        "year + month // {months_in_year}, month % {months_in_year} + 1, number + {month_length}"
    ),
    "year": "year + 1, 1, number + {year_length}",
}


class Walk:
    def __init__(self, convention: Convention, *, has_index: bool = True) -> None:
        """Without `has_index`, which only a walk by day can lack, that is `number - origin`."""
        self.convention, self._has_index = convention, has_index
        self._formulas = found = formulas(convention)
        variables = dict(found.variables)
        if convention.scale.grain == "day" and has_index:
            # This saves an addition on each day whose number is not needed.
            (number,) = (term for term, each in variables.items() if each.name == "number")
            variables[number] = variables[number]._replace(name="(index + origin)")
        self._emitter = PythonEmitter(variables)
        self._writers: dict[str, Any] = {}
        self._arguments = list(map(self._value, convention.argument_places, found.arguments))
        self._expected = list(map(self._value, convention.result_places, found.result))
        self._asked = self._emitter.expression(found.asked)
        # Text for a body to use. `refused` is empty if no input is.
        self.refused = "" if found.refused == 0 else self._emitter.expression(found.refused)
        self.arguments, self.expected = _tuple(self._arguments), _tuple(self._expected)
        if self.refused:
            self.expected = f"({REFUSED} if {self.refused} else {self.expected})"

    def differs(self, values: Iterable[str]) -> str:
        """The text of a test of whether these values, one for each result, are a wrong answer.

        They must be numbers. With text among the arguments, it may say so of a right refusal.
        """
        got = list(values)
        triples = zip(self.convention.result_places, got, self._expected, strict=True)
        wrong = " or ".join(_differs(*each) for each in triples if each[0].is_judged) or "False"
        if not self.refused:
            return wrong
        refusal = refusal_test(self.convention, got, " or ", " and ") or "False"
        return f"(not ({refusal}) if {self.refused} else {wrong})"

    def function(self, body: str, names: dict[str, Any], each_month: str = "") -> FunctionType:
        """The loop, with a body that tries the input `index` and may use these names.

        In a walk by day, `each_month` runs before a month's days, the first of which is `start`.
        """
        found, emitter, grain = self._formulas, self._emitter, self.convention.scale.grain
        names = names | self._writers
        if found.asked != 1:
            body = f"if {self._asked}:\n{indent(body, '    ')}"
        wanted = ("year_length",) if grain == "year" else ("months_in_year", "month_length")
        lengths = {name: emitter.expression(getattr(found, name)) for name in wanted}
        if grain == "day":
            template = _BY_DAY
            blocks = {
                "each_year": _block(emitter.statements(Depth.YEAR), 2),
                "each_month": _block([*emitter.statements(Depth.MONTH), each_month], 3),
                "days": _BY_INDEX if self._has_index else _BY_NUMBER,
                "each_input": _block([*emitter.statements(Depth.DAY), body], 4),
            }
        else:
            template = _BY_PERIOD
            blocks = {
                "each_year": _block(emitter.statements(Depth.YEAR, Depth.MONTH), 2),
                "following": _FOLLOWING[grain].format(**lengths),
                "each_input": _block([body], 2),
            }
        text = template.format(
            variant="".join(f"{name}, " for name in found.variant_names),
            # Locals are quicker to read than globals.
            locals=", ".join(f"{name}={name}" for name in names),
            each_variant=_block(emitter.statements(Depth.VARIANT), 1),
            row=_tuple([*self._arguments, *self._expected, self._asked, self.refused or "0"]),
            **lengths,
            **blocks,
        )
        return define(text, "walk", dict(names))

    def start_at(self, position: int, variant: Variant) -> tuple[int, ...]:
        """The first arguments of the loop: the date and the variant with which it begins."""
        return (*self.convention.scale.date(position), *self._formulas.variant_values[variant])

    def tie(self, row: Row, position: int, variant: Variant) -> None:
        """Check the row with which a walk ended against the judge's."""
        right = judged_row(self.convention, position, variant)
        if row != right:
            raise InternalError(
                f"the sweep counted {row} on {self.convention.scale.format(position)}, "
                f"where the oracle has {right}"
            )

    def _value(self, place: Place, term: Any) -> str:
        if place.write:
            name = f"write{len(self._writers)}"
            self._writers[name] = place.write
            return f"{name}({', '.join(map(self._emitter.expression, term))})"
        whole = self._emitter.expression(term)
        return whole if place.denominator == 1 else f"{whole} / {place.denominator}"


def judged_row(convention: Convention, position: int, variant: Variant) -> Row:
    """The arguments, the result, and whether the input is asked and refused, by the judge."""
    date, recipe = convention.scale.date(position), convention.recipe
    return (
        *convention.arguments_at(position, variant),
        *convention.spelled(convention.result_context(position, variant)),
        *asked_and_refused(recipe, convention.calendar, date, variant),
    )


def _differs(place: Place, value: str, expected: str) -> str:
    if place.role.yes_or_no:
        return f"({value} != 0) != {expected}"
    if place.tolerance:
        room = f"{place.tolerance} + {place.precision} * abs({expected})"
        return f"not abs({value} - {expected}) < {room}"
    return f"{value} != {expected}"


class Rows:
    """The arguments and expected results of many consecutive inputs, for a subject with no loop."""

    def __init__(self, convention: Convention) -> None:
        self._walk = walk = Walk(convention)
        body = f"output.append((index, {walk.arguments}, {walk.expected}))"
        self._loop = walk.function(body, {})

    def __call__(self, span: Span, variant: Variant) -> list[tuple[int, Row, Row]]:
        """Each input that is asked, with its place in the span."""
        rows: list[tuple[int, Row, Row]] = []
        for start, stop in ends(0, span.size):
            row = self._loop(*self._walk.start_at(span.first + start, variant), start, stop, rows)
            self._walk.tie(row, span.first + stop - 1, variant)
        return rows


def ends(start: int, stop: int) -> list[tuple[int, int]]:
    """A stretch as two walks, so that both its first input and its last are tied to the judge."""
    pieces = [(start, min(start + 1, stop)), (start + 1, stop)]
    return [(first, after) for first, after in pieces if first < after]


def _tuple(items: Iterable[str]) -> str:
    return f"({''.join(f'{item}, ' for item in items)})"


def _block(statements: Iterable[str], depth: int) -> str:
    return indent("\n".join(statements), "    " * depth)
