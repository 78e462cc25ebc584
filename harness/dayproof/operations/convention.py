"""How a function spells dates: what to pass it for an input, and what it must answer.

Every subject is flattened to a function from a row of numbers to a row of numbers. A convention
gives each place in the two rows a role, and says what the numbers count from.
"""

from collections.abc import Callable
from dataclasses import dataclass, fields
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple, cast

from dayproof.calendars import GREGORIAN
from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.calendars.epochs import EPOCHS, UNITS, Epoch
from dayproof.operations.lookup import as_argument, roles_of
from dayproof.operations.operation import Layout, Operation
from dayproof.operations.roles import IGNORED, Context, Number, Numbering, Role, Row
from dayproof.operations.scale import Scale
from dayproof.operations.spellings import TIME, Spelling
from dayproof.operations.variants import DAY, HOUR, MIDDAY, MINUTE, SECOND, Variant, format_time

# A float holds every integer in this span.
EXACT_IN_FLOAT = 2**53


class Recipe(NamedTuple):
    """A convention as the constants that `argument_row` and `result_row` need."""

    numbering: Numbering
    truth: Callable[..., Any]
    gives_date: bool
    # The `value` of the role in each place.
    arguments: tuple[Callable[[Context], int], ...]
    result: tuple[Callable[[Context], int], ...]


# The judge runs the next two functions as they are. The loops and the solver compile them.


def argument_row(
    recipe: Recipe, calendar: Calendar, date: Date, variant: Variant
) -> tuple[int, ...]:
    context = Context(calendar, recipe.numbering, date, variant.nanoseconds, variant.values, 0)
    return tuple([value(context) for value in recipe.arguments])


def result_row(recipe: Recipe, calendar: Calendar, date: Date, variant: Variant) -> tuple[int, ...]:
    answer = recipe.truth(calendar, date, *variant.values)
    if recipe.gives_date:
        date = answer
    context = Context(calendar, recipe.numbering, date, variant.nanoseconds, variant.values, answer)
    return tuple([value(context) for value in recipe.result])


