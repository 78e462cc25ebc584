"""Writes the Python loop that counts through a convention's inputs, and ties it to the judge.

The interpreter runs the loop as it is and the compiler translates it, each with a body of its own.
"""

from collections.abc import Iterable
from textwrap import indent
from types import FunctionType
from typing import Any

from dayproof.compiler.emit_python import PythonEmitter
from dayproof.compiler.python_source import define
from dayproof.compiler.symbolic.terms import Term
from dayproof.errors import InternalError
from dayproof.operations.convention import Convention
from dayproof.operations.formulas import Depth, formulas
from dayproof.operations.roles import IGNORED, Row
from dayproof.operations.variants import Variant
from dayproof.spans import Span

# A walk tries one variant of the inputs `start` to `stop - 1`, given the date of the first. It
# returns the arguments and the expected result of the last. Its body writes into `output`.
_BY_DAY = """\
def walk(year, month, day, number, {variant}start, stop, output, {locals}):
{each_variant}
    origin, day = number - start, day - 1
    while True:
{each_year}
        for month in range(month, {months_in_year} + 1):
{each_month}
            end = min(start + {month_length} - day, stop)
            for index in range(start, end):
                day += 1
{each_input}
            if end == stop:
                return {row}
            start, day = end, 0
        year, month = year + 1, 1
"""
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
    def __init__(self, convention: Convention) -> None:
        self.convention = convention
        self._formulas = found = formulas(convention)
        variables = dict(found.variables)
        if convention.scale.grain == "day":
            # This saves an addition on each day whose number is not needed.
            (number,) = (term for term, each in variables.items() if each.name == "number")
            variables[number] = variables[number]._replace(name="(index + origin)")
        self._emitter = PythonEmitter(variables)
        self._arguments = list(map(self._value, convention.arguments, found.arguments))
        self._expected = list(map(self._value, convention.result, found.result))
        # Text for a body to use.
        self.arguments, self.expected = _tuple(self._arguments), _tuple(self._expected)

    def differs(self, values: Iterable[str]) -> str:
        """The text of a test of whether these numbers, one for each result, are a wrong answer."""
        convention, tests = self.convention, []
        for role, value, expected in zip(convention.result, values, self._expected, strict=True):
            if role != IGNORED:
                judged = f"({value} != 0)" if convention.role(role).yes_or_no else value
                tests.append(f"{judged} != {expected}")
        return " or ".join(tests) or "False"

    def function(self, body: str, names: dict[str, Any]) -> FunctionType:
        """The loop, with a body that tries the input `index` and may use these names."""
        found, emitter, grain = self._formulas, self._emitter, self.convention.scale.grain
        wanted = ("year_length",) if grain == "year" else ("months_in_year", "month_length")
        lengths = {name: emitter.expression(getattr(found, name)) for name in wanted}
        if grain == "day":
            template = _BY_DAY
            blocks = {
                "each_year": _block(emitter.statements(Depth.YEAR), 2),
                "each_month": _block(emitter.statements(Depth.MONTH), 3),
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
            row=_tuple(self._arguments + self._expected),
            **lengths,
            **blocks,
        )
        return define(text, "walk", dict(names))

    def start_at(self, position: int, variant: Variant) -> tuple[int, ...]:
        """The first arguments of the loop: the date and the variant with which it begins."""
        return (*self.convention.scale.date(position), *self._formulas.variant_values[variant])

    def tie(self, row: Row, position: int, variant: Variant) -> None:
        """Check the row with which a walk ended against the judge's."""
        convention = self.convention
        right = convention.arguments_at(position, variant) + convention.expected_at(
            position, variant
        )
        if row != right:
            raise InternalError(
                f"the sweep counted {row} on {convention.scale.format(position)}, "
                f"where the oracle has {right}"
            )

    def _value(self, role: str, term: Term) -> str:
        whole, denominator = self._emitter.expression(term), self.convention.denominator(role)
        return whole if denominator == 1 else f"{whole} / {denominator}"


class Rows:
    """The arguments and expected results of many consecutive inputs, for a subject with no loop."""

    def __init__(self, convention: Convention) -> None:
        self._walk = walk = Walk(convention)
        self._loop = walk.function(f"output.append(({walk.arguments}, {walk.expected}))", {})

    def __call__(self, span: Span, variant: Variant) -> list[tuple[Row, Row]]:
        rows: list[tuple[Row, Row]] = []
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
