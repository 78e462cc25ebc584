"""Roles: what each number among a function's arguments and results stands for."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date

Number = int | float
# The flattened arguments or results of one call: each a number, or the text of a text slot.
Row = tuple[Any, ...]


class Numbering(NamedTuple):
    """What a function's numbers count from, as the plain integers that a loop can compile."""

    # The year that is written as 0, and the numbers of a year's first month and first day.
    year_base: int
    month_base: int
    day_of_year_base: int
    # The week begins on this day (0 is Sunday, 1 Monday), whose number is `weekday_base`.
    first_weekday: int
    weekday_base: int
    # A count is in ticks: `ticks_at_day_zero` at the start of day number 0, and so many more a day.
    ticks_at_day_zero: int
    ticks_a_day: int


class Context(NamedTuple):
    """All that the value of a role is worked out from."""

    calendar: Calendar
    numbering: Numbering
    # The date that is given; or in a result, the date that is asked for if that is the answer.
    date: Date
    # The time of day, and the values of the operation's other inputs.
    nanoseconds: int
    values: tuple[int, ...]
    # In a result, what the operation's truth returned.
    answer: Any


def _the_answer(context: Context) -> int:
    answer: int = context.answer
    return answer


@dataclass(frozen=True, eq=False)
class Role:
    # What `--arguments` and `--result` call it.
    name: str
    # A pattern for the names of the parameters and fields that play this role.
    names: str = ""
    # Its value, in the plain Python that loops can compile.
    value: Callable[[Context], int] = _the_answer
    # What the `read as` line calls it, if not by its name.
    words: str = ""
    # The option that says what it counts from, such as `month-base`.
    numbered_by: str = ""
    # Whether only being zero or not is judged.
    yes_or_no: bool = False
    # Whether it grows without end as dates go on, so that a type can be too small for it.
    grows: bool = False
    # A value in a form that is the same whatever the numbering, for comparing functions.
    neutral: Callable[[int, Numbering], Any] = lambda value, _: value


# An argument in this role is passed 0; a result in it is not judged.
IGNORED = "_"
# Results that report success: `status` by being zero, `ok` by not being zero.
STATUS_ROLES = ("status", "ok")
GENERAL_ROLES = (
    Role("status", value=lambda _: 0, yes_or_no=True),
    Role("ok", value=lambda _: 1, yes_or_no=True),
    Role(IGNORED, value=lambda _: 0),
)
