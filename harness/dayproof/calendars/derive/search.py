"""The searches. They know the calendar only by asking the oracle, and return plain data."""

from collections.abc import Iterator, Sequence
from itertools import accumulate, count, pairwise
from math import gcd

from msgspec import Struct

from dayproof.calendars import GREGORIAN, JULIAN
from dayproof.calendars.calendar import Calendar
from dayproof.calendars.epochs import Epoch
from dayproof.errors import InternalError
from dayproof_impls.cycles import days_before

MONTHS = 12
JANUARY, MARCH = 1, 3


class Cycle(Struct, frozen=True):
    """The equation's L, C, D and N."""

    leaps: int
    length: int
    offset: int
    common: int

    @property
    def days(self) -> int:
        return self.common * self.length + self.leaps

    def lengths(self, periods: int) -> list[int]:
        """The lengths of its first years, or months."""
        return _steps(
            [
                days_before(period, self.leaps, self.length, self.offset, self.common)
                for period in range(1, periods + 2)
            ]
        )


class Line(Struct, frozen=True):
    """`(numerator * x + addend) // denominator`, where the first period has the number `first`."""

    numerator: int
    denominator: int
    addend: int = 0
    first: int = 0

    def start(self, period: int) -> int:
        """Its value after so many periods."""
        return (self.numerator * (self.first + period) + self.addend) // self.denominator


class Remainder(Struct, frozen=True):
    """A month is long if `multiplier * m % modulus > threshold`."""

    multiplier: int
    modulus: int
    threshold: int
    # The days in `modulus` months: the multiplier that the same cycle has in a day count.
    days: int


class LeapRule(Struct, frozen=True):
    """The days before March of year y: `common * y`, and `sign * (y // divisor)` for each term."""

    common: int
    terms: tuple[tuple[int, int], ...]

    def start(self, year: int) -> int:
        return self.common * year + sum(sign * (year // divisor) for sign, divisor in self.terms)


class DayCount(Struct, frozen=True):
    """A whole formula: the years' part, the months' part, the day and a constant."""

    years: LeapRule
    months: Line
    constant: int


class Spread(Struct, frozen=True):
    """A calendar's leap years, beside an even spread of as many."""

    leaps: int
    length: int
    gaps: set[int]
    even_gaps: set[int]
    # The equation's cycles that give the calendar's years.
    fits: list[Cycle]


def month_lengths(first: int) -> list[int]:
    """A year of months from this one."""
    return [GREGORIAN.month_length(1, (first + past - 1) % MONTHS + 1) for past in range(MONTHS)]


def year_lengths(calendar: Calendar) -> list[int]:
    """One cycle of years from year 0, each from March, so that a leap day comes last."""
    return _steps([calendar.day_number(year, MARCH, 1) for year in range(calendar.cycle_years + 1)])


def month_cycles() -> list[Cycle]:
    """February comes last, so no day count needs its length."""
    return list(_cycles(month_lengths(MARCH)[:-1], MONTHS))


def julian_cycle() -> Cycle:
    return next(_cycles(year_lengths(JULIAN), JULIAN.cycle_years))


def renumbered(cycle: Cycle) -> Line:
    """The collapsed equation, with the least first number that does the work of the offset."""
    lines = (Line(cycle.days, cycle.length, first=first) for first in range(cycle.length))
    wanted = cycle.lengths(cycle.length)
    return next(
        line for line in lines if _steps([line.start(n) for n in range(cycle.length + 1)]) == wanted
    )


def smallest_line(shift_only: bool) -> Line:
    """The days from 1 March to each month's first, with the least constants and March as 0."""
    lengths = month_lengths(MARCH)[:-1]
    starts = [0, *accumulate(lengths)]
    denominators = (2**power for power in count()) if shift_only else count(1)
    lines = (
        Line(numerator, denominator, addend)
        for denominator in denominators
        for numerator in range(min(lengths) * denominator, max(lengths) * denominator + 1)
        for addend in range(denominator)
    )
    return next(line for line in lines if all(line.start(n) == at for n, at in enumerate(starts)))


def smallest_remainder(first: int) -> Remainder:
    """The least test for a long month, where the month `first` is numbered 1."""
    lengths = month_lengths(first)
    longest = max(lengths)
    return next(
        Remainder(multiplier, modulus, threshold, (longest - 1) * modulus + multiplier)
        for modulus in count(1)
        for multiplier in range(modulus)
        for threshold in range(modulus)
        if all(
            (multiplier * month % modulus > threshold) == (length == longest)
            for month, length in enumerate(lengths, 1)
        )
    )


def leap_rule() -> LeapRule:
    """Each year that the terms so far get wrong becomes the divisor of one more."""
    lengths = year_lengths(GREGORIAN)
    rule = LeapRule(min(lengths), ())
    for year, start in enumerate(accumulate(lengths), 1):
        if missing := start - rule.start(year):
            rule = LeapRule(rule.common, (*rule.terms, (missing, year)))
    return rule


def day_count(months: Line, epoch: Epoch) -> DayCount:
    """The constant is what the formula lacks, which must be the same in every month of a cycle."""
    years = leap_rule()
    lacking = {
        GREGORIAN.day_number(year + carry, month + 1, 1)
        - (years.start(year) + months.start(past) + 1)
        for year in range(GREGORIAN.cycle_years + 1)
        for past in range(MONTHS)
        for carry, month in [divmod(MARCH - 1 + past, MONTHS)]
    }
    if len(lacking) != 1:
        raise InternalError(f"no constant makes a day count of {months}")
    return DayCount(years, months, lacking.pop() - epoch.zero)


def gregorian_spread() -> Spread:
    lengths = year_lengths(GREGORIAN)
    common, length = min(lengths), len(lengths)
    leaps = sum(lengths) - common * length
    even = [Cycle(leaps, length, offset, common) for offset in range(length)]
    # Another offset only turns the same pattern round, so one shows every gap.
    gaps = _gaps(even[0].lengths(length))
    fits = [cycle for cycle in even if cycle.lengths(length) == lengths]
    return Spread(leaps, length, _gaps(lengths), gaps, fits)


def _cycles(lengths: list[int], longest: int) -> Iterator[Cycle]:
    """The cycles in lowest terms that begin with these lengths, shortest first."""
    for length in range(1, longest + 1):
        for leaps in range(length):
            for offset in range(length):
                cycle = Cycle(leaps, length, offset, min(lengths))
                if gcd(leaps, length) == 1 and cycle.lengths(len(lengths)) == lengths:
                    yield cycle


def _gaps(lengths: list[int]) -> set[int]:
    """Between leap years, going round the cycle."""
    common = min(lengths)
    return set(_steps([year for year, days in enumerate(lengths * 2) if days > common]))


def _steps(starts: Sequence[int]) -> list[int]:
    return [after - before for before, after in pairwise(starts)]
