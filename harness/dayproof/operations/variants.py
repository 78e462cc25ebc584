"""Variants. An input is a position, such as a day, and a variant: all else that a call is given."""

from typing import NamedTuple

# In nanoseconds.
MILLISECOND, SECOND = 10**6, 10**9
MINUTE, HOUR, DAY = 60 * SECOND, 3600 * SECOND, 86400 * SECOND

# At the first and the last instant of a day, minutes and seconds could be swapped unnoticed.
MIDDAY = 12 * HOUR + 34 * MINUTE + 56 * SECOND


class Variant(NamedTuple):
    # The time of day.
    nanoseconds: int = 0
    # The values of the operation's other inputs, such as the number of days to add.
    values: tuple[int, ...] = ()
    # If not 0, the date is made impossible in one of the ways of `impossible.py`.
    impossible: int = 0
    # If not empty, these are its impossible month and day, in place of those that would be made.
    month_and_day: tuple[int, ...] = ()


class Input(NamedTuple):
    position: int
    variant: Variant


def format_time(nanoseconds: int) -> str:
    """Such as 23:59:59 or 23:59:59.999."""
    seconds, rest = divmod(nanoseconds, SECOND)
    fraction = f".{rest:09}".rstrip("0") if rest else ""
    return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}{fraction}"
