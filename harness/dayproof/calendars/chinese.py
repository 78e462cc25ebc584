"""The Chinese calendar: months from the new moon in China, with a leap month when the sun needs it.

A year has the number of the Gregorian one in which it begins. The table ends before 2057, in which
a new moon comes within a minute of midnight, so that sources differ on its day.
"""

from dataclasses import dataclass

from dayproof.calendars.calendar import Way
from dayproof.calendars.tabulated import Tabulated

# Five years to a line, from 1900.
_TABLE = """
SLSSLSLLsLLSL SLSSLSLSLLLS  LSLSSLSLSLLL  SLSLSsLSSLLSL LLSLSSLSSLLS
LLSLLSSLSLSL  SLLSlSLSLSLSL SLSLSLLSLSLS  LSSLLSLSLLSL  SLsSLSLSLLLSL
SLSSLSLSLLLS  LSLSSLsSLLSLL LSLSSLSSLLSL  LLSLSSLSSLSL  LLSLSlSLSSLSL
LSLLSLSLSLSS  LLSLSLLSLSLS  LSsLSLLSLLSLS LSSLSLSLLSLL  SLSSLSSlLSLLL
SLSSLSSLSLLL  LSLSSLSSLSLL  LSLLSsLSSLSLL SLLSLSLSSLSL  SLLSLLSLSLSS
LSLSlLSLLSLSL SSLSLSLLSLLS  LSSLSLSLSLLL  SLsSLSSLSLLLL SLSSLSSLSLLL
SLLSSLsSLSLLS LLSLSLSSLSLS  LLLSLSLSSLSL  SLLSLlSLSLSSL SLSLLSLSLLSL
SSLSLSLLSLLS  LSSlSSLLSLLLS LSSLSSLSLLLS  LLSSLSSlSLLSL LLSSLSSLSLSL
LLSLSLSSLSLS  LLSLLSlSSLSLS LSLLSLSLSLSL  SLSLSLLSLSLS  LSLSlSLSLLSLL
SSLSSLSLLLSL  LSSLSSLSLLSL  LLsSLSSLSLSLL LSLSLSSLSLSL  LSLLSLSsLSLSL
SLLSLLSSLSLS  LSLLSLSLSLSL  SLSLSlSLLSLSL SLSSLLSLLSLS  LSLSSLSLLSLL
SLSlSSLSLSLLL SLSLSSLSLSLL  LSLSLSSLsLSLS LLLSLSSLSLSL  SLLSLSLSLSLS
LSLSLLsLSLSLS LSLSLSLLSLSL  SLSSLSLLSLLS  LSLSsLSLSLLLS LSLSSLSLSLLL
SLSLSSLSSLLS  LLLsLSSLSSLLS LLSLLSSLSLSL  SLSLLSLsLSLSL SLSLSLLSLSLS
LSSLSLLSLLSL  SLSSLsLSLLLSL SLSSLSLSLLSL  LSLSSLSSLLSL  LLSLsSLSSLLSL
LLSLSSLSSLSL  LLSLSLSLsSLSL LSLLSLSLSLSS  LSLLSLLSLSLS  LSSLSLlSLLSLS
LSSLSLSLLSLL  SLSSLSSLLSLL  LSLSsLSSLSLLL LSLSSLSSLSLL  LSLLSSLSSLsLL
SLLSLSLSSLSL  SLLSLLSLSLSS  LSLSLLsLLSLSS LSLSLSLLSLLS  LSSLSLSLSLLL
SLSSLsSLSLLLL SLSSLSSLSLLL  SLLSSLSSLSLL  SLLsLSLSSLSLS LLLSLSLSSLSL
SLLSLSLLsSLSL SLSLLSLSLLSS  LSLSLSLLSLLS  LSSLSsLLSLLSL LSSLSSLSLLLS
LLSSLSSLSLLS  LLSLsLSSLSLSL LLSLSLSSLSLS  LLSLLSLSSLSL  SLsLLSLSLSLSL
SLSLSLLSLSLS  LSLSLSLsLLSLL SSLSSLSLLLSL  LSSLSSLSLLSL  LLSSLsSLSLSLL
LSLSLSSLSLSL  LSLLSLSSLSLS  LSLLsLSLSLSLS LSLSLLSLSLSL  SLSLSLSLLsLSL
SLSSLSLLLSLS  LSLSSLSLLSLL  SLSLSSlSLSLLL SLSLSSLSLSLL  LSLSLSSLSSLL
SLLLsLSSLSLSL SLLSLSLSLSLS  LSLSLLSLSLSL  SLsSLLSLLSLSL SLSSLSLLSLLS
LSLSSLsLSLLLS LSLSSLSSLLLS  LLSLSSLSSLLS  LLLSLsSLSSLLS LLSLSLSLSSLL
SLSLLSLSLSLS  SLLsLSLLSLSLS LSSLSLLSLLSL  SLSSLSLSLLLsL SLSSLSLSLLSL
LSLSSLSSLLSL  LLSLSSlSSLSLL LLSLSSLSSLSL  LLSLSLSLSSLS  LLSLLsLSLSLSS
LSLLSLSLLSLS  SLSLSLLSLLSL  SLsSLSLSLLSLL SLSSLSSLLSLL  LSLSSLSsLSLLL
LSLSSLSSLSLL  LSLSLSLSSLSL  LSLLSlSLSSLSL SLLSLLSLSSLS  LSLSLLSLLSLS
SLSlSLSLLSLLS LSSLSSLLSLLL  SLSSLSSLsLLLL SLSSLSSLSLLL  SLLSSLSSLSLL
SLLSLSlSSLSLS LLLSLSLSSLSL
"""
FLAG, NEGATIVE, PLUS_12, IN_ORDER = range(4)
_MARKS = {"flag": FLAG, "negative": NEGATIVE, "plus-12": PLUS_12, "in-order": IN_ORDER}


