"""Settling on one program and one convention for a subject."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from dayproof.deadline import Deadline
from dayproof.errors import DayproofError
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.claims import holdable
from dayproof.spans import Span
from dayproof.subjects.detection.declared import Declared
from dayproof.subjects.detection.fitting import Fit
from dayproof.subjects.detection.notes import epochs_named, notes
from dayproof.subjects.detection.probing import Prober
from dayproof.subjects.detection.ranking import Unreadable, best
from dayproof.subjects.detection.search import search
from dayproof.subjects.detection.wording import describe
from dayproof.subjects.interface import Program, Signature
from dayproof.subjects.workers.worker import Stopped, Worker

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
    deadline: Deadline,
    timeout: float,
) -> Detection:
    """`claim` is in days, and has ends."""
    budget = _SECONDS + 2 * timeout
    if declared.arguments:
        count = len(declared.arguments)
        programs = [p for p in programs if len(p.signature.arguments) == count] or programs[:1]
    tried: list[Detection] = []
    unreadable: Unreadable | None = None
    for program in programs:
        signature = program.signature
        with Worker(folder, program) as worker:
            prober = Prober(worker, program, deadline, min(2 * timeout, max(budget, 0.5)))
            found, finished = search(signature, declared, prober, claim, budget)
            budget -= prober.seconds
            if deadline.over():
                raise Stopped
            if not found:
                continue
            try:
                fit = _choose(best(found, signature, declared), signature, prober, claim)
            except Unreadable as error:
                unreadable = unreadable or error
                continue
        tried.append(
            Detection(
                program, fit, tuple(notes(fit, signature, declared)), prober.first_call_seconds
            )
        )
        if fit.recognised:
            return tried[-1]
        if not finished and any(each.answered for each in found):
            raise DayproofError(
                "it is too slow, or hangs too often, for its convention to be found: "
                "declare what you can with --operation, --arguments, --epoch and the like"
            )
    if unreadable and not any(detection.fit.answered for detection in tried):
        raise unreadable
    if not tried:
        names = ", ".join(slot.name or "?" for slot in programs[0].signature.arguments)
        wanted = declared.operations[0].name if len(declared.operations) == 1 else "any operation"
        raise DayproofError(
            f"its arguments ({names}) and result do not suit {wanted} on the claimed dates: "
            "declare them with --arguments and --result, or use --call"
        )
    # A form on which it gives answers at all is likelier than one on which it only raises.
    return max(tried, key=lambda detection: detection.fit.answered)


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
    words = epochs_named(signature)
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
        outcome.gives(reading, reading.expected_at(day, variant))
        for day, variant, outcome in prober.ask(reading, span.spread(_VERDICT_SAMPLE))
    )
