"""Whether it is established what a function is for. If it is not, the function is never failed."""

import re

from dayproof.calendars.epochs import spell_epoch
from dayproof.operations.roles import ANYTHING, IGNORED, first_dates
from dayproof.operations.spellings import DATE
from dayproof.subjects.detection import purpose_words as words
from dayproof.subjects.detection.bindings import Bindings
from dayproof.subjects.detection.fitting import MOST, NEARLY_ALL, SOME, Fit
from dayproof.subjects.detection.names import roles_named
from dayproof.subjects.detection.placing import is_strange, with_plain_names
from dayproof.subjects.interface import Outcome

_NO_FIT = "too few of its answers fit"


def doubt(fit: Fit, bindings: Bindings) -> str:
    """Why the function may be meant to do something else; empty if it is meant to do this."""
    signature, declared, operation = bindings.signature, bindings.declared, fit.convention.operation
    if declared.has_operation and declared.arguments and declared.result:
        return ""
    if declared.has_operation:
        if all(_is_unreadable(probe.outcome) for probe in fit.probes):
            return f"it gives {fit.probes[0].outcome.detail}, which needs --call to be read"
        is_clear = fit.score >= SOME or not (fit.spare_arguments or fit.unjudged_parts)
        return "" if is_clear else "its arguments or its result have parts with no clear role"
    if rule := words.other_rule(signature, declared.calendar.name):
        return f'"{rule}" suggests a rule other than the calendar\'s own'
    if month := _first_month_of_its_own_year(fit):
        return f"its year begins in {month}, as a fiscal year may"
    if word := words.missing_input(fit.convention, signature):
        return f'"{word}" may stand for another rule'
    if (
        fit.score < MOST
        and not fit.is_slip
        and (word := words.foreign_class(signature, declared.calendar))
    ):
        return f'"{word}" may stand for another rule'
    if words.is_plain(operation, signature):
        is_close = fit.score >= SOME or fit.is_slip or fit.is_near_miss
        is_close |= _is_always_undefined(fit, bindings)
        if is_close or _is_plain_from_signature(fit, bindings):
            return ""
        return _own_epoch(fit) if _is_shifted_count(fit) else _NO_FIT
    is_hinted, foreign = words.is_hinted(operation, signature), words.foreign_words(signature)
    if _gives_the_start_of_its_day(fit) and not words.is_hinted_by_name(operation, signature):
        return "it gives the start of the day, which it may mean to"
    if not words.is_hinted_by_name(operation, signature) and _only_renumbers_months(fit):
        return "it may only number the months from another start"
    if _has_a_spare_weekday(fit, bindings) and not words.is_hinted_by_name(operation, signature):
        return "it also takes a weekday, which may change what it does"
    least = SOME if is_hinted and not foreign else MOST
    if not is_hinted:
        # `quarter_start` is not the start of a month.
        foreign = foreign + words.periods_named(signature)
    if operation.look_alikes != "none" and foreign:
        special = words.qualifier(signature)
        if special or not is_hinted:
            needed = NEARLY_ALL if is_hinted else 1
            is_close = operation.look_alikes == "some" and fit.score >= needed
            return "" if is_close else f'"{special or foreign[0]}" may stand for another rule'
    is_slip = fit.is_slip and (operation.look_alikes == "none" or (is_hinted and not foreign))
    if words.is_hinted_by_name(operation, signature) and not foreign:
        is_slip |= fit.is_near_miss or _is_always_undefined(fit, bindings)
    if is_hinted and operation.amounts:
        is_slip |= fit.is_near_miss
    if fit.score >= least or is_slip:
        return ""
    if _is_shifted_count(fit):
        return "" if _has_known(fit, bindings, "epoch") else _own_epoch(fit)
    return _NO_FIT


def doubt_by_source(fit: Fit, bindings: Bindings, source: str) -> str:
    """Bonds count days in months of 30 and years of 360, which no one does by mistake."""
    has_both = all(re.search(rf"\b{n}\s*\*|\*\s*{n}\b", source) for n in (30, 360))
    is_open = (
        fit.convention.operation.name == "days-between" and not bindings.declared.has_operation
    )
    return "its code counts by the 30/360 rule" if has_both and is_open else ""


