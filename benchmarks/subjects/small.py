"""The functions of small.c, in Python."""


def right(year, month, day):
    year, month = (year, month - 2) if month > 2 else (year - 1, month + 10)
    return 365 * year + year // 4 - year // 100 + year // 400 + 367 * month // 12 + day - 719499


def wrong(year, month, day):
    year, month = (year, month - 2) if month > 2 else (year - 1, month + 10)
    return 365 * year + year // 4 + 367 * month // 12 + day - 719514
