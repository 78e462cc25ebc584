"""The days of a month's calendar page, week by week."""

from typing import Any

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date, format_date
from dayproof.operations.operation import Operation, two_centuries
from dayproof.operations.policies import WEEK_START, Policy
from dayproof.operations.roles import Role
from dayproof.operations.spellings import ANY_DATE, ANY_MONTH

BLANK, NEIGHBOURS, DATES = range(3)
NEEDED, SIX, CUT_SHORT = range(3)
_PADDING_WORDS = {
    "blank": "blanks for the days of other months",
    "neighbours": "the days of the months on each side filling the page",
    "dates": "whole dates",
}
_ROW_WORDS = {
    "needed": "as many weeks as the month needs",
    "six": "always six weeks",
    "cut-short": "the last week ending with the month",
}
PADDING = Policy(
    "padding", dict(zip(_PADDING_WORDS, range(3), strict=True)), words=_PADDING_WORDS.__getitem__
)
ROWS = Policy("rows", dict(zip(_ROW_WORDS, range(3), strict=True)), words=_ROW_WORDS.__getitem__)


def truth(calendar: Calendar, date: Date, given: Any) -> tuple[int, int, int, int]:
    """The day numbers of the month's first day and of the first cell, and how many of each."""
    first = calendar.day_number(date.year, date.month, 1)
    length = calendar.month_length(date.year, date.month)
    blanks: int = (first - given.week_start) % 7
    cells = blanks + length
    if given.rows != CUT_SHORT:
        cells = 42 if given.rows == SIX else (cells + 6) // 7 * 7
    return first, length, first - blanks, cells


def _page(calendar: Calendar, first: int, length: int, start: int, cells: int, padding: int) -> str:
    """Such as `0 0 1 2 3 4 5 / 6 7`..., which is how a subject's page is read too."""

    def cell(number: int) -> str:
        if padding == DATES:
            return format_date(*calendar.date(number)[:3])
        if first <= number < first + length:
            return str(number - first + 1)
        return str(calendar.date(number).day) if padding == NEIGHBOURS else "0"

    texts = [cell(number) for number in range(start, start + cells)]
    return " / ".join(" ".join(texts[row : row + 7]) for row in range(0, cells, 7))


GRID = Role("grid", "grid", lambda at: (*at.answer, at.given.padding), words="page", write=_page)
OPERATION = Operation(
    name="month-grid",
    truth=truth,
    takes=(*ANY_MONTH, *ANY_DATE),
    gives_numbers=(GRID,),
    policies=(WEEK_START, PADDING, ROWS),
    default_years=two_centuries,
    names=r"(build|make)?(month|calendar)(grid|page|matrix|weeks|calendar|cells)",
    hint="grid|page|matrix|calendar|weeks|cells",
    look_alikes="none",
    counts_days=True,
    looks_at_other_years=True,
)
