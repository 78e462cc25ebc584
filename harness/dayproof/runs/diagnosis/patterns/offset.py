"""Answers that would be right for another epoch or another century."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from dayproof.calendars.epochs import UNITS, spell_epoch
from dayproof.operations.convention import Convention
from dayproof.operations.spellings import COUNT
from dayproof.operations.variants import Variant
from dayproof.runs.diagnosis.evidence import Evidence
from dayproof.runs.diagnosis.model import (
    FaultModel,
    Prediction,
    answer_for,
    answer_moved,
    takes_count,
    with_value,
)
from dayproof.runs.diagnosis.wording import amount

_HALF = Fraction(1, 2)
_TWO_DIGITS = range(100)


def constant(evidence: Evidence) -> Iterator[FaultModel]:
    convention, off = evidence.convention, evidence.off
    operation, main = convention.operation, convention.main_result
    if not off or operation.is_yes_or_no or operation.error_unit != "day":
        return
    if off % 1 and main != COUNT:
        return

    def predict(position: int, variant: Variant) -> Prediction:
        if convention.result_spelling and main != COUNT:
            return answer_moved(convention, position, variant, int(off))
        if main == ("weekday",):
            return answer_for(convention, position + int(off), variant)
        (role,) = main
        step = off * UNITS[convention.result_style.unit] if role == "count" else off
        value = Fraction(convention.value_at(role, position, variant)) + step
        return with_value(
            convention, position, variant, role, float(value) if value % 1 else int(value)
        )

    sentence = "{effect} on every date tried"
    if main == ("weekday",):
        days = (int(off) + 3) % 7 - 3
        way = "later" if days > 0 else "earlier"
        sentence = f"gives the weekday of {amount(days)} {way} on every date tried"
    elif (
        operation.gives_date
        and takes_count(convention) != (main == COUNT)
        and (option := _epoch_option(convention, off))
    ):
        sentence += f": if that is meant, give {option}"
    yield FaultModel(sentence, predict, least_years=1, everywhere=True)


def two_digit_years(evidence: Evidence) -> Iterator[FaultModel]:
    convention, calendar = evidence.convention, evidence.convention.calendar

    def predict(century: int, position: int, variant: Variant) -> Prediction:
        year, month, day, _ = evidence.scale.date(position)
        if year not in _TWO_DIGITS:
            return None
        return answer_for(
            convention, calendar.day_number(century + year, month, 1) + day - 1, variant
        )

    if not takes_count(convention):
        for century in (1900, 2000):
            sentence = f"reads the years 0 to 99 as {century} to {century + 99}"
            yield FaultModel(sentence, partial(predict, century))


def _epoch_option(convention: Convention, off: Fraction) -> str:
    """The option under which the answers are right; empty if the offset is a time of day."""
    epoch = convention.epoch
    zero = epoch.zero - _HALF * epoch.half + (off if takes_count(convention) else -off)
    if zero % _HALF:
        return ""
    name = spell_epoch(math.ceil(zero), bool(zero % 1), convention.calendar)
    return f"--epoch{'=' if name.startswith('-') else ' '}{name}"
