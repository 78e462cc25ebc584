"""Adding months as applications do it, with `datetime`, so that it cannot be compiled."""

import calendar
from datetime import date


def add_months(when: date, months: int) -> date:
    year, month = divmod(when.year * 12 + when.month - 1 + months, 12)
    return date(year, month + 1, min(when.day, calendar.monthrange(year, month + 1)[1]))
