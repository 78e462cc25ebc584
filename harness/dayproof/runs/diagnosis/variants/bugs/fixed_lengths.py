"""A year or a month that is taken to be a fixed number of days, such as 365 or 30."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.convention import Convention
from dayproof.operations.variants import DAY
from dayproof.runs.diagnosis.variants.bugs.counting import difference_model
from dayproof.runs.diagnosis.variants.calls import Call
from dayproof.runs.diagnosis.variants.model import BugModel

_Rounding = Callable[[float], float]

# The lengths that programs use. Whole numbers come first, since a fraction can round to one.
_LENGTHS = {
    "year": (365, 366, 364, 360, 365.25, 365.2425),
    "month": (30, 31, 28, 30.5, 30.44, 30.4375, 365 / 12),
}
_MONTH = 30


def of_moving(convention: Convention) -> Iterator[BugModel]:
    def answers(length: float, rounded: _Rounding, timed: bool, call: Call) -> list[Date]:
        time = call.trial.variant.nanoseconds / DAY if timed else 0
        days = int(rounded(call.shift * length + min(time, 0.999)))
        return [call.calendar.date(call.date.number + days)]

    unit = {"add-years": "year", "add-months": "month"}.get(convention.operation.name, "")
    roundings: list[tuple[_Rounding, bool]] = [(math.floor, False), (math.floor, True)]
    roundings += [(math.trunc, False), (round, False)]
    for length, (rounded, timed) in product(_LENGTHS.get(unit, ()), roundings):
        yield BugModel(_sentence(unit, length), partial(answers, length, rounded, timed))


def of_differences(convention: Convention) -> Iterator[BugModel]:
    def count(length: float, rounded: _Rounding, first: Date, second: Date) -> float:
        return rounded((second.number - first.number) / length)

    unit = convention.operation.error_unit
    roundings: dict[_Rounding, str] = {
        math.floor: "",
        round: f", and rounds to the nearest {unit}",
        float: ", and keeps the fraction",
    }
    for length, (rounded, words) in product(_LENGTHS.get(unit, ()), roundings.items()):
        yield difference_model(_sentence(unit, length) + words, partial(count, length, rounded))
    if unit == "day":
        yield from _field_by_field(convention.calendar)


def _field_by_field(calendar: Calendar) -> Iterator[BugModel]:
    def count(year: int, first: Date, second: Date) -> int:
        months = second.month - first.month
        return year * (second.year - first.year) + _MONTH * months + second.day - first.day

    for year in (365, _MONTH * len(calendar.month_names)):
        sentence = f"{_sentence('month', _MONTH)}, and every year {year}"
        yield difference_model(sentence, partial(count, year))


def _sentence(unit: str, length: float) -> str:
    return f"behaves as if every {unit} had {length:.7g} days"
