"""The Ethiopic calendar: the Coptic months and leap years, with years counted from 276 earlier."""

from dataclasses import dataclass

from dayproof.calendars.calendar import Way
from dayproof.calendars.coptic import Coptic

# Year 1 of the Era of Mercy began on 29 August 8 in the Julian calendar.
_FIRST_DAY = 2796
# That was year 5501 of the Era of the World.
_YEARS_BEFORE = {"mercy": 0, "world": 5500}


@dataclass(frozen=True)
class Ethiopic(Coptic):
    era: str = "mercy"

    name = "ethiopic"
    words = "ethiopic|ethiopian|ethiopia|ethio|geez"
    loose_words = "amharic|eth"
    month_names = (
        *("Meskerem", "Tikimt", "Hidar", "Tahsas", "Tir", "Yekatit", "Megabit"),
        *("Miyazya", "Ginbot", "Sene", "Hamle", "Nehase", "Pagume"),
    )
    choices = {
        "era": {
            "mercy": Way("years of the Era of Mercy", "mihret|mercy", is_plain=True),
            "world": Way("years of the Era of the World", "amete.alem"),
        }
    }

    @property
    def years_before(self) -> int:
        return _YEARS_BEFORE[self.era]

    @property
    def home_year(self) -> int:  # type: ignore[override]
        return 1992 + self.years_before

    def new_year(self, year: int) -> int:
        year -= self.years_before
        return _FIRST_DAY + 365 * (year - 1) + year // 4


CALENDAR = Ethiopic()
