"""Inputs in which the second date, or the answer to an addition, has unknowns of its own."""

from abc import abstractmethod
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import cached_property, partial

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.calendars.gregorian import Gregorian
from dayproof.compiler.symbolic.solver import Assignment
from dayproof.compiler.symbolic.terms import Term, all_of, any_of, equal, variable
from dayproof.engines.proof.dates import KnownDates
from dayproof.engines.proof.inputs import Inputs, is_among
from dayproof.engines.proof.window import Window, assigned
from dayproof.operations import differences, recipe, unlisted
from dayproof.operations.amounts import DAYS, MONTHS, YEARS
from dayproof.operations.convention import Convention
from dayproof.operations.formulas import as_terms
from dayproof.operations.recipe import Recipe
from dayproof.operations.variants import Input, Variant

# A date that is suspected is tried with so many variants.
_TRIED_VARIANTS = 6


class TwoDates(Inputs):
    """The `second` window holds every date that the claim lets the other date be."""

    # The second date's day number, as the truth sees it.
    second_number: Term

    def __init__(self, window: Window, variants: Sequence[Variant]) -> None:
        self.second = Window(window.convention, window.convention.limits.dates, 1)
        super().__init__(window, variants)

    @property
    def premise(self) -> Term:
        has_its_number = equal(self.second.date.number, self.second_number)
        return all_of(super().premise, self.second.premise, has_its_number)

    @property
    def loose_premise(self) -> Term:
        return all_of(super().loose_premise, self.second.premise)

    def examples(self) -> Iterator[Input]:
        return filter(self._is_within, super().examples())

    def with_date(self, number: int) -> Iterator[Input]:
        """Some inputs that have a day as their first date, and some that have it as the second."""
        for variant in dict.fromkeys((*self.variants[:2], *self.some_variants(_TRIED_VARIANTS))):
            days = self.convention.other_day(number, variant) - number
            yield from self.between(number, number + days)
            yield from self.between(number - days, number)

    def between(self, first: int, second: int) -> Iterator[Input]:
        """The input that has these two dates, or one near it, unless that is outside the claim."""
        given = Input(first, self._variant_between(first, second))
        if self._is_within(given):
            yield given

    @abstractmethod
    def _variant_between(self, first: int, second: int) -> Variant: ...

    def _is_within(self, given: Input) -> bool:
        second = self.convention.other_day(*given)
        return self.window.span.holds(given.position) and self.second.span.holds(second)

    def _other_date(self, variant: Variant) -> Date:
        """As the operation works it out."""
        given = self.convention.compilable_recipe, self.calendar, self.window.date, variant
        known = KnownDates()
        known.add(self.window.date)
        return Date._make(as_terms(_other_date, *given, known_calls=known.calls_of_truth))

    def _add_second_date(self, number: Term) -> Date:
        self.second_number = number
        return self.dates.add_unrelated(Date._make((*self.second.date[:3], number)))


class ByAmount(TwoDates):
    """The same inputs as `Inputs` has, where the other date follows from an amount."""

    def _own_unknowns_at(self, given: Input) -> Assignment:
        second = self.second.unknowns_at(self.convention.other_day(*given))
        return {**super()._own_unknowns_at(given), **second}

    def _variant_between(self, first: int, second: int) -> Variant:
        """That whose other date is nearest to `second`. A larger amount moves it one way."""
        ends = self._in_order[0], self._in_order[-1]
        days = partial(self.convention.other_day, first)
        sign = -1 if days(ends[0]) > days(ends[1]) else 1
        index = bisect_left(self._in_order, sign * second, key=lambda each: sign * days(each))
        return self._in_order[min(index, len(self._in_order) - 1)]

    @cached_property
    def _in_order(self) -> list[Variant]:
        return sorted(self.variants)


class DaysApart(ByAmount):
    """For adding days, and for the days between."""

    @staticmethod
    def suits(convention: Convention) -> bool:
        return _has_gregorian_days(convention) and convention.operation.amounts is DAYS

    def _set_unknowns(self) -> None:
        super()._set_unknowns()
        self._add_second_date(self._other_date(self.variant).number)
        self.distance = self.second_number - self.window.date.number


class MonthsApart(ByAmount):
    """For adding months or years, where the truth gives each field of the answer."""

    @staticmethod
    def suits(convention: Convention) -> bool:
        operation = convention.operation
        is_moved = bool(operation.gives_date) and operation.amounts in (MONTHS, YEARS)
        return is_moved and _has_gregorian_days(convention)

    def _set_unknowns(self) -> None:
        super()._set_unknowns()
        answer = self._other_date(self.variant)
        self.second_number = answer.number
        self._has_its_fields = all_of(*map(equal, answer[:3], self.second.date[:3]))

    @property
    def loose_premise(self) -> Term:
        return all_of(super().loose_premise, self._has_its_fields)


class AnySecondDate(TwoDates):
    """For months or years between: every second date from each amount's anniversary to the next.

    The `variants` are all at midnight. Those on the eve of an anniversary are covered too.
    """

    @staticmethod
    def suits(convention: Convention) -> bool:
        """Not where both ends count: the listed dates then cannot tell how it goes backwards."""
        is_sparse = _has_gregorian_days(convention) and unlisted.has_second_dates(convention)
        return is_sparse and not convention.policy_numbers.ends

    def _set_unknowns(self) -> None:
        first, number = self.window.date, variable()
        second = self._add_second_date(number)
        slack = number - self._other_date(Variant(0, (0, 0, 0))).number
        self.variant = Variant._make((0, (0, slack, 0), 0, ()))
        amounts = {each.values[0] for each in self.variants}
        eves = {each.values[0] for each in self.variants if each.values[1] < 0}
        self.is_meant = self._has_passed(first, second, amounts)
        if eves := {amount for amount in eves if amount - 1 not in amounts}:
            morrow = self.dates.date(number + 1)
            self.is_meant = any_of(self.is_meant, self._has_passed(first, morrow, eves))

    def _has_passed(self, first: Date, second: Date, amounts: set[int]) -> Term:
        """Whether the last anniversary that the second date has reached is one of these."""
        assert self.convention.operation.amounts is not None
        months = {"month": 1, "year": 12}[self.convention.operation.amounts.unit]
        (count,) = as_terms(_anniversaries, self.calendar, first, second, months)
        return is_among(count, amounts)

    def _own_unknowns_at(self, given: Input) -> Assignment:
        second = self.convention.other_day(*given)
        return {
            **self.window.unknowns_at(given.position),
            **self.second.unknowns_at(second),
            **assigned([self.second_number], [second]),
        }

    def input_at(self, assignment: Assignment) -> Input:
        first, second = (each.position(assignment) for each in (self.window, self.second))
        return Input(first, self._variant_between(first, second))

    def _variant_between(self, first: int, second: int) -> Variant:
        return unlisted.with_second_date(self.convention, first, second)


def _has_gregorian_days(convention: Convention) -> bool:
    is_gregorian = type(convention.calendar.compilable()) is Gregorian
    return is_gregorian and convention.scale.grain == "day" and convention.has_other_date


def _other_date(steps: Recipe, calendar: Calendar, date: Date, variant: Variant) -> Date:
    assert steps.other_date is not None
    return steps.other_date(calendar, date, recipe.given_of(steps, variant))


def _anniversaries(calendar: Calendar, first: Date, second: Date, months: int) -> tuple[int]:
    return (differences.monthly_anniversaries(calendar, first, second) // months,)
