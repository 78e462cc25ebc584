"""Settles a condition on one date by evaluating it on every day of the calendar's cycle.

z3 can take minutes over a chain of divisions that Python evaluates 146,097 times in half a second.
One cycle stands for all wherever the number of cycles has cancelled out of the condition.
"""

from collections.abc import Iterator, Sequence
from math import inf
from time import monotonic
from typing import Any

from dayproof.calendars.gregorian import Gregorian
from dayproof.compiler.emit import Variable
from dayproof.compiler.emit_python import PythonEmitter
from dayproof.compiler.symbolic.solver import Assignment, OutOfTime
from dayproof.compiler.symbolic.substitution import substituted
from dayproof.compiler.symbolic.terms import Atom, Term, all_of, at_most, atoms, lone_atom, variable
from dayproof.engines.proof.window import Window
from dayproof.spans import ENDLESS, Span

_CALENDAR = Gregorian()
_CYCLE = _CALENDAR.cycle_days

_SOURCE = """
def search(months):
    {once}
    for rest, month, days, days_before, number_before in months:
        {monthly}
        for day in days:
            offset = days_before + day
            {daily}
            if not {condition}:
                return number_before + day
"""


class CycleDate:
    """A window's Gregorian date, with one more unknown: how many days into its cycle it lies.

    So its day number is a plain sum, `start + 146097 * cycles + offset`.
    """

    def __init__(self, window: Window) -> None:
        self.window, self.span = window, window.span
        self.cycles, self.rest, self.month, self.day = window.unknowns
        self.offset = variable(0, _CYCLE - 1)
        self._first_year = _CALENDAR.date(self.span.first).year
        self._start = _CALENDAR.new_year(self._first_year)
        self.number = self._start + _CYCLE * self.cycles + self.offset
        self.variables = set(atoms([*window.unknowns, self.offset]))
        # Conditions that do not mention `cycles`, and have held on every day of a cycle.
        self._always_true: set[Term] = {1}

    def unknowns_at(self, number: int) -> Assignment:
        (offset,) = atoms([self.offset])
        return {**self.window.unknowns_at(number), offset: (number - self._start) % _CYCLE}

    def has_reached(self, number: int) -> Term:
        """The condition that it is at least as far into its cycle as some day is."""
        return at_most((number - self._start) % _CYCLE, self.offset)

    def exception_to(self, conditions: Sequence[Term], deadline: float) -> int | None:
        """The number of a day of the span on which one of the conditions is false, if any is."""
        return self._exception_in(self.span, conditions, deadline)

    def _exception_in(self, span: Span, conditions: Sequence[Term], deadline: float) -> int | None:
        """Conditions that still mention `cycles` are tried on each half of the span.

        They mostly do so only where a sign changes or a type wraps, so few halves need halving.
        """
        if monotonic() > deadline:
            raise OutOfTime
        first, last = ((end - self._start) // _CYCLE for end in span)
        cycles = variable(first, last if span.last < ENDLESS else inf)
        own = lone_atom(self.cycles)
        narrowed = substituted(conditions, {own: cycles} if own else {})
        repeating, others = [], []
        for original, condition in zip(conditions, narrowed, strict=True):
            if lone_atom(cycles) in atoms([condition]):
                others.append(original)
            elif condition not in self._always_true:
                repeating.append(condition)
        one_cycle = span.cut(Span(span.first, span.first + _CYCLE - 1))
        if repeating:
            found = self._search(all_of(*repeating), one_cycle, deadline)
            if found is not None:
                return found
            if one_cycle.size == _CYCLE:
                self._always_true.update(repeating)
        if not others:
            return None
        if first == last:  # Only the last cycle of an endless span, which stands for all the rest.
            raise OutOfTime
        middle = self._start + _CYCLE * ((first + last) // 2 + 1)
        for half in (Span(span.first, middle - 1), Span(middle, span.last)):
            if (found := self._exception_in(half, others, deadline)) is not None:
                return found
        return None

    def _search(self, condition: Term, span: Span, deadline: float) -> int | None:
        """The first day on which a condition that does not mention `cycles` is false."""
        emitter = PythonEmitter(
            {
                **{self.rest: Variable("rest", 1), self.month: Variable("month", 1)},
                **{self.day: Variable("day", 2), self.offset: Variable("offset", 2)},
            }
        )
        expression = emitter.expression(condition)
        once, monthly, daily = ("; ".join(emitter.statements(depth)) for depth in range(3))
        source = _SOURCE.format(once=once, monthly=monthly, daily=daily, condition=expression)
        namespace: dict[str, Any] = {}
        exec(source, namespace)
        found: int | None = namespace["search"](self._months(span, deadline))
        return found

    def _months(self, span: Span, deadline: float) -> Iterator[tuple[int, int, range, int, int]]:
        number = span.first
        year, month, day, _ = _CALENDAR.date(number)
        while number <= span.last:
            if monotonic() > deadline:
                raise OutOfTime
            before = number - day
            last = min(_CALENDAR.month_length(year, month), span.last - before)
            rest = (year - self._first_year) % _CALENDAR.cycle_years
            yield rest, month, range(day, last + 1), (before + 1 - self._start) % _CYCLE - 1, before
            year, month = _CALENDAR.month_at(_CALENDAR.month_number(year, month) + 1)
            number, day = before + last + 1, 1

    def own_atoms(self, term: Term) -> set[Atom]:
        """The atoms within a term that depend on this date and on nothing else."""
        own = set(self.variables)
        for atom in atoms([term]):
            parts = (part for each in atom.operands for part in getattr(each, "parts", ()))
            if atom.operands and own.issuperset(parts):
                own.add(atom)
        return own
