"""Functions of other calendars as people write them. All are right but those that say otherwise."""

from datetime import date


def gregorian_to_jalali(gy, gm, gd):
    days = date(gy, gm, gd).toordinal() - 226895
    jy = (33 * days + 3) // 12053 + 1
    days -= 365 * (jy - 1) + (8 * jy + 21) // 33
    if days < 186:
        return jy, days // 31 + 1, days % 31 + 1
    return jy, (days - 186) // 30 + 7, (days - 186) % 30 + 1


def jalali_to_gregorian(jy, jm, jd):
    before = (jm - 1) * 31 if jm < 7 else (jm - 7) * 30 + 186
    return date.fromordinal(226894 + 365 * (jy - 1) + (8 * jy + 21) // 33 + before + jd)


def to_shamsi(day: date) -> str:
    return "%04d/%02d/%02d" % gregorian_to_jalali(day.year, day.month, day.day)


def jalali_month_length(year, month):
    if month == 12:
        return 30 if year % 33 in (1, 5, 9, 13, 17, 22, 26, 30) else 29
    return 31 if month <= 6 else 30


def is_valid_jalali_date(year, month, day):
    return 1 <= month <= 12 and 1 <= day <= jalali_month_length(year, month)


def add_jalali_months(year, month, day, months):
    year, month = divmod(year * 12 + month - 1 + months, 12)
    return year, month + 1, min(day, jalali_month_length(year, month + 1))


def is_kabise(year):
    """Wrong: now and then there are five years between leap years."""
    return year % 4 == 3


def is_hijri_leap_year(year):
    return year % 30 in (2, 5, 7, 10, 13, 15, 18, 21, 24, 26, 29)


def islamic_from_jdn(jdn):
    days = jdn - 1948439
    year = (30 * days + 10646) // 10631
    days -= 354 * (year - 1) + (3 + 11 * year) // 30
    month = min(12, 2 * days // 59 + 1)
    return year, month, days - (59 * (month - 1) + 1) // 2 + 1


def _elapsed(year):
    months = (235 * year - 234) // 19
    days = 29 * months + (12084 + 13753 * months) // 25920
    return days + 1 if 3 * (days + 1) % 7 < 3 else days


def _rosh_hashanah(year):
    if _elapsed(year + 1) - _elapsed(year) == 356:
        return _elapsed(year) + 2
    return _elapsed(year) + (_elapsed(year) - _elapsed(year - 1) == 382)


def days_in_hebrew_year(year):
    return _rosh_hashanah(year + 1) - _rosh_hashanah(year)


def jewish_year_length(year):
    """Wrong: two of the postponements are missing."""
    return _elapsed(year + 1) - _elapsed(year)


def hebrew_month_days(year, month):
    """Nisan is month 1."""
    length = days_in_hebrew_year(year)
    short = {2, 4, 6, 10, 13}
    if length < 360:
        short.add(12)
    if length % 10 != 5:
        short.add(8)
    if length % 10 == 3:
        short.add(9)
    return 29 if month in short else 30


def gregorian_to_coptic(year, month, day):
    days = date(year, month, day).toordinal() - 103605
    year = (4 * days + 1463) // 1461
    days -= 365 * (year - 1) + year // 4
    return year, days // 30 + 1, days % 30 + 1


def to_buddhist_date(day: date):
    return day.year + 543, day.month, day.day


def is_buddhist_leap_year(year):
    """Wrong: the rule is for the Gregorian year."""
    return year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)


def minguo_to_gregorian(year, month, day):
    return date(year + 1911, month, day)


def is_saka_leap(year):
    year += 78
    return year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)


def nepali_month_length(year, month):
    return (31, 31, 32, 31, 31, 31, 30, 29, 30, 29, 30, 30)[month - 1]


def chinese_zodiac(year):
    return (year - 4) % 12


def persian_weekday(year, month, day):
    """Of a Gregorian date. Saturday is 0."""
    return (date(year, month, day).weekday() + 2) % 7


class LunarDate:
    def __init__(self, year, month, day, is_leap_month=False):
        self.year, self.month, self.day, self.flag = year, month, day, bool(is_leap_month)

    def is_leap_month(self):
        return self.flag and self.year > 0
