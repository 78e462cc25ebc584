"""Answers that would be right for another epoch or another century."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from dayproof.calendars.epochs import UNITS, spell_epoch
from dayproof.operations.convention import Convention
from dayproof.runs.diagnosis.evidence import Evidence
from dayproof.runs.diagnosis.model import Model, Prediction, answer_for, takes_count, with_value
from dayproof.runs.diagnosis.wording import amount

_HALF = Fraction(1, 2)
_TWO_DIGITS = range(100)


def constant(evidence: Evidence) -> Iterator[Model]:
    convention, off = evidence.convention, evidence.off
    operation = convention.operation.name
    if not off or operation in ("leap-year", "iso-week") or (off % 1 and operation != "days"):
        return

    def predict(position: int, instant: int) -> Prediction:
        if operation in ("date", "weekday"):
            return answer_for(convention, position + int(off), instant)
        (role,) = convention.operation.gives
        step = off * UNITS[convention.unit] if role == "count" else off
        value = Fraction(convention.values((role,), position, instant)[0]) + step
        return with_value(
            convention, position, instant, role, float(value) if value % 1 else int(value)
        )

    sentence = "{effect} on every date tried"
    if operation == "weekday":
        days = (int(off) + 3) % 7 - 3
        way = "later" if days > 0 else "earlier"
        sentence = f"gives the weekday of {amount(days)} {way} on every date tried"
    elif operation in ("days", "date") and (option := _epoch_option(convention, off)):
        sentence += f": if that is meant, give {option}"
    yield Model(sentence, predict, least_years=1, everywhere=True)


def two_digit_years(evidence: Evidence) -> Iterator[Model]:
    convention, calendar = evidence.convention, evidence.convention.calendar

    def predict(century: int, position: int, instant: int) -> Prediction:
        year, month, day = calendar.date(evidence.scale.day(position))
        if year not in _TWO_DIGITS:
            return None
        return answer_for(convention, calendar.days(century + year, month, 1) + day - 1, instant)

    if not takes_count(convention):
        for century in (1900, 2000):
            sentence = f"reads the years 0 to 99 as {century} to {century + 99}"
            yield Model(sentence, partial(predict, century))


def _epoch_option(convention: Convention, off: Fraction) -> str:
    """The option under which the answers are right; empty if the offset is a time of day."""
    epoch = convention.epoch
    zero = epoch.zero - _HALF * epoch.half + (off if takes_count(convention) else -off)
    if zero % _HALF:
        return ""
    name = spell_epoch(math.ceil(zero), bool(zero % 1), convention.calendar)
    return f"--epoch{'=' if name.startswith('-') else ' '}{name}"
