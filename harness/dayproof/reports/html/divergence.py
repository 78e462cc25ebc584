"""The divergence map: where a failing subject is wrong, and by how much."""

import math
from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby

from msgspec import Struct

from dayproof.calendars.calendar import MAX_MONTH_LENGTH, Calendar
from dayproof.calendars.dates import parse_date
from dayproof.operations.operation import Operation
from dayproof.record import Observation
from dayproof.reports import offsets, text
from dayproof.reports.html.axis import year_label
from dayproof.reports.html.shapes import Box, Tick
from dayproof.reports.view import SubjectView

# The calls of one year, by their month's row and their day, in order.
Year = dict[tuple[int, int], Observation]

# An odd number, so that every other label can go on a narrow screen and leave both ends.
YEAR_LABELS = 9
# The picture shows the rest.
MAX_LISTED = 6


class ErrorBars(Struct, frozen=True):
    """A bar for each year, as far up and down as its worst answers."""

    bars: list[Box]
    zero: float
    # The worst on each side, in words; empty if there is none.
    highest: str
    lowest: str


class OneYear(Struct, frozen=True):
    year: int
    cells: list[Box]
    runs: list[str]
    days: tuple[Tick, ...] = tuple(
        Tick((day - 0.5) * 100 / MAX_MONTH_LENGTH, str(day)) for day in (1, 10, 20, 31)
    )


class Map(Struct, frozen=True):
    legend: dict[str, str]
    # A column for each year that was tried, with its first month at the top.
    cells: list[Box]
    years: list[Tick]
    # Short names for the rows; none if each input is a whole year.
    months: list[str]
    error_bars: ErrorBars | None
    one_year: OneYear | None
    stretches: list[str]


def divergence(view: SubjectView) -> Map | None:
    years = _years(view)
    if not view.counted or not view.subject.observations:
        return None
    operation, width = view.operation, 100 / len(years)
    calls = [seen for year in years.values() for seen in year.values()]
    months = [] if view.unit == "year" else _row_names(view.calendar)
    cells = [
        box
        for index, year in enumerate(years.values())
        for box in _column(year, index * width, width, len(months) or 1)
    ]
    return Map(
        legend=offsets.legend(operation, calls),
        # Failures are drawn last, so that a thin one is not covered by its neighbour.
        cells=sorted(cells, key=lambda box: box.style != "right"),
        years=_labels(list(years), width),
        months=months,
        error_bars=None if operation.is_yes_or_no else _error_bars(years, width, operation),
        one_year=_one_year(view, years) if view.unit == "day" else None,
        stretches=_stretches(view),
    )


def _row_names(calendar: Calendar) -> list[str]:
    """Three letters of each, unless that would make two alike, as it does Rabi I and Rabi II."""
    short = [name[:3] for name in calendar.month_names]
    are_clear = len(set(short)) == len(short) and short[0].isalpha()
    return short if are_clear else list(calendar.month_names)


def _years(view: SubjectView) -> dict[int, Year]:
    """The observations, and the nearest failures, which a grid may well miss."""
    nearest = [Observation(one.date, one.kind, None) for one in view.nearest if one.in_claim]
    by_day: dict[int, Observation] = {}
    for seen in (*view.subject.observations, *nearest):
        day = view.calendar.parse(seen.date)
        if day not in by_day or not by_day[day].kind:
            by_day[day] = seen
    years: dict[int, Year] = defaultdict(dict)
    for day, seen in sorted(by_day.items()):
        year, month, day_of_month, _ = view.calendar.date(day)
        years[year][view.calendar.month_row(year, month), day_of_month] = seen
    return years


def _column(year: Year, x: float, width: float, rows: int) -> Iterator[Box]:
    """The calls of a month share its height. Neighbours that look alike become one box."""
    tall = 100 / rows
    pieces: list[tuple[str, float, float]] = []
    for month, dates in groupby(year, key=lambda date: date[0]):
        ways = [offsets.way(year[date]) for date in dates]
        for index, way in enumerate(ways):
            top, bottom = (tall * (month - 1 + at / len(ways)) for at in (index, index + 1))
            if pieces and pieces[-1][0] == way and math.isclose(pieces[-1][2], top):
                top = pieces.pop()[1]
            pieces.append((way, top, bottom))
    return (Box(way, x, width, top, bottom - top) for way, top, bottom in pieces)


