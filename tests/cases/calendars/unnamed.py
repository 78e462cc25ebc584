"""Nothing but their answers says which calendar these follow."""


def is_leap(year):
    return (25 * year + 11) % 33 < 8


def leap_year(year):
    return (7 * year + 1) % 19 < 7
