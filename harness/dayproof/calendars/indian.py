"""The Indian national calendar: its year begins on 22 March, or on the 21st in a leap year."""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.gregorian import Gregorian

_GREGORIAN = Gregorian()
# Year 1 of the Saka era began in the Gregorian year 79, on the 81st day of that.
_YEARS_BEHIND, _DAYS_AFTER_NEW_YEAR = 78, 80


class Indian(Calendar):
    name = "indian"
    words = "sh?aka|indian_(national|civil)"
    loose_words = "indian"
    month_names = (
        *("Chaitra", "Vaishakha", "Jyeshtha", "Ashadha", "Shravana", "Bhadra"),
        *("Ashvin", "Kartika", "Agrahayana", "Pausha", "Magha", "Phalguna"),
    )
    leap_month = 1
    home_year = 1921
    cycle_years = Gregorian.cycle_years
    cycle_days = Gregorian.cycle_days
    exception_years = tuple(year - _YEARS_BEHIND for year in Gregorian.exception_years)

    def new_year(self, year: int) -> int:
        return _GREGORIAN.new_year(year + _YEARS_BEHIND) + _DAYS_AFTER_NEW_YEAR

    def month_length(self, year: int, month: int) -> int:
        if month == 1:
            return 31 if self.is_leap(year) else 30
        return 31 if month <= 6 else 30

    def is_leap(self, year: int) -> bool:
        return _GREGORIAN.is_leap(year + _YEARS_BEHIND)


CALENDAR = Indian()
