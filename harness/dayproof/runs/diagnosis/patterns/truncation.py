"""Division that rounds towards zero, as C's does, where it should round down."""

from collections.abc import Iterator
from functools import partial
from itertools import product

from dayproof.calendars import GREGORIAN
from dayproof.operations.spellings import TIME
from dayproof.operations.variants import Variant
from dayproof.runs.diagnosis.evidence import Evidence, year_of
from dayproof.runs.diagnosis.model import (
    FaultModel,
    Prediction,
    answer_for,
    count_at,
    counts_days,
    takes_count,
    whole_years_before,
    with_value,
)

# The years from which well-known formulas count.
_ORIGINS = (0, -4800, 1600, 1900, 1970, 2000)
# More than a leap cycle: a few wrong years before some origin could have any cause.
_LEAST_YEARS = 6


def of_count(evidence: Evidence) -> Iterator[FaultModel]:
    convention = evidence.convention

    def predict(day: int, variant: Variant) -> Prediction:
        if variant.nanoseconds and count_at(convention, day, variant) < 0:
            return answer_for(convention, day + 1, variant._replace(nanoseconds=0))
        return None

    if takes_count(convention) and len(convention.times_of_day) > 1:
        epoch = evidence.scale.format(convention.epoch.zero)
        sentence = (
            f"gives the next day at the last instant of each day before {epoch}: "
            "behaves as if dividing a negative count rounded towards zero"
        )
        yield FaultModel(sentence, predict, least_years=1, silent=TIME)


def of_weekday(evidence: Evidence) -> Iterator[FaultModel]:
    convention = evidence.convention
    last = max(trial.position for trial in evidence.failures)

    def predict(day: int, variant: Variant) -> Prediction:
        weekday = convention.value_at("weekday", day, variant)
        if day > last or weekday == convention.result_style.weekdays.base:
            return None
        return with_value(convention, day, variant, "weekday", weekday - 7)

    if "weekday" in convention.result:
        sentence = (
            "the weekday is 7 too low: behaves as if % gave a negative number a negative remainder"
        )
        yield FaultModel(sentence, predict, least_years=1)


def of_years(evidence: Evidence) -> Iterator[FaultModel]:
    convention, calendar = evidence.convention, evidence.convention.calendar
    signs = {4: 1, 100: -1, 400: 1} if calendar == GREGORIAN else {4: 1}

    def predict(origin: int, from_march: bool, day: int, variant: Variant) -> Prediction:
        past = whole_years_before(convention, day, from_march)
        # Each quotient counts from the last multiple of its divisor, and is one too high if it is
        # negative and not exact.
        error = sum(
            sign
            for divisor, sign in signs.items()
            if past < origin - origin % divisor and past % divisor
        )
        return answer_for(convention, day + error, variant) if error else None

    if counts_days(convention) and not takes_count(convention):
        sentence = (
            "{effect}: behaves as if dividing a negative number of years rounded towards zero"
        )
        last = year_of(evidence.scale, max(trial.position for trial in evidence.failures))
        for origin, from_march in product(dict.fromkeys((*_ORIGINS, last)), (True, False)):
            yield FaultModel(sentence, partial(predict, origin, from_march), _LEAST_YEARS)
