"""Mistakes about which years are leap years, and about their last day."""

from collections.abc import Callable, Iterator
from functools import partial

from dayproof.calendars.mistaken import LeapCount, leap_count, mistaken, mistaken_leap_rules
from dayproof.operations.variants import Variant
from dayproof.record import Kind
from dayproof.runs.diagnosis.evidence import Evidence, year_of
from dayproof.runs.diagnosis.model import FaultModel, Prediction, counts_days, in_calendar

_ANY_WAY: frozenset[Kind] = frozenset(("wrong", "undefined", "raises", "crash", "hang"))
# So many of a calendar's exceptional years are suspected even where no failure begins in them.
_LIKELY_YEARS = 4


def one_year(evidence: Evidence) -> Iterator[FaultModel]:
    calendar = evidence.convention.calendar
    true = leap_count(calendar)

    def leaps(odd_year: int, year: int) -> int:
        return true(year) + (year >= odd_year) * (-1 if calendar.is_leap(odd_year) else 1)

    edge_years = (year_of(evidence.scale, edge) for edge in evidence.edges)
    suspects = (*edge_years, *calendar.exception_years[:_LIKELY_YEARS])
    for year in evidence.years.intersection(suspects):
        kind = "not a leap year" if calendar.is_leap(year) else "a leap year"
        cause = f"behaves as if {year} were {kind}"
        yield from _believing(evidence, partial(leaps, year), cause)


def rules(evidence: Evidence) -> Iterator[FaultModel]:
    true = leap_count(evidence.convention.calendar)
    for belief, leaps in mistaken_leap_rules(evidence.convention.calendar).items():
        wrong = [y for y in evidence.years if leaps(y) - leaps(y - 1) != true(y) - true(y - 1)]
        # One mistaken year does not make a rule.
        if len(wrong) > 1:
            yield from _believing(evidence, leaps, f"behaves as if {belief}")


def last_day(evidence: Evidence) -> Iterator[FaultModel]:
    calendar = evidence.convention.calendar

    def predict(chosen: Callable[[int], bool], day: int, _: Variant) -> Prediction:
        year = calendar.date(day).year
        return _ANY_WAY if day + 1 == calendar.new_year(year + 1) and chosen(year) else None

    periods: dict[str, Callable[[int], bool]] = {
        "leap year": calendar.is_leap,
        f"{calendar.cycle_years}-year cycle": lambda year: year % calendar.cycle_years == 0,
    }
    if evidence.scale.grain == "day":
        for period, chosen in periods.items():
            yield FaultModel(f"{{effect}} on the last day of a {period}", partial(predict, chosen))


def _believing(evidence: Evidence, leaps: LeapCount, cause: str) -> Iterator[FaultModel]:
    convention = evidence.convention
    for day in _origins(evidence):
        calendar = mistaken(convention.calendar, leaps, day, {})
        yield FaultModel(f"{{effect}}{{extent}}: {cause}", in_calendar(convention, calendar), 1)


def _origins(evidence: Evidence) -> set[int]:
    """Days on which the function may be tied to the true calendar, to drift away from there."""
    convention = evidence.convention
    origins = {convention.calendar.new_year(convention.calendar.home_year)}
    if counts_days(convention):
        right = (at for at, t in evidence.trials.items() if not t.kind and evidence.claim.holds(at))
        origins |= {
            convention.epoch.zero,
            *sorted(right, key=lambda at: abs(at - evidence.anchor))[:1],
        }
    return origins
