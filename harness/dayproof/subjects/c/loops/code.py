"""The pieces of C that both loops are made of, written from a convention's formulas."""

from collections.abc import Sequence

from dayproof.compiler import emit_c
from dayproof.compiler.emit_c import INTEGER, CEmitter
from dayproof.compiler.symbolic.terms import Term
from dayproof.operations.convention import Convention
from dayproof.operations.formulas import Formulas, formulas
from dayproof.operations.places import Place
from dayproof.subjects.c.calling.driver import REAL_TYPES

# The loops count in 64 bits. How far that reaches depends on what the truth multiplies a day by.
_MOST_DAYS = (2**62, 2**54, 2**46, 2**38)


def formulas_in_64_bits(convention: Convention) -> tuple[Formulas, int] | None:
    """The formulas, and the largest day number for which they fit."""
    for most_days in _MOST_DAYS:
        found = formulas(convention, most_days)
        lengths = found.months_in_year, found.month_length, found.year_length
        if emit_c.fits([*lengths, *found.arguments, *found.result, found.asked, found.refused]):
            return found, most_days
    return None


class Code:
    """Expressions for one C function. `emitter.statements` then gives what they depend on."""

    def __init__(self, convention: Convention, found: Formulas) -> None:
        self._convention, self._formulas = convention, found
        self.emitter = CEmitter(found.variables)

    def arguments(self) -> list[str]:
        return list(map(self._value, self._convention.argument_places, self._formulas.arguments))

    def expected(self) -> list[str]:
        return list(map(self._value, self._convention.result_places, self._formulas.result))

    def variant_table(self) -> str:
        """The definition of `dayproof_variants`, with a row for each variant."""
        rows = (
            ", ".join(self.emitter.expression(value) for value in (*values, 0))
            for values in self._formulas.variant_values.values()
        )
        width = len(self._formulas.variant_names) + 1  # C has no empty arrays.
        table = ", ".join(f"{{{row}}}" for row in rows)
        return f"static const {INTEGER} dayproof_variants[][{width}] = {{{table}}};"

    def read_variant(self) -> list[str]:
        """Statements that set `v0`, `v1`... from the row `variant` of that table."""
        return [
            self.emitter.assignment(name, f"dayproof_variants[variant][{place}]")
            for place, name in enumerate(self._formulas.variant_names)
        ]

    def is_wrong(self, got: Sequence[str], expected: Sequence[str], types: Sequence[str]) -> str:
        """A test of whether results of these C types are a wrong answer."""
        places = self._convention.result_places
        tests = [
            _differs(place, value, right, ctype)
            for place, value, right, ctype in zip(places, got, expected, types, strict=True)
            if place.is_judged
        ]
        return " || ".join(tests) or "0"

    def _value(self, place: Place, term: Term) -> str:
        whole = f"(long long){self.emitter.expression(term)}"
        return whole if place.denominator == 1 else f"{whole} / {place.denominator}.0"


def _differs(place: Place, value: str, right: str, ctype: str) -> str:
    if place.role.yes_or_no:
        return f"{value} != {value} || !{value} != !({right})"
    if place.tolerance:
        room = f"{place.tolerance} + {place.precision} * __builtin_fabs({right})"
        return f"!(__builtin_fabs((double){value} - {right}) < {room})"
    return f"({'double' if ctype in REAL_TYPES else 'long long'}){value} != {right}"
