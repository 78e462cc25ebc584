"""A subject's claim: what the user stated, or else its operation's default as far as it is held."""

from collections.abc import Sequence
from typing import NamedTuple

from msgspec.structs import replace

from dayproof.calendars import GREGORIAN
from dayproof.errors import DayproofError
from dayproof.operations import claims, sides
from dayproof.operations.amounts import MAX_AMOUNTS
from dayproof.operations.convention import Convention
from dayproof.operations.operation import ALL_YEARS
from dayproof.operations.scale import Scale
from dayproof.operations.spellings.today import DAYS_OF_A_CLOCK
from dayproof.spans import ENDLESS, EVERYTHING, Span
from dayproof.subjects import holding
from dayproof.subjects.interface import Slot

# Of a claim's dates and variants, so many are looked at for an input that has both dates in it.
_SAMPLE = 50


class Claim(NamedTuple):
    # With the limits that the claim sets on amounts and on second dates.
    convention: Convention
    # All in positions: where it must be right; where its arguments can spell the input; and where
    # its result can spell the answer too.
    span: Span
    reachable: Span
    holdable: Span
    # Why the default claim was narrowed, if it was.
    cut: str
    # The span, with any years that the user claims but in which the calendar is not known.
    whole: Span


def claim_of(
    convention: Convention,
    arguments: Sequence[Slot],
    result: Sequence[Slot],
    years: str | None,
    amounts: Span | None,
    narrower: Span = EVERYTHING,
    default_days: Span | None = None,
) -> Claim:
    """`narrower` is the days that the function which judges it can be given, if there is one."""
    operation, calendar, scale = convention.operation, convention.calendar, convention.scale
    taken = [
        *holding.days_held(convention, arguments, is_result=False),
        ("the other function", narrower),
    ]
    given = list(holding.days_held(convention, result, is_result=True))
    stated = None if years is None else claims.parse_years(years, calendar)
    days, cut = stated or EVERYTHING, ""
    if years is None:
        days = default_days or _default_days(convention)
    answered = EVERYTHING
    if operation.first_year is not None:
        answered = Span(calendar.new_year(operation.first_year), ENDLESS)
        if stated and stated.first < answered.first:
            raise DayproofError(f"{operation.name} has no answer before {operation.first_year}")
    if not stated:
        limiting = [words for words, held in taken + given if held.cut(days) != days]
        cut = f"cut to what {' and '.join(dict.fromkeys(limiting))} can hold" if limiting else ""
        days = days.cut(holding.common_days(taken + given)).cut(answered)
    known = known_days(convention)
    if years is None and days.cut(known) != days:
        days, cut = days.cut(known), f"the years in which {calendar.known_because}"
    reachable = claims.whole_inputs(scale, holding.common_days(taken).cut(answered).cut(known))
    # A float may hold a larger answer exactly, so only calling it tells.
    whole = [replace(slot, limits=EVERYTHING) if slot.is_float else slot for slot in result]
    held = holding.common_days(holding.days_held(convention, whole, is_result=True))
    span = scale.positions(days) if stated else claims.whole_inputs(scale, days)
    if not span.size:
        raise DayproofError("its types hold no date of the claim")
    claimed, span = span, span.cut(scale.positions(known))
    if not convention.has_other_date or not span.size:
        holdable = reachable.cut(claims.whole_inputs(scale, held))
        return Claim(convention, span, reachable, holdable, cut, claimed)
    dates = scale.days(span)
    convention = convention.with_limits(amounts=_amounts(convention, amounts, dates))
    if convention.takes_the_clock and not convention.has_amounts:
        # Every today of the claim counts, wherever a fixed amount takes it.
        further = Span(DAYS_OF_A_CLOCK.first, GREGORIAN.new_year(ALL_YEARS[1] + 1) - 1)
        further = further.cut(holding.common_days(given)).cut(known)
        dates = Span(min(dates.first, further.first), max(dates.last, further.last))
    convention = convention.with_limits(dates=dates)
    _require_an_input(convention, span)
    # Past the claim no input has both of its dates in it, so there is nothing there to ask.
    return Claim(convention, span, reachable.cut(span), reachable.cut(span), cut, claimed)


def known_days(convention: Convention) -> Span:
    """The days on which the judge is beyond doubt."""
    calendar = convention.calendar
    if calendar.known_years == EVERYTHING or not convention.operation.looks_at_other_years:
        return calendar.known_days
    first, last = calendar.known_years
    return Scale(calendar, "day").years(first + 1, last - 1)


def _default_days(convention: Convention) -> Span:
    """A conversion is claimed for the years that both of its calendars have by default."""
    calendar = convention.calendar
    days = Scale(calendar, "day").years(*convention.default_years)
    if convention.gregorian_side == sides.NEITHER:
        return days
    return days.cut(Scale(GREGORIAN, "day").years(*ALL_YEARS))


def _amounts(convention: Convention, stated: Span | None, days: Span) -> Span | None:
    if stated is None or not (convention.has_amounts and convention.operation.amounts):
        return None
    most = days.size // convention.operation.amounts.least_days
    amounts = stated.cut(Span(-most, most))
    if stated == EVERYTHING:
        amounts = amounts.cut(convention.limits.amounts_held)
    if amounts.size > MAX_AMOUNTS:
        raise DayproofError(
            f"a claim has at most {MAX_AMOUNTS:,} amounts: give fewer --amounts, or fewer --years"
        )
    return amounts


def _require_an_input(convention: Convention, span: Span) -> None:
    """Adding only 0 years within 2024 would be a pass that says nothing."""
    variants = convention.variants
    if convention.has_amounts and convention.amounts != (0,):
        variants = tuple(variant for variant in variants if variant.values[0])
    near = span.cut(Span(-ENDLESS // 1000, ENDLESS // 1000)).spread(_SAMPLE)
    if not any(convention.asks(at, variant) for at in near for variant in variants[:_SAMPLE]):
        raise DayproofError("no input has both of its dates in the claim: give more --years")
