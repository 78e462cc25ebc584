"""How well each reading explains what a function answered. This calls nothing."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from statistics import median_low
from typing import NamedTuple

from dayproof.convention import IGNORED, STATUS_ROLES, Convention, Number
from dayproof.detection.choices import choices
from dayproof.detection.declared import Declared
from dayproof.detection.layouts import Layout, result_layouts
from dayproof.errors import DayproofError
from dayproof.operations import DATE, TIME, Operation
from dayproof.subjects.base import Outcome, Signature, Slot

# The share of probes, beyond what a constant answer would get, that makes a reading fit. It is low
# because the function may well be wrong on many of them.
FITS = 0.25


class Probe(NamedTuple):
    day: int
    late: bool
    outcome: Outcome


@dataclass(frozen=True)
class Fit:
    convention: Convention
    result: tuple[Slot, ...]
    # 1 if the main answer is always right, 0 if no more often than a constant would be.
    score: float
    # The share of probes on which all of the result is right.
    whole: float
    # The number of days by which most answers are off, if that is always the same.
    shift: Fraction | None
    answered: bool


def fits(
    asked: Convention, signature: Signature, declared: Declared, probes: Sequence[Probe]
) -> Iterator[Fit]:
    """The best reading of the result for each operation and layout, plainest first.

    `asked` says how the arguments were spelled. It and every convention made from it here count
    in days whatever the operation, since a probe is a day.
    """
    for operation in declared.operations:
        if not takes(operation, asked.arguments):
            continue
        slots = _result_slots(signature, declared, operation, probes)
        for layout in [declared.result] if declared.result else result_layouts(slots, operation):
            if set(operation.gives) <= set(layout):
                yield _fit(asked, operation, layout, slots, declared, probes)


def takes(operation: Operation, arguments: Layout) -> bool:
    given = set(arguments)
    return given.isdisjoint(operation.gives) and any(set(way) <= given for way in operation.takes)


def _result_slots(
    signature: Signature, declared: Declared, operation: Operation, probes: Sequence[Probe]
) -> tuple[Slot, ...]:
    if signature.result is not None:
        if declared.result and len(declared.result) != len(signature.result):
            raise DayproofError(miscount("result", declared.result, signature.result))
        return signature.result
    wanted = len(declared.result or operation.gives)
    seen = Counter(probe.outcome.slots for probe in probes if not probe.outcome.kind)
    usual = seen.most_common(1)[0][0] if seen else ()
    unusable = len(usual) != wanted if declared.result else not usual
    return (Slot(),) * wanted if unusable else usual


def miscount(option: str, roles: Layout, slots: Sequence[Slot]) -> str:
    names = ", ".join(slot.name or "?" for slot in slots)
    return f"--{option} lists {len(roles)} roles, but there are {len(slots)} places: {names}"


def _fit(
    asked: Convention,
    operation: Operation,
    layout: Layout,
    slots: tuple[Slot, ...],
    declared: Declared,
    probes: Sequence[Probe],
) -> Fit:
    answered = [p for p in probes if not p.outcome.kind and len(p.outcome.values) == len(slots)]
    columns = [[probe.outcome.values[index] for probe in answered] for index in range(len(slots))]
    if not declared.result:
        layout = tuple(
            _settled(role, slot, column, operation, asked)
            for role, slot, column in zip(layout, slots, columns, strict=True)
        )
    reading = replace(asked, operation=replace(operation, grain="day"), result=layout)
    for role, slot, column in zip(layout, slots, columns, strict=True):
        options = [replace(reading, **choice) for choice in choices(role, slot, declared.fields)]
        reading = min(options, key=lambda option: _distance(option, role, column, answered))
    main = replace(reading, result=tuple(r if r in operation.gives else IGNORED for r in layout))
    held = [probe for probe in probes if _held(main, slots, probe)] or list(probes)
    expected = Counter(main.expected_at(probe.day, probe.late) for probe in held)
    chance = min(max(expected.values(), default=0), len(held) - 1)
    score = (_hits(main, held) - chance) / (len(held) - chance)
    whole = _hits(reading, held) / max(1, len(held))
    shift = _shift(reading, answered) if score < FITS and reading.uses("count") else None
    return Fit(replace(reading, operation=operation), slots, score, whole, shift, bool(answered))


def _settled(
    role: str, slot: Slot, column: Sequence[Number], operation: Operation, asked: Convention
) -> str:
    """A role for a slot that is not the main answer, now that its values are known."""
    if role in operation.gives or not column:
        return role
    if role == IGNORED and slot.maybe_status:
        usual, times = Counter(column).most_common(1)[0]
        return STATUS_ROLES[int(usual)] if usual in (0, 1) and 2 * times > len(column) else IGNORED
    never_filled = len(set(column)) == 1
    if never_filled or role in asked.arguments or (role in TIME and asked.unit == "days"):
        return IGNORED
    return role


def _distance(
    reading: Convention, role: str, column: Sequence[Number], probes: Sequence[Probe]
) -> tuple[int, Number]:
    """The number of misses and, to find the nearest named epoch to a wrong one, their size."""
    errors = [
        abs(got - reading.values((role,), day, late)[0])
        for got, (day, late, _) in zip(column, probes, strict=True)
    ]
    sized = errors and role in ("count", "year")
    return sum(map(bool, errors)), median_low(errors) / reading.term(role).scale if sized else 0


def _held(reading: Convention, slots: Sequence[Slot], probe: Probe) -> bool:
    expected = reading.expected_at(probe.day, probe.late)
    return all(s.limits.first <= v <= s.limits.last for s, v in zip(slots, expected, strict=True))


def _hits(reading: Convention, probes: Sequence[Probe]) -> int:
    return sum(
        not outcome.kind and reading.matches(outcome.values, reading.expected_at(day, late))
        for day, late, outcome in probes
    )


def _shift(reading: Convention, probes: Sequence[Probe]) -> Fraction | None:
    if reading.operation.gives not in (DATE, ("count",)):
        return None
    offs = Counter(reading.days_off(outcome.values, day, late) for day, late, outcome in probes)
    usual, times = offs.most_common(1)[0] if offs else (None, 0)
    return usual if times > 2 and 2 * times > len(probes) else None
