"""Style: what the numbers of a function's arguments, or of its result, count from."""

from typing import NamedTuple

from msgspec import Struct

from dayproof.calendars.dates import WEEKDAY_NAMES
from dayproof.calendars.epochs import EPOCHS, UNITS, Epoch


class Weekdays(NamedTuple):
    """The week begins on the day `first` (0 is Sunday), whose number is `base`."""

    first: int
    base: int

    def __str__(self) -> str:
        return f"{WEEKDAY_NAMES[self.first]}={self.base}"


SUNDAY_0, SUNDAY_1 = Weekdays(0, 0), Weekdays(0, 1)
MONDAY_0, MONDAY_1 = Weekdays(1, 0), Weekdays(1, 1)
SATURDAY_0 = Weekdays(6, 0)


class Numbering(NamedTuple):
    """A style as the plain integers that a loop can compile."""

    year_base: int
    month_base: int
    day_of_year_base: int
    first_weekday: int
    weekday_base: int
    is_bcd: bool
    # A count is in ticks: `ticks_at_day_zero` at the start of day number 0, and so many more a day.
    ticks_at_day_zero: int
    ticks_a_day: int
    # Days before the day number `gap_before` count `gap` days less.
    gap: int
    gap_before: int
    # The day of the month and the second are counted in so many parts.
    day_parts: int
    second_parts: int


class Style(Struct, frozen=True, kw_only=True):
    epoch: Epoch = EPOCHS["rd"]
    unit: str = "days"
    # The year that is written as 0, and the numbers of a year's first month and first day.
    year_base: int = 0
    month_base: int = 1
    day_of_year_base: int = 1
    weekdays: Weekdays = MONDAY_1
    # `binary`, or `bcd` for a decimal digit in each four bits.
    digits: str = "binary"
    # The `strftime` pattern of a text.
    format: str = "%Y-%m-%d"
    # The first of the hundred years that two digits stand for.
    window: int = 1969
    # Whether the count, the day of the month or the second carries a fraction: noon is day 15.5.
    count_fraction: bool = False
    day_fraction: bool = False
    second_fraction: bool = False

    def denominator(self, role: str) -> int:
        """A role's value is worked out as an integer, and then divided by this."""
        if role == "count" and self.unit == "days":
            return UNITS["milliseconds"] if self.count_fraction else 2 if self.epoch.half else 1
        if role == "count":
            return 1000 if self.count_fraction else 1
        if role == "day":
            return UNITS["milliseconds"] if self.day_fraction else 1
        return 10**6 if role == "second" and self.second_fraction else 1

    def numbering(self) -> Numbering:
        epoch, ticks_a_day = self.epoch, UNITS[self.unit] * self.denominator("count")
        half_day = ticks_a_day // 2 if epoch.half else 0
        return Numbering(
            *(self.year_base, self.month_base, self.day_of_year_base, *self.weekdays),
            is_bcd=self.digits == "bcd",
            ticks_at_day_zero=half_day - epoch.zero * ticks_a_day,
            ticks_a_day=ticks_a_day,
            gap=0 if epoch.gap_before is None else 1,
            gap_before=epoch.gap_before or 0,
            day_parts=self.denominator("day"),
            second_parts=self.denominator("second"),
        )


STYLE_FIELDS = Style.__struct_fields__
