"""For a validator: every impossible month and day, and not just those that a sweep tries."""

from collections.abc import Iterator
from math import inf

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.compiler.symbolic.solver import Assignment, evaluate
from dayproof.compiler.symbolic.terms import all_of, variable, within
from dayproof.engines.proof.inputs import TIED_DATES, Inputs
from dayproof.engines.proof.window import assigned
from dayproof.operations import unlisted
from dayproof.operations.convention import Convention
from dayproof.operations.formulas import as_terms
from dayproof.operations.impossible import BAD_DAY, LARGEST
from dayproof.operations.variants import Input, Variant
from dayproof.spans import ENDLESS, Span


class AnyImpossibleDate(Inputs):
    """Any day in the month of the window's date, or any month that its year lacks with any day."""

    @staticmethod
    def suits(convention: Convention) -> bool:
        calendar = convention.calendar
        is_plain = convention.argument_calendar is calendar and not calendar.has_leap_months
        return is_plain and BAD_DAY in convention.impossible_ways

    def _set_unknowns(self) -> None:
        limits = self.convention.limits
        fields = tuple(variable(*_bounds(span)) for span in (limits.months, limits.days))
        self.variant = Variant._make((0, (), BAD_DAY, fields))
        (self.is_meant,) = as_terms(_is_near, self.calendar, self.window.date, fields[0])
        # Sound code overflows on the largest numbers: `month - 1` in C, or `date(...)` in Python.
        self.may_fail_anyhow = 1 - all_of(*(within(each, -LARGEST, LARGEST) for each in fields))

    def examples(self) -> Iterator[Input]:
        limits = self.convention.limits
        for position in self.window.span.spread(TIED_DATES):
            own_month = self.convention.scale.date(position).month
            for month, day in ((own_month, 1), (own_month, 45), (0, 0), (20, 1)):
                if limits.months.holds(month) and limits.days.holds(day):
                    yield Input(position, self._variant(month, day))

    def _own_unknowns_at(self, given: Input) -> Assignment:
        fields = assigned(self.variant.month_and_day, given.variant.month_and_day)
        return {**self.window.unknowns_at(given.position), **fields}

    def input_at(self, assignment: Assignment) -> Input:
        """It is dated on the nearest real day, if that is in the window."""
        month, day = evaluate(self.variant.month_and_day, assignment)
        position = self.window.position(assignment)
        year = self.convention.scale.date(position).year
        nearest = self.calendar.nearest_real_date(year, max(month, 1), max(day, 1)).number
        position = nearest if self.window.span.holds(nearest) else position
        return Input(position, self._variant(month, day))

    def _variant(self, month: int, day: int) -> Variant:
        return unlisted.with_month_and_day(self.convention, month, day)


def _bounds(span: Span) -> tuple[float, float]:
    return (
        -inf if span.first <= -ENDLESS else span.first,
        inf if span.last >= ENDLESS else span.last,
    )


def _is_near(calendar: Calendar, date: Date, month: int) -> tuple[bool]:
    return (month == date.month or not 1 <= month <= calendar.months_in(date.year),)
