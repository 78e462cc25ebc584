"""A pattern is a small model of a faulty function: it says what that would answer."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction

from dayproof.calendars.dates import Calendar
from dayproof.calendars.epochs import SECONDS_PER_DAY, UNITS
from dayproof.operations.convention import Convention, Number, Row
from dayproof.operations.operation import TIME
from dayproof.record import Kind

# The answer; or the kinds of failure that may come in its place; or None for the right answer.
Prediction = Row | frozenset[Kind] | None
# Takes a position and an instant of its day.
Predictor = Callable[[int, int], Prediction]


@dataclass(frozen=True)
class Model:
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
    """Whether the answer rests on the days since some origin, and not on its own year alone."""
    return convention.uses("count") or convention.operation.name in ("weekday", "iso-week")


def answer_for(convention: Convention, day: int, instant: int) -> Row:
    """The right answer for another day."""
    return convention.expected_at(convention.scale.position(day), instant)


def count_at(convention: Convention, position: int, instant: int) -> Number:
    return convention.values(("count",), position, instant)[0]


def with_count(convention: Convention, position: int, instant: int, count: Number) -> Row:
    """The answer of a function that has another count in place of the true one."""
    if not takes_count(convention):
        return with_value(convention, position, instant, "count", count)
    since_day_zero = Fraction(count) - Fraction(count_at(convention, 0, False))
    day, part = divmod(since_day_zero / UNITS[convention.unit], 1)
    minutes, second = divmod(int(part * SECONDS_PER_DAY), 60)
    time = dict(zip(TIME, (*divmod(minutes, 60), second), strict=True))
    row = zip(convention.result, answer_for(convention, day, False), strict=True)
    return tuple(time.get(role, value) for role, value in row)


def with_value(
    convention: Convention, position: int, instant: int, role: str, value: Number
) -> Row:
    """The right answer, but for one role."""
    row = zip(convention.result, convention.expected_at(position, instant), strict=True)
    return tuple(value if each == role else right for each, right in row)


def in_calendar(convention: Convention, calendar: Calendar) -> Predictor:
    """A function that is faultless, but believes in another calendar."""
    terms = {
        instant: [convention.term(role, instant) for role in convention.result]
        for instant in convention.instants
    }

    def predict(position: int, instant: int) -> Row:
        n = convention.scale.day(position)
        year, month, day = (calendar if takes_count(convention) else convention.calendar).date(n)
        if not takes_count(convention):
            n = calendar.days(year, month, day)

        def fact(name: str | None) -> int:
            match name:
                case "weekday":
                    return (n - convention.first_weekday) % 7
                case "yday":
                    return n - calendar.days(year, 1, 1) + 1
                case "length":
                    return calendar.month_length(year, month)
                case "leap":
                    return int(calendar.is_leap(year))
                case "iso_year" | "iso_week":
                    return _iso_week(calendar, n)[name == "iso_week"]
            return {"n": n, "year": year, "month": month, "day": day, None: 0}[name]

        return tuple(
            term.scale * fact(term.fact) + term.offset + (0.5 if term.half else 0)
            for term in terms[instant]
        )

    return predict


def _iso_week(calendar: Calendar, day: int) -> tuple[int, int]:
    thursday = day - (day - 1) % 7 + 3
    year = calendar.date(thursday)[0]
    return year, (thursday - calendar.days(year, 1, 1)) // 7 + 1
