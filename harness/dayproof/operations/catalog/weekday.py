"""The day of the week."""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import WEEKDAY_NAMES, Date
from dayproof.operations.operation import Operation
from dayproof.operations.roles import Role
from dayproof.operations.spellings import ANY_DATE, AS_MONTH, AS_YEAR
from dayproof.operations.style import Numbering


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
    r"(iso_?)?week_?day|wday|wd|dow|dotw|day_?of_?(the_?)?week|iso_?day",
    lambda at: renumbered(at.answer, at.numbering),
    styled_by=("weekdays",),
    neutral=_name,
)
OPERATION = Operation(
    name="weekday",
    truth=truth,
    takes=(*ANY_DATE, AS_MONTH, AS_YEAR),
    gives_numbers=(WEEKDAY,),
    other_answers=(("text",),),
    names=r"(iso)?(weekday|dayofweek|dow|wday|dotw)(number|num|index|name)?|dayname",
    hint="week_?day|of_?(the_)?week|dow|wday|zeller|sakamoto|day_name",
    look_alikes="none",
    allows_spare_arguments=True,
    known_from_a_count=True,
    counts_days=True,
)
