"""The day of the week."""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import WEEKDAY_NAMES, Date
from dayproof.operations.operation import Operation
from dayproof.operations.roles import Numbering, Role
from dayproof.operations.spellings import ANY_SPELLING


def truth(calendar: Calendar, date: Date) -> int:
    """Sunday is 0."""
    return date.number % 7


def renumbered(weekday: int, numbering: Numbering) -> int:
    """A weekday from Sunday = 0, as a function with this numbering writes it."""
    return (weekday - numbering.first_weekday) % 7 + numbering.weekday_base


def _name(weekday: int, numbering: Numbering) -> object:
    place = weekday - numbering.weekday_base
    if place not in range(7):
        return place
    return WEEKDAY_NAMES[(place + numbering.first_weekday) % 7].title()


WEEKDAY = Role(
    "weekday",
    r"(iso_?)?week_?day|wday|wd|dow|dotw|day_?of_?(the_?)?week|d_?o_?w",
    lambda at: renumbered(at.answer, at.numbering),
    numbered_by="weekdays",
    neutral=_name,
)
OPERATION = Operation(
    name="weekday",
    hint="week_?day|of_?week|dow|wday",
    truth=truth,
    takes=ANY_SPELLING,
    gives_numbers=(WEEKDAY,),
    counts_days=True,
)
