"""The judge of `holidays.thanksgiving`, for `--against`."""

from convertdate.utils import nth_day_of_month


def thanksgiving(year):
    """The fourth Thursday of November, as it has been since 1942."""
    return nth_day_of_month(4, 3, 11, year)
