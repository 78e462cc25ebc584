"""Mistakes about which years are leap years, and about their last day."""

from collections.abc import Callable, Iterator
from functools import partial

from dayproof.calendars.dates import GREGORIAN
from dayproof.record import Kind
from dayproof.runs.diagnosis.calendars import LeapCount, invent, leap_count
from dayproof.runs.diagnosis.evidence import Evidence, year_of
from dayproof.runs.diagnosis.model import Model, Prediction, counts_days, in_calendar

_ANY_WAY: frozenset[Kind] = frozenset(("wrong", "undefined", "raises", "crash", "hang"))


def one_year(evidence: Evidence) -> Iterator[Model]:
    calendar = evidence.convention.calendar
    true = leap_count(calendar)

    def leaps(odd_year: int, year: int) -> int:
        return true(year) + (year >= odd_year) * (-1 if calendar.is_leap(odd_year) else 1)

    suspects = (*(year_of(evidence.scale, edge) for edge in evidence.edges), 1900, 2000, 2100)
    for year in evidence.years.intersection(suspects):
        cause = f"behaves as if {year} were {'not ' * calendar.is_leap(year)}a leap year"
        yield from _believing(evidence, partial(leaps, year), cause)


def rules(evidence: Evidence) -> Iterator[Model]:
    true, gregorian = leap_count(evidence.convention.calendar), leap_count(GREGORIAN)
    beliefs: dict[str, LeapCount] = {
        "behaves as if every fourth year were a leap year, with no rule for centuries": (
            lambda year: year // 4
        ),
        "behaves as if no century were a leap year: the 400-year rule is missing": (
            lambda year: year // 4 - year // 100
        ),
        "behaves as if the leap rule were applied to the years since 1900": (
            lambda year: gregorian(year - 1900)
        ),
        "behaves as if the leap rule were applied to the years since 1970": (
            lambda year: gregorian(year - 1970)
        ),
        "behaves as if there were no leap years": lambda _: 0,
    }
    for cause, leaps in beliefs.items():
        mistaken = [y for y in evidence.years if leaps(y) - leaps(y - 1) != true(y) - true(y - 1)]
        # One mistaken year does not make a rule.
        if len(mistaken) > 1:
            yield from _believing(evidence, leaps, cause)


def last_day(evidence: Evidence) -> Iterator[Model]:
    calendar = evidence.convention.calendar

    def predict(chosen: Callable[[int], bool], day: int, _: int) -> Prediction:
        year, *rest = calendar.date(day)
        return _ANY_WAY if rest == [12, 31] and chosen(year) else None

    periods: dict[str, Callable[[int], bool]] = {
        "leap year": calendar.is_leap,
        "400-year cycle": lambda year: year % 400 == 0,
    }
    if evidence.scale.grain == "day":
        for period, chosen in periods.items():
            yield Model(f"{{effect}} on the last day of a {period}", partial(predict, chosen))


def _believing(evidence: Evidence, leaps: LeapCount, cause: str) -> Iterator[Model]:
    convention = evidence.convention
    for day in _origins(evidence):
        calendar = invent(leaps, convention.calendar.date(day), day, {})
        yield Model(f"{{effect}}{{extent}}: {cause}", in_calendar(convention, calendar), 1)


def _origins(evidence: Evidence) -> set[int]:
    """Days on which the function may be tied to the true calendar, to drift away from there."""
    convention = evidence.convention
    origins = {convention.calendar.days(2000, 1, 1)}
    if counts_days(convention):
        right = (at for at, t in evidence.trials.items() if not t.kind and evidence.claim.holds(at))
        origins |= {
            convention.epoch.zero,
            *sorted(right, key=lambda at: abs(at - evidence.anchor))[:1],
        }
    return origins
