"""Why a function may be in another calendar than the one that it is read in."""

from dayproof.calendars import CALENDARS, GREGORIAN
from dayproof.subjects.detection import calendar_words
from dayproof.subjects.detection.bindings import Bindings
from dayproof.subjects.detection.calendar_hunch import is_only_candidate
from dayproof.subjects.detection.calendar_variants import ignores_leap_months
from dayproof.subjects.detection.fitting import NEARLY_ALL, SOME, Fit


def doubt(fit: Fit, bindings: Bindings) -> str:
    """Empty if its calendar is established."""
    declared, calendar = bindings.declared, fit.convention.calendar
    if ignores_leap_months(fit) and "leap_months_as" not in declared.allowed:
        return "no known way of giving it a leap month works"
    if declared.options.calendar or (declared.is_pinned and calendar == GREGORIAN):
        return ""
    said = calendar_words.mentions(bindings.signature, declared.place)
    is_close = calendar == GREGORIAN and fit.score >= NEARLY_ALL
    if unknown := said.unknown or ("" if is_close else said.unknown_nearby):
        return f'"{unknown}" suggests a calendar that dayproof does not have'
    if calendar == GREGORIAN:
        return _of_gregorian(fit, bindings, said)
    is_lunar = calendar == CALENDARS["umm-al-qura"] and not is_only_candidate(calendar, bindings)
    if is_lunar and fit.score < NEARLY_ALL:
        return "it may follow the moon as it is seen somewhere else"
    if fit.score < SOME and not fit.is_slip and fit.convention.uses("count"):
        return "" if "epoch" in declared.allowed else "it may count from an epoch of its own"
    return ""


def _of_gregorian(fit: Fit, bindings: Bindings, said: calendar_words.Mentions) -> str:
    if calendar_words.says_gregorian_only(bindings.signature):
        return ""
    # "Julian" mostly means a count of days.
    named, nearby = ([x for x in some if x.name != "julian"] for some in (said.named, said.nearby))
    if named and not (said.is_loose and fit.score >= NEARLY_ALL):
        return f"its words suggest the {named[0].title} calendar"
    # Another calendar has much the same weeks and months, but lacks some of the dates.
    refuses_dates = any(probe.outcome.kind == "raises" for probe in fit.probes)
    if nearby and fit.score < (NEARLY_ALL if refuses_dates else SOME) and not fit.is_slip:
        return f"the words around it suggest the {nearby[0].title} calendar"
    return ""
