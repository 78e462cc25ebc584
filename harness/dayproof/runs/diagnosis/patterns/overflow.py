"""A number that outgrows its integer type."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import NamedTuple

from dayproof.calendars.epochs import SECONDS_PER_DAY, UNITS
from dayproof.operations.convention import Convention
from dayproof.operations.roles import Row
from dayproof.operations.variants import Variant
from dayproof.record import Kind
from dayproof.runs.diagnosis.evidence import Evidence
from dayproof.runs.diagnosis.model import (
    FaultModel,
    Prediction,
    answer_for,
    count_at,
    counts_days,
    takes_count,
    with_count,
    with_value,
    year_in_formula,
)
from dayproof.spans import Span

_TYPES = {
    name: limits
    for bits in (8, 16, 32, 64)
    for name, limits in (
        (f"a signed {bits}-bit integer", Span(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1)),
        (f"an unsigned {bits}-bit integer", Span(0, 2**bits - 1)),
    )
}
# Formulas for Julian days count their years from these.
_ANCIENT_YEARS = (-4716, -4800)


class _Quantity(NamedTuple):
    """A number that a function may compute on its way."""

    name: str
    # Both take a position and a variant.
    value: Callable[[int, Variant], int]
    # The function's answer if the number is off by the first argument.
    answer: Callable[[int, int, Variant], Row]
    # Whether callers see it, so that a function may refuse it when it is too large.
    public: bool = True


def wraps(evidence: Evidence) -> Iterator[FaultModel]:
    def predict(quantity: _Quantity, limits: Span, position: int, variant: Variant) -> Prediction:
        turns = (quantity.value(position, variant) - limits.first) // limits.size
        return quantity.answer(-turns * limits.size, position, variant) if turns else None

    for quantity, (name, limits) in product(_quantities(evidence.convention), _TYPES.items()):
        what = quantity.name
        if not quantity.public and not _passes_a_width(evidence, quantity, limits):
            # Negative years wrap alike whether they are multiplied before or after.
            what = "the number of years"
        sentence = f"wraps around where {what} does not fit {name}"
        # A count or a date shows the width by how far it jumps. Many widths move a weekday alike.
        jumps = bool(evidence.convention.operation.gives_date)
        if jumps or (evidence.sharp and _passes_a_width(evidence, quantity, limits)):
            yield FaultModel(sentence, partial(predict, quantity, limits), least_years=1)


def traps(evidence: Evidence) -> Iterator[FaultModel]:
    """With no value to go by, the failures must begin on the very input that the limit implies."""
    kind = evidence.failures[0].kind
    overflowed = all("overflow" in trial.detail for trial in evidence.failures)
    if not evidence.sharp or not (kind == "raises" or (kind == "undefined" and overflowed)):
        return
    kinds: frozenset[Kind] = frozenset((kind or "raises",))

    def predict(quantity: _Quantity, limits: Span, position: int, variant: Variant) -> Prediction:
        return None if limits.holds(quantity.value(position, variant)) else kinds

    verb = "overflows" if kind == "undefined" else "gives an error"
    for quantity, (name, limits) in product(_quantities(evidence.convention), _TYPES.items()):
        if (quantity.public or kind == "undefined") and _passes_a_width(evidence, quantity, limits):
            sentence = f"{verb} where {quantity.name} does not fit {name}"
            yield FaultModel(sentence, partial(predict, quantity, limits), least_years=1)


def _passes_a_width(evidence: Evidence, quantity: _Quantity, limits: Span) -> bool:
    """False if the only limit that the edges pass is zero, which every unsigned type has."""
    latest = max(evidence.convention.variants)
    return limits.first < 0 or any(
        quantity.value(at, latest) > limits.last for at in evidence.edges
    )


def _quantities(convention: Convention) -> Iterator[_Quantity]:
    if convention.uses("count") and not convention.epoch.half:
        per_day = UNITS[convention.unit]
        coarser = {"seconds": per_day // SECONDS_PER_DAY, "days": per_day}
        for unit, size in ({convention.unit: 1} | coarser).items():
            if size:
                yield _count(convention, unit, size)
    if convention.uses("year"):
        yield _year(convention)
    if counts_days(convention) and not takes_count(convention):
        epoch = convention.calendar.date(convention.epoch.zero + 1).year
        origins = dict.fromkeys((epoch, 0, 1, convention.year_base, *_ANCIENT_YEARS))
        for origin, from_march in product(origins, (False, True)):
            yield from _whole_years(convention, origin, from_march)


def _count(convention: Convention, unit: str, size: int) -> _Quantity:
    def answer(error: int, position: int, variant: Variant) -> Row:
        count = count_at(convention, position, variant) + error * size
        return with_count(convention, position, variant, count)

    return _Quantity(
        f"the count of {unit}",
        lambda at, variant: int(count_at(convention, at, variant)) // size,
        answer,
    )


def _year(convention: Convention) -> _Quantity:
    calendar, base = convention.calendar, convention.year_base

    def answer(error: int, position: int, variant: Variant) -> Row:
        year, month, day, _ = convention.scale.date(position)
        if "year" in convention.result:
            return with_value(convention, position, variant, "year", year - base + error)
        return answer_for(
            convention, calendar.day_number(year + error, month, 1) + day - 1, variant
        )

    name = f"the year less {base}" if base else "the year"
    return _Quantity(name, lambda at, _: int(convention.value_at("year", at)), answer)


def _whole_years(convention: Convention, origin: int, from_march: bool) -> Iterator[_Quantity]:
    def value(times: int, over: int, day: int, _: Variant) -> int:
        return times * (year_in_formula(convention, day, from_march) - origin) // over

    def answer(per_day: int, error: int, day: int, variant: Variant) -> Row:
        return answer_for(convention, day + error // per_day, variant)

    days = "the number of days in the whole years"
    for name, times, over, per_day in (
        (days, 365, 1, 1),
        (days, 1461, 4, 1),
        ("1461 times the number of years", 1461, 1, 4),
    ):
        yield _Quantity(name, partial(value, times, over), partial(answer, per_day), public=False)
