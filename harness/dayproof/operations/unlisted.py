"""Variants that only a proof covers: any second date, and any impossible month and day.

A sweep tries just those that a convention lists. A failure on another is replayed by naming it.
"""

from dayproof.operations.convention import Convention
from dayproof.operations.impossible import BAD_DAY, BAD_MONTH
from dayproof.operations.variants import Variant


def has_second_dates(convention: Convention) -> bool:
    """Whether the listed second dates leave gaps, as they do between monthly anniversaries."""
    return convention.takes_second_date and any(each.values[1] for each in convention.variants)


def with_second_date(convention: Convention, position: int, second: int) -> Variant:
    """The variant that has this day as its second date, counted from the anniversary before it."""

    def anniversary(amount: int) -> int:
        return convention.other_day(position, Variant(0, (amount, 0, 0)))

    too_many = abs(second - convention.scale.day(position)) + 1
    amount = -too_many
    while too_many - amount > 1:
        middle = (amount + too_many) // 2
        if anniversary(middle) <= second:
            amount = middle
        else:
            too_many = middle
    if amount not in convention.amounts and anniversary(amount + 1) == second + 1:
        return Variant(0, (amount + 1, -1, 0))
    return Variant(0, (amount, second - anniversary(amount), 0))


def with_month_and_day(convention: Convention, month: int, day: int) -> Variant:
    has_month = 1 <= month <= len(convention.calendar.month_names)
    return Variant(impossible=BAD_DAY if has_month else BAD_MONTH, month_and_day=(month, day))


def is_unlisted_second_date(convention: Convention, variant: Variant) -> bool:
    """Whether it lies between two anniversaries, on a day that no sweep tries."""
    if not convention.takes_second_date or variant in convention.variants:
        return False
    _, slack, later = variant.values
    return slack > 1 and not (later or variant.nanoseconds)
