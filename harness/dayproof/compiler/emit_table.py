"""Terms in any language with braces and signed integers, from a table of its syntax."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from dayproof.compiler.emit import Emitter, Variable
from dayproof.compiler.symbolic.terms import Atom, Term, atoms, bounds


@dataclass(frozen=True, kw_only=True)
class Syntax:
    """Templates for `str.format`. A value is an integer unless it is called a real or a text.

    Every language must share `+ - * == != < <= >= && || !`, `x = y;`, `x += y;`,
    `if (test) {...} else {...}` and calls.
    """

    # No integer is ever as large as this, even part of the way through a sum.
    limit: int = 2**63
    # An integer that is not negative.
    literal: str = "{0}"
    # Statements that declare a name, which may never be used: for good, or to be changed.
    constant: str
    variable: str
    # A name and its items, with commas between them. `item` takes the name and an index.
    table: str
    item: str = "{0}[{1}]"
    # The opening of a loop that runs while a test holds, without its brace.
    while_loop: str = "while ({0})"
    # The opening of the loop in which `day` goes up to `end`, with its brace.
    day_loop: str = "while (day < end) {"
    # A function's name and body. It takes `request`, an array of integers, and gives nothing.
    function: str
    # A test, and the values if it holds and if it does not.
    choose: str = "({0} ? {1} : {2})"
    # By a positive constant, rounding down. The plain ones are for a dividend that is not negative.
    floor_divide: str
    floor_modulo: str
    divide: str = "{0} / {1}"
    modulo: str = "{0} % {1}"
    # An integer as a real, and the size of a real.
    real: str
    absolute: str
    # As `table`, for string literals; and the text that is made of pieces, which are string
    # literals, items of such tables and `padded` numbers, with `between_pieces` between them.
    text_table: str
    joined: str = "({0})"
    between_pieces: str = " + "
    # An integer that is not negative, with zeros before it up to a width, as a piece.
    padded: str = "dayproof_padded({0}, {1})"
    texts_differ: str = "{0} != {1}"


def largest_value(terms: Iterable[Term]) -> float:
    """A bound on every value on the way to the terms, in whatever order sums are added up."""
    terms = list(terms)
    sums = [*terms, *(operand for atom in atoms(terms) for operand in atom.operands)]
    return max(map(_size, sums))


def _size(term: Term) -> float:
    if isinstance(term, int):
        return abs(term)
    parts = (abs(factor) * max(-atom.low, atom.high) for atom, factor in term.parts.items())
    return abs(term.constant) + sum(parts)


class TableEmitter(Emitter):
    def __init__(self, syntax: Syntax, variables: Mapping[Term, Variable]) -> None:
        super().__init__(variables)
        self._syntax = syntax

    def linear(self, constant: int, parts: Sequence[tuple[int, str]]) -> str:
        """It never begins with a minus, which in floats could make a negative zero."""
        literal = self._syntax.literal.format
        pieces = [(n, name if abs(n) == 1 else f"{literal(abs(n))} * {name}") for n, name in parts]
        if constant:
            pieces.append((constant, literal(abs(constant))))
        added = " + ".join(text for sign, text in pieces if sign > 0) or literal(0)
        return f"({' - '.join([added, *(text for sign, text in pieces if sign < 0)])})"

    def operation(self, atom: Atom, operands: Sequence[str]) -> str:
        syntax, first = self._syntax, operands[0]
        is_signed = bounds(atom.operands[0])[0] < 0
        match atom.operator:
            case "div":
                return (syntax.floor_divide if is_signed else syntax.divide).format(*operands)
            case "mod":
                return (syntax.floor_modulo if is_signed else syntax.modulo).format(*operands)
            case "*" | "and":
                return " * ".join(operands)
            case "if":
                return syntax.choose.format(f"{first} != 0", *operands[1:])
        test = {"nonnegative": f"{first} >= 0", "zero": f"{first} == 0"}[atom.operator]
        return syntax.choose.format(test, self.expression(1), self.expression(0))

    def assignment(self, name: str, value: str) -> str:
        return self._syntax.constant.format(name, value)

    def table(self, name: str, items: Sequence[str]) -> str:
        return self._syntax.table.format(name, ", ".join(items))

    def item(self, table: str, index: str) -> str:
        return self._syntax.item.format(table, index)

    def clamped(self, index: str, last: int) -> str:
        choose, end = self._syntax.choose.format, self.expression(last)
        return choose(f"{index} < 0", self.expression(0), choose(f"{index} > {end}", end, index))
