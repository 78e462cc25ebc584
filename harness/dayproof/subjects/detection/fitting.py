"""How well each reading explains what a function answered. This calls nothing."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from statistics import median_low
from typing import NamedTuple

from dayproof.errors import DayproofError
from dayproof.operations.convention import Convention
from dayproof.operations.operation import Operation
from dayproof.operations.roles import IGNORED, STATUS_ROLES, Number
from dayproof.operations.spellings import COUNT, DATE, TIME
from dayproof.operations.variants import Variant
from dayproof.subjects.detection.choices import choices, merged
from dayproof.subjects.detection.declared import Choice, Declared
from dayproof.subjects.detection.layouts import Layout, result_layouts
from dayproof.subjects.interface import Outcome, Signature, Slot

# The share of probes, beyond what a constant answer would get, that makes a reading fit. It is low
# because the function may well be wrong on many of them.
FITS = 0.25
# The share of answers that must be off by the same number of days for that to be a shift. Months
# that are out by one give 31 on well over half.
_STEADY = 0.8


class Probe(NamedTuple):
    day: int
    variant: Variant
    outcome: Outcome


@dataclass(frozen=True)
class Fit:
    convention: Convention
    result: tuple[Slot, ...]
    # 1 if the main answer is always right, 0 if no more often than a constant would be.
    score: float
    # The share of probes on which all of the result is right.
    whole: float
    # How many parts of the result are mostly right.
    parts: int
    # The number of days by which most answers are off, if that is always the same.
    shift: Fraction | None
    answered: bool
    # Whether a century year was among the probes.
    centuries: bool

    @property
    def recognised(self) -> bool:
        return self.score >= FITS or self.shift is not None


class _Column(NamedTuple):
    """One slot read in one role, under the choice that suits it best. Sets are of probes."""

    choice: Choice
    expected: list[Number]
    hits: set[int]
    held: set[int]


def fits(
    asked: Convention, signature: Signature, declared: Declared, probes: Sequence[Probe]
) -> Iterator[Fit]:
    """The best reading of the result for each operation.

    `asked` says how the arguments were spelled. It counts in days, since a probe is a day.
    """
    for operation in declared.operations:
        if not takes(operation, asked.arguments) or _overfed(operation, asked, signature, declared):
            continue
        slots = _result_slots(signature, declared, operation, probes)
        table = _Table(asked, operation, slots, declared, probes)
        unjudged = (IGNORED,) * (len(slots) - len(declared.result or ()))
        layouts = [declared.result + unjudged] if declared.result else table.layouts()
        if usable := [
            layout for layout in layouts if set(operation.result_roles[0]) <= set(layout)
        ]:
            marks = {layout: table.marks(layout) for layout in usable}
            # A score too low to fit is luck, and the other parts say more.
            best = max(marks, key=lambda each: (max(marks[each][0], FITS), *marks[each][1:]))
            yield table.fit(best)


def takes(operation: Operation, arguments: Layout) -> bool:
    given = set(arguments)
    return given.isdisjoint(operation.result_roles[0]) and any(
        set(way) <= given for way in operation.argument_roles
    )


def miscount(option: str, roles: Layout, slots: Sequence[Slot]) -> str:
    names = ", ".join(slot.name or "?" for slot in slots)
    return f"--{option} lists {len(roles)} roles, but there are {len(slots)} places: {names}"


def _overfed(
    operation: Operation, asked: Convention, signature: Signature, declared: Declared
) -> bool:
    """A function of a year and a month is no leap test, unless the user says so."""
    pairs = zip(asked.arguments, signature.arguments, strict=True)
    loose = {role for role, slot in pairs if role in DATE and not slot.standard}
    return len(declared.operations) > 1 and not any(
        loose <= set(way) for way in operation.argument_roles
    )


def _result_slots(
    signature: Signature, declared: Declared, operation: Operation, probes: Sequence[Probe]
) -> tuple[Slot, ...]:
    if signature.result is not None:
        main = sum(not slot.written_back for slot in signature.result)
        if declared.result and len(declared.result) not in (main, len(signature.result)):
            raise DayproofError(miscount("result", declared.result, signature.result))
        return signature.result
    wanted = len(declared.result or operation.result_roles[0])
    seen = Counter(probe.outcome.slots for probe in probes if not probe.outcome.kind)
    usual = seen.most_common(1)[0][0] if seen else ()
    unusable = len(usual) != wanted if declared.result else not usual
    return (Slot(),) * wanted if unusable else usual


class _Table:
    """The answers to some probes, a column to each slot, read as one operation's result."""

    def __init__(
        self,
        asked: Convention,
        operation: Operation,
        slots: tuple[Slot, ...],
        declared: Declared,
        probes: Sequence[Probe],
    ) -> None:
        self._asked, self._slots, self._declared, self._probes = asked, slots, declared, probes
        self._operation = operation
        self._rows = {
            number: outcome.values
            for number, (_, _, outcome) in enumerate(probes)
            if not outcome.kind and len(outcome.values) == len(slots)
        }
        self._columns: dict[tuple[int, str], _Column] = {}

    def layouts(self) -> Iterator[Layout]:
        for layout in result_layouts(self._slots, self._operation):
            settled = [self._settled(index, role) for index, role in enumerate(layout)]
            # If it gives any of the time of day, an hour that is always 0 is a wrong one.
            timed = not set(TIME).isdisjoint(settled)
            yield tuple(
                was if timed and was in TIME else now
                for was, now in zip(layout, settled, strict=True)
            )

    def marks(self, layout: Layout) -> tuple[float, int, float]:
        """The `score`, `parts` and `whole` of a `Fit`."""
        judged = {role: self._column(i, role) for i, role in enumerate(layout) if role != IGNORED}
        main = [judged[role] for role in self._operation.result_roles[0]]
        held = set.intersection(*(column.held for column in main)) or set(range(len(self._probes)))
        expected = Counter(tuple(column.expected[number] for column in main) for number in held)
        chance = max(expected.values())
        hits, whole = (
            len(held.intersection(*(c.hits for c in some))) for some in (main, judged.values())
        )
        parts = sum(
            2 * len(c.hits) > len(held) for role, c in judged.items() if role not in STATUS_ROLES
        )
        return (hits - chance) / max(1, len(held) - chance), parts, whole / len(held)

    def fit(self, layout: Layout) -> Fit:
        operation = self._operation
        score, parts, whole = self.marks(layout)
        choice = merged([self._column(index, role).choice for index, role in enumerate(layout)])
        reading = replace(self._asked, operation=operation, result=layout, **choice)
        shift = (
            self._shift(reading)
            if score < FITS and operation.result_roles[0] in (DATE, COUNT)
            else None
        )
        centuries = any(reading.calendar.date(day).year % 100 == 0 for day, _, _ in self._probes)
        return Fit(reading, self._slots, score, whole, parts, shift, bool(self._rows), centuries)

    def _settled(self, index: int, role: str) -> str:
        """A role for a slot that is not the main answer, now that its values are known."""
        values = [row[index] for row in self._rows.values()]
        if role in self._operation.result_roles[0] or not values:
            return role
        if role == IGNORED and self._slots[index].maybe_status:
            usual, times = Counter(values).most_common(1)[0]
            steady = usual in (0, 1) and 2 * times > len(values)
            return STATUS_ROLES[int(usual)] if steady else IGNORED
        never_filled = len(set(values)) == 1
        untimed = role in TIME and self._asked.unit == "days"
        return IGNORED if never_filled or untimed or role in self._asked.arguments else role

    def _column(self, index: int, role: str) -> _Column:
        if (index, role) not in self._columns:
            options = choices(role, self._slots[index], self._declared.fields, self._operation)
            read = (self._read(index, role, choice) for choice in options)
            self._columns[index, role] = min(read, key=lambda found: found[0])[1]
        return self._columns[index, role]

    def _read(self, index: int, role: str, choice: Choice) -> tuple[tuple[int, Number], _Column]:
        """With how badly it suits: its misses and, to find the nearest named epoch, their size."""
        reading, limits = replace(self._asked, result=(role,), **choice), self._slots[index].limits
        expected = [reading.expected_at(day, variant)[0] for day, variant, _ in self._probes]
        got = {number: row[index] for number, row in self._rows.items()}
        hits = {n for n, value in got.items() if reading.matches((value,), (expected[n],))}
        held = {n for n, value in enumerate(expected) if limits.holds(value)}
        size = 0.0
        if got and role in ("count", "year"):
            size = median_low(abs(got[n] - expected[n]) for n in got)
        return (-len(hits), size), _Column(choice, expected, hits, held)

    def _shift(self, reading: Convention) -> Fraction | None:
        offs = Counter(reading.error(row, *self._probes[n][:2]) for n, row in self._rows.items())
        usual, times = offs.most_common(1)[0] if offs else (None, 0)
        return usual if times > 2 and times > _STEADY * len(self._rows) else None
