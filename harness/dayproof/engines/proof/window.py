"""A span of inputs as unknowns, and how their rows change from one cycle to the next."""

from collections.abc import Iterable, Sequence
from functools import cache
from math import inf
from typing import Any, NamedTuple

from dayproof.calendars.calendar import MAX_MONTH_LENGTH, Calendar
from dayproof.calendars.dates import Date
from dayproof.compiler.symbolic import pages, terms
from dayproof.compiler.symbolic.model import Denominators
from dayproof.compiler.symbolic.solver import Assignment, evaluate
from dayproof.compiler.symbolic.terms import Term, all_of, at_most, variable
from dayproof.engines.proof.translating import no_cycle, not_integers
from dayproof.errors import InternalError
from dayproof.operations.catalog.month_grid import GRID
from dayproof.operations.convention import Convention
from dayproof.operations.formulas import as_terms, formulas, unknown_variant
from dayproof.operations.places import Place
from dayproof.operations.recipe import argument_row, result_row
from dayproof.operations.roles import IGNORED, Row
from dayproof.operations.variants import Variant
from dayproof.spans import ENDLESS, Span


class Growth(NamedTuple):
    """How much each argument and each right result grows in one cycle of the calendar."""

    arguments: tuple[Term, ...]
    result: tuple[Term, ...]


@cache
def growth(convention: Convention) -> Growth:
    """Read from the operation's truth, on any date at all and on the same date a cycle later."""
    calendar, recipe = convention.calendar.compilable(), convention.compilable_recipe
    year = variable() * calendar.cycle_years + variable(0, calendar.cycle_years - 1)
    month, day = variable(1, len(calendar.month_names)), variable(1, MAX_MONTH_LENGTH)
    variant, _ = unknown_variant(convention.variants)
    dates = [_date(calendar, each, month, day) for each in (year, year + calendar.cycle_years)]
    changes = []
    for row in (argument_row, result_row):
        now, later = (as_terms(row, recipe, calendar, date, variant) for date in dates)
        changes.append(tuple(map(_change, now, later)))
    return Growth(*changes)


def _change(old: Any, new: Any) -> Term:
    """A page of day numbers is the same if its days have moved together and nothing else has."""
    if isinstance(old, tuple):
        first, length, start, *rest = (b - a for a, b in zip(old, new, strict=True))
        return terms.any_of(*map(terms.truth, (first - start, length, *rest)))
    change: Term = new - old
    return change


def denominators(convention: Convention) -> Denominators:
    return Denominators(
        [place.denominator for place in convention.argument_places],
        [
            place.denominator if place.role.name != IGNORED else 0
            for place in convention.result_places
        ],
        is_page=convention.result == (GRID.name,),
    )


def finished(places: Sequence[Place], numerators: Iterable[int]) -> Row:
    """A model's integers as the numbers of a real call, such as 2451544.5 for 4903089 halves."""
    return tuple(
        pages.text(number) if place.role is GRID else place.finished(number)
        for place, number in zip(places, numerators, strict=True)
    )


def obstacle(convention: Convention) -> str:
    """Why no function can be proved under a convention, or else ""."""
    if reason := not_integers(convention):
        return reason
    if not all(isinstance(change, int) for row in growth(convention) for change in row):
        return no_cycle(convention)
    return ""


def assigned(unknowns: Sequence[Term], values: Sequence[int]) -> Assignment:
    """Each unknown's value. One that can have only one value is a constant, and is left out."""
    pairs = zip(map(terms.lone_atom, unknowns), values, strict=True)
    return {atom: value for atom, value in pairs if atom}


