"""The tabular Islamic calendar: months of 30 and 29 days by turns, and 11 leap days in 30 years."""

from dataclasses import dataclass

from dayproof.calendars.calendar import Calendar, Way

MONTH_NAMES = (
    *("Muharram", "Safar", "Rabi I", "Rabi II", "Jumada I", "Jumada II"),
    *("Rajab", "Shaban", "Ramadan", "Shawwal", "Dhu al-Qadah", "Dhu al-Hijjah"),
)
WORDS = "hijri|hijrah?|hegira|islamic|muslim|[gq]h?amari"
# Friday 16 July 622 in the Julian calendar, and the Thursday before it.
_FIRST_DAYS = {"civil": 227015, "astronomical": 227014}
# A year is 11/30 of a day over 354. The patterns differ in how many thirtieths they begin with.
_THIRTIETHS = {"16": 14, "15": 15, "fatimid": 11, "habash": 9}


@dataclass(frozen=True)
class Islamic(Calendar):
    hijri_epoch: str = "civil"
    leap_years: str = "16"

    name = "islamic"
    words = f"{WORDS}|kuwaiti|misri"
    loose_words = "arabic|lunar"
    only_words = "tabular|arithmetic(al)?|kuwaiti|misri"
    month_names = MONTH_NAMES
    leap_month = 12
    home_year = 1420
    cycle_years = 7 * 30
    cycle_days = 7 * 10631
    choices = {
        "hijri_epoch": {
            "civil": Way(
                "the civil epoch, Friday 16 July 622",
                r"civil.(epoch|calendar|islamic|hijri)|(islamic|hijri|tabular)\W+civil"
                r"|friday.epoch|16 july,? 622|july 16,? 622",
            ),
            "astronomical": Way(
                "the astronomical epoch, Thursday 15 July 622",
                r"(astronomical|thursday).epoch|tbla|15 july,? 622|july 15,? 622",
            ),
        },
        "leap_years": {
            "16": Way(
                "leap years 2, 5, 7, 10, 13, 16, 18, 21, 24, 26 and 29 of 30",
                r"year 16|16.based|base.?16|7, 10, 13, 16, 18",
            ),
            "15": Way(
                "leap years 2, 5, 7, 10, 13, 15, 18, 21, 24, 26 and 29 of 30",
                r"year 15|15.based|base.?15|7, 10, 13, 15, 18",
            ),
            "fatimid": Way(
                "leap years 2, 5, 8, 10, 13, 16, 19, 21, 24, 27 and 29 of 30",
                "fatimid|misri|bohra|8, 10, 13, 16, 19",
            ),
            "habash": Way(
                "leap years 2, 5, 8, 11, 13, 16, 19, 21, 24, 27 and 30 of 30",
                "habash|8, 11, 13, 16, 19",
            ),
        },
    }

    @property
    def title(self) -> str:
        return "tabular Islamic"

    @property
    def first_day(self) -> int:
        return _FIRST_DAYS[self.hijri_epoch]

    @property
    def thirtieths(self) -> int:
        return _THIRTIETHS[self.leap_years]

    def new_year(self, year: int) -> int:
        past = year - 1
        return self.first_day + 354 * past + (11 * past + self.thirtieths) // 30

    def month_length(self, year: int, month: int) -> int:
        return 30 if month % 2 == 1 or (month == 12 and self.is_leap(year)) else 29

    def is_leap(self, year: int) -> bool:
        return (11 * year + self.thirtieths) % 30 < 11


CALENDAR = Islamic()
