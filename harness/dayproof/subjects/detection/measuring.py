"""Measuring how far a function that takes no amount moves a date. This calls nothing."""

import contextlib
from collections import Counter
from collections.abc import Iterator
from datetime import datetime

from msgspec.structs import replace

from dayproof.calendars.dates import Date
from dayproof.calendars.epochs import EPOCHS
from dayproof.operations import comparing
from dayproof.operations.convention import Convention
from dayproof.operations.spellings.text import TEXT_ROLES
from dayproof.subjects.detection.fitting import MOST, Fit
from dayproof.subjects.detection.formats import formats_showing
from dayproof.subjects.detection.probing import Probe

# The operations that move a date by a unit.
UNIT_OF = {"add-days": "day", "add-months": "month", "add-years": "year"}
# A date that is further off than 120 years is in another era, or has another base for its year.
_FURTHEST = {"day": 44_000, "month": 1440, "year": 120}
# Fewer dates than these may be the same way off by chance.
_FEWEST_DATES = 3
# Nearly every longer move passes a leap day.
_SHORT_MOVE = 360


def is_fixed_move(convention: Convention) -> bool:
    return convention.operation.name in UNIT_OF and not convention.has_amounts


def usual_amounts(fit: Fit) -> list[int]:
    """How many of its operation's unit most answers are from their dates.

    There may be none, or one for each way in which its result can be read.
    """
    unit, found = UNIT_OF[fit.convention.operation.name], []
    for reading in _ways_to_read(fit):
        dates = [(probe, _date_given(reading, probe)) for probe in fit.probes]
        moves = Counter(_moved(reading, probe, date) for probe, date in dates if date)
        for amount, times in moves.most_common(1):
            if times >= max(_FEWEST_DATES, MOST * moves.total()):
                found.append(amount)
    return [amount for amount in dict.fromkeys(found) if 0 < abs(amount) <= _FURTHEST[unit]]


def has_only_calendar_slips(fit: Fit) -> bool:
    """Whether all its wrong answers are such as no other rule gives, like one for weekends.

    A slip is at a day that the month lacks or across a leap day; or else it makes no sense, and
    comes whenever the year changes, as with `replace(month=month + 3)`.
    """
    reading = fit.convention
    wrong = [p for p in fit.probes if not p.outcome.gives(reading, reading.expected_at(*p[:2]))]
    others = [probe for probe in wrong if not _is_at_a_months_end(reading, probe)]
    ends = {probe: _start_and_end(reading, probe) for probe in fit.probes}
    into_other_years = [probe for probe, (start, end) in ends.items() if start.year != end.year]
    is_never_carried = all(probe in wrong for probe in into_other_years)
    makes_no_sense = all(_makes_no_sense(reading, probe) for probe in others)
    return len(wrong) < len(fit.probes) and (not others or (is_never_carried and makes_no_sense))


def _start_and_end(reading: Convention, probe: Probe) -> tuple[Date, Date]:
    """The date that it was given, and the right answer."""
    return reading.scale.date(probe.position), reading.calendar.date(reading.other_day(*probe[:2]))


def _is_at_a_months_end(reading: Convention, probe: Probe) -> bool:
    start, end = _start_and_end(reading, probe)
    if reading.operation.name != "add-days":
        return start.day != end.day
    calendar, (first, last) = reading.calendar, sorted((start.number, end.number))
    leap_days = (
        calendar.nearest_real_date(year, calendar.leap_month_in(year), 31).number
        for year in filter(calendar.is_leap, (start.year, end.year))
    )
    return last - first < _SHORT_MOVE and any(first <= day <= last for day in leap_days)


def _makes_no_sense(reading: Convention, probe: Probe) -> bool:
    """Whether it crashes, or gives an impossible date or one on the wrong side of its own."""
    start, end = _start_and_end(reading, probe)
    if given := _date_given(reading, probe):
        return (given.number - start.number) * (end.number - start.number) < 0
    return probe.outcome.kind != "wrong"


def _moved(reading: Convention, probe: Probe, end: Date) -> int:
    start, calendar = reading.scale.date(probe.position), reading.calendar
    return {
        "day": end.number - start.number,
        "month": calendar.month_number(*end[:2]) - calendar.month_number(*start[:2]),
        "year": end.year - start.year,
    }[UNIT_OF[reading.operation.name]]


def _ways_to_read(fit: Fit) -> Iterator[Convention]:
    """The style of its result was chosen for another amount, so others may be the true one."""
    reading = fit.convention
    if reading.takes_the_clock:
        yield replace(reading, month_base=1, year_base=0, epoch=EPOCHS["unix"])
    yield reading
    if (role := reading.main_result[0]) in TEXT_ROLES:
        first = next(probe for probe in fit.probes if not probe.outcome.kind)
        for its_role, shows in (("text", "day"), ("month_text", "month")):
            layout = tuple(its_role if each == role else each for each in reading.result)
            for pattern in formats_showing(shows, is_result=False):
                other = replace(reading, result=layout).with_result_style({"format": pattern})
                if other.main_result == (its_role,) and _date_given(other, first):
                    yield other


def _date_given(reading: Convention, probe: Probe) -> Date | None:
    """The real date that an answer names. A month stands for its first day."""
    calendar, values = reading.calendar, probe.outcome.values
    if probe.outcome.kind or len(values) != len(reading.result) or not reading.result_spelling:
        return None
    if reading.main_result[0] in TEXT_ROLES:
        fields = _parsed(str(comparing.main_part(reading, values)[0]), reading.result_style.format)
    elif reading.result_spelling.fields:
        fields = comparing.date_fields(reading, values)
    else:
        error = comparing.error(reading, values, *probe[:2])
        return (
            None if error is None else calendar.date(reading.other_day(*probe[:2]) + round(error))
        )
    if fields and reading.result_spelling.grain == "month":
        fields = (*fields[:2], 1)
    is_real = fields and comparing.is_real_date(calendar, fields)
    return calendar.date_of(*map(int, fields)) if fields and is_real else None


def _parsed(text: str, pattern: str) -> tuple[int, ...] | None:
    with contextlib.suppress(ValueError):
        return datetime.strptime(text, pattern.replace("%-", "%").replace("%L", "%f")).timetuple()[
            :3
        ]
    return None
