"""Trying one way of spelling the arguments after another, until a reading fits."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, product

from dayproof.convention import IGNORED, Convention
from dayproof.detection.choices import choices, merged
from dayproof.detection.declared import Declared
from dayproof.detection.fitting import FITS, Fit, fits, miscount, takes
from dayproof.detection.layouts import Layout, argument_layouts
from dayproof.detection.probing import Prober, probe_days
from dayproof.errors import DayproofError
from dayproof.operations import OPERATIONS
from dayproof.spans import Span
from dayproof.subjects.base import Signature

# With a score like this no other order of the arguments, or finer unit, needs to be tried.
_CONVINCING = 0.4
# Year-month-day, day-month-year and month-day-year.
_OPENERS = 3
# A shift of so few days from a named epoch speaks for a reading. A larger one says nothing.
_SLIP = 3


class Unreadable(DayproofError):
    """There is no reading to judge the function by."""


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
        if any(fit.score >= _CONVINCING or fit.shift is not None for fit in readings):
            break
    return found(), True


def best(found: Sequence[Fit], signature: Signature, declared: Declared) -> list[Fit]:
    """The readings that fit best, plainest first; failing that, the one to judge by anyway."""
    found = _preferring_full_years(found)
    top = max((fit.score, fit.whole) for fit in found)
    suggested = [
        fit for fit in found if re.search(fit.convention.operation.hint, signature.name.lower())
    ]
    # Among hundreds of readings one may fit a little by luck, and the name is then a better guide.
    lucky = (
        top[0] < _CONVINCING
        and suggested
        and all((fit.score, fit.whole) != top for fit in suggested)
    )
    if top[0] >= FITS and not lucky:
        tied = [fit for fit in found if (fit.score, fit.whole) == top]
        # An ISO week date holds a weekday, but is not to be judged by its weekday alone.
        fuller = [
            fit
            for fit in found
            if fit.convention.operation != tied[0].convention.operation
            and fit.convention.arguments == tied[0].convention.arguments
            and fit.parts > max(1, tied[0].parts)
        ]
        return [max(fuller, key=lambda fit: (fit.parts, fit.score))] if fuller else tied
    if shifted := [fit for fit in found if fit.shift is not None]:
        return [min(shifted, key=_strangeness)]
    # With no evidence for it, a reading that leaves parts out is no reading at all.
    if not (found := [fit for fit in found if not _leaves_out(fit, signature, declared)]):
        raise Unreadable(
            "no named convention fits its answers, and its arguments or result have parts with no "
            "clear role: declare them with --arguments and --result, or use --call"
        )
    hinted = [fit for fit in found if fit in suggested]
    # `days_in_month` suggests two operations, of which the later is the more particular.
    order = list(OPERATIONS)
    operation = max(
        (fit.convention.operation for fit in hinted or found[:1]),
        key=lambda op: order.index(op.name),
    )
    plain = [fit for fit in found if fit.convention.operation == operation]
    return [max(plain, key=lambda fit: fit.score if fit.score >= FITS / 2 else 0)]


def _preferring_full_years(found: Sequence[Fit]) -> list[Fit]:
    """Years from 2000 are laid out just like full years, and those from 1900 nearly so.

    Reading a function of full years in those ways would move its faults to other dates, perhaps out
    of the claim. So where full years fit, only being right in century years can speak against them.
    """
    full = {
        fit.convention.operation
        for fit in found
        if fit.convention.uses("year") and not fit.convention.year_base and fit.score >= _CONVINCING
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
        role == IGNORED and not (slot.standard or slot.maybe_status) for role, slot in places
    )


def _strangeness(fit: Fit) -> tuple[bool, bool, bool, float]:
    days = abs(float(fit.shift or 0))
    return days > _SLIP, fit.convention.year_base != 0, fit.convention.month_base != 1, days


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
        ways = dict.fromkeys(way for operation in declared.operations for way in operation.takes)
        layouts = list(
            dict.fromkeys(found for way in ways for found in argument_layouts(slots, way))
        )
        if signature.result is None and not any(slot.name for slot in slots):
            # Its number of arguments is a guess too, and a smaller one is tried in its turn.
            layouts = [layout for layout in layouts if IGNORED not in layout]
        # A year comes before a count, on which a loop over years may take very long.
        layouts.sort(key=lambda layout: (layout.count(IGNORED), "count" in layout))
    return [layout for layout in layouts if any(takes(op, layout) for op in declared.operations)]
