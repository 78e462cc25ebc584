"""Trying one way of spelling the arguments after another, until a reading fits."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import groupby, product

from dayproof.errors import DayproofError
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.operations.roles import IGNORED
from dayproof.spans import Span
from dayproof.subjects.detection.choices import choices, merged
from dayproof.subjects.detection.declared import Declared
from dayproof.subjects.detection.fitting import FITS, Fit, fits, miscount, takes
from dayproof.subjects.detection.layouts import Layout, argument_layouts
from dayproof.subjects.detection.probing import Prober, probe_days
from dayproof.subjects.detection.ranking import CONVINCING
from dayproof.subjects.interface import Signature

# Year-month-day, day-month-year and month-day-year.
_OPENERS = 3


def search(
    signature: Signature, declared: Declared, prober: Prober, claim: Span, seconds: float
) -> tuple[list[Fit], bool]:
    """The readings that were tried, plainest first, and whether the time was enough."""
    groups = list(_groups(signature, declared))
    tried: dict[Convention, list[Fit]] = {}

    def found() -> list[Fit]:
        return [fit for group in groups for guess in group for fit in tried.get(guess, ())]

    def exact(guess: Convention) -> bool:
        if guess not in tried:
            probes = prober.ask(guess, probe_days(guess, claim))
            silent = all(probe.outcome.kind for probe in probes) and any(tried.values())
            tried[guess] = (
                [] if silent or not probes else [*fits(guess, signature, declared, probes)]
            )
        # Epochs are often indistinguishable, and all that fit have to be known.
        return "count" not in guess.arguments and any(fit.whole == 1 for fit in tried[guess])

    def promise(group: list[Convention]) -> tuple[bool, bool]:
        first = tried.get(group[0], ())
        return any(fit.score >= FITS for fit in first), any(fit.answered for fit in first)

    # The plainest guess at each order comes first, since a wrong one may be costly to try.
    openers = [group[0] for group in groups if "count" not in group[0].arguments]
    for guess in openers[:_OPENERS]:
        if exact(guess):
            return found(), True
    for group in sorted(groups, key=promise, reverse=True) if len(openers) > 1 else groups:
        prober.prefetch([(guess, probe_days(guess, claim)) for guess in group])
        for guess in group:
            if prober.seconds > seconds and any(tried.values()):
                return found(), False
            if exact(guess):
                return found(), True
        readings = [fit for guess in group for fit in tried[guess]]
        if any(fit.score >= CONVINCING or fit.shift is not None for fit in readings):
            break
    return found(), True


def _groups(signature: Signature, declared: Declared) -> Iterator[list[Convention]]:
    """Ways to spell the arguments. Those of one layout and unit are a group."""
    for layout in _layouts(signature, declared):
        plain = Convention(OPERATIONS["days"], layout, (), declared.calendar)
        open_choices = [
            choices(role, slot, declared.fields, plain.operation)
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
        ways = dict.fromkeys(
            way for operation in declared.operations for way in operation.argument_roles
        )
        layouts = list(
            dict.fromkeys(found for way in ways for found in argument_layouts(slots, way))
        )
        if signature.result is None and not any(slot.name for slot in slots):
            # Its number of arguments is a guess too, and a smaller one is tried in its turn.
            layouts = [layout for layout in layouts if IGNORED not in layout]
        # A year comes before a count, on which a loop over years may take very long.
        layouts.sort(key=lambda layout: (layout.count(IGNORED), "count" in layout))
    return [layout for layout in layouts if any(takes(op, layout) for op in declared.operations)]
