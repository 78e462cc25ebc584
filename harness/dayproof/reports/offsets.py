"""How far off the single calls of a subject were, in words. It describes and never guesses."""

import math
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import Literal

from dayproof.operations.operation import Operation
from dayproof.record import Kind, Observation
from dayproof.reports import text
from dayproof.reports.view import SubjectView

# `other` is a wrong answer of no known distance, or no answer at all.
Way = Literal["right", "high", "low", "other"]

# Beyond so many different amounts, their range says more than their list.
MAX_AMOUNTS = 3

SIGNS = {"right": "", "high": "+", "low": "\N{MINUS SIGN}", "other": "\N{MULTIPLICATION SIGN}"}

_WITHOUT_AMOUNT: dict[Kind, str] = {
    "wrong": "wrong",
    "undefined": "undefined behaviour",
    "raises": "an error",
    "crash": "a crash",
    "hang": "a hang",
    "unstable": "unstable",
}


def amount(seen: Observation) -> float:
    """Got minus expected, or 0 where that has no meaning."""
    off = seen.off
    return off if seen.kind == "wrong" and off and math.isfinite(off) else 0


def way(seen: Observation) -> Way:
    if seen.kind is None:
        return "right"
    off = amount(seen)
    return "other" if not off else "high" if off > 0 else "low"


@lru_cache(maxsize=256)
def distance(operation: Operation, off: float) -> str:
    """An amount in words: "1 day late"."""
    which, unit = operation.direction(off > 0), operation.error_unit
    if operation.is_yes_or_no:
        return which
    if off % 1 == 0 and abs(off) < 2**53:
        return f"{text.counted(abs(int(off)), unit)} {which}"
    if operation.gives_date and abs(off) < 1 and abs(off) != 0.5:
        return f"{abs(off) * 86400:,.6g} s {which}"
    size = f"{abs(off):,.1f}" if 100 <= abs(off) < 2**53 else f"{abs(off):.3g}"
    return f"{size} {unit}s {which}"


def phrase(operation: Operation, seen: Observation) -> str:
    """How one call went."""
    if off := amount(seen):
        return distance(operation, off)
    return _WITHOUT_AMOUNT[seen.kind] if seen.kind else "right"


def legend(operation: Operation, calls: Sequence[Observation]) -> dict[str, str]:
    """What each way that any of the calls went means, for a map of them."""
    others = {phrase(operation, seen) for seen in calls if way(seen) == "other"}
    meanings = {
        "right": "right",
        "high": operation.direction(too_high=True),
        "low": operation.direction(too_high=False),
        "other": " or ".join(sorted(others)),
    }
    ways = set(map(way, calls))
    return {name: meaning for name, meaning in meanings.items() if name in ways}


def describe(view: SubjectView) -> str:
    """One phrase for all the observations; empty if none failed."""
    operation, observations = view.operation, view.subject.observations
    failed = [seen for seen in observations if seen.kind]
    if not failed:
        return ""
    groups: Counter[str] = Counter()
    for one in ("high", "low", "other"):
        alike = [seen for seen in failed if way(seen) == one]
        phrases = [phrase(operation, seen) for seen in alike]
        if one != "other" and len(set(phrases)) > MAX_AMOUNTS:
            most = max(alike, key=lambda seen: abs(amount(seen)))
            phrases = [f"up to {phrase(operation, most)}"] * len(alike)
        groups.update(phrases)
    parts = [f"{words} ({count:,})" for words, count in groups.most_common()]
    how = ", ".join(parts if len(parts) > 1 else groups)
    verb = "fails" if len(failed) == 1 else "fail"
    tried = text.counted(len(observations), view.unit)
    return f"of {tried} sampled, {len(failed):,} {verb}: {how}"
