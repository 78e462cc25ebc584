"""A subject in other surroundings: on a machine in another zone, or on another day."""

import datetime
from collections.abc import Iterator

from msgspec.structs import replace

from dayproof.calendars import GREGORIAN
from dayproof.calendars.zones import Zones
from dayproof.operations.zoned import Zoned
from dayproof.spans import Span
from dayproof.subjects.subject import Subject

# The zone data is reliable from 1970, and says nothing new after this span.
_YEARS_OF_CHANGES = Span(1970, 2099)
# A leap year in which every zone of the world set that has had summer time has it.
_WHOLE_YEAR = 2016
_DAYS_A_YEAR = 366

# The ends of long and short months, a leap day, and both sides of New Year.
AWKWARD_TODAYS = tuple(
    int(datetime.datetime.fromisoformat(f"{moment}Z").timestamp())
    for moment in (
        *("2024-01-31 12:00", "2024-02-29 12:00", "2023-01-30 12:00", "2023-01-29 12:00"),
        *("2023-02-28 12:00", "2023-12-31 23:00", "2024-01-01 00:00"),
    )
)
# A function may well treat the present year apart, so those of these todays are among the inputs.
_YEARS_OF_TODAYS = Span(2023, 2024)
# With two dates in an input, a year has thousands of them for each month.
_YEARS_WITH_TWO_DATES = Span(2024, 2024)


def in_zone(subject: Subject, zone: str, *, is_local: bool) -> Subject:
    """The whole claim, on a machine in a zone."""
    held = subject.scale.days(subject.holdable)
    if subject.convention.has_other_date:
        held = subject.convention.limits.dates
    convention = Zoned.of(
        subject.convention,
        zone=zone,
        is_local=is_local,
        days_held=Span(held.first + 1, held.last - 1),
    )
    return replace(subject, program=replace(subject.program, zone=zone), convention=convention)


def with_arguments_in(subject: Subject, zone: str, *, is_local: bool) -> Subject | None:
    """The whole claim, with arguments that carry a zone, on a machine in UTC."""
    program = subject.program.with_arguments_in(zone)
    if program is None:
        return None
    return replace(in_zone(subject, zone, is_local=is_local), program=program)


def briefly(subject: Subject) -> Subject:
    """A subject in a zone, claimed for the inputs around changes of offset, and one whole year."""
    assert isinstance(subject.convention, Zoned)
    return replace(
        subject,
        convention=replace(subject.convention, whole_year=whole_year(subject)),
        claim=subject.claim.cut(years_of_changes(subject)),
    )


def years_of_changes(subject: Subject) -> Span:
    """The positions among which those around a change of offset are tried in each zone."""
    return _nearest(subject, _whole_claim(subject), _YEARS_OF_CHANGES, may_shrink=True)


def whole_year(subject: Subject) -> Span:
    """The positions that are all tried in each zone. If they are months or years, 366 of them."""
    whole = _whole_claim(subject)
    year = _nearest(subject, whole, Span(_WHOLE_YEAR, _WHOLE_YEAR))
    if subject.scale.grain == "day":
        return year
    return _moved_into(whole, Span(year.first - _DAYS_A_YEAR // 2, year.last + _DAYS_A_YEAR // 2))


def on_other_days(subject: Subject) -> Iterator[Subject]:
    """The whole claim, with the clock at each awkward today."""
    for today in AWKWARD_TODAYS:
        yield replace(subject, program=replace(subject.program, today=today))


def around_today(subject: Subject) -> Subject:
    """The part of the claim that is tried on each awkward today."""
    return replace(subject, claim=subject.claim.cut(years_around_today(subject)))


def years_around_today(subject: Subject) -> Span:
    years = _YEARS_WITH_TWO_DATES if subject.convention.has_amounts else _YEARS_OF_TODAYS
    if subject.scale.grain != "day" and not subject.convention.has_amounts:
        years = _YEARS_OF_CHANGES
    return _nearest(subject, _whole_claim(subject), years)


def zones_for_arguments(zones: Zones) -> tuple[str, ...]:
    """Of the world set one is enough, since the machine's zone has been through them all."""
    return zones.names if zones.are_named else ("America/New_York",)


def _whole_claim(subject: Subject) -> Span:
    """Shards must agree on what is tried, whatever their own parts."""
    return subject.shard[2] if subject.shard else subject.claim


def _nearest(subject: Subject, claim: Span, years: Span, *, may_shrink: bool = False) -> Span:
    """The positions of some Gregorian years, or as many of the claim's that are nearest to them."""
    days = Span(GREGORIAN.new_year(years.first), GREGORIAN.new_year(years.last + 1) - 1)
    wanted = subject.scale.positions(days)
    if may_shrink and wanted.cut(claim).size >= _DAYS_A_YEAR:
        return wanted.cut(claim)
    return _moved_into(claim, wanted)


def _moved_into(claim: Span, wanted: Span) -> Span:
    first = max(claim.first, min(wanted.first, claim.last - wanted.size + 1))
    return Span(first, first + wanted.size - 1).cut(claim)
