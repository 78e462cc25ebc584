"""Calendars that never were, but that faulty functions believe in. Diagnosis tries them."""

from collections.abc import Callable, Mapping

from dayproof.calendars import GREGORIAN, JULIAN
from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date

# The number of leap years up to and including a year, counted from any origin.
LeapCount = Callable[[int], int]
_EVERY_FOURTH = "every fourth year were a leap year"


def leap_count(calendar: Calendar) -> LeapCount:
    common_length = calendar.year_length(_common_year(calendar))
    return lambda year: calendar.new_year(year + 1) - common_length * year


def mistaken_leap_rules(calendar: Calendar) -> dict[str, LeapCount]:
    """The leap rules that programs follow by mistake, each by how a function then behaves."""
    gregorian, true = leap_count(GREGORIAN.compilable()), leap_count(calendar)
    if calendar in (GREGORIAN, JULIAN):
        return {
            f"{_EVERY_FOURTH}, with no rule for centuries": lambda year: year // 4,
            "no century were a leap year: the 400-year rule is missing": (
                lambda year: year // 4 - year // 100
            ),
            "the leap rule were applied to the years since 1900": lambda y: gregorian(y - 1900),
            "the leap rule were applied to the years since 1970": lambda y: gregorian(y - 1970),
            "there were no leap years": lambda _: 0,
        }
    rules: dict[str, LeapCount] = {
        "the Gregorian leap rule were applied to this calendar's years": gregorian,
        "each leap year came a year late": lambda year: true(year - 1),
        "each leap year came a year early": lambda year: true(year + 1),
        "there were no leap years": lambda _: 0,
    }
    in_use = calendar.home_leap_year()
    rules[_EVERY_FOURTH] = lambda year: (year - in_use) // 4
    if calendar.name == "persian":
        rules["it followed the 2,820-year rule, which is not the official one"] = _by_2820_years
    return rules


def _by_2820_years(year: int) -> int:
    """Birashk's rule: 683 leap years in each period of 2,820, counted from 474."""
    periods, rest = divmod(year + 1 - 474, 2820)
    return 683 * periods + (31 * (rest + 474) - 5) // 128


def mistaken(true: Calendar, leaps: LeapCount, right_on: int, late: Mapping[int, int]) -> Calendar:
    """A calendar with the months of the true one, and leap years as `leaps` counts them.

    The two agree on the day `right_on`. After that, `late` moves the start of some months by so
    many days.
    """
    common_year = _common_year(true)
    common_length = true.year_length(common_year)
    lengths = [true.month_length(common_year, month + 1) for month in range(len(true.month_names))]

    def start(year: int, month: int) -> int:
        leap_days = leaps(year if month > true.leap_month else year - 1)
        return common_length * year + leap_days + sum(lengths[: month - 1])

    agreed = true.date(right_on)
    origin = right_on - start(agreed.year, agreed.month) - agreed.day

    class Mistaken(Calendar):
        name = "mistaken"
        month_names = true.month_names

        def day_number(self, year: int, month: int, day: int) -> int:
            return origin + start(year, month) + late.get(month, 0) + day

        def new_year(self, year: int) -> int:
            return self.day_number(year, 1, 1)

        def month_length(self, year: int, month: int) -> int:
            following = self.month_at(self.month_number(year, month) + 1)
            return self.day_number(*following, 1) - self.day_number(year, month, 1)

        def is_leap(self, year: int) -> bool:
            return leaps(year) != leaps(year - 1)

        def date(self, number: int) -> Date:
            year = agreed.year
            # No year is longer than this divisor, so this ends in the right year or the one before.
            while steps := (number - self.new_year(year)) // (common_length + 1):
                year += steps
            if number >= self.new_year(year + 1):
                year += 1
            month = len(lengths)
            while month > 1 and self.day_number(year, month, 1) > number:
                month -= 1
            return Date(year, month, number - self.day_number(year, month, 0), number)

    return Mistaken()


def _common_year(calendar: Calendar) -> int:
    year = calendar.home_year
    return year + 1 if calendar.is_leap(year) else year
