"""A convention as it applies on a machine in another time zone than UTC.

The right answers are those of the calendar, as in UTC. But some times never happened there, and
the function's instants may be local: seconds since 1970 that stand for the zone's own midnight.
"""

from collections.abc import Iterator
from fractions import Fraction
from functools import cached_property
from typing import Any, NamedTuple

from dayproof.calendars import zones
from dayproof.calendars.epochs import EPOCHS, SECONDS_PER_DAY, UNITS
from dayproof.operations import recipe
from dayproof.operations.convention import REFUSED, Convention
from dayproof.operations.roles import Layout, Row, first_dates
from dayproof.operations.spellings.today import TODAY
from dayproof.operations.style import Style
from dayproof.operations.variants import HOUR, SECOND, Variant
from dayproof.spans import EVERYTHING, Span

_CLOCK_STYLE = Style(epoch=EPOCHS["unix"], unit="seconds")
# An input touches a skipped day that lies so near, since code goes by way of the ends of months
# when it moves a date, and by way of the ends of years when it numbers one.
_NEAR_WITH_TWO_DATES, _NEAR_WITH_ONE = 62, 372


class Instant(NamedTuple):
    """A place in a row that holds a moment as a number, such as seconds since 1970."""

    place: int
    # The number at the start of day number 0, and what it grows by in a day.
    at_day_zero: int | Fraction
    a_day: int

    def local(self, value: Any, zone: str, fold: int) -> Any:
        """The moment at which the zone's clocks show what UTC's show at `value`."""
        wall = int((value - self.at_day_zero) * SECONDS_PER_DAY // self.a_day)
        shift = zones.offset(zone, wall, fold) * self.a_day
        if isinstance(value, int) and shift % SECONDS_PER_DAY == 0:
            return value - shift // SECONDS_PER_DAY
        return value - shift / SECONDS_PER_DAY


def instants_in(roles: Layout, style: Style) -> list[Instant]:
    """A count of whole days is a date, and no instant."""
    found = []
    for place, role in enumerate(map(first_dates, roles)):
        its = _CLOCK_STYLE if role == TODAY else style
        if role == TODAY or (role == "count" and (its.unit != "days" or its.count_fraction)):
            zero = Fraction(its.numbering().ticks_at_day_zero, its.denominator("count"))
            found.append(Instant(place, zero if zero % 1 else int(zero), UNITS[its.unit]))
    return found


def has_instants(convention: Convention) -> bool:
    taken = instants_in(convention.arguments, convention)
    return bool(taken or instants_in(convention.result, convention.result_style))


class Zoned(Convention, frozen=True, kw_only=True, dict=True):
    zone: str
    # Whether its instants are local.
    is_local: bool = False
    # The days that the function's types hold whatever the offset: of an input's own date, and of
    # its second date or its result.
    days_held: Span = EVERYTHING
    other_days_held: Span = EVERYTHING
    # If set, a sweep tries only these positions and the inputs around changes of offset.
    whole_year: Span | None = None
    # Set to look for the limits that a whole skipped day sets, which count for nothing.
    asks_near_skipped_days: bool = False

    @staticmethod
    def of(convention: Convention, **more: Any) -> "Zoned":
        return Zoned(**_fields_of(convention), **more)

    @cached_property
    def in_utc(self) -> Convention:
        return Convention(**_fields_of(self))

    def asks(self, position: int, variant: Variant) -> bool:
        if not super().asks(position, variant):
            return False
        days = [self.scale.day(position)]
        if self.has_other_date:
            days.append(self.other_day(position, variant))
        if not (self.days_held.holds(days[0]) and self.other_days_held.holds(days[-1])):
            return False
        if any(map(self._is_skipped, self._times_given(position, variant))):
            return False
        if self.asks_near_skipped_days:
            return True
        near = _NEAR_WITH_TWO_DATES if self.has_other_date else _NEAR_WITH_ONE
        touched = Span(min(days) - near, max(days) + near)
        if any(map(touched.holds, zones.skipped_days(self.zone))):
            return False
        if not self.gives_time or variant.impossible:
            return True
        answer = self.result_context(position, variant)
        return not self._is_skipped(_wall(answer.date.number, answer.nanoseconds))

    def arguments_at(self, position: int, variant: Variant | None = None) -> Row:
        return self.local_arguments(super().arguments_at(position, variant))

    def expected_at(self, position: int, variant: Variant | None = None) -> Row:
        return self.local_result(super().expected_at(position, variant))

    def also_right_at(self, position: int, variant: Variant) -> Row | None:
        """Where the clocks show a time twice, the second of those moments."""
        return self.local_result(super().expected_at(position, variant), fold=1)

    def local_arguments(self, row: Row) -> Row:
        """The arguments here, given those in UTC."""
        return self._local(row, self._argument_instants, 0)

    def local_result(self, row: Row, fold: int = 0) -> Row:
        """The right answer here, given that in UTC."""
        return row if row == REFUSED else self._local(row, self._result_instants, fold)

    def _local(self, row: Row, instants: list[Instant], fold: int) -> Row:
        values = list(row)
        for instant in instants:
            values[instant.place] = instant.local(row[instant.place], self.zone, fold)
        return tuple(values)

    @cached_property
    def _argument_instants(self) -> list[Instant]:
        return instants_in(self.arguments, self) if self.is_local else []

    @cached_property
    def _result_instants(self) -> list[Instant]:
        return instants_in(self.result, self.result_style) if self.is_local else []

    def _is_skipped(self, wall: int) -> bool:
        return bool(zones.skipped_seconds(self.zone, wall))

    def _times_given(self, position: int, variant: Variant) -> Iterator[int]:
        """Each wall time that the call spells. A bare date has none."""
        if self.takes_time:
            yield _wall(self.scale.day(position), variant.nanoseconds)
        if self.takes_second_date and (self.takes_time or self.takes_the_clock):
            later = recipe.given_of(self.recipe, variant).later * 6 * HOUR
            yield _wall(self.other_day(position, variant), variant.nanoseconds + later)


def _wall(day: int, nanoseconds: int) -> int:
    return day * SECONDS_PER_DAY + nanoseconds // SECOND


def _fields_of(convention: Convention) -> dict[str, Any]:
    return {name: getattr(convention, name) for name in Convention.__struct_fields__}
