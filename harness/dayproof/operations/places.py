"""Places: how the value in each place of a row is worked out and written."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.epochs import UNITS
from dayproof.operations import impossible
from dayproof.operations.lookup import date_roles, of_second_date
from dayproof.operations.roles import ANYTHING, IGNORED, Context, Role, first_dates
from dayproof.operations.spellings import PARTS_OF_A_SECOND
from dayproof.operations.spellings.text import TEXT_ROLES, parse_pattern
from dayproof.operations.style import Style
from dayproof.operations.variants import MILLISECOND

_PLAIN = Style().numbering()
# A float holds every integer up to this size.
EXACT_IN_FLOAT = 2**53
# The bits of a 32-bit float's significand, and the error of a few operations on such a float.
FLOAT_32_BITS = 24
_ROUNDINGS = 2


class Place(NamedTuple):
    role: Role
    # Gives an integer to divide by the denominator, or the numbers from which a text is written.
    value: Callable[[Context], Any]
    denominator: int = 1
    write: Callable[..., str] | None = None
    # A result is right if it is off by less than `tolerance + precision * abs(expected)`.
    tolerance: float = 0.0
    precision: float = 0.0

    @property
    def is_judged(self) -> bool:
        return self.role.name not in (IGNORED, ANYTHING)

    def finished(self, value: Any) -> Any:
        if self.write:
            return self.write(*value)
        if self.denominator == 2 and abs(value) > EXACT_IN_FLOAT:
            # A float would round the half day away, and so equal a wrong answer.
            return Fraction(value, 2)
        return value if self.denominator == 1 else value / self.denominator

    def is_right(self, got: Any, expected: Any) -> bool:
        if not self.is_judged:
            return True
        if isinstance(got, str) or isinstance(expected, str):
            return bool(got == expected)
        if self.role.yes_or_no:
            # NaN, which differs from itself, is neither true nor false.
            return bool(got == got) and bool(got) == bool(expected)
        if got == expected or not self.tolerance:
            return bool(got == expected)
        return bool(abs(got - expected) < self.tolerance + self.precision * abs(expected))


def place(role: Role, style: Style, calendar: Calendar, policies: Any = None) -> Place:
    name = first_dates(role.name)
    if name in TEXT_ROLES:
        return _text(role, style.format, calendar)
    if role.write:
        return Place(role, role.value, write=partial(role.write, calendar))
    return Place(role, role.value, style.denominator(name) * role.denominator(policies))


def with_tolerance(exact: Place, style: Style, float_bits: int) -> Place:
    """A time of day that went through a float need only be right to a millisecond.

    `float_bits` is the precision of a count that is a float, and 0 for one that is not.
    """
    name = exact.role.name
    if name in PARTS_OF_A_SECOND:
        return exact._replace(tolerance=max(1, MILLISECOND / exact.role.time_step))
    if name == "count" and float_bits:
        tolerance = UNITS[style.unit] / UNITS["milliseconds"]
        return exact._replace(tolerance=tolerance, precision=_ROUNDINGS * 2.0**-float_bits)
    if name in ("fraction_of_day", "fraction_of_second"):
        # Its value is in milliseconds, and it may be a 32-bit float.
        precision = _ROUNDINGS * 2.0**-FLOAT_32_BITS
        return exact._replace(tolerance=1 / exact.denominator, precision=precision)
    if name == "second_of_day":
        return exact._replace(tolerance=1)
    if name in ("day", "second") and exact.denominator > 1:
        per_day = 1 if name == "day" else UNITS["seconds"]
        return exact._replace(tolerance=per_day / UNITS["milliseconds"])
    return exact


def _part(name: str, is_beside_month: bool) -> Callable[[Context], Any]:
    """One number of a text. With no month, the day or week of the year may be impossible."""
    real, is_week = date_roles()[name].value, name == "iso_week"

    def value(at: Context) -> int:
        return impossible.count_in_year(at.calendar, at.date, real(at), is_week)

    return value if name in ("yday", "iso_week") and not is_beside_month else real


def _text(role: Role, format: str, calendar: Calendar) -> Place:
    pattern = parse_pattern(format)
    parts = tuple(_part(name, "month" in pattern.roles) for name in pattern.roles)

    def value(at: Context) -> tuple[int, ...]:
        plain = Context(at.calendar, _PLAIN, at.date, at.nanoseconds, (), 0)
        return tuple([part(plain) for part in parts])

    of_its_date = Role(role.name, value=value)
    if role.name != first_dates(role.name):
        of_its_date = of_second_date(of_its_date)
    return Place(role, of_its_date.value, write=pattern.writer(calendar))
