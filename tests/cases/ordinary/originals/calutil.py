import calendar
import datetime

DAYS_IN_MONTH = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]


def isLeapYear(year):
    if year % 400 == 0:
        return True
    if year % 100 == 0:
        return False
    return year % 4 == 0


def days_in_month(year, month):
    """Return the number of days in the month (1-12) of the given year."""
    if month == 2 and isLeapYear(year):
        return 29
    return DAYS_IN_MONTH[month - 1]


def getNumDays(mon, yr):
    # mon is zero-based, as it comes from the JavaScript front end
    if mon == 1:
        return 29 if calendar.isleap(yr) else 28
    return 30 if mon in (3, 5, 8, 10) else 31


def days_in_year(year):
    return 366 if isLeapYear(year) else 365


def day_of_week(y, m, d):
    """Sakamoto's method. 0 = Sunday, 6 = Saturday."""
    t = [0, 3, 2, 5, 0, 3, 5, 1, 4, 6, 2, 4]
    if m < 3:
        y -= 1
    return (y + y // 4 - y // 100 + y // 400 + t[m - 1] + d) % 7


def zeller(day, month, year):
    if month <= 2:
        month += 12
        year -= 1
    k = year % 100
    j = year // 100
    return (day + 13 * (month + 1) // 5 + k + k // 4 + j // 4 + 5 * j) % 7


def dayOfYear(year, month, day):
    total = day
    for m in range(1, month):
        total += days_in_month(year, m)
    return total


def iso_week_number(d: datetime.date) -> int:
    """ISO 8601 week number, 1 to 53."""
    thursday = d + datetime.timedelta(days=3 - d.weekday())
    return (thursday.timetuple().tm_yday - 1) // 7 + 1


def week_of_year(d):
    """Week number as strftime's %U: weeks start on Sunday, and days before the first are week 0."""
    yday = d.timetuple().tm_yday - 1
    return (yday + 7 - d.isoweekday() % 7) // 7


def get_quarter(dt):
    return (dt.month - 1) // 3 + 1


def is_valid_date(year, month, day):
    """True if the date exists."""
    if year < 1 or year > 9999:
        return False
    if month < 1 or month > 12:
        return False
    return 1 <= day <= days_in_month(year, month)


def validateDate(day, month, year):
    if not 1 <= month <= 12:
        raise ValueError("bad month")
    if day < 1 or day > calendar.monthrange(year, month)[1]:
        raise ValueError("bad day")


def month_matrix(year, month):
    """The weeks of the month, Monday first, with 0 for the cells outside it."""
    cells = [0] * datetime.date(year, month, 1).weekday()
    cells += range(1, days_in_month(year, month) + 1)
    while len(cells) % 7 != 0:
        cells.append(0)
    return [cells[i : i + 7] for i in range(0, len(cells), 7)]


def easter_sunday(year):
    """Western Easter, by the anonymous Gregorian algorithm."""
    a = year % 19
    b, c = divmod(year, 100)
    d, e = divmod(b, 4)
    f = (b + 8) // 25
    g = (b - f + 1) // 3
    h = (19 * a + b - d - g + 15) % 30
    i, k = divmod(c, 4)
    l = (32 + 2 * e + 2 * i - h - k) % 7
    m = (a + 11 * h + 22 * l) // 451
    month, day = divmod(h + l - 7 * m + 114, 31)
    return datetime.date(year, month, day + 1)
