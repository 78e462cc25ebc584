"""The Hebrew calendar: lunar months, with a thirteenth in 7 years of every 19.

A year begins on the day of the mean new moon of Tishri, or up to two days later.
"""

from dataclasses import dataclass

from dayproof.calendars.calendar import Calendar, Way

# Time is in parts, of which an hour has 1,080. A day begins at six in the evening.
_HOUR = 1080
_DAY = 24 * _HOUR
_LUNATION = 29 * _DAY + 12 * _HOUR + 793
# The new moon of year 1, on a Monday, from the start of day number 0.
_FIRST_MOON = -1373427 * _DAY + 5 * _HOUR + 204
_SUNDAY, _MONDAY, _TUESDAY, _WEDNESDAY, _FRIDAY = 0, 1, 2, 3, 5
_HESHVAN, _KISLEV, _FIRST_ADAR = 2, 3, 6
# By the place of a month's name. Heshvan may have a day more, and Kislev a day less.
_LENGTHS = (30, 29, 30, 29, 30, 30, 29, 30, 29, 30, 29, 30, 29)

# The numbers of a common year's months, and of a leap year's, from Tishri on. Each ends with a
# number that is no month of such a year.
_NUMBERS = {
    "tishri": (
        (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14),
        (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14),
    ),
    "nisan": (
        (7, 8, 9, 10, 11, 12, 1, 2, 3, 4, 5, 6, 13, 14),
        (7, 8, 9, 10, 11, 12, 13, 1, 2, 3, 4, 5, 6, 14),
    ),
    "tishri-no-6": (
        (1, 2, 3, 4, 5, 7, 8, 9, 10, 11, 12, 13, 6, 14),
        (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14),
    ),
    "tishri-no-7": (
        (1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12, 13, 7, 14),
        (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14),
    ),
    "adars-last": (
        (1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14),
        (1, 2, 3, 4, 5, 13, 14, 7, 8, 9, 10, 11, 12, 15),
    ),
}
_FROM_TISHRI = (
    r"(months?( are| is)? \w+ from|1 ?(=|is|for)) ?tishre?i|tishre?i ?(=|is|as)( month)? ?1\b"
)


@dataclass(frozen=True)
class Hebrew(Calendar):
    months: str = "tishri"

    name = "hebrew"
    words = "jewish|luach"
    loose_words = "hebrew|heb"
    month_names = (
        *("Tishri", "Heshvan", "Kislev", "Tevet", "Shevat", "Adar I", "Adar"),
        *("Nisan", "Iyar", "Sivan", "Tammuz", "Av", "Elul"),
    )
    leap_month = _FIRST_ADAR
    has_leap_months = True
    has_fixed_months = False
    home_year = 5760
    cycle_years = 689472
    cycle_days = 251827457
    choices = {
        "months": {
            "tishri": Way("months in order from Tishri = 1", _FROM_TISHRI),
            "nisan": Way(
                "months from Nisan = 1, with Adar II = 13",
                r"(months?( are| is)? \w+ from|1 ?(=|is|for)) ?niss?an"
                r"|niss?an ?(=|is|as)( month)? ?1\b|tishre?i ?(=|is|as)( month)? ?7\b",
            ),
            "tishri-no-6": Way("months from Tishri = 1, with no 6 in a common year", _FROM_TISHRI),
            "tishri-no-7": Way("months from Tishri = 1, with no 7 in a common year", _FROM_TISHRI),
            "adars-last": Way("months from Tishri = 1, with Adar I = 13", _FROM_TISHRI),
        }
    }

    def new_year(self, year: int) -> int:
        day, parts = divmod(_FIRST_MOON + _LUNATION * self.month_number(year, 1), _DAY)
        # Without these two, a common year would be too long, or the leap year before too short.
        too_long = day % 7 == _TUESDAY and parts >= 9 * _HOUR + 204 and not self.is_leap(year)
        too_short = day % 7 == _MONDAY and parts >= 15 * _HOUR + 589 and self.is_leap(year - 1)
        if parts >= 18 * _HOUR or too_long or too_short:
            day += 1
        return day + 1 if day % 7 in (_SUNDAY, _WEDNESDAY, _FRIDAY) else day

    def month_length(self, year: int, month: int) -> int:
        # A year has 353, 354 or 355 days, or 30 more.
        if month == _HESHVAN:
            return 30 if self.year_length(year) % 10 == 5 else 29
        if month == _KISLEV:
            return 29 if self.year_length(year) % 10 == 3 else 30
        return _LENGTHS[(self.month_row(year, month) - 1) % len(_LENGTHS)]

    def is_leap(self, year: int) -> bool:
        return (7 * year + 1) % 19 < 7

    def months_in(self, year: int) -> int:
        return 13 if self.is_leap(year) else 12

    def month_number(self, year: int, month: int) -> int:
        return (235 * year - 234) // 19 + month - 1

    def month_at(self, number: int) -> tuple[int, int]:
        year = (19 * number + 252) // 235
        # The remainder changes nothing, but shows the compiler that this is a month.
        return year, (number - self.month_number(year, 1)) % 13 + 1

    @property
    def numbers(self) -> tuple[tuple[int, ...], tuple[int, ...]]:
        return _NUMBERS[self.months]

    def written_month(self, year: int, month: int) -> int:
        common, leap = self.numbers
        if not 1 <= month <= len(leap):
            return month
        place = (month - 1) % len(leap)
        return leap[place] if self.is_leap(year) else common[place]

    def month_row(self, year: int, month: int) -> int:
        return month if month < _FIRST_ADAR or self.is_leap(year) else month + 1

    def same_month(self, year: int, month: int, other_year: int, prefers_leap: bool) -> int:
        row = self.month_row(year, month)
        if not self.is_leap(other_year):
            return row if row <= _FIRST_ADAR else row - 1
        is_only_adar = month == _FIRST_ADAR and not self.is_leap(year)
        return _FIRST_ADAR if is_only_adar and prefers_leap else row

    def month_name(self, year: int, month: int) -> str:
        name = self.month_names[self.month_row(year, month) - 1]
        return "Adar II" if name == "Adar" and self.is_leap(year) else name


CALENDAR = Hebrew()
