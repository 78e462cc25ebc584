"""The other calendar: on every date, or before a reform."""

from collections.abc import Iterator

from dayproof.calendars import GREGORIAN, JULIAN
from dayproof.operations.variants import Variant
from dayproof.record import Kind
from dayproof.runs.diagnosis.evidence import Evidence, year_of
from dayproof.runs.diagnosis.model import FaultModel, Prediction, counts_days, in_calendar

_REFUSED: frozenset[Kind] = frozenset(("raises",))
_SENTENCES = {
    "julian": "follows the Julian calendar, in which every fourth year is a leap year",
    "gregorian": "follows the Gregorian calendar",
}


def throughout(evidence: Evidence) -> Iterator[FaultModel]:
    convention = evidence.convention
    other = JULIAN if convention.calendar == GREGORIAN else GREGORIAN
    if convention.calendar in (GREGORIAN, JULIAN) and convention.operation.suits(other):
        sentence = f"{_SENTENCES[other.name]}: if that is meant, give --calendar {other.name}"
        yield FaultModel(sentence, in_calendar(convention, other), everywhere=True)


def switch(evidence: Evidence) -> Iterator[FaultModel]:
    convention, scale = evidence.convention, evidence.scale
    answered = [trial.position for trial in evidence.failures if trial.kind == "wrong"]
    reform = max(trial.position for trial in evidence.failures) + 1
    if convention.calendar != GREGORIAN or not answered or not evidence.is_right(reform):
        return
    julian, skipped = in_calendar(convention, JULIAN), max(answered) + 1
    # The dates that the reform skipped may be refused, and no others.
    if reform not in (skipped, JULIAN.day_number(*scale.date(skipped)[:3])):
        return

    def predict(position: int, variant: Variant) -> Prediction:
        if position < skipped:
            return julian(position, variant)
        return _REFUSED if position < reform else None

    # Leap years alone do not show the day of the reform.
    when = f"up to {year_of(scale, reform - 1)}"
    if counts_days(convention):
        when = f"before {scale.format(reform)}"
    yield FaultModel(f"follows the Julian calendar {when}", predict)
