"""The Python subjects."""

MONTHS_FROM_MARCH = {month: (month + 9) % 12 + 1 for month in range(1, 13)}


def compilable(year: int, month: int, day: int) -> int:
    if month > 2:
        month -= 2
    else:
        month, year = month + 10, year - 1
    return 365 * year + year // 4 - year // 100 + year // 400 + 367 * month // 12 + day - 336


def interpreted(year: int, month: int, day: int) -> int:
    """The dictionary keeps it off the compiled path."""
    month = MONTHS_FROM_MARCH[month]
    if month > 10:
        year -= 1
    return 365 * year + year // 4 - year // 100 + year // 400 + 367 * month // 12 + day - 336
