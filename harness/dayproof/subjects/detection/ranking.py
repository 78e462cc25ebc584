"""Choosing among the readings that were tried."""

import re
from collections.abc import Sequence

from dayproof.errors import DayproofError
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.roles import IGNORED
from dayproof.subjects.detection.declared import Declared
from dayproof.subjects.detection.fitting import FITS, Fit
from dayproof.subjects.interface import Signature

# A score like this is not luck, even among hundreds of readings.
CONVINCING = 0.4
# A shift of so few days from a named epoch speaks for a reading. A larger one says nothing.
_SLIP = 3


class Unreadable(DayproofError):
    """There is no reading to judge the function by."""


def best(found: Sequence[Fit], signature: Signature, declared: Declared) -> list[Fit]:
    """The readings that fit best, plainest first; failing that, the one to judge by anyway."""
    found = _preferring_full_years(found)
    top = max((fit.score, fit.whole) for fit in found)
    tied = [fit for fit in found if (fit.score, fit.whole) == top]
    backed = _suggested(tied, signature) or not _suggested(found, signature)
    if top[0] >= (FITS if backed else CONVINCING):
        return _fuller(found, tied[0]) or tied
    if shifted := [fit for fit in found if fit.shift is not None]:
        return [min(shifted, key=_strangeness)]
    # With no evidence for it, a reading that leaves parts out is no reading at all.
    if whole := [fit for fit in found if not _leaves_out(fit, signature, declared)]:
        return [_plainest(whole, signature)]
    raise Unreadable(
        "no named convention fits its answers, and its arguments or result have parts with no "
        "clear role: declare them with --arguments and --result, or use --call"
    )


def _suggested(found: Sequence[Fit], signature: Signature) -> list[Fit]:
    """Those whose operation the function's name suggests."""
    name = signature.name.lower()
    return [fit for fit in found if re.search(fit.convention.operation.hint, name)]


def _fuller(found: Sequence[Fit], chosen: Fit) -> list[Fit]:
    """An ISO week date holds a weekday, but is not to be judged by its weekday alone."""
    fuller = [
        fit
        for fit in found
        if fit.convention.operation != chosen.convention.operation
        and fit.convention.arguments == chosen.convention.arguments
        and fit.parts > max(1, chosen.parts)
    ]
    return [max(fuller, key=lambda fit: (fit.parts, fit.score))] if fuller else []


def _plainest(found: Sequence[Fit], signature: Signature) -> Fit:
    # `days_in_month` suggests two operations, of which the later is the more particular.
    operations = [fit.convention.operation for fit in _suggested(found, signature) or found[:1]]
    operation = max(operations, key=list(OPERATIONS.values()).index)
    plain = [fit for fit in found if fit.convention.operation == operation]
    return max(plain, key=lambda fit: fit.score if fit.score >= FITS / 2 else 0)


def _preferring_full_years(found: Sequence[Fit]) -> list[Fit]:
    """Years from 2000 are laid out just like full years, and those from 1900 nearly so.

    Reading a function of full years in those ways would move its faults to other dates, perhaps out
    of the claim. So where full years fit, only being right in century years can speak against them.
    """
    full = {
        fit.convention.operation
        for fit in found
        if fit.convention.uses("year") and not fit.convention.year_base and fit.score >= CONVINCING
    }
    return [
        fit
        for fit in found
        if fit.convention.operation not in full
        or fit.convention.year_base not in (1900, 2000)
        or (fit.convention.year_base == 1900 and fit.whole == 1 and fit.centuries)
    ]


def _leaves_out(fit: Fit, signature: Signature, declared: Declared) -> bool:
    places = [
        *(
            ()
            if declared.arguments
            else zip(fit.convention.arguments, signature.arguments, strict=True)
        ),
        *(() if declared.result else zip(fit.convention.result, fit.result, strict=True)),
    ]
    return any(
        role == IGNORED and not (slot.standard or slot.maybe_status or slot.written_back)
        for role, slot in places
    )


def _strangeness(fit: Fit) -> tuple[bool, bool, bool, float]:
    days = abs(float(fit.shift or 0))
    return days > _SLIP, fit.convention.year_base != 0, fit.convention.month_base != 1, days
