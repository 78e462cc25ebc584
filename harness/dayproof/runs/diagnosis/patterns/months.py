"""One wrong entry in a table of months."""

from collections.abc import Iterator
from functools import partial

from dayproof.calendars.mistaken import leap_count, mistaken
from dayproof.operations import comparing
from dayproof.operations.variants import Variant
from dayproof.record import Kind
from dayproof.runs.diagnosis.evidence import Evidence
from dayproof.runs.diagnosis.model import (
    FaultModel,
    Prediction,
    in_calendar,
    takes_count,
    with_value,
)
from dayproof.runs.diagnosis.wording import amount

_NO_ANSWER: frozenset[Kind] = frozenset(("undefined", "raises", "crash", "hang"))
_ADVICE = "check its entry in any table of months"


def entry(evidence: Evidence) -> Iterator[FaultModel]:
    off = evidence.off
    if off is None or off % 1 or evidence.scale.grain == "year":
        return
    if evidence.convention.uses("length"):
        yield _length(evidence, int(off))
        return
    errors = [int(off)]
    if takes_count(evidence.convention):
        # A month that begins late shows as a 32nd day, which is no distance from the right one.
        errors = list(dict.fromkeys((-int(off), 1, -1, 2, -2, 3, -3)))
    for error in filter(None, errors):
        yield from _starts(evidence, error)


def one_month(evidence: Evidence) -> Iterator[FaultModel]:
    """No answer in one month, as when its entry lies outside the table."""
    month = _month(evidence, evidence.failures[0].position)
    if evidence.scale.grain != "year":
        name = evidence.scale.calendar.month_names[month - 1]
        yield FaultModel(
            f"{{effect}} in every {name}, and in no other month",
            lambda position, _: _NO_ANSWER if _month(evidence, position) == month else None,
        )


def _length(evidence: Evidence, error: int) -> FaultModel:
    convention, month = evidence.convention, _month(evidence, evidence.failures[0].position)

    def predict(position: int, variant: Variant) -> Prediction:
        if _month(evidence, position) != month:
            return None
        (length,) = comparing.main_part(convention, convention.expected_at(position, variant))
        return with_value(convention, position, variant, "length", length + error)

    name = convention.calendar.month_names[month - 1]
    return FaultModel(f"{{effect}} in every {name}: {_ADVICE}", predict)


def _starts(evidence: Evidence, error: int) -> Iterator[FaultModel]:
    """A table of the days before each month moves one; a table of lengths moves all the rest."""
    convention, true = evidence.convention, evidence.convention.calendar
    moving = partial(mistaken, true, leap_count(true), true.new_year(true.home_year))
    names = true.month_names
    # A weekday shows the error only up to whole weeks.
    exact = convention.operation.name != "weekday"
    for month, name in enumerate(names[1:], 2):
        began = (
            f"behaves as if every {name} began {amount(error)} {'late' if error > 0 else 'early'}"
        )
        yield FaultModel(
            f"{began if exact else f'wrong in every {name}'}: {_ADVICE}",
            in_calendar(convention, moving({month: error})),
        )
    for month, name in enumerate(names[:-2], 1):
        long = f"were {amount(error)} too {'long' if error > 0 else 'short'}"
        yield FaultModel(
            f"behaves as if every {name} {long if exact else 'had the wrong length'}: {_ADVICE}",
            in_calendar(convention, moving(dict.fromkeys(range(month + 1, len(names) + 1), error))),
        )


def _month(evidence: Evidence, position: int) -> int:
    return evidence.scale.date(position).month
