"""Terms as SQL that PostgreSQL, DuckDB and SQLite all accept, in 64-bit integers.

SQL has no assignments. A value that is used twice, or that changes less often than each row, is a
column of a subquery instead.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from dayproof.compiler.emit import Variable
from dayproof.compiler.symbolic.terms import Atom, Sum, Term, atoms, bounds

_CONDITIONS = {"nonnegative": "{} >= 0", "zero": "{} = 0"}
# It leaves room to shift a negative number before it is divided.
_MOST = 2**61


class Column(NamedTuple):
    name: str
    value: str
    depth: int


def fits(terms: Sequence[Term]) -> bool:
    """Whether no sum within the terms can overflow, in whatever order it is added up."""
    sums = [*terms, *(operand for atom in atoms(terms) for operand in atom.operands)]
    return all(_size(each) < _MOST for each in sums)


class SqlEmitter:
    """First ask for every `expression`, then for the `subqueries` that those need at each depth."""

    def __init__(
        self, variables: Mapping[Term, Variable], terms: Sequence[Term], division: str
    ) -> None:
        """`terms` are all that will be asked for, and `division` is the operator for integers."""
        self._division = division
        self._known = {atom: each for term, each in variables.items() for atom in _atoms_of([term])}
        self._deepest = max(each.depth for each in variables.values())
        operands = [operand for atom in atoms(terms) for operand in atom.operands]
        self._uses = Counter(_atoms_of([*terms, *operands]))
        self._columns: list[Column] = []

    def expression(self, term: Term) -> str:
        if isinstance(term, int):
            return _literal(term)
        pieces = [
            self._atom(atom).name + ("" if factor == 1 else f" * {_literal(factor)}")
            for atom, factor in term.parts.items()
        ]
        return f"({' + '.join(pieces + ([_literal(term.constant)] if term.constant else []))})"

    def subqueries(self, source: str, depths: Iterable[int], fence: str) -> str:
        """The source, with the columns of these depths. `fence` keeps a subquery apart."""
        depths = set(depths)
        left = [each for each in self._columns if each.depth in depths]
        while left:
            waiting = {each.name for each in left}
            ready = [each for each in left if waiting.isdisjoint(re.findall(r"\w+", each.value))]
            listed = ", ".join(f"{each.value} AS {each.name}" for each in ready)
            source = f"(SELECT *, {listed} FROM {source} {fence}) AS {ready[0].name}_rows"
            left = [each for each in left if each not in ready]
        return source

    def _atom(self, atom: Atom) -> Variable:
        if atom not in self._known:
            value = f"({self._operation(atom)})"
            depth = max(self._atom(each).depth for each in _atoms_of(atom.operands))
            if self._uses[atom] > 1 or depth < self._deepest:
                self._columns.append(Column(f"_t{len(self._columns)}", value, depth))
                value = self._columns[-1].name
            self._known[atom] = Variable(value, depth)
        return self._known[atom]

    def _operation(self, atom: Atom) -> str:
        first, *rest = operands = [self.expression(each) for each in atom.operands]
        if atom.operator in _CONDITIONS:
            condition = _CONDITIONS[atom.operator].format(first)
            return f"CASE WHEN {condition} THEN {_literal(1)} ELSE {_literal(0)} END"
        if atom.operator in ("and", "*"):
            return " * ".join(operands)
        if atom.operator == "if":
            return f"CASE WHEN {first} <> 0 THEN {rest[0]} ELSE {rest[1]} END"
        if atom.operator == "pick":
            cases = " ".join(f"WHEN {index} THEN {item}" for index, item in enumerate(rest))
            past_an_end = f"CASE WHEN {first} < 0 THEN {rest[0]} ELSE {rest[-1]} END"
            return f"CASE {first} {cases} ELSE {past_an_end} END"
        return self._divided(atom, first, rest[0])

    def _divided(self, atom: Atom, top: str, bottom: str) -> str:
        """SQL divides towards zero, so a number that may be negative is first made positive."""
        low, divisor = int(bounds(atom.operands[0])[0]), atom.operands[1]
        operator = "%" if atom.operator == "mod" else self._division
        if low >= 0:
            return f"{top} {operator} {bottom}"
        if not isinstance(divisor, int):
            remainder = f"({top} % {bottom} + {bottom}) % {bottom}"
            return remainder if operator == "%" else f"({top} - {remainder}) {operator} {bottom}"
        multiple = -(low // divisor)
        shifted = f"({top} + {_literal(multiple * divisor)}) {operator} {bottom}"
        return shifted if operator == "%" else f"{shifted} - {_literal(multiple)}"


def _atoms_of(terms: Iterable[Term]) -> list[Atom]:
    """Only the outermost, each as often as it comes."""
    return [atom for term in terms if isinstance(term, Sum) for atom in term.parts]


def _size(term: Term) -> float:
    if isinstance(term, int):
        return abs(term)
    parts = (abs(factor) * max(-atom.low, atom.high) for atom, factor in term.parts.items())
    return abs(term.constant) + sum(parts)


def _literal(number: int) -> str:
    return f"CAST({int(number)} AS bigint)"
