"""A subject's result, with its dates as spans of day numbers, for the reports to work with."""

from functools import cached_property

from msgspec import Struct

from dayproof.calendars import GREGORIAN, variant
from dayproof.calendars.calendar import Calendar
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.operation import Operation
from dayproof.operations.spellings import Grain
from dayproof.record import Dates, Failure, Stretch, SubjectResult
from dayproof.spans import Span, join

# Stands for "no end". A record's years have up to 100 digits, so its days can pass `ENDLESS`.
OPEN = 10**110
SAMPLING_ENGINES = ("properties", "fuzz")


def is_endless(span: Span) -> bool:
    return span.first == -OPEN or span.last == OPEN


class SubjectView(Struct, frozen=True, dict=True):
    subject: SubjectResult

    @cached_property
    def calendar(self) -> Calendar:
        return variant(self.subject.calendar, self.subject.calendar_ways) or GREGORIAN

    @property
    def operation(self) -> Operation:
        """One that this release does not know is worded like a day's number within its year."""
        return OPERATIONS.get(self.subject.operation, OPERATIONS["day-of-year"])

    @property
    def unit(self) -> Grain:
        """What one input is."""
        return self.subject.grain or self.operation.usual_grain

    @property
    def takes_the_clock(self) -> bool:
        """Whether today's date is one of its inputs."""
        return "today" in self.subject.convention.get("arguments", "")

    @cached_property
    def claim(self) -> Span:
        return self.span(self.subject.claim)

    @cached_property
    def home(self) -> int:
        """The day that results are measured from."""
        return self.claim.nearest(self.calendar.new_year(self.calendar.home_year))

    @cached_property
    def right(self) -> Span | None:
        """The right span that the reports show."""
        dates = self.subject.correct or self.subject.longest
        return self.span(dates) if dates else None

    @cached_property
    def counted(self) -> list[Failure]:
        """The failures inside the claim, nearest first."""
        inside = (failure for failure in self.subject.failures if failure.in_claim)
        return sorted(
            inside, key=lambda failure: abs(self.calendar.parse(failure.date) - self.home)
        )

    @cached_property
    def nearest(self) -> list[Failure]:
        """The edges in date order, and one failure that counts if neither of them does."""
        edges = [failure for failure in self.subject.failures if failure.edge]
        if not any(failure.in_claim for failure in edges):
            edges += self.counted[:1]
        return sorted(edges, key=lambda failure: self.calendar.parse(failure.date))

    @cached_property
    def lead(self) -> Failure | None:
        """The one failure to look at first."""
        return min(self.counted, key=lambda failure: not failure.edge, default=None)

    @cached_property
    def failing(self) -> list[Stretch]:
        """The swept stretches that hold failures and reach into the claim."""
        return [
            stretch
            for stretch in self.subject.examined
            if stretch.failures and stretch.how == "swept"
            if self.span(stretch).cut(self.claim).size
        ]

    @property
    def samples(self) -> int:
        return sum(run.inputs for run in self.subject.engines if run.name in SAMPLING_ENGINES)

    def clean(self, how: str) -> list[Span]:
        """What was swept, or proved, without a failure."""
        stretches = self.subject.examined
        return join(self.span(one) for one in stretches if one.how == how and not one.failures)

    def is_exact(self, failure: Failure) -> bool:
        """Whether nothing unexamined lies between it and the right span."""
        if not self.right or self.operation.other_date:
            return True
        at = self._input(failure.date)
        return at.first <= self.right.last + 1 and at.last >= self.right.first - 1

    def span(self, dates: Dates) -> Span:
        """Every day of the inputs, since a month or a year may be dated on its first day."""
        first = -OPEN if dates.first is None else self._input(dates.first).first
        last = OPEN if dates.last is None else self._input(dates.last).last
        return Span(first, last)

    def inputs(self, span: Span) -> int:
        if self.unit == "day" or not span.size:
            return span.size
        first, last = map(self.calendar.date, span)
        if self.unit == "year":
            return last.year - first.year + 1
        number = self.calendar.month_number
        return number(last.year, last.month) - number(first.year, first.month) + 1

    def words(self, span: Span) -> str:
        first, last = map(self.calendar.format, span)
        if span.first == -OPEN:
            return "every year" if span.last == OPEN else f"every date up to {last}"
        if span.last == OPEN:
            return f"every date from {first}"
        return first if first == last else f"{first} .. {last}"

    def gregorian(self, span: Span) -> str:
        """Such as "Gregorian 2024-03-20"; empty if the subject's own dates are that, or endless."""
        if self.calendar == GREGORIAN or is_endless(span):
            return ""
        return "Gregorian " + " .. ".join(dict.fromkeys(map(GREGORIAN.format, span)))

    def other_names(self, date: str) -> str:
        """What else a date is called, such as "day 1 of Adar II, Gregorian 2024-03-11"."""
        year, month, day, number = self.calendar.date(self.calendar.parse(date))
        gregorian = self.gregorian(Span(number, number))
        if self.calendar.has_leap_months and self.unit != "year":
            return f"day {day} of {self.calendar.month_name(year, month)}, {gregorian}"
        return gregorian

    def _input(self, date: str) -> Span:
        day = self.calendar.parse(date)
        if self.unit == "day":
            return Span(day, day)
        calendar = self.calendar
        year, month, _, _ = calendar.date(day)
        if self.unit == "year":
            return Span(calendar.new_year(year), calendar.new_year(year + 1) - 1)
        first = calendar.day_number(year, month, 1)
        return Span(first, first + calendar.month_length(year, month) - 1)
