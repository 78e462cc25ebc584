"""Answers that are nearly all wrong, but in a way that still shows what was meant.

A formatter may print the month from 0, and an addition may take a year for 365 days.
"""

import re
from collections.abc import Sequence

from dayproof.operations import comparing
from dayproof.operations.convention import Convention
from dayproof.operations.roles import Row
from dayproof.subjects.detection.probing import Probe

# With fewer parts than a date has, one wrong part leaves too little that is right.
_LEAST_PARTS = 3
# The share of the probes that must be right in all the other parts.
_NEARLY_ALL = 0.9
_FIXED_LENGTHS = {"month": (30, 31), "year": (365, 366)}


def parts_of_text(text: str) -> list[str]:
    """Its numbers and words, each with the signs that follow it: `2024-`, `02-`, `29`."""
    return re.findall(r"(?:[0-9]+|[^\W0-9]+)\W*", text)


def text_distance(got: str, right: str) -> float:
    """How many parts differ. Of texts that are equal in that, the nearer in length is nearer."""
    ours, theirs = parts_of_text(got), parts_of_text(right)
    differing = sum(a != b for a, b in zip(ours, theirs, strict=False))
    return differing + abs(len(ours) - len(theirs)) + abs(len(got) - len(right)) / 100


def is_near_miss(reading: Convention, judged: Sequence[tuple[Probe, Row]]) -> bool:
    """`judged` is the probes, each with its right answer."""
    real = [(probe.outcome.values, right) for probe, right in judged if right]
    if reading.result == ("text",) and not reading.operation.gives_date:
        # The right names on the wrong days.
        given = {got for got, _ in real}
        return len(given) > 1 and given <= {right for _, right in real}
    if not reading.operation.gives_date:
        return False
    if reading.operation.value_names:
        return _has_fixed_length(reading, [probe for probe, _ in judged])
    wrong = [_wrong_parts(reading, got, right) for got, right in real]
    suspects = {index for each in wrong for index in each or ()}
    return any(
        sum(each is not None and each <= {index} for each in wrong) >= _NEARLY_ALL * len(wrong)
        for index in suspects
    )


def _has_fixed_length(reading: Convention, probes: Sequence[Probe]) -> bool:
    """Whether it adds months or years as if each had the same number of days."""
    amounts, lengths = reading.operation.amounts, set()
    if not (amounts and reading.has_amounts):
        return False
    for position, variant, outcome in probes:
        error = comparing.error(reading, outcome.values, position, variant)
        if error is None or not variant.values[0]:
            return False
        days = reading.other_day(position, variant) + error - reading.scale.day(position)
        lengths.add(abs(days / variant.values[0]))
    return len(lengths) == 1 and lengths <= set(_FIXED_LENGTHS.get(amounts.unit, ()))


def _wrong_parts(reading: Convention, got: Row, right: Row) -> set[int] | None:
    """Their places, or None if the answer has another shape."""
    ours, theirs = _parts(reading, got), _parts(reading, right)
    if len(ours) != len(theirs) or len(theirs) < _LEAST_PARTS:
        return None
    return {index for index, part in enumerate(ours) if part != theirs[index]}


def _parts(reading: Convention, row: Row) -> Sequence[object]:
    if reading.main_result == ("text",) and len(row) == len(reading.result):
        return parts_of_text(str(comparing.main_part(reading, row)[0]))
    return comparing.date_fields(reading, row) or ()
