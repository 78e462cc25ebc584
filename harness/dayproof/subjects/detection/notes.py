"""What the user should know about a reading that was detected."""

import re
from collections.abc import Iterator, Sequence

from dayproof.calendars.epochs import ALIASES, EPOCHS
from dayproof.operations.roles import IGNORED
from dayproof.subjects.detection.declared import Declared
from dayproof.subjects.detection.fitting import Fit
from dayproof.subjects.interface import Signature, Slot


def notes(fit: Fit, signature: Signature, declared: Declared) -> Iterator[str]:
    convention = fit.convention
    if not fit.recognised and not (declared.arguments and declared.result):
        yield (
            "No named convention fits its answers, so it is judged by the plainest. "
            "If that is not what it means to do, declare the convention or use --call."
        )
    if convention.uses("count") and "epoch" not in declared.fields:
        yield from _about_the_epoch(fit, signature)
    standard = any(slot.standard for slot in signature.arguments)
    guessed = convention.year_base == 1900 and "year_base" not in declared.fields and not standard
    if guessed and not convention.uses("count"):
        yield "Its years seem to count from 1900. If it takes full years, --year-base 0 checks it."
    if not declared.arguments:
        own = [slot for slot in signature.arguments if not slot.standard]
        if names := _ignored(convention.arguments, signature.arguments, own):
            yield f"Arguments that are always 0: {names}."
    if not declared.result:
        passed = {slot.name for slot in signature.arguments} - {""}
        own = [slot for slot in fit.result if slot.name not in passed]
        if names := _ignored(convention.result, fit.result, own):
            yield f"Parts of the result that are not judged: {names}."


def epochs_named(signature: Signature) -> set[str]:
    """Those that the function's name or its parameters' names mention."""
    names = " ".join([signature.name, *(slot.name for slot in signature.arguments)])
    words = re.findall(r"[a-z]+|[0-9]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", names).lower())
    return {ALIASES.get(word, word) for word in words} & EPOCHS.keys()


def _about_the_epoch(fit: Fit, signature: Signature) -> Iterator[str]:
    ours = fit.convention.epoch
    if fit.convention.operation.name not in ("days", "date"):
        yield "Its answers say little about its epoch: --epoch declares it."
        return
    named = [EPOCHS[name] for name in sorted(epochs_named(signature))]
    if named and all(abs(other.zero - ours.zero) > 1 for other in named):
        yield f"Its name suggests another epoch: --epoch {named[0].name} checks it by that."
    for other in EPOCHS.values():
        if abs(other.zero - ours.zero) == 1 and other.half == ours.half:
            yield (
                f"Epoch {ours.name} is one day from {other.name} ({other.meaning}). If that one "
                f"is meant, the function is a day off: --epoch {other.name} checks it."
            )


def _ignored(roles: Sequence[str], slots: Sequence[Slot], among: Sequence[Slot]) -> str:
    return ", ".join(
        slot.name or f"number {index + 1}"
        for index, (role, slot) in enumerate(zip(roles, slots, strict=True))
        if role == IGNORED and slot in among
    )
