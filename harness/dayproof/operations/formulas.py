"""A convention as terms, from which the sweep loops of every language are written."""

from collections.abc import Callable, Sequence
from enum import IntEnum
from functools import lru_cache
from math import inf
from typing import Any

from msgspec import Struct

from dayproof.calendars.calendar import MAX_MONTH_LENGTH, Calendar
from dayproof.calendars.dates import Date
from dayproof.compiler import python_to_terms
from dayproof.compiler.emit import Variable
from dayproof.compiler.symbolic.machine import NO_CALLS, KnownCalls
from dayproof.compiler.symbolic.terms import Term, variable
from dayproof.operations.convention import Convention
from dayproof.operations.recipe import argument_row, asked_and_refused, result_row
from dayproof.operations.variants import Variant

# No calendar has a shorter year.
_LEAST_YEAR_LENGTH = 256


class Depth(IntEnum):
    """The nested loops of a sweep, outermost first. Values are worked out as far out as can be."""

    VARIANT = 0
    YEAR = 1
    MONTH = 2
    DAY = 3


class Formulas(Struct, frozen=True):
    """Terms in the variables `year`, `month`, `day`, `number` (of the day) and `v0`, `v1`..."""

    variables: dict[Term, Variable]
    # For each variant, the values of `v0`, `v1`... What all variants share is a constant instead.
    variant_values: dict[Variant, tuple[int, ...]]
    # For counting through the calendar.
    months_in_year: Term
    month_length: Term
    year_length: Term
    # Each is still to be finished by its `Place`. That of a text is a tuple of terms.
    arguments: tuple[Any, ...]
    result: tuple[Any, ...]
    # The conditions that an input is part of the claim, and that it must be refused.
    asked: Term
    refused: Term

    @property
    def variant_names(self) -> list[str]:
        return [each.name for each in self.variables.values() if each.depth == Depth.VARIANT]


@lru_cache(maxsize=8)
def formulas(convention: Convention, most_days: float = inf) -> Formulas:
    """They hold for day numbers from -`most_days` to `most_days`."""
    calendar, grain = convention.calendar.compilable(), convention.scale.grain
    most_years = most_days if most_days == inf else most_days // _LEAST_YEAR_LENGTH
    year, number = variable(-most_years, most_years), variable(-most_days, most_days)
    month = variable(1, 1 if grain == "year" else len(calendar.month_names))
    day = variable(1, MAX_MONTH_LENGTH if grain == "day" else 1)
    variant, variant_values = unknown_variant(convention.variants)
    unknown_parts = [part for part in _parts(variant) if not isinstance(part, int)]
    variables = {
        **{part: Variable(f"v{i}", Depth.VARIANT) for i, part in enumerate(unknown_parts)},
        year: Variable("year", Depth.YEAR),
        month: Variable("month", Depth.MONTH),
        day: Variable("day", Depth.DAY),
        number: Variable("number", Depth[grain.upper()]),
    }
    date = Date._make((year, month, day, number))
    months_in_year, month_length, year_length = as_terms(_lengths, calendar, date)
    return Formulas(
        {term: each for term, each in variables.items() if not isinstance(term, int)},
        variant_values,
        months_in_year,
        month_length,
        year_length,
        as_terms(argument_row, convention.compilable_recipe, calendar, date, variant),
        as_terms(result_row, convention.compilable_recipe, calendar, date, variant),
        *as_terms(asked_and_refused, convention.compilable_recipe, calendar, date, variant),
    )


def as_terms(
    function: Callable[..., Sequence[Any]], *arguments: Any, known_calls: KnownCalls = NO_CALLS
) -> tuple[Any, ...]:
    """The numbers that a function in the plain subset returns, where some arguments are terms."""
    return _plain(python_to_terms.run(function, arguments, known_calls))


def _plain(parts: Sequence[Any]) -> tuple[Any, ...]:
    """The same, with 1 and 0 for True and False."""
    return tuple(_plain(part) if isinstance(part, tuple) else part + 0 for part in parts)


def unknown_variant(variants: Sequence[Variant]) -> tuple[Variant, dict[Variant, tuple[int, ...]]]:
    """A variant with a variable for each part in which these differ, and those parts of each."""
    columns = list(zip(*map(_parts, variants), strict=True))
    nanoseconds, impossible, *values = (variable(min(column), max(column)) for column in columns)
    differing = [place for place, column in enumerate(columns) if len(set(column)) > 1]
    parts = {each: tuple(_parts(each)[place] for place in differing) for each in variants}
    return Variant._make((nanoseconds, tuple(values), impossible, ())), parts


def _parts(variant: Variant) -> tuple[Any, ...]:
    return variant.nanoseconds, variant.impossible, *variant.values


def _lengths(calendar: Calendar, date: Date) -> tuple[int, int, int]:
    year = date.year
    month_length = calendar.month_length(year, date.month)
    return calendar.months_in(year), month_length, calendar.year_length(year)
