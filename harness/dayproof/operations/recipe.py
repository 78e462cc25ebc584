"""From an input to the numbers of its call and of its right answer.

The judge runs these functions as they are. The loops and the solver compile them.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations import impossible
from dayproof.operations.policies import KEPT
from dayproof.operations.roles import Context
from dayproof.operations.style import Numbering
from dayproof.operations.variants import Variant

# The least and the greatest number of a span, or None where it has no such end.
Ends = tuple[int | None, int | None]


class Recipe(NamedTuple):
    """A convention as the constants that these functions need."""

    # The operation's own functions. `given` makes their last argument, or is None if they lack it.
    truth: Callable[..., Any]
    asks: Callable[..., bool]
    refuses: Callable[..., bool]
    other_date: Callable[..., Date] | None
    given: Callable[..., Any] | None
    policies: tuple[int, ...]
    gives_date: bool
    takes_second_date: bool
    time_of_result: int
    # For each side, its numbering and the `value` of each place.
    argument_numbering: Numbering
    arguments: tuple[Callable[[Context], Any], ...]
    result_numbering: Numbering
    result: tuple[Callable[[Context], Any], ...]
    # Where the other date must lie, and what an impossible month and day can be.
    dates: Ends
    months: Ends
    days: Ends
    # For a side whose dates are in another calendar than the subject's: that one.
    argument_calendar: Calendar | None
    result_calendar: Calendar | None


def given_of(recipe: Recipe, variant: Variant) -> Any:
    return () if recipe.given is None else recipe.given(*variant.values, *recipe.policies)


def argument_context(recipe: Recipe, calendar: Calendar, date: Date, variant: Variant) -> Context:
    given, second_date = given_of(recipe, variant), date
    if recipe.takes_second_date and recipe.other_date is not None:
        second_date = recipe.other_date(calendar, date, given)
    if recipe.argument_calendar is not None:
        calendar = recipe.argument_calendar
        date, second_date = calendar.date(date.number), calendar.date(second_date.number)
    if variant.impossible:
        date = impossible.made(calendar, date, variant)
    numbering = recipe.argument_numbering
    return Context(calendar, numbering, date, variant.nanoseconds, given, second_date)


def result_context(recipe: Recipe, calendar: Calendar, date: Date, variant: Variant) -> Context:
    given = given_of(recipe, variant)
    if recipe.given is None:
        answer = recipe.truth(calendar, date)
    else:
        answer = recipe.truth(calendar, date, given)
    if recipe.gives_date:
        date = answer
    if recipe.result_calendar is not None:
        calendar = recipe.result_calendar
        date = calendar.date(date.number)
    time = variant.nanoseconds if recipe.time_of_result == KEPT else recipe.time_of_result
    return Context(calendar, recipe.result_numbering, date, time, given, answer)


def argument_row(
    recipe: Recipe, calendar: Calendar, date: Date, variant: Variant
) -> tuple[Any, ...]:
    context = argument_context(recipe, calendar, date, variant)
    return tuple([value(context) for value in recipe.arguments])


def result_row(recipe: Recipe, calendar: Calendar, date: Date, variant: Variant) -> tuple[Any, ...]:
    context = result_context(recipe, calendar, date, variant)
    return tuple([value(context) for value in recipe.result])


def asked_and_refused(
    recipe: Recipe, calendar: Calendar, date: Date, variant: Variant
) -> tuple[bool, bool]:
    """Whether the input is part of the claim, and whether the right answer is to refuse it."""
    given = given_of(recipe, variant)
    asked = recipe.asks(calendar, date, given)
    if recipe.other_date is not None:
        asked = asked and _holds(recipe.dates, recipe.other_date(calendar, date, given).number)
    refused = variant.impossible != 0 or recipe.refuses(calendar, date, given)
    if variant.impossible:
        if recipe.argument_calendar is not None:
            calendar = recipe.argument_calendar
            date = calendar.date(date.number)
        bad = impossible.made(calendar, date, variant)
        can_be_spelled = _holds(recipe.months, bad.month) and _holds(recipe.days, bad.day)
        asked = asked and impossible.is_made(calendar, date, variant) and can_be_spelled
    return asked, refused


def _holds(ends: Ends, value: int) -> bool:
    least, most = ends
    return (least is None or least <= value) and (most is None or value <= most)
