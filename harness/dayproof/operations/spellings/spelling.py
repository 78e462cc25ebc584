"""What every spelling gives."""

from collections.abc import Callable
from fractions import Fraction
from typing import Literal

from msgspec import Struct

from dayproof.calendars.calendar import Calendar
from dayproof.operations.roles import Context, Layout, Row
from dayproof.operations.style import Style
from dayproof.spans import EVERYTHING, Span

# What one input is, when all of them are tried in turn.
Grain = Literal["day", "month", "year"]

TWO_DIGITS = Span(0, 99)


class Spelling(Struct, frozen=True):
    roles: Layout
    # A year alone, or a year and a month, stands for its first day.
    grain: Grain = "day"
    # The year, month and day that values of the roles name, whether or not there is such a date.
    # The context is that of the right answer, and supplies what the roles leave out.
    fields: Callable[[Context, Row], Row] | None = None
    # Or else the day number that they stand for. With neither, a wrong answer has no size.
    day_number: Callable[[Context, Row], Fraction] | None = None
    # The day numbers that it can spell in a style, as a result if given True.
    days_held: Callable[[Calendar, Style, bool], Span] = lambda *_: EVERYTHING
    # The numbers that it can write for a month and a day, if its slots do not decide that.
    month_and_day_limits: tuple[Span, Span] = (EVERYTHING, EVERYTHING)


def days_of_years(calendar: Calendar, first: int, count: int) -> Span:
    return Span(calendar.new_year(first), calendar.new_year(first + count) - 1)
