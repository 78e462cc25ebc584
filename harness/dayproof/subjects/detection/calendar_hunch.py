"""Calendars that nothing names, but that a function's answers point to.

This is asked of every function that is not exactly Gregorian, so it is only a quick look: the
Gregorian reading as it stands, with another calendar put in.
"""

from collections.abc import Callable, Iterator

from msgspec.structs import replace

from dayproof.calendars import CALENDARS, GREGORIAN, JULIAN
from dayproof.calendars.calendar import Calendar
from dayproof.errors import DayproofError
from dayproof.operations import sides
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.convention import Convention
from dayproof.operations.operation import Operation
from dayproof.operations.spellings import DATE
from dayproof.operations.variants import Input
from dayproof.spans import Span
from dayproof.subjects.detection import calendar_words, purpose_words
from dayproof.subjects.detection.bindings import Bindings
from dayproof.subjects.detection.fitting import MOST, NEARLY_ALL, SOME, Fit
from dayproof.subjects.detection.search import Reader


def calendars_that_fit(fit: Fit, reader_in: Callable[[Calendar, str], Reader]) -> list[Calendar]:
    """`fit` is the best Gregorian reading. The Julian rule, a common slip, is never offered.

    Nor is any calendar for a function that is mostly right as it stands. Its faults are likelier
    to be slips, and some calendar would fit the few inputs that show them. A function of a year is
    the exception, since a whole century of its answers is tried.
    """
    if fit.score >= MOST and fit.convention.scale.grain != "year":
        return []
    try:
        bindings = reader_in(GREGORIAN, sides.NEITHER).bindings
    except DayproofError:
        return []
    found = []
    for calendar in CALENDARS.values():
        if calendar not in (GREGORIAN, JULIAN):
            readings = _readings(fit, bindings, calendar)
            if any(_fits(each, reader_in) for each in readings):
                found.append(calendar)
    return found


def is_only_candidate(calendar: Calendar, bindings: Bindings) -> bool:
    """Whether it was declared, or the function's words name it and no other."""
    said = calendar_words.mentions(bindings.signature, bindings.declared.place)
    names = [each.name for each in said.named or said.nearby]
    return bool(bindings.declared.options.calendar) or names == [calendar.name]


def _readings(fit: Fit, bindings: Bindings, calendar: Calendar) -> Iterator[Convention]:
    convention, signature = fit.convention, bindings.signature
    plain = replace(convention, year_base=0, digits="binary", result_changes=())
    is_hinted = purpose_words.is_hinted(convention.operation, signature)
    takes_date_object = any(slot.standard for slot in signature.arguments)
    is_open = not takes_date_object and not _is_one_slip_away(calendar, convention.operation)
    # The two usual ways of its first choice.
    variants = {tuple(each.ways.values())[:1]: each for each in reversed(calendar.variants())}
    for variant in [*reversed(variants.values())][:2]:
        might_fail = is_hinted or fit.score >= SOME or bindings.declared.has_operation
        if might_fail and convention.operation.suits(variant) and is_open:
            yield replace(plain, calendar=variant)
        is_asked = bindings.declared.operations == (OPERATIONS["convert"],)
        may_convert = is_asked or calendar_words.may_convert(signature)
        if may_convert and fit.score < SOME and set(DATE) <= set(convention.arguments):
            layout = tuple(role if role in DATE else "_" for role in convention.arguments)
            for side in (sides.ARGUMENTS, sides.RESULT):
                yield Convention(OPERATIONS["convert"], layout, (), variant, gregorian_side=side)


def _is_one_slip_away(calendar: Calendar, operation: Operation) -> bool:
    """Whether asking if the wrong year is leap makes a Gregorian function fit this calendar."""
    has_every_fourth = calendar.cycle_days == JULIAN.cycle_days
    is_of_a_year = operation.name in ("leap-year", "year-length")
    return calendar.cycle_days == GREGORIAN.cycle_days or (has_every_fourth and is_of_a_year)


def _fits(rival: Convention, reader_in: Callable[[Calendar, str], Reader]) -> bool:
    try:
        reader = reader_in(rival.calendar, rival.gregorian_side)
    except DayproofError:
        return False
    found = reader.fit(rival)
    if not found or (rival.scale.grain == "year" and not _fits_a_century(found.convention, reader)):
        return False
    return found.score >= NEARLY_ALL or (found.score >= MOST and not rival.operation.gives_numbers)


def _fits_a_century(reading: Convention, reader: Reader) -> bool:
    """For thirty years at a time, a Persian leap year is just every fourth."""
    calendar = reading.calendar
    years = Span(calendar.home_year, calendar.home_year + 99).cut(calendar.known_years)
    first, last = reading.scale.years(*years)
    inputs = [Input(at, reading.variants[0]) for at in range(first, last + 1)]
    probes = reader.prober.ask(reading, inputs)
    hits = sum(each.outcome.gives(reading, reading.expected_at(*each[:2])) for each in probes)
    return hits >= NEARLY_ALL * len(inputs)
