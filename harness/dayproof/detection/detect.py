"""Settling on one program and one convention for a subject."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from dayproof.claims import holdable
from dayproof.clock import Clock
from dayproof.convention import IGNORED, Convention
from dayproof.detection.declared import Declared
from dayproof.detection.fitting import FITS, Fit
from dayproof.detection.probing import Prober
from dayproof.detection.search import best, search
from dayproof.detection.wording import describe
from dayproof.epochs import ALIASES, EPOCHS
from dayproof.errors import DayproofError
from dayproof.operations import OPERATIONS
from dayproof.spans import Span
from dayproof.subjects.base import Program, Signature
from dayproof.workers.worker import Stopped, Worker

# After the subject has taken this long, no further guesses are tried.
_SECONDS = 10.0
# How many dates across the claim tell whether two readings give the same verdict.
_VERDICT_SAMPLE = 60


@dataclass(frozen=True)
class Detection:
    program: Program
    fit: Fit
    notes: tuple[str, ...]
    first_call_seconds: float


def detect(
    programs: Sequence[Program],
    declared: Declared,
    claim: Span,
    folder: Path,
    clock: Clock,
    timeout: float,
) -> Detection:
    """`claim` is in days, and has ends."""
    budget = _SECONDS + 2 * timeout
    if declared.arguments:
        count = len(declared.arguments)
        programs = [p for p in programs if len(p.signature.arguments) == count] or programs[:1]
    tried: list[Detection] = []
    for program in programs:
        signature = program.signature
        with Worker(folder, program) as worker:
            prober = Prober(worker, program, clock, min(2 * timeout, max(budget, 0.5)))
            found, finished = search(signature, declared, prober, claim, budget)
            budget -= prober.seconds
            if clock.over():
                raise Stopped
            if not found:
                continue
            fit = _choose(best(found, signature.name), signature, prober, claim)
        notes = _notes(fit, signature, declared)
        tried.append(Detection(program, fit, notes, prober.first_call_seconds))
        if _fits(fit):
            return tried[-1]
        if not finished and any(each.answered for each in found):
            raise DayproofError(
                "it is too slow, or hangs too often, for its convention to be found: "
                "declare what you can with --operation, --arguments, --epoch and the like"
            )
    if not tried:
        names = ", ".join(slot.name or "?" for slot in programs[0].signature.arguments)
        wanted = declared.operations[0].name if len(declared.operations) == 1 else "any operation"
        raise DayproofError(
            f"its arguments ({names}) and result do not suit {wanted} on the claimed dates: "
            "declare them with --arguments and --result, or use --call"
        )
    # A form on which it gives answers at all is likelier than one on which it only raises.
    return max(tried, key=lambda detection: detection.fit.answered)


def _fits(fit: Fit) -> bool:
    return fit.score >= FITS or fit.shift is not None


def _choose(tied: list[Fit], signature: Signature, prober: Prober, claim: Span) -> Fit:
    """A weekday shows little of the epoch that its argument counts from, yet that can matter."""
    first = tied[0].convention
    rivals = [
        fit
        for fit in tied
        if (fit.convention.operation, fit.convention.result, fit.convention.year_base)
        == (first.operation, first.result, first.year_base)
        and fit.convention.arguments == first.arguments
        and "count" in first.arguments
    ]
    names = " ".join([signature.name, *(slot.name for slot in signature.arguments)])
    words = {ALIASES.get(word, word) for word in re.findall(r"[a-z]+|[0-9]+", names.lower())}
    rivals = [fit for fit in rivals if fit.convention.epoch.name in words] or rivals
    rivals.sort(key=lambda fit: fit.convention.first_weekday > 1)
    if len(rivals) < 2:
        return (rivals or tied)[0]
    verdicts = {_seems_right(fit, signature, prober, claim): fit for fit in reversed(rivals)}
    if len(verdicts) == 2:
        choices = (
            f"\n  --epoch {fit.convention.epoch.name}: "
            f"{describe(fit.convention, signature.arguments, fit.result)}; "
            + ("no failure so far" if right else "it fails")
            for right, fit in sorted(verdicts.items(), key=lambda pair: pair[0])
        )
        raise DayproofError(f"the verdict depends on its epoch, so choose one:{''.join(choices)}")
    return rivals[0]


def _seems_right(fit: Fit, signature: Signature, prober: Prober, claim: Span) -> bool:
    reading = replace(fit.convention, operation=OPERATIONS["days"])
    limits = [slot.limits for slot in (*signature.arguments, *fit.result)]
    span = claim.cut(holdable(reading, reading.arguments + reading.result, limits))
    return all(
        outcome.gives(reading, reading.expected_at(day, late))
        for day, late, outcome in prober.ask(reading, span.spread(_VERDICT_SAMPLE))
    )


def _notes(fit: Fit, signature: Signature, declared: Declared) -> tuple[str, ...]:
    convention, notes = fit.convention, []
    if not _fits(fit) and not (declared.arguments and declared.result):
        notes.append(
            "No named convention fits its answers, so it is judged by the plainest. "
            "If that is not what it means to do, declare the convention or use --call."
        )
    if convention.uses("count") and "epoch" not in declared.fields:
        if convention.operation.name in ("days", "date"):
            notes += _neighbours(convention)
        else:
            notes.append("Its answers say little about its epoch: --epoch declares it.")
    passed = {slot.name for slot in signature.arguments}
    unjudged = [
        slot.name or f"number {index + 1}"
        for index, (role, slot) in enumerate(zip(convention.result, fit.result, strict=True))
        if role == IGNORED and not declared.result and not (slot.name and slot.name in passed)
    ]
    if unjudged:
        notes.append(f"Parts of the result that are not judged: {', '.join(unjudged)}.")
    return tuple(notes)


def _neighbours(convention: Convention) -> list[str]:
    ours = convention.epoch
    return [
        f"Epoch {ours.name} is one day from {other.name} ({other.meaning}). If that one is meant, "
        f"the function is a day off: --epoch {other.name} checks it."
        for other in EPOCHS.values()
        if abs(other.zero - ours.zero) == 1 and other.half == ours.half
    ]
