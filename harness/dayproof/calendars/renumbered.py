"""Calendars that are the Gregorian one but for the numbers of their years."""

from typing import ClassVar

from dayproof.calendars.dates import Date
from dayproof.calendars.gregorian import Gregorian

_GREGORIAN = Gregorian()


class Renumbered(Gregorian):
    # Its year less the Gregorian one.
    years_ahead: ClassVar[int]

    def __init_subclass__(cls) -> None:
        cls.home_year = Gregorian.home_year + cls.years_ahead
        cls.exception_years = tuple(year + cls.years_ahead for year in Gregorian.exception_years)
        cls.notable_years = (0, 1, *(year + cls.years_ahead for year in Gregorian.notable_years))

    def new_year(self, year: int) -> int:
        return _GREGORIAN.new_year(year - self.years_ahead)

    def is_leap(self, year: int) -> bool:
        return _GREGORIAN.is_leap(year - self.years_ahead)

    def date(self, number: int) -> Date:
        year, month, day, _ = _GREGORIAN.date(number)
        return Date(year + self.years_ahead, month, day, number)
