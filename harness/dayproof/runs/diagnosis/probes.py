"""Which inputs to try: for the divergence map, around an edge, and outside the claim."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

from dayproof.operations.operation import Scale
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
# Between them these tell the leap rules apart.
_CENTURIES = (2000, 2100, 1900, 2400, 1600, 2200, 2300, 1800, 1700, 1500, 2800, 4000)
# Nearly all counts that are finer than days change their sign here, and are small.
_UNIX_YEAR = 1970
_ORDINARY_YEARS = (1, 50, _UNIX_YEAR - 1, _UNIX_YEAR, 2023, 2024, 9999)


def for_map(scale: Scale, claim: Span, anchor: int, failures: Sequence[int]) -> list[int]:
    """A grid of years by the ends of their months, then the whole year of each edge."""
    edges = nearest_on_each_side(failures, anchor)
    years = _columns(scale, claim, anchor, edges, failures)
    ends = ((m, d) for m in range(1, 13) for d in (1, -1))
    grid = _inputs(scale, years, list(ends))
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
    return _landmarks(scale, (*_CENTURIES, *_ORDINARY_YEARS))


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
        _CENTURIES,
        [_UNIX_YEAR],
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
    return list(_inputs(scale, years, [(1, 1), (2, -1), (3, 1), (8, 15), (12, -1)]))


def _inputs(scale: Scale, years: Iterable[int], days: Sequence[tuple[int, int]]) -> Iterator[int]:
    """Day -1 is the last of its month."""
    calendar = scale.calendar
    for year in years:
        for month, day in days:
            number = calendar.month_length(year, month) if day == -1 else day
            yield scale.position(calendar.days(year, month, number))
