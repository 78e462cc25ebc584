"""The proleptic Julian calendar: the Gregorian months, with a leap day in every fourth year."""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.gregorian import Gregorian


class Julian(Gregorian):
    name = "julian"
    # On its own, the word mostly means a count of days.
    words = (
        r"julian(?=_(calendar|leap|month|to_jdn?))|(?<=leap_)julian|(?<=leap_year_)julian"
        r"|(?<=jd_to_)julian|(?<=jdn_to_)julian|julian_calendar"
    )
    loose_words = "julian(?=_to_gregorian)|(?<=gregorian_to_)julian"
    cycle_years = 28
    cycle_days = 10227

    def new_year(self, year: int) -> int:
        # Its year 1 began two days before the Gregorian one.
        past = year - 1
        return 365 * past + past // 4 - 1

    def is_leap(self, year: int) -> bool:
        return year % 4 == 0

    date = Calendar.date


CALENDAR = Julian()
