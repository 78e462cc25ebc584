"""A call with its inputs and its answer as dates and numbers, whatever their spelling."""

from functools import cached_property
from typing import Any

from msgspec import Struct

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations import amounts, comparing, impossible
from dayproof.operations.convention import REFUSED, Convention
from dayproof.operations.recipe import given_of
from dayproof.operations.roles import Context
from dayproof.operations.variants import Input
from dayproof.subjects.trials import Trial


class Call(Struct, frozen=True, dict=True):
    convention: Convention
    trial: Trial

    @property
    def calendar(self) -> Calendar:
        return self.convention.calendar

    @property
    def failed(self) -> bool:
        return self.trial.kind is not None

    @property
    def must_be_refused(self) -> bool:
        return self.trial.expected == REFUSED

    @cached_property
    def date(self) -> Date:
        """The date that the function was given, which may be impossible."""
        date, variant = self.convention.scale.date(self.trial.position), self.trial.variant
        return impossible.made(self.calendar, date, variant) if variant.impossible else date

    @cached_property
    def given(self) -> Any:
        """The operation's other inputs and its policies, by name."""
        return given_of(self.convention.recipe, self.trial.variant)

    @cached_property
    def shift(self) -> int:
        """How many days, months or years the date is to be moved; negative for backwards."""
        return amounts.shift(self.given)

    @cached_property
    def other_date(self) -> Date:
        """The second date; or if there is none, the right answer."""
        if self.convention.takes_second_date:
            return self.calendar.date(self.convention.other_day(*self._input))
        return self._context.date

    @property
    def gave_right_answer(self) -> bool:
        """Whether the main part of the result is right, whatever the rest is."""
        convention, got, expected = self.convention, self.trial.got, self.trial.expected
        if not len(got) == len(expected) == len(convention.result):
            return False
        return comparing.main_part(convention, got) == comparing.main_part(convention, expected)

    def gave(self, answer: Date | float) -> bool:
        """Whether the main part of the function's result spells this answer."""
        convention, got = self.convention, self.trial.got
        if self.trial.kind not in (None, "wrong") or len(got) != len(convention.result):
            return False
        values = comparing.main_part(convention, got)
        if not isinstance(answer, Date):
            return values == (answer,)
        context = self._context._replace(date=answer)
        places = comparing.main_part(convention, convention.result_places)
        return all(
            place.is_right(value, place.finished(place.value(context)))
            for place, value in zip(places, values, strict=True)
        )

    @cached_property
    def _context(self) -> Context:
        return self.convention.result_context(*self._input)

    @property
    def _input(self) -> Input:
        return Input(self.trial.position, self.trial.variant)
