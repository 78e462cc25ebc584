"""The Coptic calendar: twelve months of 30 days, then 5 days, or 6 in every fourth year."""

from dayproof.calendars.calendar import Calendar

# Its year 1 began on 29 August 284 in the Julian calendar.
_FIRST_DAY = 103605


class Coptic(Calendar):
    name = "coptic"
    words = "coptic"
    month_names = (
        *("Thout", "Paopi", "Hathor", "Koiak", "Tobi", "Meshir", "Paremhat"),
        *("Parmouti", "Pashons", "Paoni", "Epip", "Mesori", "Nasie"),
    )
    leap_month = 13
    home_year = 1716
    cycle_years = 28
    cycle_days = 10227

    def new_year(self, year: int) -> int:
        return _FIRST_DAY + 365 * (year - 1) + year // 4

    def month_length(self, year: int, month: int) -> int:
        if month < 13:
            return 30
        return 6 if self.is_leap(year) else 5

    def is_leap(self, year: int) -> bool:
        return year % 4 == 3


CALENDAR = Coptic()
