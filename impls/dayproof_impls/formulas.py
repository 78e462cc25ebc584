"""Tony Finch's formulas, from "Counting the days" (2008).

Day 1 is 0001-01-01. Python's division rounds down and its integers have no end, so these hold for
every year. `formulas.c` has the same formulas on C's `int`.
"""


def formula_a(year: int, month: int, day: int) -> int:
    """The day count. March is month 1, so the leap day ends the year."""
    y, m, d = (year, month - 2, day) if month > 2 else (year - 1, month + 10, day)
    return 365 * y + y // 4 - y // 100 + y // 400 + 367 * m // 12 + d - 336


def formula_b(year: int, month: int, day: int) -> int:
    """The day count. March is month 4, which lines up a five-month pattern of 153 days."""
    y, m, d = (year, month + 1, day) if month > 2 else (year - 1, month + 13, day)
    return 365 * y + y // 4 - y // 100 + y // 400 + 153 * m // 5 + d - 428


def formula_c(year: int, month: int, day: int) -> int:
    """Formula B, with four years taken as 1,461 days."""
    y, m, d = (year, month + 1, day) if month > 2 else (year - 1, month + 13, day)
    return 1461 * y // 4 - y // 100 + y // 400 + 153 * m // 5 + d - 428


def formula_d(year: int, month: int) -> int:
    """The length of a month. March is month 1 and February month 12."""
    m = month - 2 if month > 2 else month + 10
    if 367 * m % 12 > 4:
        return 31
    return 30 if m != 12 else _february(year)


def formula_e(year: int, month: int) -> int:
    """The length of a month, with no renumbering."""
    if 275 * month % 9 > 3:
        return 31
    return 30 if month != 2 else _february(year)


def _february(year: int) -> int:
    return 28 if year % 4 else 29 if year % 100 else 28 if year % 400 else 29
