"""The Persian calendar: six months of 31 days, five of 30, then 29, or 30 in a leap year.

By law a year begins on the day of the March equinox if that comes before noon in Iran, and else
on the next. Eight leap years in every 33 give the same days, but only for the `known_years`.
"""

from dayproof.calendars.calendar import Calendar
from dayproof.spans import Span

# Where the 33-year rule puts the start of year 1, which is a day before the equinox does.
_FIRST_DAY = 226895


class Persian(Calendar):
    name = "persian"
    words = "jalaa?li|shamsi|khorshidi|solar_hijri|hijri_solar|kabiseh?"
    loose_words = "persian|iranian|farsi"
    only_words = "shamsi|solar_hijri|hijri_solar"
    month_names = (
        *("Farvardin", "Ordibehesht", "Khordad", "Tir", "Mordad", "Shahrivar"),
        *("Mehr", "Aban", "Azar", "Dey", "Bahman", "Esfand"),
    )
    leap_month = 12
    home_year = 1378
    cycle_years = 7 * 33
    cycle_days = 7 * 12053
    # The 2,820-year rule has the first two the wrong way round.
    notable_years = (1403, 1404, 1399, 1408)
    known_years = Span(1178, 1501)
    known_because = "the equinox, ICU and the 33-year rule agree"

    def new_year(self, year: int) -> int:
        return _FIRST_DAY + 365 * (year - 1) + (8 * year + 21) // 33

    def month_length(self, year: int, month: int) -> int:
        if month < 12:
            return 31 if month <= 6 else 30
        return 30 if self.is_leap(year) else 29

    def is_leap(self, year: int) -> bool:
        return (8 * year + 29) % 33 < 8


CALENDAR = Persian()
