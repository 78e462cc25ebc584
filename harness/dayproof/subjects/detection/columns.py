"""Reading a function's answers a slot at a time, to find the style that suits each."""

from collections import Counter
from collections.abc import Sequence
from itertools import product
from statistics import median_low
from typing import Any, NamedTuple

from msgspec.structs import replace

from dayproof.operations.convention import Convention
from dayproof.operations.roles import ANYTHING, IGNORED, STATUS_ROLES, Context, Layout
from dayproof.operations.spellings import LEAP_MONTH, PARTS_OF_A_SECOND, TIME
from dayproof.operations.style import Style
from dayproof.subjects import holding
from dayproof.subjects.detection import choices
from dayproof.subjects.detection.bindings import Bindings
from dayproof.subjects.detection.near_misses import text_distance
from dayproof.subjects.detection.probing import Probe
from dayproof.subjects.interface import Slot

_TIME_ROLES = {*TIME, *PARTS_OF_A_SECOND}
# The fields of a `struct tm` that follow from its date.
_WORKED_OUT_ROLES = ("weekday", "yday")
# Of many styles, only the best few on the first few probes are tried on all of them.
_FEW_STYLES, _FEW_PROBES = 6, 4
# The share of an answer's probes that makes a value its usual one.
_USUAL = 0.5


class Column(NamedTuple):
    """One slot read in one role, in the style that suits it best."""

    style: dict[str, Any]
    hits: int


