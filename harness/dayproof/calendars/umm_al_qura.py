"""The Umm al-Qura calendar of Saudi Arabia: Islamic months by the computed moon at Mecca.

The table has the years on which ICU, Java and hijridate agree. The first two follow the tables of
King Abdulaziz City for Science and Technology, and hijridate also the printed calendars.
"""

from dayproof.calendars import islamic
from dayproof.calendars.tabulated import Tabulated

_OWN_WORDS = "umm?_?[aeu]l_?qurr?ah?|uaq"
# Five years to a line, from 1420.
_TABLE = """
SLSSLSLLLLSL SSLSSSLLLLSL LSSLSSSLLLSL LSLSLSSLSLSL LSLLSLSSLSLS
LSLLSLSLLSLS SLSLSLLSLLSL SSLSLSLLSLLS LSSLSSLLLSLL SLSSLSSLLSLL
SLLSSLSLSLSL SLLSLSLSLSSL SLLLSLSLSLSS LSLLSLLSLSLS SLSLSLLSLLSS
LSLSLSLSLLSL SLSLSLSLSLSL LSLLSSLSLSSL LSLLLSSLSSLS LSLLLSLSLSSL
SLSLLLSLSLSS LSLSLLSLLSLS SLSLSLSLLSLS LSLSLSLSLSLL SLSLLSSLSLSL
SLLLSLSSLSSL SLLLSLLSSLSS LSLLLSLSLSLS SLSLLSLLSLSL SSLSLSLLSLLS
LSLSSLSLSLLS
"""


class UmmAlQura(Tabulated):
    name = "umm-al-qura"
    words = f"{_OWN_WORDS}|{islamic.WORDS}"
    loose_words = "saudi|arabic|lunar"
    only_words = _OWN_WORDS
    month_names = islamic.MONTH_NAMES
    leap_month = 12
    home_year = 1420
    known_because = "ICU, Java and hijridate agree"
    table = _TABLE
    first_year = 1420
    first_day = 729861

    @property
    def title(self) -> str:
        return "Umm al-Qura"

    def is_leap(self, year: int) -> bool:
        return self.year_length(year) > 354


CALENDAR = UmmAlQura()
