"""A float with too few digits."""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from itertools import product

from dayproof.calendars.epochs import SECONDS_PER_DAY, UNITS
from dayproof.operations.variants import Variant
from dayproof.runs.diagnosis.evidence import Evidence
from dayproof.runs.diagnosis.model import (
    FaultModel,
    Prediction,
    answer_for,
    count_at,
    counts_days,
    takes_count,
    whole_years_before,
    with_count,
)

# The bits of the significand, by the width of the float.
_DIGITS = {32: 24, 64: 53}
# What the formulas for Julian days add to the year before they multiply it by 365.25.
_YEAR_SHIFTS = (0, 4712, 4716, 4800)


def of_count(evidence: Evidence) -> Iterator[FaultModel]:
    convention = evidence.convention

    def predict(width: int, divisor: int, position: int, variant: Variant) -> Prediction:
        count = Fraction(count_at(convention, position, variant))
        rounded = _rounded(count / divisor, width) * divisor
        if rounded == count:
            return None
        return with_count(
            convention, position, variant, float(rounded) if rounded % 1 else int(rounded)
        )

    # Small counts are exact. With none seen right, this may as well be rounding to the nearest day.
    if not convention.uses("count") or len(evidence.failures) == len(evidence.trials):
        return
    # A count that is taken may be rounded as it is, or once it is in seconds or days.
    per_day = UNITS[convention.unit] if takes_count(convention) else 1
    for width, divisor in product(_DIGITS, {1, per_day // SECONDS_PER_DAY or 1, per_day}):
        # Either width turns the last instant of a day into the next day.
        name = "float" if takes_count(convention) else f"{width}-bit float"
        sentence = f"loses precision: behaves as if the count were rounded to a {name}"
        yield FaultModel(sentence, partial(predict, width, divisor))


def of_years(evidence: Evidence) -> Iterator[FaultModel]:
    convention = evidence.convention

    def predict(shift: int, from_march: bool, day: int, variant: Variant) -> Prediction:
        days = Fraction(1461 * (whole_years_before(convention, day, from_march) + shift), 4)
        error = math.floor(_rounded(days, 32)) - math.floor(days)
        return answer_for(convention, day + error, variant) if error else None

    if counts_days(convention) and not takes_count(convention):
        sentence = (
            "{effect} in some years: behaves as if 365.25 times the year were rounded to a "
            "32-bit float"
        )
        for shift, from_march in product(_YEAR_SHIFTS, (True, False)):
            yield FaultModel(sentence, partial(predict, shift, from_march))


def _rounded(value: Fraction, width: int) -> Fraction:
    """The nearest float, with ties to even, were there no limit to its exponent."""
    step = Fraction(2) ** (math.frexp(value)[1] - _DIGITS[width])
    return round(value / step) * step