class Window:
    """One unknown input in a span, which lies above the swept one if `sign` is 1, else below.

    An end that is `ENDLESS` is no end. The unknowns are the year, month and day; or the day number
    alone, if that is all that the arguments are made from.
    """

    def __init__(self, convention: Convention, span: Span, sign: int) -> None:
        self.convention, self.span, self.sign = convention, span, sign
        self.ends = [end for end in span if abs(end) < ENDLESS]
        self._calendar = calendar = convention.calendar.compilable()
        parts, grain = _parts_read(convention), convention.scale.grain
        self._by_date = grain != "day" or not parts.isdisjoint(("year", "month", "day"))
        self._period = calendar.cycle_years if self._by_date else calendar.cycle_days
        # The year, or the day number, is origin + sign * (period * cycles + rest).
        near, far = span if sign > 0 else reversed(span)
        self._origin = self._coordinates(near)[0]
        length = abs(self._coordinates(far)[0] - self._origin) if far in self.ends else inf
        cycles = variable(0, inf if length == inf else length // self._period)
        rest = variable(0, min(self._period - 1, length))
        months = (1, len(calendar.month_names) if self._by_date and grain != "year" else 1)
        month = variable(*(months if length else (self._coordinates(end)[1] for end in span)))
        day = variable(1, MAX_MONTH_LENGTH if self._by_date and grain == "day" else 1)
        self.unknowns = cycles, rest, month, day
        self._major = major = self._origin + sign * (self._period * cycles + rest)
        if not self._by_date:
            self.date = Date._make((0, 0, 0, major))
        elif "number" in parts:
            self.date = _date(calendar, major, month, day)
        else:  # Working out a day number takes longer than the rest of most proofs.
            self.date = Date._make((major, month, day, 0))
        order = self._order(major, month, day)
        premises = list(as_terms(_exists, calendar, self.date)) if self._by_date else []
        if span.first in self.ends:
            premises.append(at_most(self._order(*self._coordinates(span.first)), order))
        if span.last in self.ends:
            premises.append(at_most(order, self._order(*self._coordinates(span.last))))
        # The condition that the unknowns stand for a real date within the span.
        self.premise = all_of(*premises)

    def arguments(self, variant: Variant, cycles: int) -> list[Term]:
        """The arguments at so many cycles after the input."""
        row = as_terms(
            argument_row, self.convention.compilable_recipe, self._calendar, self.date, variant
        )
        pairs = zip(row, growth(self.convention).arguments, strict=True)
        return [value + change * cycles for value, change in pairs]

    def unknowns_at(self, position: int) -> Assignment:
        major, month, day = self._coordinates(position)
        values = (*divmod(abs(major - self._origin), self._period), month, day)
        return assigned(self.unknowns, values)

    def assignment(self, position: int) -> Assignment:
        """The unknowns at an input. This also shows that the premise can hold, as it must."""
        assignment = self.unknowns_at(position)
        for variant in self.convention.variants:
            holds, *given = evaluate([self.premise, *self.arguments(variant, 0)], assignment)
            arguments = finished(self.convention.argument_places, given)
            if not holds or arguments != self.convention.arguments_at(position, variant):
                raise InternalError("the solver's calendar differs from the oracle's")
        return assignment

    def position(self, assignment: Assignment) -> int:
        """The input that some values of the unknowns stand for."""
        major, month, day = evaluate([self._major, *self.unknowns[2:]], assignment)
        if not self._by_date:
            return major
        return self.convention.scale.position(self._calendar.day_number(major, month, day))

    def _order(self, major: Term, month: Term, day: Term) -> Term:
        """A number that grows with the input, and is simpler than its day number."""
        if not self._by_date:
            return major
        return (major * len(self._calendar.month_names) + month) * MAX_MONTH_LENGTH + day

    def _coordinates(self, position: int) -> tuple[int, int, int]:
        return self.convention.scale.date(position)[:3] if self._by_date else (position, 1, 1)


@cache
def _parts_read(convention: Convention) -> set[str]:
    """The parts of a `Date` on which the arguments depend. A direct proof reads them all."""
    if not convention.asks_all:
        return set(Date._fields)
    found = formulas(convention)
    used = set(terms.atoms(found.arguments))
    return {each.name for term, each in found.variables.items() if terms.lone_atom(term) in used}


def _date(calendar: Calendar, year: Term, month: Term, day: Term) -> Date:
    return Date._make(as_terms(Calendar.date_of, calendar, year, month, day))


def _exists(calendar: Calendar, date: Date) -> tuple[bool, bool]:
    has_month = date.month <= calendar.months_in(date.year)
    return has_month, date.day <= calendar.month_length(date.year, date.month)