@dataclass(frozen=True)
class Chinese(Tabulated):
    leap_months_as: str = "flag"

    name = "chinese"
    words = "chinese_lunar|lunar_chinese|nongli"
    loose_words = "chinese|lunar|lunisolar|zh"
    only_words = "chinese|zh"
    # A leap month moves those after it, so these only give a month's place in its year.
    month_names = ("1st", "2nd", "3rd", *(f"{place}th" for place in range(4, 14)))
    leap_month = 6
    has_leap_months = True
    home_year = 1999
    known_because = "lunar-python and borax agree"
    table = _TABLE
    first_year = 1900
    first_day = 693626
    choices = {
        "leap_months_as": {
            "flag": Way("a leap month having the number of the month before it"),
            "negative": Way("a leap month being negative", r"negative[^.]*leap|leap[^.]*negative"),
            "plus-12": Way("a leap month having 12 added"),
            "in-order": Way("months in order from 1 to 13"),
        }
    }

    def is_leap(self, year: int) -> bool:
        return self.leap_months[self.row(year)] != 0

    def months_in(self, year: int) -> int:
        return 13 if self.is_leap(year) else 12

    def month_number(self, year: int, month: int) -> int:
        repeats, row = divmod(year - self.first_year, len(self.leap_months))
        return repeats * self.months_before[-1] + self.months_before[row] + month - 1

    def month_at(self, number: int) -> tuple[int, int]:
        # Going by the average number of months in a year is off by one at most.
        year = self.first_year + number * len(self.leap_months) // self.months_before[-1]
        if number < self.month_number(year, 1):
            year -= 1
        elif number >= self.month_number(year + 1, 1):
            year += 1
        # The remainder changes nothing, but shows the compiler that this is a month.
        return year, (number - self.month_number(year, 1)) % 13 + 1

    @property
    def mark(self) -> int:
        return _MARKS[self.leap_months_as]

    @property
    def flags_leap_months(self) -> bool:
        return self.mark == FLAG

    def is_leap_month(self, year: int, month: int) -> bool:
        """Month 13 of a common year is written as a leap month 12, which no known year has."""
        place = self.leap_months[self.row(year)]
        return month == (place if place else 13)

    def usual_number(self, year: int, month: int) -> int:
        """From 1 to 12. A leap month has that of the month before it."""
        place = self.leap_months[self.row(year)]
        return month - 1 if month >= (place if place else 13) else month

    def written_month(self, year: int, month: int) -> int:
        number = month if self.mark == IN_ORDER else self.usual_number(year, month)
        if not self.is_leap_month(year, month) or self.mark in (FLAG, IN_ORDER):
            return number
        return -number if self.mark == NEGATIVE else number + 12

    def same_month(self, year: int, month: int, other_year: int, prefers_leap: bool) -> int:
        number, place = self.usual_number(year, month), self.leap_months[self.row(other_year)]
        if (
            self.is_leap_month(year, month)
            and place == number + 1
            and (prefers_leap or year == other_year)
        ):
            return place
        return number + 1 if 0 < place <= number else number

    def leap_month_in(self, year: int) -> int:
        return self.leap_months[self.row(year)] or self.leap_month

    def month_name(self, year: int, month: int) -> str:
        leap = "leap " if self.is_leap_month(year, month) else ""
        return f"{leap}Month {self.usual_number(year, month)}"


CALENDAR = Chinese()
