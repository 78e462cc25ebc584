"""Roles: what each number among a function's arguments and results stands for."""

from collections.abc import Callable
from typing import Any, NamedTuple

from msgspec import Struct

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.style import Numbering

Number = int | float
# The flattened arguments or results of one call: each a number, or the text of a text slot.
Row = tuple[Any, ...]
# The roles of a function's arguments, or of its result, in order.
Layout = tuple[str, ...]


class Context(NamedTuple):
    """All that the value of a role is worked out from."""

    calendar: Calendar
    numbering: Numbering
    # The date that is given; or in a result, the date that is asked for if that is the answer.
    date: Date
    nanoseconds: int
    # The operation's other inputs and its policies, by name.
    given: Any
    # In a result, what the operation's truth returned. Among the arguments, the second date.
    answer: Any


def _the_answer(context: Context) -> Any:
    return context.answer


class Role(Struct, frozen=True, eq=False):
    # What `--arguments` and `--result` call it.
    name: str
    # A pattern for the names of the parameters and fields that play this role.
    names: str = ""
    # Its value, in the plain Python that loops can compile.
    value: Callable[[Context], Any] = _the_answer
    # What the `read as` line calls it, if not by its name.
    words: str = ""
    # The fields of a `Style` that it depends on.
    styled_by: tuple[str, ...] = ()
    # Whether only being zero or not is judged.
    yes_or_no: bool = False
    # Whether it grows without end as dates go on, so that a type can be too small for it.
    grows: bool = False
    # If it holds any of the time of day: the shortest time that it can show, in nanoseconds.
    time_step: int = 0
    # A value in a form that is the same whatever the numbering, for comparing functions.
    neutral: Callable[[int, Numbering], Any] = lambda value, _: value
    # If it is text, `value` gives a tuple of numbers, and this takes a calendar and those.
    write: Callable[..., str] | None = None
    # What its value is divided by, given the operation's policies.
    denominator: Callable[[Any], int] = lambda _: 1


def first_dates(role: str) -> str:
    """The roles of a second date end in 2. This gives `year` for `year2`, and for `year`."""
    return role.removesuffix("2")


# An argument in this role is passed 0; a result in it is not judged.
IGNORED = "_"
# A whole result, of any shape, of which only its coming is judged.
ANYTHING = "anything"
# Results that report success: `status` by being zero, `ok` by not being zero.
STATUS_ROLES = ("status", "ok")
GENERAL_ROLES = (
    Role("status", value=lambda _: 0, yes_or_no=True),
    Role("ok", value=lambda _: 1, yes_or_no=True),
    Role(IGNORED, value=lambda _: 0),
    Role(ANYTHING, value=lambda _: 0),
)
