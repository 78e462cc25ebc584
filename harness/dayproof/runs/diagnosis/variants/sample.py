"""Which inputs to try: some from all over the claim, and those that a map is drawn from."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, islice

from dayproof.calendars.samples import landmarks, month_ends, scattered_days
from dayproof.operations.convention import Convention
from dayproof.operations.variants import Input, Variant
from dayproof.runs.diagnosis import probes
from dayproof.runs.diagnosis.evidence import year_of
from dayproof.spans import Span

# Each date of the scattered sample is tried with about so many of its variants.
_VARIANTS_A_DATE = 4
# Of the known failures, so many have their inputs tried again on the dates around them.
_REPEATED_FAILURES = 3
_EXCEPTION_YEARS = 4
# The map's rows: the amounts nearest to zero, and some of the others.
_SMALL_AMOUNTS, _LARGE_AMOUNTS = 25, 6
# Beside the ends of its months, the map has the dates of so many known failures.
_FAILING_DATES = 4
# Where one input is a whole month or year, the map has so many dates.
_COARSE_DATES = 24
# No map takes more calls. They take an ordinary function about a third of a second.
_MAX_MAP_CALLS = 3600


def scattered(convention: Convention, claim: Span, failures: Sequence[Input]) -> list[Input]:
    """About a thousand inputs that tell bugs apart. `failures` has the nearest first."""
    scale, calendar = convention.scale, convention.calendar
    years = _telling_years(convention, claim, failures)
    near = Span(years[0] - 100, years[0] + 100).cut(Span(*(year_of(scale, at) for at in claim)))
    leap_day = landmarks(calendar, years[0])[2]
    days = chain(
        range(leap_day - 31, leap_day + 32),
        scattered_days(calendar, [near]),
        (day for year in years[:2] for day in month_ends(calendar, year)),
        (day - 1 for day in month_ends(calendar, years[0])[1::2]),
        (day for year in years for day in landmarks(calendar, year)),
    )
    inputs = chain(
        *(_like(convention, failure, years) for failure in failures[:_REPEATED_FAILURES]),
        (
            Input(position, variant)
            for position in dict.fromkeys(map(scale.position, days))
            for variant in _some_variants(convention, position)
        ),
    )
    return list(_claimed(convention, claim, inputs))


def for_map(convention: Convention, claim: Span, failures: Sequence[Input]) -> list[Input]:
    """A grid of dates by amounts; or with no amount, the divergence map's dates."""
    if convention.has_amounts:
        positions = _map_dates(convention, claim, failures)
        amounts = _map_amounts(convention, failures)
        variants = [each for each in convention.variants if each.values[0] in amounts]
    else:
        scale, failed = convention.scale, [failure.position for failure in failures]
        positions = probes.for_map(scale, claim, scale.anchor(claim), failed)
        variants = list(convention.variants)
    inputs = (Input(position, variant) for position in positions for variant in variants)
    chosen = list(islice(_claimed(convention, claim, inputs), _MAX_MAP_CALLS + 1))
    if len(chosen) > _MAX_MAP_CALLS:
        # A date with only some of its variants might be drawn as right when it is not.
        return [each for each in chosen if each.position != chosen[-1].position]
    return chosen


def _telling_years(convention: Convention, claim: Span, failures: Sequence[Input]) -> list[int]:
    """Those of the failures, a leap year, a common one, and the leap rule's exceptions."""
    scale, calendar = convention.scale, convention.calendar
    first = year_of(scale, failures[0].position)
    years = chain(
        range(first, first + 5),
        (first - 1, first - 4),
        (year_of(scale, failure.position) for failure in failures[:_REPEATED_FAILURES]),
        calendar.exception_years[:_EXCEPTION_YEARS],
    )
    return [year for year in dict.fromkeys(years) if scale.years(year, year).cut(claim).size]


def _like(convention: Convention, failure: Input, years: Iterable[int]) -> Iterator[Input]:
    """A failure's variant on the dates beside its own, and on its day in other years."""
    scale = convention.scale
    _, month, day, _ = scale.date(failure.position)
    same_day = (convention.calendar.nearest_real_date(year, month, day).number for year in years)
    beside = range(failure.position - 3, failure.position + 4)
    return (Input(at, failure.variant) for at in chain(beside, map(scale.position, same_day)))


def _some_variants(convention: Convention, position: int) -> Sequence[Variant]:
    """The first, and a share of the others that changes with the position."""
    variants = convention.variants
    stride = -(-len(variants) // _VARIANTS_A_DATE)
    return (variants[0], *variants[position % stride :: stride])


def _map_dates(convention: Convention, claim: Span, failures: Sequence[Input]) -> list[int]:
    scale, nearest = convention.scale, failures[0].position
    if scale.grain != "day":
        return list(range(nearest - _COARSE_DATES // 2, nearest + _COARSE_DATES // 2))
    year = year_of(scale, nearest)
    days = scale.years(year, year).cut(claim)
    failing = [failure.position for failure in failures if days.holds(failure.position)]
    ends = month_ends(convention.calendar, year)
    return list(dict.fromkeys((*failing[:_FAILING_DATES], *ends)))


def _map_amounts(convention: Convention, failures: Sequence[Input]) -> set[int]:
    large = sorted(convention.amounts[_SMALL_AMOUNTS:])
    return {
        *convention.amounts[:_SMALL_AMOUNTS],
        *(large[index] for index in Span(0, len(large) - 1).spread(_LARGE_AMOUNTS)),
        *(failure.variant.values[0] for failure in failures[:_FAILING_DATES]),
    }


def _claimed(convention: Convention, claim: Span, inputs: Iterable[Input]) -> Iterator[Input]:
    unique = dict.fromkeys(inputs)
    return (each for each in unique if claim.holds(each.position) and convention.asks(*each))
