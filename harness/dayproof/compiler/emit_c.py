"""Terms as C, which is valid C++ as well.

Every value is an unsigned 64-bit integer that holds a negative number as its two's complement. So
sums may wrap on the way, and the overflow checks that a subject is built with cost nothing here.
"""

from collections.abc import Iterable, Sequence

from dayproof.compiler.emit import Emitter
from dayproof.compiler.symbolic.terms import Atom, Term, atoms, bounds

# The type of every value. The subject's own names share a file with it.
INTEGER = "dayproof_integer"
DECLARATION = f"typedef unsigned long long {INTEGER};"

_OPERATIONS = {
    "div": "{} / {}",
    "mod": "{} % {}",
    "*": "{} * {}",
    "nonnegative": "(long long){} >= 0",
    "zero": "{} == 0",
    "if": "{} ? {} : {}",
}
# C divides towards zero. For a negative a, `a // b` is `~(~a / b)`, in which ~a is not negative.
_FLOOR = "((long long){0} < 0 ? ~(~{0} / {1}) : {0} / {1})"
_SIGNED_OPERATIONS = {"div": _FLOOR, "mod": f"{{0}} - {{1}} * {_FLOOR}"}


def fits(terms: Iterable[Term]) -> bool:
    """Whether all that is divided, compared or looked up within the terms fits into 64 bits."""
    sensitive = (
        operand
        for atom in atoms(terms)
        for operand in (atom.operands[:1] if atom.operator in ("if", "pick") else atom.operands)
    )
    return all(abs(end) < 2**63 for operand in sensitive for end in bounds(operand))


class CEmitter(Emitter):
    def linear(self, constant: int, parts: Sequence[tuple[int, str]]) -> str:
        pieces = [name if factor == 1 else f"{_literal(factor)} * {name}" for factor, name in parts]
        if constant or not pieces:
            pieces.append(_literal(constant))
        return f"({' + '.join(pieces)})"

    def operation(self, atom: Atom, operands: Sequence[str]) -> str:
        if atom.operator == "and":
            return " & ".join(operands)
        if atom.operator in _SIGNED_OPERATIONS and bounds(atom.operands[0])[0] < 0:
            return _SIGNED_OPERATIONS[atom.operator].format(*operands)
        return _OPERATIONS[atom.operator].format(*operands)

    def assignment(self, name: str, value: str) -> str:
        return f"const {INTEGER} {name} = {value};"

    def table(self, name: str, items: Sequence[str]) -> str:
        return f"const {INTEGER} {name}[] = {{{', '.join(items)}}};"

    def clamped(self, index: str, last: int) -> str:
        return f"(long long){index} < 0 ? 0 : {index} > {last} ? {last} : {index}"


def _literal(number: int) -> str:
    return f"{'-' if number < 0 else ''}{abs(number) % 2**64}ULL"
