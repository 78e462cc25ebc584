"""The conventions in real use. A function's answers choose among these and no others."""

from typing import Any

from dayproof.calendars import GREGORIAN, JULIAN
from dayproof.calendars.calendar import Calendar
from dayproof.calendars.epochs import EPOCHS, UNITS
from dayproof.operations.style import MONDAY_0, MONDAY_1, SATURDAY_0, SUNDAY_0, SUNDAY_1, Weekdays

WEEKDAYS = (SUNDAY_0, MONDAY_1, MONDAY_0, SUNDAY_1, SATURDAY_0)
# The first years of the centuries that two digits are taken to stand for.
WINDOWS = (2000, 1969, 1970, 1950, 1980, 1900, 1930, 1940, 1951, 1960, 1968, 1971, 1981, 1990)

# By the fields of a `Style`, plainest first.
_IN_USE: dict[str, tuple[Any, ...]] = {
    "unit": tuple(UNITS),
    "epoch": tuple(EPOCHS.values()),
    "year_base": (0, 1900, 1970, 2000),
    "month_base": (1, 0),
    "day_of_year_base": (1, 0),
    "weekdays": WEEKDAYS,
    "digits": ("binary", "bcd"),
    "window": WINDOWS[:1],
    **dict.fromkeys(("count_fraction", "day_fraction", "second_fraction"), (False, True)),
}
_IN_OTHER_CALENDARS: dict[str, tuple[Any, ...]] = {
    "year_base": (0,),
    "digits": ("binary",),
    # The Persian week begins on Saturday.
    "weekdays": (*WEEKDAYS, Weekdays(6, 1)),
}
FAT_YEAR = 1980
_FAT_YEAR_BASES = (FAT_YEAR, 2000, 0)


def in_use(field: str, role: str, layout: tuple[str, ...], calendar: Calendar) -> tuple[Any, ...]:
    """The values that a field of a `Style` may have, for a role among those of a layout."""
    if field in _IN_OTHER_CALENDARS and calendar not in (GREGORIAN, JULIAN):
        return _IN_OTHER_CALENDARS[field]
    if field == "year_base" and role.startswith("fat_"):
        return _FAT_YEAR_BASES
    if field == "weekdays" and "iso_week" in layout:
        return (MONDAY_1,)
    if field == "digits" and "day" not in layout:
        # A year alone says too little: 0x2004 is a leap year in binary too.
        return ("binary",)
    return _IN_USE[field]


def go_together(style: dict[str, Any]) -> bool:
    """Clock chips count BCD months from 1, and years in full or from 2000.

    A Julian Day Number has no fraction: with one it is a Julian Date, whose days begin at noon.
    """
    if style.get("count_fraction") and style.get("epoch") == EPOCHS["jdn"]:
        return False
    if style.get("digits") != "bcd":
        return True
    has_fraction = style.get("day_fraction") or style.get("second_fraction")
    is_usual = style.get("year_base", 0) in (0, 2000) and style.get("month_base", 1) == 1
    return is_usual and not has_fraction
