from datetime import date, timedelta


def is_olympic_year(year):
    return year >= 1896 and year % 4 == 0 and year not in (1916, 1940, 1944)


def isElectionYear(year):
    return year % 4 == 0


def has_53_weeks(year):
    return date(year, 12, 28).isocalendar()[1] == 53


def zodiac_sign(month, day):
    """0 is Capricorn, 1 Aquarius, and so on."""
    starts = (20, 19, 21, 20, 21, 21, 23, 23, 23, 23, 22, 22)
    return month % 12 if day >= starts[month - 1] else month - 1


def season(d):
    return d.month % 12 // 3 + 1


def moon_age(year, month, day):
    """Days since the mean new moon."""
    return int((date(year, month, day).toordinal() - 730125.76) % 29.530588853)


def is_hebrew_leap_year(year):
    return (7 * year + 1) % 19 < 7


def hijri_month_length(year, month):
    if month == 12 and (11 * year + 14) % 30 < 11:
        return 30
    return 30 if month % 2 else 29


def is_leap_revised_julian(year):
    """Milankovic's rule, which some Orthodox churches follow."""
    return year % 4 == 0 and (year % 100 != 0 or year % 900 in (200, 600))


def noleap_day_of_year(year, month, day):
    """Day of the year in the climate model's 365-day calendar."""
    return (0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334)[month - 1] + day


def orthodox_easter(year):
    d = (19 * (year % 19) + 15) % 30
    e = (2 * (year % 4) + 4 * (year % 7) - d + 34) % 7
    month, day = divmod(d + e + 114, 31)
    return date(year, month, day + 1) + timedelta(days=year // 100 - year // 400 - 2)
