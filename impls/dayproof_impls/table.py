"""The calendar by table look-up, for any year. Day 1 is 0001-01-01."""

# Each has a row for common years and a row for leap years.
_MONTH_LENGTHS = (
    (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31),
    (31, 29, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31),
)
_DAYS_BEFORE_MONTH = (
    (0, 31, 59, 90, 120, 151, 181, 212, 243, 273, 304, 334, 365),
    (0, 31, 60, 91, 121, 152, 182, 213, 244, 274, 305, 335, 366),
)
# Within the 400 years, and within the four years, that begin with year 1.
_DAYS_BEFORE_CENTURY = (0, 36524, 73048, 109572)
_DAYS_BEFORE_YEAR = (0, 365, 730, 1095)
_DAYS_IN_400_YEARS = 146097
_DAYS_IN_4_YEARS = 1461
_THURSDAY = 4
_QUARTERS = (1, 1, 1, 2, 2, 2, 3, 3, 3, 4, 4, 4)


def days(year: int, month: int, day: int) -> int:
    eras, years = divmod(year - 1, 400)
    century, years = divmod(years, 100)
    groups, years = divmod(years, 4)
    return (
        eras * _DAYS_IN_400_YEARS
        + _DAYS_BEFORE_CENTURY[century]
        + groups * _DAYS_IN_4_YEARS
        + _DAYS_BEFORE_YEAR[years]
        + day_of_year(year, month, day)
    )


def date(count: int) -> tuple[int, int, int]:
    eras, rest = divmod(count - 1, _DAYS_IN_400_YEARS)
    # The last century of an era and the last year of a group are a day longer than the others.
    century = min(rest // _DAYS_BEFORE_CENTURY[1], 3)
    groups, rest = divmod(rest - _DAYS_BEFORE_CENTURY[century], _DAYS_IN_4_YEARS)
    years = min(rest // _DAYS_BEFORE_YEAR[1], 3)
    rest -= _DAYS_BEFORE_YEAR[years]
    year = 400 * eras + 100 * century + 4 * groups + years + 1
    row = int(leap_year(year))
    # No month has 32 days, so this is the right month or the one before it.
    month = rest // 32 + 1
    if rest >= _DAYS_BEFORE_MONTH[row][month]:
        month += 1
    return year, month, rest - _DAYS_BEFORE_MONTH[row][month - 1] + 1


def month_length(year: int, month: int) -> int:
    return _MONTH_LENGTHS[int(leap_year(year))][month - 1]


def leap_year(year: int) -> bool:
    return year % 4 == 0 and (year % 100 != 0 or year % 400 == 0)


def weekday(year: int, month: int, day: int) -> int:
    """Monday is 1 and Sunday 7."""
    return (days(year, month, day) - 1) % 7 + 1


def day_of_year(year: int, month: int, day: int) -> int:
    return _DAYS_BEFORE_MONTH[int(leap_year(year))][month - 1] + day


def iso_week(year: int, month: int, day: int) -> tuple[int, int, int]:
    """The ISO 8601 week date: its year, week and weekday. A week is in the year of its Thursday."""
    day_of_week = weekday(year, month, day)
    thursday = day_of_year(year, month, day) - day_of_week + _THURSDAY
    if thursday < 1:
        year -= 1
        thursday += day_of_year(year, 12, 31)
    elif thursday > day_of_year(year, 12, 31):
        thursday -= day_of_year(year, 12, 31)
        year += 1
    return year, (thursday + 6) // 7, day_of_week


def year_length(year: int) -> int:
    return _DAYS_BEFORE_MONTH[int(leap_year(year))][12]


def quarter(year: int, month: int, day: int) -> int:
    return _QUARTERS[month - 1]


def month_end(year: int, month: int, day: int) -> tuple[int, int, int]:
    return year, month, month_length(year, month)


def valid(year: int, month: int, day: int) -> bool:
    if month < 1 or month > 12:
        return False
    return day >= 1 and day <= month_length(year, month)


def add_days(year: int, month: int, day: int, amount: int) -> tuple[int, int, int]:
    return date(days(year, month, day) + amount)


def add_months(year: int, month: int, day: int, amount: int) -> tuple[int, int, int]:
    """A day that the new month lacks becomes its last: 31 March and a month is 30 April."""
    years, column = divmod(month - 1 + amount, 12)
    year, month = year + years, column + 1
    return year, month, min(day, month_length(year, month))


def add_years(year: int, month: int, day: int, amount: int) -> tuple[int, int, int]:
    """In a common year, 29 February becomes the 28th."""
    return year + amount, month, min(day, month_length(year + amount, month))


def days_between(year: int, month: int, day: int, year2: int, month2: int, day2: int) -> int:
    """Negative if the second date is the earlier."""
    return days(year2, month2, day2) - days(year, month, day)


def months_between(year: int, month: int, day: int, year2: int, month2: int, day2: int) -> int:
    """The most that `add_months` can add to the first date without passing the second."""
    months = 12 * (year2 - year) + month2 - month
    anniversary = min(day, month_length(year2, month2))
    return months - 1 if anniversary > day2 else months


def years_between(year: int, month: int, day: int, year2: int, month2: int, day2: int) -> int:
    """The most that `add_years` can add to the first date without passing the second."""
    years = year2 - year
    anniversary = day_of_year(year2, month, min(day, month_length(year2, month)))
    return years - 1 if anniversary > day_of_year(year2, month2, day2) else years
