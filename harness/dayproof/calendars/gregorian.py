"""The proleptic Gregorian calendar: once as arithmetic for the loops, and once by `datetime`."""

from functools import lru_cache
from typing import ClassVar

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof_impls import oracle

_MARCH_TO_NEW_YEAR = 306
_DAYS_BEFORE_MONTH = (0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334)


class Gregorian(Calendar):
    name = "gregorian"
    month_names = (
        *("January", "February", "March", "April", "May", "June", "July"),
        *("August", "September", "October", "November", "December"),
    )
    leap_month = 2
    home_year = 2000
    cycle_years = 400
    cycle_days = 146097
    exception_years: ClassVar[tuple[int, ...]] = (
        *(2000, 2100, 2400, 1900, 2500, 1600),
        *(2200, 2300, 1800, 1700, 1500, 4000),
    )
    notable_years: ClassVar[tuple[int, ...]] = (
        *(-4713, -400, -1, 0, 1, 100, 1582, 1600, 1752),
        *(1900, 1970, 2038, 2100, 2106, 2400, 9999),
    )

    def new_year(self, year: int) -> int:
        past = year - 1
        return 365 * past + past // 4 - past // 100 + past // 400 + 1

    def month_length(self, year: int, month: int) -> int:
        february = 29 if self.is_leap(year) else 28
        return (31, february, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)[month - 1]

    def is_leap(self, year: int) -> bool:
        return year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)

    def day_number(self, year: int, month: int, day: int) -> int:
        """As in any calendar, but without a loop, which is slow to turn into terms."""
        leap_day = 1 if month > 2 and self.is_leap(year) else 0
        before_month = _DAYS_BEFORE_MONTH[min(max(month, 1), 12) - 1] + leap_day
        return self.new_year(year) + before_month + day - 1

    def date(self, number: int) -> Date:
        """As in any calendar, but quicker: with years from March, a leap day ends its year."""
        century, rest = divmod(4 * (number + _MARCH_TO_NEW_YEAR) - 1, self.cycle_days)
        years, rest = divmod(rest // 4 * 4 + 3, 1461)
        months, rest = divmod(rest // 4 * 5 + 2, 153)
        carry, month = divmod(months + 2, 12)
        return Date(100 * century + years + carry, month + 1, rest // 5 + 1, number)


class GregorianJudge(Gregorian):
    """The judge asks `datetime`, so that tying a loop to it compares two separate things."""

    def new_year(self, year: int) -> int:
        return oracle.days(year, 1, 1)

    def month_length(self, year: int, month: int) -> int:
        return oracle.month_length(year, month)

    def is_leap(self, year: int) -> bool:
        return oracle.leap_year(year)

    def day_number(self, year: int, month: int, day: int) -> int:
        return oracle.days(year, month, 1) + day - 1

    def date(self, number: int) -> Date:
        return _judges_date(number)

    def compilable(self) -> Calendar:
        return Gregorian()


@lru_cache(maxsize=4096)
def _judges_date(number: int) -> Date:
    """Judging one input asks for the same few dates several times."""
    return Date(*oracle.date(number), number)


CALENDAR = GregorianJudge()