def _labels(years: list[int], width: float) -> list[Tick]:
    steps = range(YEAR_LABELS)
    chosen = sorted({round(step * (len(years) - 1) / (YEAR_LABELS - 1)) for step in steps})
    return [
        Tick((index + 0.5) * width, year_label(years[index]), minor=place % 2 == 1)
        for place, index in enumerate(chosen)
    ]


def _error_bars(years: dict[int, Year], width: float, operation: Operation) -> ErrorBars | None:
    offs = [[0, *map(offsets.amount, year.values())] for year in years.values()]
    high, low = max(map(max, offs)), min(map(min, offs))
    if high == low:
        return None

    def y(off: float) -> float:
        return 100 * (_log(high) - _log(off)) / (_log(high) - _log(low))

    bars = [
        Box(way, index * width, width, y(top), y(bottom) - y(top))
        for index, year in enumerate(offs)
        for way, top, bottom in (("high", max(year), 0), ("low", 0, min(year)))
        if top != bottom
    ]
    highest, lowest = (offsets.distance(operation, off) if off else "" for off in (high, low))
    return ErrorBars(bars, y(0), highest, lowest)


def _log(off: float) -> float:
    return math.copysign(math.log1p(abs(off)), off)


def _one_year(view: SubjectView, years: dict[int, Year]) -> OneYear:
    """A failing year that was tried whole, if there is one; best that of the first failure."""
    operation = view.operation
    lead = parse_date(view.lead.date)[0] if view.lead else None
    failing = [number for number, year in years.items() if any(one.kind for one in year.values())]
    number = max(
        failing,
        key=lambda one: (len(years[one]) >= view.calendar.year_length(one), one == lead),
    )
    wide, tall = 100 / MAX_MONTH_LENGTH, 100 / len(view.calendar.month_names)
    cells = []
    for (month, day), seen in years[number].items():
        way = offsets.way(seen)
        title = f"{seen.date}: {offsets.phrase(operation, seen)}" if seen.kind else ""
        place = ((day - 1) * wide, wide, (month - 1) * tall, tall)
        cells.append(Box(way, *place, title, offsets.SIGNS[way]))
    return OneYear(number, cells, _listed(list(_runs(view, years[number]))))


def _runs(view: SubjectView, year: Year) -> Iterator[str]:
    """Consecutive days that fail alike. A day that was not tried ends a run."""

    def likeness(item: tuple[int, Observation]) -> tuple[int, str]:
        index, seen = item
        run = view.calendar.parse(seen.date) - index
        return run, offsets.phrase(view.operation, seen)

    name = view.calendar.month_name
    for (_, words), group in groupby(enumerate(year.values()), key=likeness):
        run = [seen for _, seen in group]
        if run[0].kind:
            ends = dict.fromkeys(parse_date(seen.date) for seen in (run[0], run[-1]))
            days = " to ".join(f"{day} {name(*month)}" for *month, day in ends)
            yield f"{days}: {words}"


def _stretches(view: SubjectView) -> list[str]:
    """The sweep's counts, nearest first, unless the total says it all."""
    home = view.home
    counts = {view.span(stretch): stretch.failures for stretch in view.failing}
    lines = []
    for span in sorted(counts, key=lambda span: abs(span.nearest(home) - home)):
        inputs = view.inputs(span)
        share = f": {text.number(counts[span])} of {text.counted(inputs, view.unit)}"
        lines.append(view.words(span) + share * (inputs > 1))
    return _listed(lines) if len(lines) > 1 else []


def _listed(lines: list[str]) -> list[str]:
    rest = len(lines) - MAX_LISTED
    return [*lines[:MAX_LISTED], f"and {rest:,} more"] if rest > 0 else lines