@dataclass(frozen=True)
class Convention:
    operation: Operation
    arguments: Layout
    result: Layout
    calendar: Calendar = GREGORIAN
    epoch: Epoch = EPOCHS["rd"]
    unit: str = "days"
    # These are explained in `Numbering`.
    year_base: int = 0
    month_base: int = 1
    day_of_year_base: int = 1
    first_weekday: int = 1
    weekday_base: int = 1

    def __getstate__(self) -> dict[str, object]:
        """Only the fields are pickled, and not what is cached."""
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def uses(self, role: str) -> bool:
        return role in self.arguments or role in self.result

    def role(self, name: str) -> Role:
        return roles_of(self.operation)[name]

    @cached_property
    def scale(self) -> Scale:
        return Scale(self.calendar, self.operation.grain)

    @cached_property
    def main_result(self) -> Layout:
        """The roles of the result that hold the operation's answer."""
        ways = self.operation.result_roles
        return next((way for way in ways if set(way) <= set(self.result)), ways[0])

    @cached_property
    def result_spelling(self) -> Spelling | None:
        """How the answer is spelled, if it is a date."""
        spellings = self.operation.gives_date
        return next((each for each in spellings if each.roles == self.main_result), None)

    @cached_property
    def times_of_day(self) -> tuple[int, ...]:
        """The times to try on each date, in nanoseconds, such as 00:00:00 and 23:59:59."""
        if self.unit == "days" or {"count", "hour"}.isdisjoint(self.arguments):
            return (0,)
        wanted = (0, DAY - 1, MIDDAY) if self.uses("minute") else (0, DAY - 1)
        return tuple(map(self._spellable, wanted))

    @cached_property
    def variants(self) -> tuple[Variant, ...]:
        """What to try at every position."""
        values = self.operation.values
        return tuple(Variant(time, each) for time in self.times_of_day for each in values)

    @cached_property
    def numbering(self) -> Numbering:
        ticks_a_day = UNITS[self.unit] * self.denominator("count")
        half_day = ticks_a_day // 2 if self.epoch.half else 0
        return Numbering(
            *(self.year_base, self.month_base, self.day_of_year_base),
            *(self.first_weekday, self.weekday_base),
            ticks_at_day_zero=half_day - self.epoch.zero * ticks_a_day,
            ticks_a_day=ticks_a_day,
        )

    @cached_property
    def recipe(self) -> Recipe:
        operation = self.operation
        return Recipe(
            self.numbering,
            operation.truth,
            bool(operation.gives_date),
            tuple(as_argument(operation, name).value for name in self.arguments),
            tuple(self.role(name).value for name in self.result),
        )

    def denominator(self, role: str) -> int:
        """Roles are worked out as integers, then divided by this: a Julian date is in halves."""
        return 2 if role == "count" and self.epoch.half and self.unit == "days" else 1

    def arguments_at(self, position: int, variant: Variant | None = None) -> Row:
        date = self.scale.date(position)
        row = argument_row(self.recipe, self.calendar, date, variant or self.variants[0])
        return self._divided(self.arguments, row)

    def answer_at(self, position: int, variant: Variant) -> Any:
        """What the operation's truth says, before it is spelled."""
        return self.operation.truth(self.calendar, self.scale.date(position), *variant.values)

    def expected_at(self, position: int, variant: Variant | None = None) -> Row:
        """The judge's answer."""
        return self.expected_in(self.calendar, self.scale.date(position), variant)

    def expected_in(self, calendar: Calendar, date: Date, variant: Variant | None = None) -> Row:
        """The answer of a function that has this convention, but goes by another calendar."""
        row = result_row(self.recipe, calendar, date, variant or self.variants[0])
        return self._divided(self.result, row)

    def value_at(self, role: str, position: int, variant: Variant | None = None) -> Any:
        """One role's value at an input: as in the result if it is there, else as an argument."""
        if role in self.result:
            return self.expected_at(position, variant)[self.result.index(role)]
        recipe = self.recipe._replace(arguments=(as_argument(self.operation, role).value,))
        date = self.scale.date(position)
        row = argument_row(recipe, self.calendar, date, variant or self.variants[0])
        return self._divided((role,), row)[0]

    def matches(self, got: Row, expected: Row) -> bool:
        return len(got) == len(expected) and all(map(self._is_right, self.result, got, expected))

    def time_of_day(self, variant: Variant) -> str | None:
        """How a failure names its time of day, if more than one is tried."""
        return format_time(variant.nanoseconds) if len(self.times_of_day) > 1 else None

    def main_part(self, row: Row) -> Row:
        """The numbers of a result that hold the operation's answer."""
        return tuple(row[self.result.index(role)] for role in self.main_result)

    def error(self, got: Row, position: int, variant: Variant | None = None) -> Fraction | None:
        """The main answer minus the right one, in days if it is a date. None if it has no size."""
        if len(got) != len(self.result):
            return None
        try:
            return self._size(got) - self._size(self.expected_at(position, variant))
        except (ValueError, OverflowError):  # No such month, or not a finite number.
            return None

    def _size(self, row: Row) -> Fraction:
        main = self.main_part(row)
        if self.result_spelling:
            pairs = zip(self.main_result, main, strict=True)
            whole = tuple(Fraction(value) * self.denominator(role) for role, value in pairs)
            return self.result_spelling.read(self.calendar, self.numbering, cast(Row, whole))
        return Fraction(bool(main[0]) if self.operation.is_yes_or_no else main[0])

    def _is_right(self, role: str, got: Number, expected: Number) -> bool:
        if role != IGNORED and self.role(role).yes_or_no:
            # NaN, which differs from itself, is neither true nor false.
            return got == got and bool(got) == bool(expected)
        return role == IGNORED or got == expected

    def _divided(self, roles: Layout, row: tuple[int, ...]) -> Row:
        if "count" not in roles or self.denominator("count") == 1:
            return row
        return tuple(map(_quotient, row, map(self.denominator, roles)))

    def _spellable(self, nanoseconds: int) -> int:
        """A time of day, without the parts that the arguments cannot spell."""
        if "count" in self.arguments:
            return nanoseconds - nanoseconds % (DAY // UNITS[self.unit])
        sizes = zip(TIME, (HOUR, MINUTE, SECOND), strict=True)
        return sum(
            nanoseconds // size % 60 * size for role, size in sizes if role in self.arguments
        )


def _quotient(numerator: int, denominator: int) -> Number:
    """Where a float would round it, this is a `Fraction`, which no float answer can equal."""
    if denominator == 1:
        return numerator
    if abs(numerator) <= EXACT_IN_FLOAT:
        return numerator / denominator
    return cast(float, Fraction(numerator, denominator))
