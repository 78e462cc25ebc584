"""What the record says of a subject's surroundings."""

from typing import Any

from msgspec.structs import replace

from dayproof import record
from dayproof.operations.zoned import Zoned, has_instants
from dayproof.runs import replay, verdict
from dayproof.runs.failures import failure
from dayproof.runs.surroundings import instants, setups
from dayproof.runs.surroundings.result import InZones, OnOtherDays, Surroundings
from dayproof.runs.surroundings.setups import AWKWARD_TODAYS
from dayproof.spans import Span
from dayproof.subjects.subject import Subject
from dayproof.subjects.trials import Trial

_MAX_NAMES = 10


def with_surroundings(
    result: record.SubjectResult, subject: Subject, found: Surroundings, program: str
) -> record.SubjectResult:
    """`program` begins the commands that replay failures."""
    fields: dict[str, Any] = {"zones": str(subject.zones), "unsettled": _unsettled(subject, found)}
    if found.ignores_zone and subject.zones.names:
        fields["in_zones"] = "every zone, since it cannot consult one"
    if found.zones:
        fields |= _about_zones(result, subject, found.zones, program)
    if found.todays and found.todays.is_finished and not found.todays.failed:
        fields["on_todays"] = _todays_covered(found.todays)
    return verdict.settled(replace(result, **fields))


def _unsettled(subject: Subject, found: Surroundings) -> str:
    if words := subject.program.unsettable_clock:
        return f"it reads the clock by {words}, which cannot be set, so other days were not tried"
    if found.failed:
        return ""
    if found.todays and not found.todays.is_finished:
        return "it reads the clock, and the run ended before other days were tried"
    if found.zones and subject.zones.names and not found.zones.is_finished:
        return "the run ended before all of its time zones were swept"
    return ""


def _about_zones(
    result: record.SubjectResult, subject: Subject, found: InZones, program: str
) -> dict[str, Any]:
    def shown(there: Subject, trial: Trial) -> record.Failure:
        return failure(there, trial, replay.command(there, trial, program))

    brief, fields = found.brief, dict[str, Any]()
    assert isinstance(brief.convention, Zoned)
    are_claimed = bool(brief.zones.names)
    if are_claimed:
        more = instants.assumed(brief, is_local=brief.convention.is_local)
        fields["assumed"] = [*result.assumed, *more]
    if found.failed and not are_claimed and (trial := found.failed.nearest_failure):
        fields["outside_zones"] = replace(shown(found.failed.subject, trial), in_claim=False)
    if found.is_finished and not found.failed:
        fields["in_zones"] = _zones_covered(subject, found, brief.convention)
    if are_claimed and not found.failed:
        limits = (replace(shown(*each), in_claim=False, replay="") for each in found.limits)
        fields["skipped_day_limits"] = list(limits)
    return fields


def _zones_covered(subject: Subject, found: InZones, convention: Zoned) -> str:
    brief, zones = found.brief, found.brief.zones
    years = setups.years_of_changes(brief)
    year = setups.whole_year(brief).cut(years)
    if zones.are_named:
        names = ", ".join(zones.names) if len(zones.names) <= _MAX_NAMES else "the zones named"
        words = f"{names}: the whole claim"
    elif year == years:
        words = f"world: all of {_years(brief, year)}"
    else:
        words = f"world: around each change of offset in {_years(brief, years)}"
        words += f", and all of {_years(brief, year)}" if year.size else ""
    if not zones.are_named and (some := setups.fewer_amounts(subject)):
        words += f", with {len(some)} of the amounts"
    if convention.is_local and not zones.names:
        words += "; its instants are local"
    if not (aware := found.aware and found.aware.convention):
        return words
    assert isinstance(aware, Zoned)
    ignores_it = has_instants(aware) and not aware.is_local
    return words + "; zone-aware arguments too" + (", whose zone it ignores" if ignores_it else "")


def _todays_covered(found: OnOtherDays) -> str:
    years = _years(found.brief, setups.years_around_today(found.brief))
    todays = f"{len(AWKWARD_TODAYS)} awkward todays"
    return f"it or its module reads the clock; all of {years} is right on {todays} too"


def _years(subject: Subject, positions: Span) -> str:
    first, last = (subject.scale.date(end).year for end in positions)
    return str(first) if first == last else f"{first}..{last}"