class Table:
    """The answers to some probes, read as the result of one operation with certain policies."""

    def __init__(
        self, asked: Convention, slots: Sequence[Slot], bindings: Bindings, probes: Sequence[Probe]
    ) -> None:
        self._asked, self._slots, self._bindings = asked, slots, bindings
        self._probes = [
            probe
            for probe in probes
            if not (probe.outcome.kind or probe.variant.impossible)
            and len(probe.outcome.values) == len(slots)
        ]
        self._contexts = [asked.result_context(*probe[:2]) for probe in self._probes]
        self._columns: dict[object, Column] = {}

    def read(self, layout: Layout) -> tuple[tuple[int, int], Convention]:
        """The convention that a layout gives, after the hits of its main answer and of it all."""
        reading, hits = replace(self._asked, result=layout), {}
        style: dict[str, Any] = {}
        for index, role in enumerate(layout):
            if role not in (IGNORED, ANYTHING):
                column = self._column(reading, index, style)
                style, hits[role] = style | column.style, column.hits
        main = min(hits.get(role, 0) for role in reading.main_result)
        others = sum(count for role, count in hits.items() if role not in STATUS_ROLES)
        return (main, others), reading.with_result_style(style)

    def settled(self, layout: Layout) -> Layout:
        """The layout, now that values show which parts are a status or are never filled in."""
        main = replace(self._asked, result=layout).main_result
        roles = [
            role if role in main or not self._probes else self._settled(index, role)
            for index, role in enumerate(layout)
        ]
        # If it gives any of the time of day, an hour that is always 0 is a wrong one.
        must_keep = self._asked.takes_time and self._asked.operation.value_names
        if must_keep or not _TIME_ROLES.isdisjoint(roles):
            roles = [
                was if was in _TIME_ROLES else now for was, now in zip(layout, roles, strict=True)
            ]
        return tuple(roles)

    def varies(self, index: int) -> bool:
        """Whether the function works out a slot, rather than leaving it as it was."""
        return len(set(self._values(index))) > 1 and not self._is_handed_back(index)

    def _values(self, index: int) -> list[Any]:
        return [probe.outcome.values[index] for probe in self._probes]

    def _settled(self, index: int, role: str) -> str:
        if role == IGNORED and self._slots[index].maybe_status:
            usual, times = Counter(self._values(index)).most_common(1)[0]
            is_status = usual in (0, 1) and times > _USUAL * len(self._probes)
            return STATUS_ROLES[int(usual)] if is_status else IGNORED
        if role == LEAP_MONTH:
            # One that never varies is a wrong one.
            return role if set(self._values(index)) <= {0, 1} else IGNORED
        if role in _TIME_ROLES and not self._asked.takes_time:
            return IGNORED
        if role in _WORKED_OUT_ROLES and self._is_left_from_today(index, role):
            return IGNORED
        return role if self.varies(index) else IGNORED

    def _is_left_from_today(self, index: int, role: str) -> bool:
        """Whether it changes the day in a `struct tm` of today, and not the fields that follow."""
        asked = self._asked
        if not (asked.takes_the_clock and asked.has_other_date):
            return False
        layout = tuple(role if at == index else IGNORED for at in range(len(self._slots)))
        hits = self._column(replace(asked, result=layout), index, {}).hits
        return hits <= _USUAL * len(self._probes)

    def _is_handed_back(self, index: int) -> bool:
        """Whether a weekday or a day of the year is just what the argument came with."""
        slot, asked = self._slots[index], self._asked
        for place, argument in enumerate(self._bindings.signature.arguments):
            is_same = slot.written_back and argument.name == slot.name
            if is_same and asked.arguments[place] in _WORKED_OUT_ROLES and asked.has_other_date:
                given = [asked.arguments_at(*probe[:2])[place] for probe in self._probes]
                return given == self._values(index)
        return False

    def _column(self, reading: Convention, index: int, decided: dict[str, Any]) -> Column:
        role, slot = reading.result[index], self._slots[index]
        options = {
            field: (decided[field],)
            if field in decided
            else self._options(reading, role, slot, field)
            for field in reading.role(role).styled_by
        }
        key = index, role, tuple(options.items())
        if key not in self._columns:
            styles = [
                dict(zip(options, values, strict=True)) for values in product(*options.values())
            ]
            styles = [style for style in styles if choices.go_together(style)] or styles
            if len(styles) > _FEW_STYLES:
                marks = [self._marks(role, index, style, _FEW_PROBES) for style in styles]
                best = sorted(range(len(styles)), key=marks.__getitem__)[:_FEW_STYLES]
                styles = [styles[place] for place in sorted(best)]
            marks = [self._marks(role, index, style, len(self._probes)) for style in styles]
            self._columns[key] = Column(styles[marks.index(min(marks))], -min(marks)[0])
        return self._columns[key]

    def _options(self, reading: Convention, role: str, slot: Slot, field: str) -> tuple[Any, ...]:
        values = self._bindings.values(reading, "result", role, slot, field)
        if not field.endswith("_fraction") or len(values) == 1:
            return values
        index = reading.result.index(role)
        is_float = any(isinstance(value, float) for value in self._values(index))
        if not (is_float and self._asked.takes_time):
            return (False,)
        if len({value % 1 for value in self._values(index) if isinstance(value, float)}) > 1:
            return (True,)
        # A float count has no excuse for leaving out an hour that it is given as a parameter.
        pairs = zip(self._asked.arguments, self._bindings.signature.arguments, strict=True)
        has_hour = any(its_role == "hour" and its_slot.is_loose for its_role, its_slot in pairs)
        return (True,) if has_hour and role == "count" else (False, True)

    def _marks(self, role: str, index: int, style: dict[str, Any], count: int) -> tuple[int, float]:
        """How badly a style suits: minus its hits, and then its errors, to find the nearest."""
        asked, full = self._asked, Style(**style)
        if style.get("count_fraction"):
            asked = asked.with_limits(float_bits=holding.float_bits(self._slots[index]))
        place, numbering = asked.result_place(role, full), full.numbering()
        pairs = [
            (
                probe.outcome.values[index],
                place.finished(place.value(Context(at[0], numbering, *at[2:]))),
            )
            for probe, at in zip(self._probes[:count], self._contexts, strict=False)
        ]
        errors = [
            abs(got - right)
            for got, right in pairs
            if role in ("count", "year") and not isinstance(got, str)
        ]
        errors += (text_distance(str(got), right) for got, right in pairs if role == "text")
        return -sum(place.is_right(*pair) for pair in pairs), median_low(errors or [0])
