"""Positions: an operation's inputs, numbered consecutively."""

from msgspec import Struct

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.spellings import Grain
from dayproof.spans import ENDLESS, Span


class Scale(Struct, frozen=True):
    """Converts between dates and positions.

    A day's position is its day number, a month's is its month number, and a year's is the year.
    """

    calendar: Calendar
    grain: Grain

    def position(self, day: int) -> int:
        """The input that holds a day."""
        if self.grain == "day" or abs(day) >= ENDLESS:
            return day
        year, month, _, _ = self.calendar.date(day)
        return year if self.grain == "year" else self.calendar.month_number(year, month)

    def date(self, position: int) -> Date:
        """The first day of an input."""
        if self.grain == "day":
            return self.calendar.date(position)
        year, month = (position, 1) if self.grain == "year" else self.calendar.month_at(position)
        return self.calendar.date_of(year, month, 1)

    def day(self, position: int) -> int:
        """The day number of an input's first day."""
        if self.grain == "day" or abs(position) >= ENDLESS:
            return position
        return self.date(position).number

    def positions(self, days: Span) -> Span:
        """The inputs that hold any of the days."""
        return Span(self.position(days.first), self.position(days.last))

    def days(self, positions: Span) -> Span:
        """Every day of the inputs."""
        last = ENDLESS if positions.last >= ENDLESS else self.day(positions.last + 1) - 1
        return Span(self.day(positions.first), last)

    def years(self, first: int, last: int) -> Span:
        """The inputs of whole years."""
        new_year = self.calendar.new_year
        return self.positions(Span(new_year(first), new_year(last + 1) - 1))

    def format(self, position: int) -> str:
        return self.calendar.format(self.day(position))

    def parse(self, date: str) -> int:
        return self.position(self.calendar.parse(date))

    @property
    def cycle(self) -> int:
        """The number of inputs in one cycle of the calendar."""
        return self.years(1, self.calendar.cycle_years).size

    def anchor(self, claim: Span) -> int:
        """Where results are measured from: the home year's start, or the claim's nearest end."""
        return claim.nearest(self.position(self.calendar.new_year(self.calendar.home_year)))
