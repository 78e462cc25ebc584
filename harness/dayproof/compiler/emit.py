"""Writes terms as source code for nested loops, with each part as far out as it can be."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from dayproof.compiler.symbolic.terms import Atom, Sum, Term, bounds


class Variable(NamedTuple):
    # How the code refers to it.
    name: str
    # The loop in which it changes, counted from 0 for the outermost.
    depth: int


class Emitter(ABC):
    """First ask for every `expression`, then for the `statements` that those need at each depth.

    A subclass gives the syntax of one language.
    """

    def __init__(self, variables: Mapping[Term, Variable]) -> None:
        self._known: dict[object, Variable] = dict(variables.items())
        self._statements: dict[int, list[str]] = defaultdict(list)

    def expression(self, term: Term) -> str:
        if isinstance(term, int):
            return self.linear(term, [])
        depth = self._depth(term)
        inner = {atom: n for atom, n in term.parts.items() if self._atom(atom).depth == depth}
        outer = {atom: n for atom, n in term.parts.items() if atom not in inner}
        parts = [(factor, self._atom(atom).name) for atom, factor in inner.items()]
        if not outer:
            return self.linear(term.constant, parts)
        return self.linear(0, [*parts, (1, self._named(Sum(term.constant, outer)).name)])

    def statements(self, *depths: int) -> list[str]:
        return [statement for depth in depths for statement in self._statements[depth]]

    @abstractmethod
    def linear(self, constant: int, parts: Sequence[tuple[int, str]]) -> str:
        """A constant plus multiples of variables, fit to be an operand."""

    @abstractmethod
    def operation(self, atom: Atom, operands: Sequence[str]) -> str:
        """Any atom but a variable or a `pick`."""

    @abstractmethod
    def assignment(self, name: str, value: str) -> str: ...

    @abstractmethod
    def table(self, name: str, items: Sequence[str]) -> str:
        """A statement after which `name[index]` is an item."""

    @abstractmethod
    def clamped(self, index: str, last: int) -> str:
        """The nearest number from 0 to `last`."""

    def item(self, table: str, index: str) -> str:
        return f"{table}[{index}]"

    def _depth(self, *terms: Term) -> int:
        atoms = (atom for term in terms if isinstance(term, Sum) for atom in term.parts)
        return max((self._atom(atom).depth for atom in atoms), default=0)

    def _named(self, term: Sum) -> Variable:
        if term not in self._known:
            self._assign(term, self.expression(term), self._depth(term))
        return self._known[term]

    def _atom(self, atom: Atom) -> Variable:
        term = Sum(0, {atom: 1})
        if term not in self._known:
            if atom.operator == "pick":
                value = self._pick(atom.operands[0], atom.operands[1:])
            else:
                value = self.operation(atom, [self.expression(each) for each in atom.operands])
            self._assign(term, value, self._depth(*atom.operands))
        return self._known[term]

    def _pick(self, index: Term, items: tuple[Term, ...]) -> str:
        if items not in self._known:
            texts = [self.expression(item) for item in items]
            table = self._known[items] = Variable(f"table{len(self._known)}", self._depth(*items))
            self._statements[table.depth].append(self.table(table.name, texts))
        low, high = bounds(index)
        place = self.expression(index)
        if low < 0 or high >= len(items):
            place = self.clamped(place, len(items) - 1)
        return self.item(self._known[items].name, place)

    def _assign(self, term: Term, value: str, depth: int) -> None:
        variable = self._known[term] = Variable(f"t{len(self._known)}", depth)
        self._statements[depth].append(self.assignment(variable.name, value))
