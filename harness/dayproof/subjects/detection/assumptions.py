"""What was assumed about a function, each with an example; and the words that bound the rest."""

from collections.abc import Iterator
from typing import Any

from dayproof.calendars import GREGORIAN
from dayproof.calendars.dates import WEEKDAY_NAMES
from dayproof.calendars.epochs import EPOCHS
from dayproof.operations.convention import Convention
from dayproof.operations.policies import Policy
from dayproof.operations.style import Style
from dayproof.record import Assumption
from dayproof.subjects.detection import calendar_variants
from dayproof.subjects.detection.argument_layouts import is_order_open
from dayproof.subjects.detection.bindings import Bindings
from dayproof.subjects.detection.calendar_hunch import is_only_candidate
from dayproof.subjects.detection.declared import has_window, option_for, parts_of
from dayproof.subjects.detection.fitting import Fit
from dayproof.subjects.detection.formats import iso_formats, with_short_years
from dayproof.subjects.detection.placing import order_of, with_plain_names
from dayproof.subjects.detection.probing import Probe
from dayproof.subjects.detection.statements import Side, Statement
from dayproof.subjects.detection.wording import outcome_text
from dayproof.subjects.interface import Slot

# These go without saying where they are plain: full years, and January as 1.
_PLAIN = ("year_base", "month_base", "day_of_year_base", "digits")


def stated(fit: Fit, bindings: Bindings) -> list[str]:
    """The quotes from its name and comment that bound a part of the reading."""
    convention = fit.convention
    found = [binding for _, _, binding in bindings.of(convention, fit.result)]
    found += (
        bindings.policy_binding(convention, policy)
        for policy, way in convention.policies.items()
        if way != policy.default or not policy.first_is_plain
    )
    calendar = convention.calendar
    found += (calendar_variants.binding(bindings, calendar, name) for name in calendar.choices)
    quotes = (quote for each in found if each for quote in each.quotes)
    return list(dict.fromkeys(quotes))


def assumed(fit: Fit, bindings: Bindings) -> list[Assumption]:
    convention = fit.convention
    asked = [probe for probe in fit.probes if convention.asks(*probe[:2])]
    right = [p for p in asked if p.outcome.gives(convention, convention.expected_at(*p[:2]))]
    examples = _Examples(fit, bindings, right)
    return [*_calendar(examples), *_styles(examples), *_orders(examples), *_policies(examples)]


class _Examples:
    def __init__(self, fit: Fit, bindings: Bindings, right: list[Probe]) -> None:
        self.fit, self.convention, self.bindings = fit, fit.convention, bindings
        # The probes that it answered rightly, the clearest first.
        self.right = right

    def read_as(self, probe: Probe | None, words: str, option: str) -> Assumption:
        if probe is None:
            return Assumption(words, option)
        call = self.bindings.signature.template.format(*self.convention.arguments_at(*probe[:2]))
        did = outcome_text(self.convention, probe.outcome)
        return Assumption(f"{call} {did} is read as {words}", option)


def _calendar(examples: _Examples) -> Iterator[Assumption]:
    convention, bindings = examples.convention, examples.bindings
    calendar = convention.calendar
    if calendar != GREGORIAN and not is_only_candidate(calendar, bindings):
        probe, option = next(iter(examples.right), None), f"--calendar {calendar.name}"
        yield examples.read_as(probe, f"the {calendar.title} calendar", option)
    for name, way in calendar.ways.items():
        if calendar.choices[name][way].is_plain:
            continue
        if probe := calendar_variants.telling_probe(convention, bindings, name, examples.right):
            yield examples.read_as(
                probe, calendar.choices[name][way].meaning, option_for(name, way)
            )


def _styles(examples: _Examples) -> Iterator[Assumption]:
    convention, parts = examples.convention, parts_of(examples.convention)
    probe = next(iter(examples.right), None)
    open_fields: dict[Side, list[str]] = {"argument": [], "result": []}
    for side, field, binding in examples.bindings.of(convention, examples.fit.result):
        style = convention if side == "argument" else convention.result_style
        is_bound = binding and (
            len(binding.allowed) == 1 or not binding.quotes or _is_one_idea(binding)
        )
        if not is_bound and not _goes_without_saying(field, style, convention, examples.bindings):
            open_fields[side].append(field)
    for side, fields in open_fields.items():
        names = {
            f: f"result_{f}" if side == "result" and f"result_{f}" in parts else f for f in fields
        }
        for together in dict.fromkeys(_with_its_pair(field, fields) for field in fields):
            option = " ".join(option_for(names[field], parts[names[field]]) for field in together)
            yield examples.read_as(probe, _words(together[0], side, convention, probe), option)


