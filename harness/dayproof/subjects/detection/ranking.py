"""Choosing among the readings that were tried."""

from collections.abc import Sequence

from dayproof.subjects.detection.bindings import Bindings
from dayproof.subjects.detection.fitting import MOST, SOME, Fit
from dayproof.subjects.detection.purpose_words import is_hinted, is_hinted_by_name, is_plain
from dayproof.subjects.interface import Signature


def best(found: Sequence[Fit], bindings: Bindings) -> list[Fit]:
    """The readings that fit best, plainest first; failing that, the one that its name suggests."""
    signature = bindings.signature
    found = [
        fit for fit in found if bindings.declared.has_operation or _is_a_reading(fit, bindings)
    ]
    if not found:
        return []
    tied = _best_of(_preferring_full_years(found), signature)
    # A function that does just what another operation does is not excused by that.
    for says in (is_plain, is_hinted_by_name):
        if says(tied[0].convention.operation, signature):
            break
        named = [fit for fit in found if says(fit.convention.operation, signature)]
        if rivals := [fit for fit in named if _is_rival(fit, tied[0], says is is_plain)]:
            return _best_of(_preferring_full_years(rivals), signature)
    return tied


def _best_of(found: Sequence[Fit], signature: Signature) -> list[Fit]:
    def rank(fit: Fit) -> tuple[float, ...]:
        operation = fit.convention.operation
        names = (is_plain(operation, signature), is_hinted_by_name(operation, signature))
        is_backed = is_hinted(operation, signature)
        if fit.score >= (SOME if is_backed else MOST):
            left_out = fit.spare_arguments + fit.unjudged_parts
            return 3, fit.score >= MOST, -left_out, fit.score, fit.whole, *names, is_backed
        if fit.shift is not None and (fit.is_slip or operation.gives_date):
            style = fit.convention.year_base == 0, fit.convention.month_base == 1
            return 2, *names, fit.is_slip, *style, -abs(float(fit.shift))
        if fit.is_near_miss and (names[1] or (is_backed and operation.amounts)):
            return 2, *names, True, True, True, 0
        # Below this, a score is luck, and the plainest reading is as good as any.
        score = fit.score if fit.score >= SOME / 2 else 0
        return 1, *names, is_backed, fit.is_answered, -fit.spare_arguments, score

    top = max(map(rank, found))
    return [fit for fit in found if rank(fit) == top]


def _is_a_reading(fit: Fit, bindings: Bindings) -> bool:
    """Not if it leaves out what may be the main result, or has the function do nothing at all."""
    convention, signature = fit.convention, bindings.signature
    is_named = is_hinted_by_name(convention.operation, signature) or bindings.declared.result
    if fit.unjudged_parts and len(convention.main_result) == 1 and not is_named:
        return False
    years = [slot for slot in fit.result if slot.standard and slot.name == "year"]
    if len(years) > 1 and not bindings.declared.result:
        # Of two dates, such as a month's first and last, neither is the main one.
        return False
    if not convention.operation.respells or convention.result_changes:
        return True
    if convention.argument_calendar != convention.result_calendar:
        return True
    if convention.arguments == convention.result == ("text",):
        return False
    taken = [(slot.name, slot.type) for slot in signature.arguments]
    is_same_type = taken == [(slot.name, slot.type) for slot in fit.result if not slot.maybe_status]
    return convention.argument_spelling.roles != convention.main_result or not is_same_type


def _is_rival(named: Fit, chosen: Fit, is_named_plainly: bool) -> bool:
    """Whether they give one kind of answer: `last_day_of_month` may give a date or a length."""
    ours, theirs = named.convention, chosen.convention
    if chosen.score < MOST and chosen.shift is None and not chosen.is_near_miss:
        return True
    if ours.operation.gives_date:
        is_same_kind = bool(theirs.operation.gives_date) and ours.main_result == theirs.main_result
        return is_same_kind and (is_named_plainly or bool(theirs.operation.value_names))
    return is_named_plainly and not theirs.operation.gives_date


def _preferring_full_years(found: Sequence[Fit]) -> list[Fit]:
    """Years from 2000 are laid out just like full years, and those from 1900 nearly so.

    Reading a function of full years in those ways would move its faults to other dates, perhaps out
    of the claim. So where full years fit, only being right in century years can speak against them.
    """
    full = {
        fit.convention.operation
        for fit in found
        if "year" in fit.convention.arguments and not fit.convention.year_base and fit.score >= MOST
    }
    return [
        fit
        for fit in found
        if fit.convention.operation not in full
        or "year" not in fit.convention.arguments
        or fit.convention.year_base not in (1900, 2000)
        or (fit.whole == 1 and (fit.convention.digits == "bcd" or _is_from_1900(fit)))
    ]


def _is_from_1900(fit: Fit) -> bool:
    years = (fit.convention.scale.date(probe.position).year for probe in fit.probes)
    return fit.convention.year_base == 1900 and any(year % 100 == 0 for year in years)