def _first_month_of_its_own_year(fit: Fit) -> str:
    """For quarters that are all right if the year begins in another month: that month's name."""
    convention = fit.convention
    if convention.main_result != ("quarter",) or fit.score == 1:
        return ""
    calendar, place = convention.calendar, convention.result.index("quarter")
    answers = {
        (convention.scale.date(probe.position).month, probe.outcome.values[place : place + 1])
        for probe in fit.probes
    }
    months = len(calendar.month_names)
    for first, name in enumerate(calendar.month_names[1:], start=2):
        if all(got == ((month - first) % months * 4 // months + 1,) for month, got in answers):
            return name
    return ""


def _has_a_spare_weekday(fit: Fit, bindings: Bindings) -> bool:
    """Whether one may say where a date is moved to. A clock's time has one that says nothing."""
    pairs = zip(fit.convention.arguments, bindings.signature.arguments, strict=True)
    names = (slot.name for role, slot in pairs if role == IGNORED and slot.is_loose)
    return fit.convention.has_other_date and any("weekday" in roles_named(name) for name in names)


def _only_renumbers_months(fit: Fit) -> bool:
    """Whether it seems to move by one month, but never into another year."""
    convention = fit.convention
    has_years = "year" in convention.arguments and "year" in convention.result
    if convention.operation.name != "add-months" or convention.has_amounts or not has_years:
        return False
    taken, given = (roles.index("year") for roles in (convention.arguments, convention.result))
    return all(
        probe.outcome.values[given : given + 1] == (convention.arguments_at(*probe[:2])[taken],)
        for probe in fit.probes
        if not probe.outcome.kind
    )


def _gives_the_start_of_its_day(fit: Fit) -> bool:
    convention = fit.convention
    has_times = convention.gives_time and any(probe.variant.nanoseconds for probe in fit.probes)
    return bool(has_times and not convention.operation.policies and fit.ignores_time)


def _is_unreadable(outcome: Outcome) -> bool:
    return outcome.kind == "wrong" and not outcome.is_nothing


def is_mere_arithmetic(fit: Fit, bindings: Bindings) -> bool:
    """Any `n % 7` is the weekday of some day count, and a version number may pack like a date."""
    convention, signature = fit.convention, bindings.signature
    is_named = words.is_hinted(convention.operation, signature) or not words.foreign_words(
        signature
    )
    if bindings.declared.has_operation or is_named:
        return False
    if "count" in convention.arguments:
        return convention.main_result == ("weekday",)
    slots = (*signature.arguments, *fit.result)
    return convention.operation.look_alikes != "none" and all(map(is_strange, slots))


def _is_plain_from_signature(fit: Fit, bindings: Bindings) -> bool:
    """Whether, even with no answer right, it is clear what it takes and gives."""
    convention, slots = fit.convention, with_plain_names(bindings.signature.arguments)
    if fit.spare_arguments or fit.unjudged_parts or convention.main_result == (ANYTHING,):
        return False
    if {"text", "month_text"} & {*convention.arguments, *convention.result}:
        return _has_known(fit, bindings, "format") and fit.is_answered
    if "count" in convention.arguments and not _has_known(fit, bindings, "epoch"):
        return False
    if "count" in convention.result and fit.shift and not _has_known(fit, bindings, "epoch"):
        return False
    pairs = list(zip(convention.arguments, slots, strict=True))
    is_named = [first_dates(role) in roles_named(slot.name) for role, slot in pairs]
    if convention.operation.respells and len(slots) < len(DATE) and not all(is_named):
        # One or two numbers could be a date in any spelling, unless its name says which.
        return convention.arguments[0] in words.packings_named(bindings.signature, "argument")
    has_fields = all(is_named) and all(slot.is_loose for slot in slots)
    gave_something = any(probe.outcome.kind == "wrong" for probe in fit.probes)
    is_typed = bindings.signature.result is not None or (has_fields and not gave_something)
    # A lone number could be a date in any spelling, unless the operation says that it is a count.
    is_lone_number = len(convention.main_result) == 1 and len(convention.operation.gives_date) > 1
    is_spelled_alike = convention.main_result == convention.argument_spelling.roles
    return (fit.is_answered or is_typed) and (is_spelled_alike or not is_lone_number)


def _is_always_undefined(fit: Fit, bindings: Bindings) -> bool:
    """Whether it has undefined behaviour on every date, given by fields that are named for it."""
    is_named = all(roles_named(slot.name) & set(DATE) for slot in bindings.signature.arguments)
    has_fields = is_named and set(fit.convention.arguments) == set(DATE)
    return has_fields and all(probe.outcome.kind == "undefined" for probe in fit.probes)


def _has_known(fit: Fit, bindings: Bindings, field: str) -> bool:
    """Whether something binds a field of the style, for each slot that depends on it."""
    return all(
        binding for _, name, binding in bindings.of(fit.convention, fit.result) if name == field
    )


def _is_shifted_count(fit: Fit) -> bool:
    convention = fit.convention
    return bool(fit.shift and convention.uses("count") and convention.operation.gives_date)


def _own_epoch(fit: Fit) -> str:
    convention, shift = fit.convention, fit.shift or 0
    zero = convention.epoch.zero + (shift if "count" in convention.arguments else -shift)
    if zero % 1:
        return _NO_FIT
    name = spell_epoch(int(zero), convention.epoch.half, convention.calendar)
    option = f"--epoch{'=' if name.startswith('-') else ' '}{name}"
    return f"it fits no epoch in common use, and would fit {option}"
