"""Trying one way of spelling the arguments after another, until a reading fits."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, product

from dayproof.clock import Clock
from dayproof.convention import IGNORED, Convention
from dayproof.detection.choices import choices, merged
from dayproof.detection.declared import Declared
from dayproof.detection.fitting import FITS, Fit, fits, miscount, takes
from dayproof.detection.layouts import Layout, argument_layouts
from dayproof.detection.probing import Prober
from dayproof.errors import DayproofError
from dayproof.operations import OPERATIONS
from dayproof.subjects.base import Signature

# With a score like this no other order of the arguments, or finer unit, needs to be tried.
_CONVINCING = 0.6


def search(
    signature: Signature, declared: Declared, prober: Prober, days: Sequence[int], clock: Clock
) -> list[Fit]:
    """Every reading that was tried, plainest first."""
    found: list[Fit] = []
    for group in _groups(signature, declared):
        for asked in group:
            if found and clock.over():
                return found
            if probes := prober.ask(asked, days):
                found += fits(asked, signature, declared, probes)
                # Epochs are often indistinguishable, and all that fit have to be known.
                if "count" not in asked.arguments and any(fit.whole == 1 for fit in found):
                    return found
        if any(fit.score >= _CONVINCING or fit.shift is not None for fit in found):
            break
    return found


def best(found: Sequence[Fit], name: str) -> list[Fit]:
    """The readings that fit best, plainest first; failing that, the one to judge by anyway."""
    # Years from 2000 are whole cycles away from full years. Reading a function that takes full
    # years that way would move its faults to other dates, perhaps out of the claim.
    full_years = {
        fit.convention.operation
        for fit in found
        if fit.convention.uses("year")
        and fit.convention.year_base == 0
        and fit.score >= _CONVINCING
    }
    found = [
        fit
        for fit in found
        if not (fit.convention.year_base == 2000 and fit.convention.operation in full_years)
    ]
    top = max((fit.score, fit.whole) for fit in found)
    if top[0] >= FITS:
        return [fit for fit in found if (fit.score, fit.whole) == top]
    if shifted := [fit for fit in found if fit.shift is not None]:
        return [min(shifted, key=lambda fit: abs(float(fit.shift or 0)))]
    hinted = [fit for fit in found if re.search(fit.convention.operation.hint, name.lower())]
    # `days_in_month` suggests two operations, of which the later is the more particular.
    order = list(OPERATIONS)
    operation = max(
        (fit.convention.operation for fit in hinted or found[:1]),
        key=lambda op: order.index(op.name),
    )
    plain = [fit for fit in found if fit.convention.operation == operation]
    return [max(plain, key=lambda fit: fit.score if fit.score >= FITS / 2 else 0)]


def _groups(signature: Signature, declared: Declared) -> Iterator[list[Convention]]:
    """Ways to spell the arguments. Those of one layout and unit are a group."""
    for layout in _layouts(signature, declared):
        plain = Convention(OPERATIONS["days"], layout, (), declared.calendar)
        open_choices = [
            choices(role, slot, declared.fields)
            for role, slot in zip(layout, signature.arguments, strict=True)
        ]
        guesses = [replace(plain, **merged(parts)) for parts in product(*open_choices)]
        for _, group in groupby(guesses, key=lambda guess: guess.unit):
            yield list(group)


def _layouts(signature: Signature, declared: Declared) -> list[Layout]:
    slots = signature.arguments
    if declared.arguments:
        if len(declared.arguments) != len(slots):
            raise DayproofError(miscount("arguments", declared.arguments, slots))
        layouts = [declared.arguments]
    else:
        ways = dict.fromkeys(way for operation in declared.operations for way in operation.takes)
        layouts = list(
            dict.fromkeys(found for way in ways for found in argument_layouts(slots, way))
        )
        # A year comes before a count, on which a loop over years may take very long.
        layouts.sort(key=lambda layout: (layout.count(IGNORED), "count" in layout))
    return [layout for layout in layouts if any(takes(op, layout) for op in declared.operations)]
