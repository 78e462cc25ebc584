"""The parts of a sentence that say what was seen."""

from collections.abc import Sequence
from fractions import Fraction

from dayproof.calendars.epochs import UNITS
from dayproof.operations.convention import Convention
from dayproof.operations.spellings import COUNT
from dayproof.runs.diagnosis import observing
from dayproof.runs.diagnosis.evidence import Evidence
from dayproof.subjects.trials import Trial

_KINDS = {
    "wrong": "wrong",
    "undefined": "undefined behaviour",
    "raises": "an error",
    "crash": "a crash",
    "hang": "a hang",
}


def amount(number: int, unit: str = "day") -> str:
    return f"one {unit}" if abs(number) == 1 else f"{abs(number):,} {unit}s"


def effect(convention: Convention, failures: Sequence[Trial]) -> str:
    """What all the failures are like, as closely as that can be said."""
    kinds = {trial.kind or "" for trial in failures}
    offs = (observing.error(convention, trial) for trial in failures)
    if kinds == {"wrong"} and (off := next(offs)) and all(other == off for other in offs):
        return _distance(convention, off) or "wrong"
    return _KINDS.get(kinds.pop(), "fails") if len(kinds) == 1 else "fails"


def no_answer(failures: Sequence[Trial]) -> str:
    """What came in place of the answers, such as "an error"."""
    return " or ".join(sorted({_KINDS[trial.kind or "wrong"] for trial in failures}))


def extent(evidence: Evidence) -> str:
    """Where the failures are, if they are all on one side of a known input and fill it."""
    failed = [trial.position for trial in evidence.failures]
    right = evidence.trials.keys() - failed
    first, last = min(failed), max(failed)
    if right and max(right) == first - 1 and first < last:
        return f" from {evidence.scale.format(first)} on"
    if right and min(right) == last + 1 and first < last:
        return f" up to {evidence.scale.format(last)}"
    return ""


def _distance(convention: Convention, off: Fraction) -> str:
    operation, unit = convention.operation, convention.operation.error_unit
    if operation.is_yes_or_no or unit != "day":
        return ""
    direction = operation.direction(off > 0)
    if off % 1 and convention.main_result == COUNT:
        if abs(off) == Fraction(1, 2):
            return f"half a day {direction}"
        off, unit = off * UNITS[convention.unit], convention.unit.removesuffix("s")
    return "" if off % 1 else f"{amount(int(off), unit)} {direction}"
