"""One wrong entry in a table of months."""

from collections.abc import Iterator
from functools import partial

from dayproof.calendars.dates import MONTH_NAMES
from dayproof.record import Kind
from dayproof.runs.diagnosis.calendars import invent, leap_count
from dayproof.runs.diagnosis.evidence import Evidence
from dayproof.runs.diagnosis.model import Model, Prediction, in_calendar, takes_count, with_value
from dayproof.runs.diagnosis.wording import amount

_NO_ANSWER: frozenset[Kind] = frozenset(("undefined", "raises", "crash", "hang"))
_ADVICE = "check its entry in any table of months"


def entry(evidence: Evidence) -> Iterator[Model]:
    off = evidence.off
    if off is None or off % 1 or evidence.scale.grain == "year":
        return
    if evidence.scale.grain == "month":
        yield _length(evidence, int(off))
        return
    errors = [int(off)]
    if takes_count(evidence.convention):
        # A month that begins late shows as a 32nd day, which is no distance from the right one.
        errors = list(dict.fromkeys((-int(off), 1, -1, 2, -2, 3, -3)))
    for error in filter(None, errors):
        yield from _starts(evidence, error)


def one_month(evidence: Evidence) -> Iterator[Model]:
    """No answer in one month, as when its entry lies outside the table."""
    month = _month(evidence, evidence.failures[0].position)
    if evidence.scale.grain != "year":
        yield Model(
            f"{{effect}} in every {MONTH_NAMES[month - 1]}, and in no other month",
            lambda position, _: _NO_ANSWER if _month(evidence, position) == month else None,
        )


def _length(evidence: Evidence, error: int) -> Model:
    convention, month = evidence.convention, _month(evidence, evidence.failures[0].position)

    def predict(position: int, instant: int) -> Prediction:
        if _month(evidence, position) != month:
            return None
        (length,) = convention.values(("length",), position)
        return with_value(convention, position, instant, "length", length + error)

    return Model(f"{{effect}} in every {MONTH_NAMES[month - 1]}: {_ADVICE}", predict)


def _starts(evidence: Evidence, error: int) -> Iterator[Model]:
    """A table of the days before each month moves one; a table of lengths moves all the rest."""
    convention, true = evidence.convention, evidence.convention.calendar
    moving = partial(invent, leap_count(true), (2000, 1, 1), true.days(2000, 1, 1))
    # A weekday shows the error only up to whole weeks.
    exact = convention.operation.name != "weekday"
    for month, name in enumerate(MONTH_NAMES[1:], 2):
        began = (
            f"behaves as if every {name} began {amount(error)} {'late' if error > 0 else 'early'}"
        )
        yield Model(
            f"{began if exact else f'wrong in every {name}'}: {_ADVICE}",
            in_calendar(convention, moving({month: error})),
        )
    for month, name in enumerate(MONTH_NAMES[:-2], 1):
        long = f"were {amount(error)} too {'long' if error > 0 else 'short'}"
        yield Model(
            f"behaves as if every {name} {long if exact else 'had the wrong length'}: {_ADVICE}",
            in_calendar(convention, moving(dict.fromkeys(range(month + 1, 13), error))),
        )


def _month(evidence: Evidence, position: int) -> int:
    return evidence.scale.calendar.date(evidence.scale.day(position))[1]
