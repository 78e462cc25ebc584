"""What a calendar file must give, and the arithmetic that follows from it.

The methods that return numbers and dates are compiled into the sweep loops and read by the solver.
So they keep to the plain Python of `docs/proofs.md`, and a calendar never changes.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import count, product
from typing import ClassVar, NamedTuple

from dayproof.calendars.dates import Date, format_date, parse_date
from dayproof.errors import DayproofError
from dayproof.spans import EVERYTHING, Span

# No calendar has a longer month.
MAX_MONTH_LENGTH = 31


class Way(NamedTuple):
    """One way of a choice between a calendar's variants."""

    # To follow "is read as".
    meaning: str
    # A pattern for what a name or a comment says, in lower case, when it states this way.
    stated_by: str = ""
    # Whether it is so much the usual one that finding it is no assumption.
    is_plain: bool = False


@dataclass(frozen=True)
class Calendar:
    # What `--calendar` takes.
    name: ClassVar[str]
    # Patterns for the words that name it in code, with underscores between words. The second is
    # for those that are also a country's or a language's, as in `format_thai_date`.
    words: ClassVar[str] = ""
    loose_words: ClassVar[str] = ""
    # Words that rule out the calendars with which it shares others.
    only_words: ClassVar[str] = ""
    month_names: ClassVar[tuple[str, ...]]
    # The month that is longer in a leap year.
    leap_month: ClassVar[int]
    # Results are measured from the first day of this year, which lies near the present.
    home_year: ClassVar[int]
    # The shortest period after which both the dates and the weekdays repeat.
    cycle_years: ClassVar[int]
    cycle_days: ClassVar[int]
    # Years that show whether a function knows the exceptions to the leap rule, most telling first.
    exception_years: ClassVar[tuple[int, ...]] = ()
    # Years in which something is known to go wrong in many programs.
    notable_years: ClassVar[tuple[int, ...]] = (-400, -1, 0, 1, 100, 9999)
    # If its arithmetic is the real calendar only for some years: those, and why. Nothing is
    # judged outside them.
    known_years: ClassVar[Span] = EVERYTHING
    known_because: ClassVar[str] = ""
    # Whether a leap year has a month more, rather than a day.
    has_leap_months: ClassVar[bool] = False
    # Whether each month has the same length in every year, but for the leap day.
    has_fixed_months: ClassVar[bool] = True
    # Its variants. Each key is a field of its own, and has the ways in real use, the usual one
    # first. With each way comes what it means, and a pattern for the words that state it.
    choices: ClassVar[Mapping[str, Mapping[str, "Way"]]] = {}

    def new_year(self, year: int) -> int:
        """The day number of a year's first day."""
        raise NotImplementedError

    def month_length(self, year: int, month: int) -> int:
        raise NotImplementedError

    def is_leap(self, year: int) -> bool:
        raise NotImplementedError

    # A calendar whose years do not all have the same months overrides the next three.

    def months_in(self, year: int) -> int:
        return len(self.month_names)

    def month_number(self, year: int, month: int) -> int:
        """The number of months from the start of year 0 to the start of this one."""
        return len(self.month_names) * year + month - 1

    def month_at(self, number: int) -> tuple[int, int]:
        """The year and month that have this `month_number`."""
        year, earlier = divmod(number, len(self.month_names))
        return year, earlier + 1

    # A `Date` counts its month in order from the year's first. These say what people call it.

    def written_month(self, year: int, month: int) -> int:
        """The number that functions use for a month. An impossible month gets an impossible one."""
        return month

    def is_leap_month(self, year: int, month: int) -> bool:
        return False

    @property
    def flags_leap_months(self) -> bool:
        """Whether a leap month is written like another month, and so needs a flag beside it."""
        return False

    def month_row(self, year: int, month: int) -> int:
        """Its place among the `month_names`, from 1."""
        return month

    def month_name(self, year: int, month: int) -> str:
        return self.month_names[month - 1]

    def same_month(self, year: int, month: int, other_year: int, prefers_leap: bool) -> int:
        """The month of another year in which this one's anniversaries fall.

        Where two could claim them, `prefers_leap` takes the one that was put in.
        """
        return month

    def leap_month_in(self, year: int) -> int:
        """The month that is longer, or is put in, if this is a leap year."""
        return self.leap_month

    def month_written_as(self, year: int, written: int, likeliest: int) -> int:
        """The inverse of `written_month`: `likeliest` if that is written so, 0 if none is."""
        if not self.has_leap_months:
            return written
        months = (likeliest, *range(1, self.months_in(year) + 1))
        return next((each for each in months if self.written_month(year, each) == written), 0)

    def year_length(self, year: int) -> int:
        return self.new_year(year + 1) - self.new_year(year)

    def day_number(self, year: int, month: int, day: int) -> int:
        number = self.new_year(year) + day - 1
        for earlier in range(1, len(self.month_names)):
            if earlier < month:
                number += self.month_length(year, earlier)
        return number

    def date(self, number: int) -> Date:
        """The date that has a day number."""
        # Going by the average length of a year is off by one at most.
        days = number - self.new_year(self.home_year)
        year = self.home_year + days * self.cycle_years // self.cycle_days
        if number < self.new_year(year):
            year -= 1
        elif number >= self.new_year(year + 1):
            year += 1
        month = 1
        first = next_first = self.new_year(year)
        for earlier in range(1, len(self.month_names)):
            next_first += self.month_length(year, earlier)
            if number >= next_first:
                month, first = earlier + 1, next_first
        return Date(year, month, number - first + 1, number)

    def date_of(self, year: int, month: int, day: int) -> Date:
        return Date(year, month, day, self.day_number(year, month, day))

    def nearest_real_date(self, year: int, month: int, day: int) -> Date:
        """The date, or the last of its month or year if there is no such: 31 April is 30 April."""
        month = min(month, self.months_in(year))
        return self.date_of(year, month, min(day, self.month_length(year, month)))

    def home_leap_year(self) -> int:
        """The first leap year from the home year on."""
        return next(year for year in count(self.home_year) if self.is_leap(year))

    def has_date(self, year: int, month: int, day: int) -> bool:
        return 1 <= month <= self.months_in(year) and 1 <= day <= self.month_length(year, month)

    @property
    def title(self) -> str:
        return self.name.title()

    @property
    def known_days(self) -> Span:
        first, last = self.known_years
        if self.known_years == EVERYTHING:
            return EVERYTHING
        return Span(self.new_year(first), self.new_year(last + 1) - 1)

    @property
    def ways(self) -> dict[str, str]:
        """Which variant it is: the way of each of its `choices`."""
        return {name: getattr(self, name) for name in self.choices}

    def variants(self) -> list["Calendar"]:
        """All of them, the usual one first."""
        every = (dict(zip(self.choices, w, strict=True)) for w in product(*self.choices.values()))
        return [replace(self, **ways) for ways in every]

    def compilable(self) -> "Calendar":
        """The same calendar as plain arithmetic. Only one that a library judges is not that."""
        return self

    def format(self, number: int) -> str:
        year, month, day, _ = self.date(number)
        return format_date(year, month, day)

    def parse(self, text: str) -> int:
        """The day number of a date written YYYY-MM-DD."""
        year, month, day = parse_date(text)
        if not self.has_date(year, month, day):
            raise DayproofError(f"the {self.title} calendar has no date {text}")
        return self.day_number(year, month, day)
