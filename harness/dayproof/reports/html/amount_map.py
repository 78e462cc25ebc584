"""The map of date against amount: which calls of an addition or a difference go wrong."""

import re

from msgspec import Struct

from dayproof.calendars.dates import parse_date
from dayproof.operations.amounts import units_of_amount
from dayproof.reports import offsets, text
from dayproof.reports.html.shapes import Box, Tick
from dayproof.reports.view import SubjectView

# Every column has a label on a wide screen, and one in so many on a narrow one.
_NARROW_STEP = 4


class AmountMap(Struct, frozen=True):
    legend: dict[str, str]
    # What the amounts count: "months".
    unit: str
    # A row for each date, and a column for each amount.
    dates: list[str]
    amounts: list[Tick]
    cells: list[Box]
    # What the picture shows, for those who cannot see it.
    description: str


def amount_map(view: SubjectView) -> AmountMap | None:
    calls, operation = view.subject.amount_observations, view.operation
    failed = sum(bool(seen.kind) for seen in calls)
    if not (failed and operation.amounts):
        return None
    dates = sorted({seen.date for seen in calls}, key=parse_date)
    amounts = sorted({seen.amount for seen in calls})
    wide, tall = 100 / len(amounts), 100 / len(dates)
    step = re.search(r"\bstep=(-?[0-9]{1,9})", view.subject.convention.get("convention", ""))
    units = units_of_amount(operation.amounts.unit, int(step[1]) if step else 1)
    cells = []
    for seen in calls:
        way = offsets.way(seen)
        place = (amounts.index(seen.amount) * wide, wide, dates.index(seen.date) * tall, tall)
        title = f"{seen.date}, {seen.amount} {units}: {offsets.phrase(operation, seen)}"
        cells.append(Box(way, *place, title if seen.kind else "", offsets.SIGNS[way]))
    return AmountMap(
        legend=offsets.legend(operation, calls),
        unit=units,
        dates=dates,
        amounts=[
            Tick((index + 0.5) * wide, str(amount), minor=index % _NARROW_STEP != 0)
            for index, amount in enumerate(amounts)
        ],
        cells=cells,
        description=f"{failed:,} of the {text.counted(len(calls), 'call')} shown went wrong",
    )
