"""A subject in other surroundings: on a machine in another zone, or on another day."""

import datetime
from collections.abc import Iterable, Iterator

from msgspec.structs import replace

from dayproof.calendars import GREGORIAN
from dayproof.calendars.epochs import EPOCHS, SECONDS_PER_DAY
from dayproof.calendars.zones import Zones, offset
from dayproof.operations.policies import KEPT
from dayproof.operations.zoned import Zoned, has_instants, instants_in
from dayproof.spans import Span
from dayproof.subjects.holding import common_days, days_held
from dayproof.subjects.interface import ResultTime
from dayproof.subjects.subject import Subject

# The zone data is reliable from 1970, and says nothing new after this span.
_YEARS_OF_CHANGES = Span(1970, 2099)
# A leap year in which every zone of the world set that has had summer time has it.
_WHOLE_YEAR = 2016
_DAYS_A_YEAR = 366
# A whole year with more amounts than the first figure would take minutes in the world set.
_MOST_AMOUNTS, _SPREAD_AMOUNTS = 500, 50

# The ends of long and short months, a leap day, and both sides of New Year.
AWKWARD_TODAYS = tuple(
    int(datetime.datetime.fromisoformat(f"{moment}Z").timestamp())
    for moment in (
        *("2024-01-31 12:00", "2024-02-29 12:00", "2023-01-30 12:00", "2023-01-29 12:00"),
        *("2023-02-28 12:00", "2023-12-31 23:00", "2024-01-01 00:00"),
    )
)
# What a zone's clocks show: in both seasons, so near midnight that an hour changes the date.
_AROUND_MIDNIGHT = tuple(
    int(datetime.datetime.fromisoformat(f"2024-{day} {time}Z").timestamp())
    for day in ("07-10", "01-10")
    for time in ("00:10", "23:40")
)
# A function may well treat the present year apart, so those of these todays are among the inputs.
_YEARS_OF_TODAYS = Span(2023, 2024)
# With two dates in an input, a year has thousands of them for each month.
_YEARS_WITH_TWO_DATES = Span(2024, 2024)


def in_zone(subject: Subject, zone: str, *, is_local: bool) -> Subject:
    """The whole claim, on a machine in a zone."""
    held = other_held = subject.scale.days(subject.holdable)
    if subject.convention.has_other_date:
        held, other_held = _days_held_of_two_dates(subject)
    convention = Zoned.of(
        subject.convention,
        zone=zone,
        is_local=is_local,
        days_held=Span(held.first + 1, held.last - 1),
        other_days_held=Span(other_held.first + 1, other_held.last - 1),
    )
    takes_utc = has_instants(convention) and not is_local
    program = replace(subject.program, zone=zone, takes_utc_fields=takes_utc)
    if time := _result_time(subject, is_local=is_local):
        program = program.with_offsets_judged(time)
    return replace(subject, program=program, convention=convention)


def _days_held_of_two_dates(subject: Subject) -> tuple[Span, Span]:
    """What the types hold of an input's date, and of its second date or its result."""
    convention = subject.convention
    taken = common_days(days_held(convention, subject.program.signature.arguments, is_result=False))
    if convention.takes_second_date:
        return taken, taken
    return taken, common_days(days_held(convention, subject.result, is_result=True))


def _result_time(subject: Subject, *, is_local: bool) -> ResultTime | None:
    """For a function from today or a Unix time to a date and time. Other counts know no zone."""
    convention = subject.convention
    is_unix = convention.epoch == EPOCHS["unix"] and instants_in(convention.arguments, convention)
    gives_datetime = "hour" in convention.result and any(slot.standard for slot in subject.result)
    if subject.program.clock_zone or not (
        gives_datetime and (is_unix or convention.takes_the_clock)
    ):
        return None
    if convention.recipe.time_of_result == KEPT:
        return "local" if is_local else "utc"
    return "local boundary" if is_local else None


def with_arguments_in(subject: Subject, zone: str, *, is_local: bool) -> Subject | None:
    """The whole claim, with arguments that carry a zone, on a machine in UTC."""
    program = subject.program.with_arguments_in(zone)
    if program is None:
        return None
    return replace(in_zone(subject, zone, is_local=is_local), program=program)


def briefly(subject: Subject) -> Subject:
    """A subject in a zone, claimed for the inputs around changes of offset, and one whole year."""
    assert isinstance(subject.convention, Zoned)
    convention = replace(subject.convention, whole_year=whole_year(subject))
    if some := fewer_amounts(subject):
        convention = replace(convention, limits=convention.limits._replace(amounts=some))
    return replace(
        subject, convention=convention, claim=subject.claim.cut(years_of_changes(subject))
    )


def fewer_amounts(subject: Subject) -> tuple[int, ...]:
    """If it claims very many amounts: its operation's default ones among them, and a spread."""
    stated, amounts = subject.convention.limits.amounts, subject.convention.operation.amounts
    if not (isinstance(stated, Span) and amounts and stated.size > _MOST_AMOUNTS):
        return ()
    return tuple({*filter(stated.holds, amounts.default()), *stated.spread(_SPREAD_AMOUNTS)})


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


def around_midnight(in_zones: Iterable[Subject]) -> Iterator[Subject]:
    """Each of the subjects, with the clocks of its zone near midnight.

    Code that writes a date over the present time keeps the present's hour and its summer time.
    """
    zero = EPOCHS["unix"].zero * SECONDS_PER_DAY
    for subject in in_zones:
        for wall in _AROUND_MIDNIGHT:
            today = wall - offset(subject.program.zone, zero + wall)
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
