"""The dates of one question to the solver, tied to each other.

Finding a date from its day number takes a chain of divisions that z3 cannot see through. So when
the truth or the model asks for one, it gets a date that is already known, a step from such a date,
or else new unknowns that are defined the other way round: the real date that has this number.
"""

from itertools import combinations
from math import inf

from dayproof.calendars.calendar import MAX_MONTH_LENGTH
from dayproof.calendars.dates import Date
from dayproof.calendars.gregorian import Gregorian
from dayproof.compiler.symbolic.machine import KnownCalls
from dayproof.compiler.symbolic.solver import Assignment, evaluate
from dayproof.compiler.symbolic.terms import (
    Term,
    all_of,
    bounds,
    equal,
    less,
    lone_atom,
    variable,
    within,
)
from dayproof.operations.formulas import as_terms

_CALENDAR = Gregorian()
# So many days from any date, it is the same month or the next.
_NEAR = 28
# Any two months in a row have at least so many days.
_TWO_MONTHS = 59


class KnownDates:
    def __init__(self) -> None:
        self._dates: dict[Term, Date] = {}
        self._numbers: dict[tuple[Term, ...], Term] = {}
        # The variables that stand for each new date: cycles, the year in its cycle, month and day.
        self._unknowns: dict[Term, tuple[Term, ...]] = {}
        self._definitions: list[Term] = []
        # The numbers of the dates whose fields say nothing of their order among the others.
        self._unrelated: set[Term] = set()

    @property
    def calls_of_model(self) -> KnownCalls:
        return {
            (Gregorian, "date"): self.date,
            (Gregorian, "day_number"): lambda *fields: self._numbers.get(fields),
        }

    @property
    def calls_of_truth(self) -> KnownCalls:
        """Only the truth is trusted to make no impossible date."""
        return {**self.calls_of_model, (Gregorian, "date_of"): self._date_of}

    def add(self, date: Date) -> Date:
        """Remember a date that is real whenever the question's premise holds."""
        self._numbers.setdefault(date[:3], date.number)
        return self._dates.setdefault(date.number, date)

    def add_unrelated(self, date: Date) -> Date:
        """As `add`, for a date whose fields are unknowns of their own."""
        self._unrelated.add(date.number)
        return self.add(date)

    @property
    def premise(self) -> Term:
        return all_of(*self._definitions, self.ordered)

    @property
    def ordered(self) -> Term:
        """The easy part of the premise: that dates are in the order of their numbers."""
        lemmas = [
            equal(test(one.number, other.number), test(_order(one), _order(other)))
            for one, other in combinations(self._dates.values(), 2)
            if one.number in self._unrelated or other.number in self._unrelated
            for test in (less, equal)
        ]
        return all_of(*lemmas)

    def completed(self, assignment: Assignment) -> Assignment:
        """The same, with the values that it implies for the new unknowns."""
        found = dict(assignment)
        for number, unknowns in self._unknowns.items():
            year, month, day, _ = _CALENDAR.date(*evaluate([number], found))
            values = (*divmod(year, _CALENDAR.cycle_years), month, day)
            pairs = zip(map(lone_atom, unknowns), values, strict=True)
            found |= {atom: value for atom, value in pairs if atom}
        return found

    def _date_of(self, *fields: Term) -> Date:
        number = self._numbers.get(fields)
        if number is None:
            (number,) = as_terms(_day_number, _CALENDAR, *fields)
        date = Date._make((*fields, number))
        self.add(date)
        return date

    def date(self, number: Term) -> Date:
        if isinstance(number, int):
            return _CALENDAR.date(number)
        if number in self._dates:
            return self._dates[number]
        for known in self._dates.values():
            if _is_near(known, number):
                return self.add(Date._make(as_terms(_near, _CALENDAR, known, number)))
        cycles = variable(*(_cycle_of(end) for end in bounds(number)))
        rest = variable(0, _CALENDAR.cycle_years - 1)
        month, day = variable(1, len(_CALENDAR.month_names)), variable(1, MAX_MONTH_LENGTH)
        date = Date._make((cycles * _CALENDAR.cycle_years + rest, month, day, number))
        self._unknowns[number] = cycles, rest, month, day
        self._definitions += as_terms(_is_real, _CALENDAR, date)
        return self.add_unrelated(date)


def _cycle_of(number: float) -> float:
    if abs(number) == inf:
        return number
    return _CALENDAR.date(int(number)).year // _CALENDAR.cycle_years


def _order(date: Date) -> Term:
    return (date.year * len(_CALENDAR.month_names) + date.month) * MAX_MONTH_LENGTH + date.day


def _day_number(calendar: Gregorian, year: int, month: int, day: int) -> tuple[int]:
    return (calendar.day_number(year, month, day),)


def _is_real(calendar: Gregorian, date: Date) -> tuple[bool, bool]:
    year, month, day, number = date
    return day <= calendar.month_length(year, month), calendar.day_number(*date[:3]) == number


def _is_near(known: Date, number: Term) -> bool:
    """Whether a day is sure to lie in the month of a known date, or in one next to it."""
    step = number - known.number
    return 1 in (within(step, -_NEAR, _NEAR), within(known.day + step, 1 - _NEAR, _TWO_MONTHS))


def _near(calendar: Gregorian, known: Date, number: int) -> Date:
    """The date of a number that `_is_near` a known date."""
    year, month, day = known.year, known.month, known.day + (number - known.number)
    if day < 1:
        year, month = calendar.month_at(calendar.month_number(year, month) - 1)
        day += calendar.month_length(year, month)
    elif day > calendar.month_length(year, month):
        day -= calendar.month_length(year, month)
        year, month = calendar.month_at(calendar.month_number(year, month) + 1)
    return Date(year, month, day, number)
