"""Which inputs to try: for the divergence map, around an edge, and outside the claim."""

from collections.abc import Iterable, Sequence
from itertools import chain

from dayproof.calendars.epochs import EPOCHS
from dayproof.calendars.samples import landmarks, month_ends
from dayproof.operations.operation import ALL_YEARS
from dayproof.operations.scale import Scale
from dayproof.runs.diagnosis.evidence import nearest_on_each_side, year_of
from dayproof.spans import Span

# How far each way from an edge calls are made: three leap cycles show what repeats.
EDGE_YEARS = 12

# With two whole years, these keep the map to about 2,000 calls and its columns visible.
_COLUMNS = {"day": 52, "month": 120, "year": 120}
# A grid over more years than this would show nothing of the part that matters.
_HUGE_YEARS = 25_000
# The grid of such a claim reaches a calendar cycle each way from the anchor and the edges.
_NEIGHBOURHOOD_YEARS = 400
_KEPT_FAILURE_YEARS = 8
_TWO_DIGIT_YEAR = 50


def for_map(scale: Scale, claim: Span, anchor: int, failures: Sequence[int]) -> list[int]:
    """A grid of years by the ends of their months, then the whole year of each edge."""
    edges = nearest_on_each_side(failures, anchor)
    years = _columns(scale, claim, anchor, edges, failures)
    grid = (scale.position(day) for year in years for day in month_ends(scale.calendar, year))
    whole = (scale.years(year, year) for year in (year_of(scale, at) for at in edges))
    chosen = chain(
        grid,
        (at for at in failures if year_of(scale, at) in years),
        *(year.spread(year.size) for year in whole),
    )
    return [at for at in dict.fromkeys(chosen) if claim.holds(at)]


def around(scale: Scale, edge: int) -> list[int]:
    """The week each way from a failure, and a few days in each of the years near it."""
    year = year_of(scale, edge)
    years = sorted(range(year - EDGE_YEARS, year + EDGE_YEARS + 1), key=lambda y: abs(y - year))
    return [*range(edge - 7, edge + 8), *_landmarks(scale, years)]


def context(scale: Scale) -> list[int]:
    """A few days in years that tell mistakes apart, for a claim that is too narrow to do so."""
    unix, leap = _unix_year(scale), scale.calendar.home_leap_year() + 24
    ordinary = (*ALL_YEARS, _TWO_DIGIT_YEAR, unix - 1, unix, leap - 1, leap)
    return _landmarks(scale, (*scale.calendar.exception_years, *ordinary))


def _columns(
    scale: Scale, claim: Span, anchor: int, edges: Sequence[int], failures: Sequence[int]
) -> list[int]:
    claimed = Span(year_of(scale, claim.first), year_of(scale, claim.last))
    centres = [year_of(scale, at) for at in (*edges, anchor)]
    kept = sorted({year_of(scale, at) for at in failures})
    spread = Span(0, len(kept) - 1).spread(_KEPT_FAILURE_YEARS)
    wanted = chain(
        (centre + step for step in (0, -1, 1) for centre in centres),
        (kept[index] for index in spread),
        scale.calendar.exception_years,
        [_unix_year(scale)],
    )
    years = [year for year in dict.fromkeys(wanted) if claimed.holds(year)]
    parts = [claimed]
    if claimed.size > _HUGE_YEARS:
        reach = _NEIGHBOURHOOD_YEARS
        parts = [Span(centre - reach, centre + reach).cut(claimed) for centre in centres]
    columns = _COLUMNS[scale.grain]
    share = columns if claimed.size <= columns else (columns - len(years)) // len(parts)
    return list(dict.fromkeys(chain(years, *(part.spread(share) for part in parts))))


def _landmarks(scale: Scale, years: Iterable[int]) -> list[int]:
    return [scale.position(day) for year in years for day in landmarks(scale.calendar, year)]


def _unix_year(scale: Scale) -> int:
    """Nearly all counts that are finer than days change their sign in this year, and are small."""
    return scale.calendar.date(EPOCHS["unix"].zero).year
