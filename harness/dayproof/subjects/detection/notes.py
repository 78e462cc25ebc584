"""What the user should know about a reading that was detected."""

from collections.abc import Iterator, Sequence

from dayproof.calendars.epochs import EPOCHS
from dayproof.operations.roles import IGNORED
from dayproof.subjects.detection.bindings import Bindings
from dayproof.subjects.detection.fitting import SOME, Fit
from dayproof.subjects.interface import Slot


def notes(fit: Fit, bindings: Bindings) -> Iterator[str]:
    convention, signature, declared = fit.convention, bindings.signature, bindings.declared
    if fit.score < SOME and fit.shift is None and not (declared.arguments and declared.result):
        yield (
            "No convention that is open to it fits its answers, so it is judged by the plainest. "
            "If that is not what it means to do, declare the convention or use --call."
        )
    bound = [each for _, field, each in bindings.of(convention, fit.result) if field == "epoch"]
    if not all(bound):
        yield from _about_the_epoch(fit)
    if not declared.arguments:
        own = [slot for slot in signature.arguments if not slot.standard]
        if names := _ignored(convention.arguments, signature.arguments, own):
            yield f"Arguments that are always 0: {names}."
    if not declared.result and not convention.operation.accepts:
        passed = {slot.name for slot in signature.arguments} - {""}
        # A time of day that the arguments do not give is not worth a word.
        own = [
            slot
            for slot in fit.result
            if slot.name not in passed and (convention.takes_time or slot.standard != "date")
        ]
        if names := _ignored(convention.result, fit.result, own):
            yield f"Parts of the result that are not judged: {names}."


def _about_the_epoch(fit: Fit) -> Iterator[str]:
    ours = fit.convention.epoch
    if fit.convention.operation.name not in ("days", "date"):
        yield "Its answers say little about its epoch: --epoch declares it."
        return
    for other in EPOCHS.values():
        if abs(other.zero - ours.zero) == 1 and other.half == ours.half:
            yield (
                f"Epoch {ours.name} is one day from {other.name} ({other.meaning}). If that one "
                f"is meant, the function is a day off: --epoch {other.name} checks it."
            )


def _ignored(roles: Sequence[str], slots: Sequence[Slot], among: Sequence[Slot]) -> str:
    return ", ".join(
        slot.name or f"number {index + 1}"
        for index, (role, slot) in enumerate(zip(roles, slots, strict=False))
        if role == IGNORED and slot in among
    )