def _is_one_idea(binding: Statement) -> bool:
    """A Julian day may be counted at noon or midnight, and a format may go on with a time."""
    return binding.about == "format" or binding.allowed == (EPOCHS["jd"], EPOCHS["jdn"])


def _with_its_pair(field: str, fields: list[str]) -> tuple[str, ...]:
    """An epoch and a unit are shown by one example."""
    pair = ("epoch", "unit")
    return tuple(each for each in pair if each in fields) if field in pair else (field,)


def _goes_without_saying(
    field: str, style: Style, convention: Convention, bindings: Bindings
) -> bool:
    value, signature = getattr(style, field), bindings.signature
    if (
        field == "digits"
        and "bcd" in f"{signature.name} {signature.comment} {signature.arguments}".lower()
    ):
        return True
    if field == "year_base" and any(
        role.startswith("fat_") for role in (*convention.arguments, *convention.result)
    ):
        return value in (0, 1980)
    if field == "format":
        return any(value in (each, with_short_years(each)) for each in iso_formats())
    if field == "unit":
        return value == ("seconds" if style.epoch.name == "unix" else "days") and _has_epoch(
            convention, bindings
        )
    if field == "window":
        return not has_window(convention)
    if field == "weekdays":
        return convention.uses("iso_week")
    return field.endswith("_fraction") or (field in _PLAIN and value == getattr(Style(), field))


def _has_epoch(convention: Convention, bindings: Bindings) -> bool:
    slots = (Slot(),) * len(convention.result)
    return any(binding for _, field, binding in bindings.of(convention, slots) if field == "epoch")


def _words(field: str, side: Side, convention: Convention, probe: Probe | None) -> str:
    """What the example shows, in the plainest terms: "February", "a Thursday"."""
    style: Any = convention if side == "argument" else convention.result_style
    if field in ("epoch", "unit"):
        return f"{style.unit}, with {style.epoch.meaning}"
    if field == "window":
        return f"two digits standing for {style.window} to {style.window + 99}"
    if probe is None:
        return f"{field.replace('_', ' ')} {getattr(style, field)}"
    context_of = convention.argument_context if side == "argument" else convention.result_context
    context = context_of(*probe[:2])
    date, month = context.date, context.calendar.month_name(*context.date[:2])
    if field == "weekdays":
        weekday = getattr(context.given, "weekday", date.number % 7)
        return f"a {WEEKDAY_NAMES[weekday].title()}"
    if field == "month_base":
        return month
    if field == "year_base":
        return f"the year {date.year}"
    return f"{date.day} {month} {date.year}" + (", in BCD" if field == "digits" else "")


def _orders(examples: _Examples) -> Iterator[Assumption]:
    convention, bindings = examples.convention, examples.bindings
    probe, arguments = next(iter(examples.right), None), bindings.signature.arguments
    rows: dict[Side, Any] = {
        "argument": (
            convention.arguments,
            bindings.declared.arguments,
            with_plain_names(arguments),
        ),
        "result": (convention.result, bindings.declared.result, examples.fit.result),
    }
    for side, (layout, is_declared, slots) in rows.items():
        option = f"--{'arguments' if side == 'argument' else 'result'} {','.join(layout)}"
        is_nameless = not any(slot.name for slot in slots)
        if is_declared:
            continue
        if order_of(layout) not in ("", "ymd") and is_nameless and not bindings.order(side):
            yield examples.read_as(probe, ", ".join(layout), option)
        elif side == "argument" and layout[0].endswith("2") and is_order_open(layout, arguments):
            yield examples.read_as(probe, "the later date coming first", option)


def _policies(examples: _Examples) -> Iterator[Assumption]:
    convention = examples.convention
    for policy, way in convention.policies.items():
        others = [each for each in examples.bindings.ways(convention, policy) if each != way]
        is_plain = policy.first_is_plain and way == examples.bindings.ways(convention, policy)[0]
        fixed = examples.bindings.fixed_amount
        if fixed and fixed.about == policy.name and not fixed.quotes:
            probe = next(iter(examples.right), None)
            yield examples.read_as(probe, policy.words(way), option_for(policy.name, way))
        elif others and not is_plain and (probe := _telling(examples, policy, others)):
            yield examples.read_as(probe, policy.words(way), option_for(policy.name, way))


def _telling(examples: _Examples, policy: Policy, others: list[str]) -> Probe | None:
    """A probe on which another way of the policy would be wrong."""
    for way in others:
        rival = examples.convention.with_ways({policy.name: way})
        for probe in examples.right:
            if not probe.outcome.gives(rival, rival.expected_at(*probe[:2])):
                return probe
    return None
