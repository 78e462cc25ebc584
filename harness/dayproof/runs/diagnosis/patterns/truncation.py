"""Division that rounds towards zero, as C's does, where it should round down."""

from collections.abc import Iterator
from functools import partial
from itertools import product

from dayproof.operations.operation import TIME
from dayproof.runs.diagnosis.evidence import Evidence, year_of
from dayproof.runs.diagnosis.model import (
    Model,
    Prediction,
    answer_for,
    count_at,
    counts_days,
    takes_count,
    with_value,
)

# The years from which well-known formulas count.
_ORIGINS = (0, -4800, 1600, 1900, 1970, 2000)
# More than a leap cycle: a few wrong years before some origin could have any cause.
_LEAST_YEARS = 6


def of_count(evidence: Evidence) -> Iterator[Model]:
    convention = evidence.convention

    def predict(day: int, instant: int) -> Prediction:
        if instant and count_at(convention, day, instant) < 0:
            return answer_for(convention, day + 1, False)
        return None

    if takes_count(convention) and len(convention.instants) > 1:
        epoch = evidence.scale.format(convention.epoch.zero)
        sentence = (
            f"gives the next day at the last instant of each day before {epoch}: "
            "behaves as if dividing a negative count rounded towards zero"
        )
        yield Model(sentence, predict, least_years=1, silent=TIME)


def of_weekday(evidence: Evidence) -> Iterator[Model]:
    convention = evidence.convention
    last = max(trial.position for trial in evidence.failures)

    def predict(day: int, instant: int) -> Prediction:
        (weekday,) = convention.values(("weekday",), day)
        if day > last or weekday == convention.weekday_base:
            return None
        return with_value(convention, day, instant, "weekday", weekday - 7)

    if "weekday" in convention.result:
        sentence = (
            "the weekday is 7 too low: behaves as if % gave a negative number a negative remainder"
        )
        yield Model(sentence, predict, least_years=1)


def of_years(evidence: Evidence) -> Iterator[Model]:
    convention, calendar = evidence.convention, evidence.convention.calendar
    signs = {4: 1, 100: -1, 400: 1} if calendar.century_rule else {4: 1}

    def predict(origin: int, from_march: bool, day: int, instant: int) -> Prediction:
        year, month, _ = calendar.date(day)
        past = year - (month <= 2 or not from_march)
        # Each quotient counts from the last multiple of its divisor, and is one too high if it is
        # negative and not exact.
        error = sum(
            sign
            for divisor, sign in signs.items()
            if past < origin - origin % divisor and past % divisor
        )
        return answer_for(convention, day + error, instant) if error else None

    if counts_days(convention) and not takes_count(convention):
        sentence = (
            "{effect}: behaves as if dividing a negative number of years rounded towards zero"
        )
        last = year_of(evidence.scale, max(trial.position for trial in evidence.failures))
        for origin, from_march in product(dict.fromkeys((*_ORIGINS, last)), (True, False)):
            yield Model(sentence, partial(predict, origin, from_march), _LEAST_YEARS)
