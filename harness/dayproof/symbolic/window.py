"""A span of inputs as unknowns, and the condition on which one of them breaks the cycle."""

from collections.abc import Sequence
from math import inf

from dayproof.convention import IGNORED, TRUTH_ROLES, Convention
from dayproof.errors import InternalError
from dayproof.spans import ENDLESS, Span
from dayproof.symbolic import terms
from dayproof.symbolic.machine import Model, Run
from dayproof.symbolic.solver import Assignment, evaluate, satisfy
from dayproof.symbolic.terms import Term, all_of, any_of, at_most, divide, equal, variable

_MONTH_LENGTHS = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
_DAYS_BEFORE = tuple(sum(_MONTH_LENGTHS[:month]) for month in range(12))


def obstacle(convention: Convention) -> str:
    """Why no function can be proved under a convention, if that is so."""
    if any(convention.term(role).half for role in (*convention.arguments, *convention.result)):
        return "a count with a half day, which needs floats"
    iso = {"iso_year", "iso_week"}
    if iso.intersection(convention.arguments):
        return "an ISO week as an argument"
    if iso.intersection(convention.result) and not convention.calendar.century_rule:
        return "ISO weeks in the Julian calendar"
    return ""


class Window:
    """One unknown input in a span. An end that is `ENDLESS` is no end."""

    def __init__(self, convention: Convention, span: Span) -> None:
        self.convention, self.span = convention, span
        calendar, grain = convention.calendar, convention.scale.grain
        self._ends = [end for end in span if abs(end) < ENDLESS]
        self._moves = dict.fromkeys(("year", "iso_year"), calendar.cycle_years)
        self._moves["n"] = calendar.cycle_days
        needed = {convention.term(role).fact for role in convention.arguments}
        self._by_date = grain != "day" or not needed <= {"n", "weekday", None}
        self._period = calendar.cycle_years if self._by_date else calendar.cycle_days
        # The year, or else the day number, is origin + period * cycles + rest.
        first, last = (
            self._coordinates(end)[0] if end in self._ends else end * inf for end in span
        )
        self._origin = int(last - self._period + 1 if first == -inf else first)
        most = inf if last == inf else (last - self._origin) // self._period
        cycles = variable(-inf if first == -inf else 0, most)
        rest = variable(0, min(self._period - 1, last - first))
        month = variable(1, 12 if self._by_date and grain != "year" else 1)
        day = variable(1, 31 if self._by_date and grain == "day" else 1)
        self._unknowns = cycles, rest, month, day
        major = self._origin + self._period * cycles + rest
        self._facts = self._date_facts(major, month, day) if self._by_date else {"n": major}
        self._facts["weekday"] = divide(self._facts["n"] - convention.first_weekday, 7)[1]
        order = self._order(major, month, day)
        premises = [at_most(day, self._facts["length"])] if self._by_date else []
        if first != -inf:
            premises.append(at_most(self._order(*self._coordinates(span.first)), order))
        if last != inf:
            premises.append(at_most(order, self._order(*self._coordinates(span.last))))
        self._premise = all_of(*premises)

    def breach(self, model: Model, sign: int, deadline: float) -> int | None:
        """An input that does not follow from the one a cycle before it, in the direction `sign`."""
        width = len(self.convention.result)
        runs, breaches = {}, []
        for late in self.convention.instants:
            here = runs[late] = model.run(self._arguments(late, 0), width, deadline)
            before = model.run(self._arguments(late, -sign), width, deadline)
            breaches += [trouble.condition for trouble in (*here.troubles, *before.troubles)]
            breaches += self._slips(here.results, before.results, sign)
        found = satisfy(all_of(self._premise, any_of(*breaches)), deadline)
        if found is not None:
            return self._position(found)
        for position in self._ends:
            for late, run in runs.items():
                if not self._is_right(run, position, late):
                    return position
        return None

    def _is_right(self, run: Run, position: int, late: bool) -> bool:
        """Try the formulas on one input: premises that nothing satisfies would prove anything."""
        major, month, day = self._coordinates(position)
        values = (*divmod(major - self._origin, self._period), month, day)
        pairs = zip(map(terms.lone_atom, self._unknowns), values, strict=True)
        assignment = {atom: value for atom, value in pairs if atom}
        given = evaluate([self._premise, *self._arguments(late, 0)], assignment)
        if given != [1, *self.convention.arguments_at(position, late)]:
            raise InternalError("the solver's calendar differs from the oracle's")
        results = tuple(evaluate(run.results, assignment))
        return self.convention.matches(results, self.convention.expected_at(position, late))

    def _slips(self, here: Sequence[Term], before: Sequence[Term], sign: int) -> list[Term]:
        """For each judged result, the condition that it does not move as the oracle's does."""
        slips = []
        for role, new, old in zip(self.convention.result, here, before, strict=True):
            if role in TRUTH_ROLES:
                slips.append(1 - equal(terms.truth(new), terms.truth(old)))
            elif role != IGNORED:
                slips.append(1 - equal(new - old, sign * self._move(role)))
        return slips

    def _move(self, role: str) -> int:
        term = self.convention.term(role)
        return term.scale * self._moves.get(term.fact or "", 0)

    def _arguments(self, late: bool, cycles: int) -> list[Term]:
        arguments = []
        for role in self.convention.arguments:
            fact, scale, offset, _ = self.convention.term(role, late)
            value = self._facts[fact] * scale if fact else 0
            arguments.append(value + offset + cycles * self._move(role))
        return arguments

    def _date_facts(self, year: Term, month: Term, day: Term) -> dict[str, Term]:
        calendar = self.convention.calendar
        rules = ((4, 1), (100, -1), (400, 1)) if calendar.century_rule else ((4, 1),)
        leap_days = sum(divide(year - 1, period)[0] * sign for period, sign in rules)
        fourth, century, fourth_century = (equal(divide(year, n)[1], 0) for n in (4, 100, 400))
        skipped = all_of(int(calendar.century_rule), century, 1 - fourth_century)
        leap = all_of(fourth, 1 - skipped)
        yday = terms.pick(month - 1, _DAYS_BEFORE) + all_of(leap, at_most(3, month)) + day
        return {
            **{"year": year, "month": month, "day": day, "yday": yday, "leap": leap},
            "length": terms.pick(month - 1, _MONTH_LENGTHS) + all_of(leap, equal(month, 2)),
            "n": calendar.days(1, 1, 1) - 1 + (year - 1) * 365 + leap_days + yday,
        }

    def _order(self, major: Term, month: Term, day: Term) -> Term:
        """A number that grows with the input, and is simpler than its day number."""
        return (major * 12 + month) * 31 + day if self._by_date else major

    def _coordinates(self, position: int) -> tuple[int, int, int]:
        if not self._by_date:
            return position, 1, 1
        return self.convention.calendar.date(self.convention.scale.day(position))

    def _position(self, assignment: Assignment) -> int:
        cycles, rest, month, day = evaluate(self._unknowns, assignment)
        major = self._origin + self._period * cycles + rest
        grain = self.convention.scale.grain
        if grain == "month":
            return 12 * major + month - 1
        if grain == "day" and self._by_date:
            return self.convention.calendar.days(major, month, day)
        return major
