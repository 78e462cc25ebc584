"""Guesses what the parts of a term that depend on one date alone come to.

A *lemma* says that such a part is a multiple of one plain quantity of the date, such as its place
in the cycle or its month's length, plus a multiple of its whole cycles and a constant. A function's
own day count is the typical one. A guess fits some sample dates, and is still to be proved.
"""

from collections.abc import Mapping, Sequence, Set
from itertools import chain, pairwise

from dayproof.calendars.dates import Date
from dayproof.calendars.gregorian import Gregorian
from dayproof.compiler.symbolic.solver import evaluate
from dayproof.compiler.symbolic.substitution import substituted
from dayproof.compiler.symbolic.terms import Atom, Sum, Term, atoms, bounds, divide, equal, within
from dayproof.engines.proof.cycle import CycleDate
from dayproof.operations.formulas import as_terms
from dayproof.spans import Span

_CALENDAR = Gregorian()
# So many samples are spread over the span, and as many over its first cycle.
_SPREAD = 12
# The days from which functions count their own cycles of 400 years.
_ERA_STARTS = ((0, 3, 1), (0, 1, 1), (1, 1, 1))


class Lemmas:
    """The guesses about one date."""

    def __init__(self, date: CycleDate) -> None:
        self.date, self.samples = date, _samples(date.span)
        lengths = as_terms(_month_length_and_leap, _CALENDAR, date.window.date)
        quantities = (date.offset, date.rest, date.month, date.day, *lengths)
        # What a part may be made of. Each is tried in turn.
        self._bases: list[tuple[Term, ...]] = [(each, date.cycles) for each in quantities]
        for start in _ERA_STARTS:
            is_past = date.has_reached(_CALENDAR.day_number(*start))
            self._bases.append((date.offset, is_past, date.cycles))
        self._latest: dict[Term, Term] = {}

    def simplified(self, term: Term) -> Term:
        """The term, with the date's part of each sum replaced if a lemma fits the samples."""
        own = self.date.own_atoms(term)
        operands = (each for atom in atoms([term]) if atom not in own for each in atom.operands)
        parts = dict.fromkeys(part_of(each, own) for each in (term, *operands))
        columns = self._columns([*chain(*self._bases), *parts])
        self._latest = {}
        for part in parts:
            fits = (_fitted(part, basis, columns) for basis in self._bases)
            if (guess := next((each for each in fits if each is not None), None)) is not None:
                self._latest[part] = guess
        return exchanged([term], own, self._latest, untouched=own)[0]

    def exception(self, deadline: float) -> int | None:
        """A day on which a lemma of the latest `simplified` is false. It becomes a sample."""
        conditions = [equal(part, guess) for part, guess in self._latest.items()]
        found = self.date.exception_to(self._with_tight_bounds(conditions), deadline)
        if found is not None:
            self.samples = sorted({*self.samples, found})
        return found

    def _with_tight_bounds(self, conditions: Sequence[Term]) -> list[Term]:
        """Conditions that imply these, and from which the cycles cancel more often.

        `400 * cycles + x >= 0` is plainly true only if `x` has tight bounds, but a chain of
        divisions has very loose ones. So each such `x` is written as a remainder that equals it
        within the bounds that the samples suggest, and one more condition says that it keeps there.
        """
        growing = set(atoms([self.date.cycles]))
        every = atoms(conditions)
        for atom in every:
            if any(not growing.isdisjoint(getattr(each, "parts", ())) for each in atom.operands):
                growing.add(atom)
        repeating = set(every) - growing
        parts = [part_of(each, repeating) for a in every if a in growing for each in a.operands]
        tight: dict[Term, Term] = {}
        limits = []
        for part, values in self._columns(parts).items():
            margin = (max(values) - min(values)) // 8 + 2
            low, high = min(values) - margin, max(values) + margin
            if bounds(part)[0] < low or bounds(part)[1] > high:
                tight[part] = low + divide(part - low, high - low + 1)[1]
                limits.append(within(part, low, high))
        return [*limits, *exchanged(conditions, repeating, tight, untouched=repeating)]

    def _columns(self, terms: Sequence[Term]) -> dict[Term, tuple[int, ...]]:
        """Each term's values at the samples."""
        rows = (evaluate(terms, self.date.unknowns_at(sample)) for sample in self.samples)
        return dict(zip(terms, zip(*rows, strict=True), strict=True))


def part_of(whole: Term, among: Set[Atom]) -> Term:
    """What some atoms add to a sum. It is 0 if they are mere variables, which need no lemma."""
    parts = {atom: n for atom, n in getattr(whole, "parts", {}).items() if atom in among}
    return Sum(0, parts) if any(atom.operands for atom in parts) else 0


def exchanged(
    terms: Sequence[Term], among: Set[Atom], new: Mapping[Term, Term], untouched: Set[Atom]
) -> list[Term]:
    """The terms, with a `new` one for the `part_of` of each sum, but for those in some atoms."""

    def exchange(whole: Sum) -> Term:
        part = part_of(whole, among)
        return whole - part + new[part] if part in new else whole

    return substituted(terms, {atom: Sum(0, {atom: 1}) for atom in untouched}, exchange)


def _fitted(
    part: Term, basis: Sequence[Term], columns: Mapping[Term, Sequence[int]]
) -> "Term | None":
    """A constant plus multiples of the basis that equals a part at every sample, if one is found.

    Each multiple is read off two neighbouring samples, between which no later term changes.
    """
    left = columns[part]
    total: Term = 0
    for place, term in enumerate(basis):
        column = columns[term]
        for one, other in pairwise(range(len(left))):
            changes = [columns[each][other] - columns[each][one] for each in basis[place:]]
            if changes[0] and not any(changes[1:]):
                factor = (left[other] - left[one]) // changes[0]
                left = [value - factor * its for value, its in zip(left, column, strict=True)]
                total += term * factor
                break
    return total + left[0] if len(set(left)) == 1 else None


def _samples(span: Span) -> list[int]:
    """Days from all over the span, and those of the kinds that a rule most often singles out."""
    first_year = _CALENDAR.date(span.first).year
    years = [first_year + -first_year % period for period in (1, 4, 100, 400)]
    years += [years[2] + 100, years[3] + 1]
    firsts = [_CALENDAR.day_number(year, month, 1) for year in years for month in (1, 3)]
    first_cycle = span.cut(Span(span.first, span.first + _CALENDAR.cycle_days))
    days = [*first_cycle.spread(_SPREAD), *span.spread(_SPREAD), *firsts, *(n - 1 for n in firsts)]
    return sorted(set(filter(span.holds, days)))


def _month_length_and_leap(calendar: Gregorian, date: Date) -> tuple[int, bool]:
    return calendar.month_length(date.year, date.month), calendar.is_leap(date.year)
