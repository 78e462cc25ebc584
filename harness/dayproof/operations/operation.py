"""What a calendar function can compute, and how the inputs of each are numbered."""

from dataclasses import dataclass
from typing import Literal

from dayproof.calendars.dates import Calendar
from dayproof.spans import ENDLESS, Span

Grain = Literal["day", "month", "year"]


@dataclass(frozen=True)
class Operation:
    name: str
    # One input is a day, a month or a year.
    grain: Grain
    # The ways in which the input can be given: each is the roles that the arguments must hold.
    takes: tuple[tuple[str, ...], ...]
    # The roles that the result must hold, and the others that are judged if it has them.
    gives: tuple[str, ...]
    may_give: tuple[str, ...]
    # A pattern for function names that suggest this operation.
    hint: str
    calendars: tuple[str, ...] = ("gregorian", "julian")


DATE = ("year", "month", "day")
TIME = ("hour", "minute", "second")
COUNT = ("count",)

OPERATIONS = {
    operation.name: operation
    for operation in (
        Operation("days", "day", (DATE,), COUNT, (), "days|ordinal|unix|epoch|jd|julian|timegm"),
        Operation("date", "day", (COUNT,), DATE, (*TIME, "weekday", "yday"), "from|civil|gmtime"),
        Operation(
            "month-length", "month", (DATE[:2],), ("length",), (), "in_?month|month_?(len|days)"
        ),
        Operation("leap-year", "year", (DATE[:1],), ("leap",), (), "leap"),
        Operation("weekday", "day", (DATE, COUNT), ("weekday",), (), "week_?day|of_?week|dow|wday"),
        Operation("day-of-year", "day", (DATE, COUNT), ("yday",), (), "of_?year|doy|yday"),
        Operation(
            "iso-week",
            "day",
            (DATE, COUNT),
            ("iso_week",),
            ("iso_year", "weekday"),
            "iso|week_?n",
            ("gregorian",),
        ),
    )
}


@dataclass(frozen=True)
class Scale:
    """Numbers an operation's inputs consecutively. Engines speak of these *positions*.

    A day's position is its day number, a month's is 12 * year + month - 1, a year's is the year.
    """

    calendar: Calendar
    grain: Grain

    def position(self, day: int) -> int:
        """The input that holds a day."""
        if self.grain == "day" or abs(day) >= ENDLESS:
            return day
        year, month, _ = self.calendar.date(day)
        return year if self.grain == "year" else 12 * year + month - 1

    def day(self, position: int) -> int:
        """The first day of an input."""
        if self.grain == "day" or abs(position) >= ENDLESS:
            return position
        year, month = (position, 0) if self.grain == "year" else divmod(position, 12)
        return self.calendar.days(year, month + 1, 1)

    def positions(self, days: Span) -> Span:
        """The inputs that hold any of the days."""
        return Span(self.position(days.first), self.position(days.last))

    def days(self, positions: Span) -> Span:
        """Every day of the inputs."""
        last = ENDLESS if positions.last >= ENDLESS else self.day(positions.last + 1) - 1
        return Span(self.day(positions.first), last)

    def years(self, first: int, last: int) -> Span:
        """The inputs of whole years."""
        days = self.calendar.days
        return self.positions(Span(days(first, 1, 1), days(last, 12, 31)))

    def format(self, position: int) -> str:
        return self.calendar.format(self.day(position))

    def parse(self, date: str) -> int:
        return self.position(self.calendar.parse(date))

    @property
    def cycle(self) -> int:
        """The number of inputs in one cycle of the calendar."""
        return self.years(1, self.calendar.cycle_years).size

    def anchor(self, claim: Span) -> int:
        """Where results are measured from: 2000-01-01, or the claim's nearest end."""
        return claim.nearest(self.position(self.calendar.days(2000, 1, 1)))
