"""Gregorian functions whose slips make them look like those of another calendar."""

from calendar import monthrange


def add_one_year(year, month, day):
    return year + 1, month, min(day, monthrange(year, month)[1])


def last_day_of_previous_month(year, month):
    if month == 1:
        return year - 1, 12, 31
    return year, month - 1, monthrange(year - 1, month - 1)[1]


def is_leap(year):
    return (year + 1) % 4 == 0


def sub_months(year, month, day, months):
    year, month = year - months // 12, month - months % 12
    if month < 0:
        year, month = year - 1, month + 12
    return year, month, min(day, 28 if month == 2 else 30)


def of(year, month, day):
    return year, month + 1, day
