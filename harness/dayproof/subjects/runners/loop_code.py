"""The expressions of a runner's loop: arguments, right answers, and tests of what was given."""

import json
import re
from collections.abc import Sequence
from typing import Any, Literal

from dayproof.compiler.emit_table import Syntax, TableEmitter
from dayproof.compiler.symbolic.terms import Term, bounds, divide
from dayproof.operations import comparing
from dayproof.operations.convention import Convention
from dayproof.operations.formulas import Formulas
from dayproof.operations.places import Place
from dayproof.operations.roles import ANYTHING, STATUS_ROLES
from dayproof.operations.spellings.text import Directive, parse_pattern
from dayproof.subjects.interface import Slot

# How a runner holds a slot: as a 64-bit integer, a 64-bit float or a string.
Cell = Literal["whole", "real", "text"]

# A part of a text that has no more values than this is looked up in a table.
_MAX_TABLE = 128
_LAYOUT = re.compile(r"(%[0-9.]*[ds%])")


def cell_of(slot: Slot) -> Cell:
    return "text" if slot.text else "real" if slot.real else "whole"


def cell_for(place: Place) -> Cell:
    """The least that holds the values of a place."""
    return "text" if place.write else "whole" if place.denominator == 1 else "real"


class Code:
    """Expressions for one function. They depend on `text_tables` and `emitter.statements`."""

    def __init__(self, syntax: Syntax, convention: Convention, found: Formulas) -> None:
        self._syntax, self._convention, self._formulas = syntax, convention, found
        self.emitter = TableEmitter(syntax, found.variables)
        self.text_tables: list[str] = []

    def arguments(self, cells: Sequence[Cell]) -> list[str]:
        convention = self._convention
        triples = zip(convention.argument_places, self._formulas.arguments, cells, strict=True)
        return [self._value(*each, convention.format) for each in triples]

    def expected(self, cells: Sequence[Cell]) -> list[str]:
        convention = self._convention
        triples = zip(convention.result_places, self._formulas.result, cells, strict=True)
        return [self._value(*each, convention.result_style.format) for each in triples]

    def is_wrong(self, cells: Sequence[Cell]) -> str:
        """A test of whether `r0`, `r1`... are a wrong answer to an input that has an answer."""
        places = self._convention.result_places
        as_compared = [c if p.is_judged else "whole" for p, c in zip(places, cells, strict=True)]
        tests = [
            self._differs(places[index], f"r{index}", right, cells[index])
            for index, right in enumerate(self.expected(as_compared))
            if places[index].is_judged
        ]
        return " || ".join(tests) or "false"

    def is_refusal(self, cells: Sequence[Cell]) -> str:
        """A test of whether `r0`, `r1`... are an error status, or nothing but sentinels."""
        convention = self._convention
        if not comparing.refuses_by_value(convention):
            return "false"
        places = {role: index for index, role in enumerate(convention.result)}
        tests = [
            f"r{places[role]} {test} {self._number(0, cells[places[role]])}"
            for role, test in (("status", "!="), ("ok", "=="))
            if role in places
        ]
        if convention.main_result[0] not in (*STATUS_ROLES, ANYTHING):
            main = (places[role] for role in convention.main_result)
            tests.append(f"({' && '.join(self._is_sentinel(f'r{i}', cells[i]) for i in main)})")
        return " || ".join(tests) or "false"

    def _is_sentinel(self, name: str, cell: Cell) -> str:
        if cell == "text":
            return "!({})".format(self._syntax.texts_differ.format(name, '""'))
        tests = [f"{name} == {self._number(each, cell)}" for each in comparing.SENTINELS]
        return f"({' || '.join([*tests, f'{name} != {name}'] if cell == 'real' else tests)})"

    def _differs(self, place: Place, got: str, right: str, cell: Cell) -> str:
        if cell == "text":
            return self._syntax.texts_differ.format(got, right)
        if place.role.yes_or_no:
            zero = self._number(0, cell)
            differs = f"({got} == {zero}) != ({right} == {zero})"
            return f"{got} != {got} || {differs}" if cell == "real" else differs
        if not place.tolerance:
            return f"{got} != {right}"
        if cell == "whole":
            got, right = map(self._syntax.real.format, (got, right))
        size = self._syntax.absolute.format
        room = f"{float(place.tolerance)!r} + {float(place.precision)!r} * {size(right)}"
        return f"!({size(f'{got} - {right}')} < {room})"

    def _number(self, term: Term, cell: Cell) -> str:
        whole = self.emitter.expression(term)
        return self._syntax.real.format(whole) if cell == "real" else whole

    def _value(self, place: Place, term: Any, cell: Cell, format: str) -> str:
        if cell == "text":
            return self._text(format, term)
        number = self._number(term, cell)
        return number if place.denominator == 1 else f"({number} / {place.denominator}.0)"

    def _text(self, format: str, terms: Sequence[Term]) -> str:
        pattern = parse_pattern(format)
        parts = zip(pattern.directives, terms, strict=True)
        pieces = [
            self._piece(each, *next(parts))
            if _LAYOUT.fullmatch(each) and each != "%%"
            else _quoted(each.replace("%%", "%"))
            for each in _LAYOUT.split(pattern.template)
            if each
        ]
        return self._syntax.joined.format(self._syntax.between_pieces.join(pieces))

    def _piece(self, layout: str, directive: Directive, term: Term) -> str:
        shown = directive.shown
        if shown and directive.role == "year":  # Its last two digits.
            term = divide(term, 100)[1]
        low, high = bounds(term)
        if high - low >= _MAX_TABLE:
            width = int(layout[1:-1] or 0)
            return self._syntax.padded.format(self.emitter.expression(term), width)
        calendar, values = self._convention.calendar, range(int(low), int(high) + 1)
        items = (_quoted(layout % (shown(calendar, each) if shown else each)) for each in values)
        name = f"texts{len(self.text_tables)}"
        self.text_tables.append(self._syntax.text_table.format(name, ", ".join(items)))
        return self._syntax.item.format(name, self.emitter.expression(term - int(low)))


def _quoted(text: str) -> str:
    """For printable text, JSON's string literals are those of every language with a runner."""
    return json.dumps(text, ensure_ascii=False)
