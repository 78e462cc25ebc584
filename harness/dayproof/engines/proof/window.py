"""A span of inputs as unknowns."""

from math import inf

from dayproof.compiler.symbolic import terms
from dayproof.compiler.symbolic.solver import Assignment, evaluate
from dayproof.compiler.symbolic.terms import Term, all_of, at_most, divide, equal, variable
from dayproof.errors import InternalError
from dayproof.operations.convention import Convention
from dayproof.spans import ENDLESS, Span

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
    """One unknown input in a span, which lies above the swept one if `sign` is 1, else below.

    An end that is `ENDLESS` is no end.
    """

    def __init__(self, convention: Convention, span: Span, sign: int) -> None:
        self.convention, self.span, self.sign = convention, span, sign
        calendar, grain = convention.calendar, convention.scale.grain
        self.ends = [end for end in span if abs(end) < ENDLESS]
        self._moves = dict.fromkeys(("year", "iso_year"), calendar.cycle_years)
        self._moves["n"] = calendar.cycle_days
        needed = {convention.term(role).fact for role in convention.arguments}
        self._by_date = grain != "day" or not needed <= {"n", "weekday", None}
        self._period = calendar.cycle_years if self._by_date else calendar.cycle_days
        # The year, or else the day number, is origin + sign * (period * cycles + rest).
        self._origin = self._coordinates(span[sign < 0])[0]
        far = span[sign > 0]
        length = abs(self._coordinates(far)[0] - self._origin) if far in self.ends else inf
        cycles = variable(0, inf if length == inf else length // self._period)
        rest = variable(0, min(self._period - 1, length))
        months = (1, 12 if self._by_date and grain != "year" else 1)
        month = variable(*(months if length else (self._coordinates(end)[1] for end in span)))
        day = variable(1, 31 if self._by_date and grain == "day" else 1)
        self._unknowns = cycles, rest, month, day
        self._major = major = self._origin + sign * (self._period * cycles + rest)
        self._facts = self._date_facts(major, month, day) if self._by_date else {"n": major}
        self._facts["weekday"] = divide(self._facts["n"] - convention.first_weekday, 7)[1]
        order = self._order(major, month, day)
        premises = [at_most(day, self._facts["length"])] if self._by_date else []
        if span.first in self.ends:
            premises.append(at_most(self._order(*self._coordinates(span.first)), order))
        if span.last in self.ends:
            premises.append(at_most(order, self._order(*self._coordinates(span.last))))
        self.premise = all_of(*premises)

    def assignment(self, position: int) -> Assignment:
        """The unknowns at an input. This also shows that the premise can hold, as it must."""
        major, month, day = self._coordinates(position)
        values = (*divmod(abs(major - self._origin), self._period), month, day)
        pairs = zip(map(terms.lone_atom, self._unknowns), values, strict=True)
        assignment = {atom: value for atom, value in pairs if atom}
        for instant in self.convention.instants:
            given = evaluate([self.premise, *self.arguments(instant, 0)], assignment)
            if given != [1, *self.convention.arguments_at(position, instant)]:
                raise InternalError("the solver's calendar differs from the oracle's")
        return assignment

    def move(self, role: str) -> int:
        """How much a role grows in a cycle."""
        term = self.convention.term(role)
        return term.scale * self._moves.get(term.fact or "", 0)

    def arguments(self, instant: int, cycles: int) -> list[Term]:
        """The arguments at so many cycles after the input."""
        arguments = []
        for role in self.convention.arguments:
            fact, scale, offset, _ = self.convention.term(role, instant)
            value = self._facts[fact] * scale if fact else 0
            arguments.append(value + offset + cycles * self.move(role))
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

    def position(self, assignment: Assignment) -> int:
        major, month, day = evaluate([self._major, *self._unknowns[2:]], assignment)
        grain = self.convention.scale.grain
        if grain == "month":
            return 12 * major + month - 1
        if grain == "day" and self._by_date:
            return self.convention.calendar.days(major, month, day)
        return major
