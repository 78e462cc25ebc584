"""Any function of a date: it must give what the function named by `--against` gives."""

from typing import Any

from msgspec.structs import replace

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.catalog import survives
from dayproof.operations.roles import Role


def truth(calendar: Calendar, date: Date, given: Any) -> int:
    """The two are called as one, which answers whether they agree: see `subjects/pair.py`."""
    return 1


OPERATION = replace(
    survives.OPERATION,
    name="against",
    truth=truth,
    gives_date=(),
    other_answers=(("ok",),),
    accepts=None,
    # From these, the other function's arguments are spelled in its own way.
    hidden_roles=(
        Role("day_number", value=lambda at: at.date.number),
        Role("time_of_day", value=lambda at: at.nanoseconds),
        Role("other_amount", value=lambda at: at.given.amount),
    ),
)
