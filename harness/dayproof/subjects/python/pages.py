"""Reading a Python result as a calendar page: a list of weeks, or a flat list of days."""

import datetime
from collections.abc import Sequence

from dayproof.calendars.dates import format_date

_WEEK = 7
# Wrong pages may be a row too short or too long.
_ROWS = range(3, 9)


def page_text(value: Sequence[object]) -> str:
    """Such as `0 0 1 2 3 4 5 / 6 7`..., with 0 for any kind of blank. Empty if it is no page."""
    rows = [row for row in value[: _ROWS.stop] if isinstance(row, list | tuple)]
    if not rows and len(value) // _WEEK in _ROWS:
        rows = [list(value[start : start + _WEEK]) for start in range(0, len(value), _WEEK)]
    elif len(rows) != len(value) or len(rows) not in _ROWS or max(map(len, rows)) > 2 * _WEEK:
        return ""
    # A first week may leave out its blanks.
    rows[0] = [0] * (_WEEK - len(rows[0])) + list(rows[0])
    try:
        return " / ".join(" ".join(map(_cell, row)) for row in rows)
    except ValueError:
        return ""


def _cell(cell: object) -> str:
    if isinstance(cell, datetime.date):
        return format_date(cell.year, cell.month, cell.day)
    if isinstance(cell, int | str) or cell is None:
        return str(int(str(cell or 0).strip() or 0))
    raise ValueError
