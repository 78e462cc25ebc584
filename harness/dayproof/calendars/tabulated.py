"""Calendars that follow the real moon, and so are given by a table of their months' lengths.

Past its ends the table repeats, so that arithmetic has an answer for any year. That answer is not
the real calendar's, and nothing is judged by it.
"""

from itertools import accumulate
from typing import ClassVar

from dayproof.calendars.calendar import Calendar
from dayproof.spans import Span

_MONTH_BITS: tuple[int, ...] = tuple(2**place for place in range(13))


class Tabulated(Calendar):
    has_fixed_months = False

    # A word for each year, with a letter for each month: L for 30 days and S for 29. A leap month
    # is in lower case.
    table: ClassVar[str]
    # The year of its first word, and the day number on which that begins.
    first_year: ClassVar[int]
    first_day: ClassVar[int]

    # These follow from the table, and have an item for each of its years. The first two have one
    # more, for the year after it.
    days_before: ClassVar[tuple[int, ...]]
    months_before: ClassVar[tuple[int, ...]]
    # A bit for each month, from the lowest: 1 if it has 30 days.
    long_months: ClassVar[tuple[int, ...]]
    # The leap month's place in its year, or 0.
    leap_months: ClassVar[tuple[int, ...]]

    def __init_subclass__(cls) -> None:
        years = cls.table.split()
        lengths = (29 * len(year) + year.upper().count("L") for year in years)
        cls.days_before = tuple(accumulate(lengths, initial=0))
        cls.months_before = tuple(accumulate(map(len, years), initial=0))
        cls.long_months = tuple(
            sum(2**place for place, month in enumerate(year) if month in "Ll") for year in years
        )
        cls.leap_months = tuple(max(year.find("l"), year.find("s")) + 1 for year in years)
        cls.known_years = Span(cls.first_year, cls.first_year + len(years) - 1)
        cls.notable_years = (*cls.known_years,)
        cls.cycle_years, cls.cycle_days = 7 * len(years), 7 * cls.days_before[-1]

    def new_year(self, year: int) -> int:
        repeats, row = divmod(year - self.first_year, len(self.long_months))
        return self.first_day + repeats * self.days_before[-1] + self.days_before[row]

    def month_length(self, year: int, month: int) -> int:
        bits = self.long_months[self.row(year)]
        are_long = tuple([bits // bit % 2 for bit in _MONTH_BITS])
        return 29 + are_long[(month - 1) % len(_MONTH_BITS)]

    def row(self, year: int) -> int:
        return (year - self.first_year) % len(self.long_months)
