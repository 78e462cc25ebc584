"""Evaluates terms at given inputs, and asks z3 for inputs that make a condition true."""

from collections.abc import Callable, Mapping, Sequence
from itertools import product
from math import inf
from time import monotonic

from dayproof.compiler.symbolic.terms import Atom, Sum, Term, atoms, lone_atom
from dayproof.errors import InternalError

# A value for each variable.
Assignment = Mapping[Atom, int]

# z3 counts its milliseconds in 32 bits.
_MAX_MILLISECONDS = 2**31

# With divisions first turned into equations, most calendar questions take a tenth of the time.
_TACTICS = ("simplify", "purify-arith", "smt")
# A sum of so many atoms is worth dividing only once.
_LONG_SUM = 4

_MEANINGS: dict[str, Callable[..., int]] = {
    "div": lambda left, right: left // right,
    "mod": lambda left, right: left % right,
    "*": lambda left, right: left * right,
    "nonnegative": lambda value: int(value >= 0),
    "zero": lambda value: int(value == 0),
    "and": lambda *conditions: int(all(conditions)),
    "if": lambda condition, yes, no: yes if condition else no,
    "pick": lambda index, *items: items[max(0, min(len(items) - 1, index))],
}
# The operators whose atoms are true or false in SMT-LIB, rather than 1 or 0.
_CONDITIONS = ("nonnegative", "zero", "and")


class OutOfTime(Exception):
    """The deadline passed before z3, or a run of a model, had finished."""


def evaluate(terms: Sequence[Term], assignment: Assignment) -> list[int]:
    """The terms' values. A variable that is not assigned takes the value nearest to zero."""
    known: dict[Atom, int] = {}

    def value(term: Term) -> int:
        if isinstance(term, int):
            return term
        return term.constant + sum(known[atom] * n for atom, n in term.parts.items())

    for atom in atoms(terms):
        if atom.operator == "variable":
            known[atom] = assignment.get(atom, int(max(atom.low, min(atom.high, 0))))
        else:
            known[atom] = _MEANINGS[atom.operator](*map(value, atom.operands))
        if not atom.low <= known[atom] <= atom.high:
            raise InternalError(f"a term of the kind {atom.operator!r} left its bounds")
    return [value(term) for term in terms]


def satisfy(condition: Term, deadline: float, patience: float = inf) -> Assignment | None:
    """Values of the variables that make a condition true, or None if there are none.

    Raises `OutOfTime` at `deadline`, a time on the monotonic clock, or when z3 has searched for
    `patience` seconds. The time taken to load z3 does not count towards `patience`.
    """
    if isinstance(condition, int):
        return {} if condition else None
    import z3  # Many proofs are over before they need it.

    names = {atom: f"a{number}" for number, atom in enumerate(atoms([condition]))}
    # A context of its own keeps one question from changing the time that another takes.
    context = z3.Context()
    solver = z3.Then(*_TACTICS, ctx=context).solver()
    solver.from_string(_SmtWriter(names).assertion(condition))
    seconds = min(patience, deadline - monotonic())
    solver.set(timeout=int(max(1, min(_MAX_MILLISECONDS, 1000 * seconds))))
    answer = solver.check()
    if answer == z3.unsat:
        return None
    if answer != z3.sat:
        raise OutOfTime
    found = solver.model()
    return {
        atom: found.eval(z3.Int(name, context), model_completion=True).as_long()
        for atom, name in names.items()
        if atom.operator == "variable"
    }


class _SmtWriter:
    """Writes a condition as SMT-LIB text, which z3 reads far faster than it takes Python calls."""

    def __init__(self, names: Mapping[Atom, str]) -> None:
        self.names = names
        # For each divisor, the long dividends that have been written out in full.
        self._dividends: dict[int, list[Sum]] = {}

    def assertion(self, condition: Term) -> str:
        lines, lets = [], []
        for atom, name in self.names.items():
            if atom.operator != "variable":
                lets.append(f"(let (({name} {self._definition(atom)}))")
                continue
            lines.append(f"(declare-const {name} Int)")
            for relation, end in ((">=", atom.low), ("<=", atom.high)):
                if abs(end) != inf:
                    lines.append(f"(assert ({relation} {name} {self._integer(int(end))}))")
        return "\n".join([*lines, "(assert", *lets, self._boolean(condition), ")" * len(lets), ")"])

    def _definition(self, atom: Atom) -> str:
        first, *rest = atom.operands
        match atom.operator:
            case "nonnegative":
                return f"(>= {self._integer(first)} 0)"
            case "zero":
                return f"(= {self._integer(first)} 0)"
            case "and":
                return f"(and {' '.join(map(self._boolean, atom.operands))})"
            case "if":
                return f"(ite {self._boolean(first)} {' '.join(map(self._integer, rest))})"
            case "pick":
                return f"(let ((i {self._integer(first)})) {self._lookup(rest, 0)})"
            case "div" | "mod" if isinstance(first, Sum) and isinstance(rest[0], int):
                return self._division(atom.operator, first, rest[0])
        # SMT-LIB divides as Python does, since every divisor is positive.
        return f"({atom.operator} {' '.join(map(self._integer, atom.operands))})"

    def _division(self, operator: str, dividend: Sum, divisor: int) -> str:
        """Where it can be, a division is written in terms of an earlier one.

        z3 takes seconds to see how `(n + 1) % 7` follows from `n % 7` if `n` is a long sum, and no
        time if the former is written as `(n % 7 + 1) % 7`.
        """
        earlier = self._dividends.setdefault(divisor, [])
        for other, sign in product(earlier, (1, -1)):
            rest = dividend - other * sign
            if other != dividend and 2 * len(getattr(rest, "parts", ())) < len(other.parts):
                whole, times = f"{self._integer(other)} {divisor}", f"* {self._integer(sign)}"
                small = f"({operator} (+ ({times} (mod {whole})) {self._integer(rest)}) {divisor})"
                return small if operator == "mod" else f"(+ ({times} (div {whole})) {small})"
        if len(dividend.parts) >= _LONG_SUM and dividend not in earlier:
            earlier.append(dividend)
        return f"({operator} {self._integer(dividend)} {divisor})"

    def _lookup(self, items: Sequence[Term], start: int) -> str:
        """A binary search for item `i` of a table, in the part of it that begins at `start`."""
        if len(items) == 1:
            return self._integer(items[0])
        half = len(items) // 2
        below, above = self._lookup(items[:half], start), self._lookup(items[half:], start + half)
        return f"(ite (< i {start + half}) {below} {above})"

    def _integer(self, term: Term) -> str:
        if isinstance(term, int):
            return f"{term:d}" if term >= 0 else f"(- {-term})"
        parts = [
            f"(ite {self.names[atom]} {self._integer(n)} 0)"
            if atom.operator in _CONDITIONS
            else f"(* {self._integer(n)} {self.names[atom]})"
            for atom, n in term.parts.items()
        ]
        return f"(+ {self._integer(term.constant)} {' '.join(parts)})"

    def _boolean(self, condition: Term) -> str:
        for term, form in ((condition, "{}"), (1 - condition, "(not {})")):
            atom = lone_atom(term)
            if atom and atom.operator in _CONDITIONS:
                return form.format(self.names[atom])
        return f"(>= {self._integer(condition)} 1)"
