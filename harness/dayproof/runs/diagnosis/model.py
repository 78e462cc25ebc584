"""A pattern is a small model of a faulty function: it says what that would answer."""

from collections.abc import Callable
from fractions import Fraction

from msgspec import Struct

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.epochs import SECONDS_PER_DAY, UNITS
from dayproof.operations.convention import Convention
from dayproof.operations.roles import Number, Row
from dayproof.operations.spellings import TIME
from dayproof.operations.variants import Variant
from dayproof.record import Kind

# The answer; or the kinds of failure that may come in its place; or None for the right answer.
Prediction = Row | frozenset[Kind] | None
# Takes a position and a variant.
Predictor = Callable[[int, Variant], Prediction]


class FaultModel(Struct, frozen=True):
    # `{effect}` stands for what is seen ("one day late"), `{extent}` for " from 2100-03-01 on".
    sentence: str
    predict: Predictor
    # The failures that it predicts must have been seen in so many different years.
    least_years: int = 2
    # Whether the sentence speaks of every date, and so cannot be said of one side.
    everywhere: bool = False
    # Roles about which it says nothing on an input that fails.
    silent: tuple[str, ...] = ()


def takes_count(convention: Convention) -> bool:
    return "count" in convention.arguments


def counts_days(convention: Convention) -> bool:
    """Whether each day's answer rests on the days since some origin, and not on its year alone."""
    is_counted = convention.uses("count") or convention.operation.counts_days
    is_counted |= convention.argument_calendar != convention.result_calendar
    return is_counted and convention.scale.grain == "day"


def year_in_formula(convention: Convention, position: int, from_march: bool) -> int:
    """A date's year. Many formulas begin theirs after the leap day: February is then last year."""
    year, month, _, _ = convention.scale.date(position)
    return year - 1 if from_march and month <= convention.calendar.leap_month else year


def whole_years_before(convention: Convention, position: int, from_march: bool) -> int:
    """The number of years whose leap days a formula adds up for a date."""
    year = year_in_formula(convention, position, from_march)
    return year if from_march else year - 1


def answer_for(convention: Convention, day: int, variant: Variant) -> Row:
    """The right answer for another day."""
    return convention.expected_at(convention.scale.position(day), variant)


def answer_moved(convention: Convention, position: int, variant: Variant, days: int) -> Row:
    """The right answer, which is a date, moved by so many days."""
    context = convention.result_context(position, variant)
    moved = convention.result_calendar.date(context.date.number + days)
    return convention.spelled(context._replace(date=moved))


def count_at(convention: Convention, position: int, variant: Variant) -> Number:
    count: Number = convention.value_at("count", position, variant)
    return count


def with_count(convention: Convention, position: int, variant: Variant, count: Number) -> Row:
    """The answer of a function that has another count in place of the true one."""
    if not takes_count(convention):
        return with_value(convention, position, variant, "count", count)
    midnight = variant._replace(nanoseconds=0)
    since_day_zero = Fraction(count) - Fraction(count_at(convention, 0, midnight))
    day, part = divmod(since_day_zero / UNITS[convention.unit], 1)
    minutes, second = divmod(int(part * SECONDS_PER_DAY), 60)
    time = dict(zip(TIME, (*divmod(minutes, 60), second), strict=True))
    row = zip(convention.result, answer_for(convention, day, midnight), strict=True)
    return tuple(time.get(role, value) for role, value in row)


def with_value(
    convention: Convention, position: int, variant: Variant, role: str, value: Number
) -> Row:
    """The right answer, but for one role."""
    row = zip(convention.result, convention.expected_at(position, variant), strict=True)
    return tuple(value if each == role else right for each, right in row)


def in_calendar(convention: Convention, calendar: Calendar) -> Predictor:
    """A function that is faultless, but believes in another calendar."""

    def predict(position: int, variant: Variant) -> Row:
        date = convention.scale.date(position)
        if takes_count(convention) or convention.argument_calendar != convention.calendar:
            return convention.expected_in(calendar, calendar.date(date.number), variant)
        return convention.expected_in(calendar, calendar.date_of(*date[:3]), variant)

    return predict
