"""Settling the parts of a reading that ordinary inputs do not show, with inputs that do."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import product
from typing import Any, NamedTuple

from msgspec.structs import replace

from dayproof.calendars.epochs import EPOCHS
from dayproof.operations.convention import Convention
from dayproof.operations.spellings import PARTS_OF_A_SECOND, TIME
from dayproof.operations.variants import Input
from dayproof.subjects import holding
from dayproof.subjects.detection import choices, formats, questions
from dayproof.subjects.detection.argument_layouts import spare
from dayproof.subjects.detection.calendar_variants import with_best_variant
from dayproof.subjects.detection.declared import has_window, option_for
from dayproof.subjects.detection.fitting import MOST, Fit, can_hold
from dayproof.subjects.detection.probing import Probe
from dayproof.subjects.detection.search import Reader

_SAYS_MILLISECONDS = r"(?<![a-z])iso|rfc_? ?3339|milli|:\d\d\.\d{3}(?!\d)"
_EXCEL = (EPOCHS["spreadsheet"], EPOCHS["excel-1900"])
_THREE_DIGIT_YEAR = 999
# Below the first score, an odd base that leads by less than the second does so by luck.
_CLEAR_FIT, _LUCK = 0.9, 0.15


class Reading(NamedTuple):
    """A settled fit, with the reader under whose bindings it was found."""

    reader: Reader
    fit: Fit
    # Why the function may be meant to do something else, and notes for the user.
    doubt: str
    remarks: list[str]


def settle(reader: Reader, fit: Fit) -> tuple[Fit, list[str]]:
    """The fit, and notes on the options that would accept what it does."""
    with_times = (_with_time_parameters, _with_microsecond, _with_fraction, _with_text_fraction)
    for step in (with_best_variant, _unbent, *with_times):
        fit = step(reader, fit)
    for rivals in (_excel_epochs, _windows, _short_years):
        fit = _best_rival(reader, fit, list(rivals(reader, fit)))
    return _with_policies(reader, fit)


def _unbent(reader: Reader, fit: Fit) -> Fit:
    """Odd bases may hide a slip, as in a weekday that is one off. The plain ones are then meant."""
    convention = fit.convention
    bound = {name for _, name, binding in reader.bindings.of(convention, fit.result) if binding}
    odd: dict[str, Any] = {
        name: plain
        for name, plain in (("year_base", 0), ("month_base", 1))
        if name in convention.style_fields(convention.arguments)
        and name not in bound
        and getattr(convention, name) != plain
    }
    if not odd or convention.uses("count"):
        return fit
    plain = reader.fit(replace(convention, **odd))
    if not plain:
        return fit
    # Months from 0 and a step back by a month cancel each other.
    has_odd_policy = any(
        way != policy.default
        and policy.is_number
        and not reader.bindings.policy_binding(convention, policy)
        for policy, way in convention.policies.items()
    )
    if has_odd_policy and plain.score >= MOST:
        return plain
    if fit.score < _CLEAR_FIT and plain.score >= fit.score - _LUCK:
        return replace(plain, score=max(plain.score, fit.score))
    return plain if plain.is_slip and convention.operation.counts_days else fit


def _with_time_parameters(reader: Reader, fit: Fit) -> Fit:
    """Parameters after the date are the time of day if any of them acts as its part of that."""
    convention, slots = fit.convention, reader.bindings.signature.arguments
    places = spare(convention.arguments, slots)
    if (
        reader.bindings.declared.arguments
        or "day" not in convention.arguments
        or convention.takes_time
    ):
        return fit

    def with_roles(roles: dict[int, str]) -> Fit | None:
        layout = tuple(roles.get(index, role) for index, role in enumerate(convention.arguments))
        return reader.fit(replace(convention, arguments=layout))

    roles = dict(zip(places, TIME, strict=False))
    for place, role in roles.items():
        alone = with_roles({place: role})
        if alone and alone.convention.gives_time and alone.whole >= max(fit.whole, MOST + 0.1):
            return with_roles(roles) or fit
    return fit


def _with_microsecond(reader: Reader, fit: Fit) -> Fit:
    """A `datetime` gets microseconds if the result must keep them, or shows that it counts them."""
    convention, slots = fit.convention, reader.bindings.signature.arguments
    layout = tuple(
        "microsecond" if slot.standard and slot.name == "microsecond" else role
        for slot, role in zip(slots, convention.arguments, strict=True)
    )
    is_open = not (reader.bindings.declared.arguments or convention.takes_second_date)
    if layout == convention.arguments or not is_open:
        return fit
    if not (finer := reader.fit(replace(convention, arguments=layout))):
        return fit
    style = finer.convention.result_style
    has_room = "count" in finer.convention.result and (
        style.count_fraction or style.unit not in ("days", "seconds")
    )
    is_counted = has_room and _answers(finer) != _answers(fit)
    return finer if is_counted or "microsecond" in finer.convention.result else fit


def _answers(fit: Fit) -> list[object]:
    return [probe.outcome.values for probe in fit.probes]


def _with_fraction(reader: Reader, fit: Fit) -> Fit:
    """A Python count with no annotation takes fractions if it is a Julian date, or shows them."""
    convention = fit.convention
    if (
        "count" not in convention.arguments
        or convention.count_fraction
        or convention.takes_second_date
    ):
        return fit
    slot = reader.bindings.signature.arguments[convention.arguments.index("count")]
    if slot.type or not slot.real or "count_fraction" in reader.bindings.declared.allowed:
        return fit
    if not (finer := reader.fit(replace(convention, count_fraction=True))):
        return fit
    if convention.epoch.half:
        return finer
    shows = "hour" in finer.convention.result and convention.unit == "days"
    return finer if shows and finer.whole > MOST else fit


def _with_text_fraction(reader: Reader, fit: Fit) -> Fit:
    """A parser that gives a part of a second is given one, if it reads that at all."""
    convention = fit.convention
    is_open = "text" in convention.arguments and "format" not in reader.bindings.declared.allowed
    has_room = any(slot.name in PARTS_OF_A_SECOND for slot in fit.result)
    if not (is_open and has_room and convention.format.endswith(("%S", "%SZ"))):
        return fit
    formats = (convention.format.replace("%S", f"%S.{part}") for part in ("%L", "%f"))
    finer = filter(None, (reader.fit(replace(convention, format=each)) for each in formats))
    reading_it = [each for each in finer if each.score >= MOST and _gives_fraction(each)]
    # ISO 8601 allows any number of digits, so its milliseconds must not be read as microseconds.
    signature = reader.bindings.signature
    is_iso = re.search(_SAYS_MILLISECONDS, f"{signature.name} {signature.comment}".lower())
    return max(reading_it[:1] if is_iso else reading_it, key=lambda each: each.whole, default=fit)


def _gives_fraction(fit: Fit) -> bool:
    places = [index for index, slot in enumerate(fit.result) if slot.name in PARTS_OF_A_SECOND]
    answers = (probe.outcome.values for probe in fit.probes)
    return any(any(each[places[0] : places[0] + 1]) for each in answers)


# ---- Styles that differ only on a few dates. Each rival comes with the days that tell.

Rival = tuple[Convention, Sequence[int]]


def _excel_epochs(reader: Reader, fit: Fit) -> Iterator[Rival]:
    convention = fit.convention
    if convention.uses("count") and convention.epoch in _EXCEL and not convention.result_changes:
        bound = [
            each for _, name, each in reader.bindings.of(convention, fit.result) if name == "epoch"
        ]
        gap = EPOCHS["excel-1900"].gap_before or 0
        for epoch in _EXCEL:
            if not bound[0] or epoch in bound[0].allowed:
                yield replace(convention, epoch=epoch), range(gap - 50, gap, 10)


def _windows(reader: Reader, fit: Fit) -> Iterator[Rival]:
    convention = fit.convention
    if has_window(convention) and "window" not in reader.bindings.declared.allowed:
        for window in choices.WINDOWS:
            days = [
                convention.argument_calendar.new_year(year) + 99
                for year in range(window, window + 100)
            ]
            yield replace(convention, window=window), days


def _short_years(reader: Reader, fit: Fit) -> Iterator[Rival]:
    convention = fit.convention
    bound = [
        each for _, name, each in reader.bindings.of(convention, fit.result) if name == "format"
    ]
    # "YYYY" and `--format` both ask for four digits. A name such as `to_iso` leaves that open.
    is_open = bound and (not bound[-1] or bound[-1].allowed == formats.iso_formats())
    if is_open and {"text", "month_text"} & set(convention.result):
        days = [convention.result_calendar.new_year(_THREE_DIGIT_YEAR) + 99]
        short = formats.with_short_years(convention.result_style.format)
        yield from (
            (each, days) for each in (convention, convention.with_result_style({"format": short}))
        )


def _best_rival(reader: Reader, fit: Fit, rivals: Sequence[Rival]) -> Fit:
    def hits(rival: Rival) -> int:
        convention, days = rival
        inputs = [Input(convention.scale.position(day), convention.variants[0]) for day in days]
        probes = reader.prober.ask(convention, inputs)
        return sum(
            each.outcome.gives(convention, convention.expected_at(*each[:2])) for each in probes
        )

    return replace(fit, convention=max(rivals, key=hits)[0]) if rivals else fit


# ---- Policies


def _with_policies(reader: Reader, fit: Fit) -> tuple[Fit, list[str]]:
    convention, bindings = fit.convention, reader.bindings
    telling = reader.prober.ask(convention, questions.telling(convention, reader.claim))
    fit = replace(fit, probes=(*telling, *fit.probes))
    allowed = {policy.name: bindings.ways(convention, policy) for policy in convention.policies}
    missed, chosen = _fewest_misses(reader, fit, allowed)
    fit = replace(fit, convention=chosen, whole=1 - len(missed) / len(fit.probes))
    if not missed:
        return fit, []
    every = {
        policy.name: (*allowed[policy.name], *policy.unusual_with(chosen.arguments))
        for policy in chosen.policies
    }
    still_missed, unusual = (
        _fewest_misses(reader, fit, every) if every != allowed else (missed, chosen)
    )
    if still_missed:
        return fit, []
    refused = {each: way for each, way in unusual.policies.items() if way not in allowed[each.name]}
    notes = [
        f"It is consistent in {policy.words(way)}. "
        f"If that is meant, give {option_for(policy.name, way)}."
        for policy, way in refused.items()
    ]
    # It is judged by the way that a fix is likely to take, so that `replay` then passes.
    usual = {each.name: (each.default,) for each in refused if each.default in allowed[each.name]}
    missed, chosen = _fewest_misses(reader, fit, allowed | usual)
    return replace(fit, convention=chosen, whole=1 - len(missed) / len(fit.probes), score=1), notes


def _fewest_misses(
    reader: Reader, fit: Fit, ways: dict[str, tuple[str, ...]]
) -> tuple[list[Probe], Convention]:
    """The plainest choice of ways that has the fewest wrong answers, and those answers."""
    best: tuple[float, list[Probe], Convention] = (math.inf, [], fit.convention)
    probes = list(fit.probes)
    for chosen in product(*ways.values()):
        rival = fit.convention.with_ways(dict(zip(ways, chosen, strict=True)))
        cost, missed = _cost(rival, fit, probes, best[0])
        # What one rival misses is likely to rule out the next.
        probes = missed + [probe for probe in probes if probe not in missed]
        if cost < best[0]:
            best = cost, missed, rival
        if not cost:
            break
    return best[1], holding.with_limits(best[2], reader.bindings.signature.arguments, fit.result)


def _cost(
    rival: Convention, fit: Fit, probes: Sequence[Probe], enough: float
) -> tuple[float, list[Probe]]:
    """How badly a choice of ways suits, counted until that is enough to rule it out.

    An input that it does not ask counts as half a miss. So a function that is mostly right on
    some inputs is not excused from them.
    """
    cost, missed = 0.0, []
    for probe in probes:
        expected = rival.expected_at(*probe[:2])
        if not (rival.asks(*probe[:2]) and can_hold(rival, fit.result, expected)):
            cost += 0.5
        elif not probe.outcome.gives(rival, expected):
            cost += 1
            missed.append(probe)
        if cost >= enough:
            break
    return cost, missed
