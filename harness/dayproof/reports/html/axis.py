"""A signed logarithmic axis of years.

Its years are Gregorian, so that subjects of any calendar can share it. It is centred on the home
year rather than on year 0, where 1900, 2038 and 2100 would be one pixel.
"""

import math
from collections.abc import Iterable

from dayproof.calendars import GREGORIAN
from dayproof.reports.html.shapes import Tick
from dayproof.reports.view import OPEN

HOME_YEAR = GREGORIAN.home_year
HOME = GREGORIAN.new_year(HOME_YEAR)
DAYS_PER_YEAR = GREGORIAN.cycle_days / GREGORIAN.cycle_years
# In percent: the room at each side for "no end", and between labels on wide and narrow screens.
MARGIN, WIDE_GAP, NARROW_GAP = 7, 6.5, 14
# Tried in this order, and then the powers of ten.
LANDMARKS = (0, 10_000, 2100, 1900, 2010, 1990, 3000, 1000, -10_000)

_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_MINUS = "\N{MINUS SIGN}"


class Axis:
    def __init__(self, days: Iterable[int]) -> None:
        """An axis that holds all the days, and at least ten years to each side."""
        self._days = set(days)
        finite = [_decades(day) for day in self._days if abs(day) != OPEN]
        self._low, self._high = min([-1.05, *finite]), max([1.05, *finite])

    def at(self, day: int) -> float:
        if abs(day) >= OPEN:
            return 100.0 * (day > 0)
        share = (_decades(day) - self._low) / (self._high - self._low)
        return MARGIN + share * (100 - 2 * MARGIN)

    def ticks(self) -> list[Tick]:
        ends = ((-OPEN, f"{_MINUS}∞"), (OPEN, "∞"))
        ticks = [Tick(self.at(HOME), str(HOME_YEAR))]
        for day, label in ends:
            if day in self._days:
                crowded = abs(self.at(day) - self.at(HOME)) < NARROW_GAP
                ticks.append(Tick(self.at(day), label, minor=crowded))
        # Thousands, millions and billions come first, since they are easier to read.
        powers = sorted(range(5, 101), key=lambda power: (power % 3 != 0, power))
        years = [*LANDMARKS, *(sign * 10**power for power in powers for sign in (1, -1))]
        for gap, minor in ((NARROW_GAP, False), (WIDE_GAP, True)):
            for year in years:
                at = self.at(GREGORIAN.day_number(year, 1, 1))
                if 3 < at < 97 and all(abs(at - tick.at) >= gap for tick in ticks):
                    ticks.append(Tick(at, year_label(year), minor))
        return sorted(ticks, key=lambda tick: tick.at)


def year_label(year: int) -> str:
    """Short enough for an axis, so rounded if it is long."""
    sign, digits = _MINUS * (year < 0), str(abs(year))
    if len(digits) <= 5:
        return sign + digits
    lead, exponent = f"{abs(year):.1e}".split("e")
    times = "" if lead == "1.0" else f"{lead}·"
    return f"{sign}{times}10{str(int(exponent)).translate(_SUPERSCRIPTS)}"


def _decades(day: int) -> float:
    years = (day - HOME) / DAYS_PER_YEAR
    return math.copysign(math.log10(1 + abs(years)), years)
