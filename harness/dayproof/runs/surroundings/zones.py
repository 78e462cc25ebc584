"""Trying a subject that is right in UTC on machines in other time zones."""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

from msgspec.structs import replace

from dayproof.calendars.zones import WORLD, Zones, skipped_days
from dayproof.deadline import Deadline
from dayproof.engines.job import Job
from dayproof.operations.variants import Input
from dayproof.operations.zoned import Zoned
from dayproof.runs.surroundings import instants, setups, sweeping
from dayproof.runs.surroundings.result import InZones
from dayproof.spans import Span
from dayproof.subjects.subject import Subject
from dayproof.subjects.trials import Trial, attempt, attempt_inputs

_ENGINE = "zones"
# So many days on each side of a skipped day are tried for the limit that it sets.
_AROUND_A_SKIPPED_DAY = 2
_FEW_POSITIONS, _FEW_VARIANTS = 5, 12

_Sweep = Callable[[Job, list[Subject], Deadline], InZones]


def examine(job: Job, deadline: Deadline) -> InZones:
    """In the zones of the claim. If that names none, in the world set, for a second opinion."""
    subject = job.subject
    zones = subject.zones if subject.zones.names else Zones(WORLD)
    whole, found = _under_best_reading(job, zones.names, _sweep, deadline)
    if subject.reads_clock and found.is_finished and not found.failed:
        late = list(setups.around_midnight(whole if zones.are_named else whole[:1]))
        at_night = _sweep_briefly(job, late, deadline)
        found = replace(found, failed=at_night.failed, is_finished=at_night.is_finished)
    if found.failed or not found.is_finished:
        return found
    found = replace(found, limits=[each for there in whole for each in _limit(there, deadline)])
    with_aware = None
    for is_local in instants.of_zone_aware_arguments(subject, deadline):
        names = setups.zones_for_arguments(zones)
        aware = [setups.with_arguments_in(subject, zone, is_local=is_local) for zone in names]
        with_aware = _sweep(job, list(filter(None, aware)), deadline)
        if not with_aware.failed:
            break
    if not with_aware:
        return found
    return replace(
        found, failed=with_aware.failed, is_finished=with_aware.is_finished, aware=with_aware.brief
    )


def first_look(job: Job, count: int, deadline: Deadline) -> InZones:
    """Briefly, in the claim's first few zones."""
    return _under_best_reading(job, job.subject.zones.names[:count], _sweep_briefly, deadline)[1]


def _under_best_reading(
    job: Job, names: Sequence[str], sweep: _Sweep, deadline: Deadline
) -> tuple[list[Subject], InZones]:
    """With its instants as UTC or as local, whichever is right in more zones.

    Gives the subject in each zone, and what was found.
    """
    tried: list[tuple[int, list[Subject], InZones]] = []
    for is_local in instants.likeliest(job.subject, deadline):
        whole = [setups.in_zone(job.subject, zone, is_local=is_local) for zone in names]
        found = sweep(job, whole, deadline)
        if not found.failed:
            return whole, found
        tried.append((names.index(found.failed.subject.program.zone), whole, found))
    return max(tried, key=lambda each: each[0])[1:]


def loads_alike(job: Job, deadline: Deadline) -> bool:
    """Whether it is right on a few inputs in each zone.

    Plain arithmetic can use a constant that was taken from the zone when its module was imported.
    """

    def is_right(zone: str) -> bool:
        there = setups.in_zone(job.subject, zone, is_local=False)
        inputs = [
            Input(position, variant)
            for position in setups.whole_year(there).cut(there.holdable).spread(_FEW_POSITIONS)
            for variant in there.convention.some_variants(position, _FEW_VARIANTS)
        ]
        trials = attempt_inputs(there, inputs, deadline, there.timeout).values()
        return len(trials) == len(inputs) and not any(trial.kind for trial in trials)

    with ThreadPoolExecutor(job.processes) as pool:
        return all(pool.map(is_right, job.subject.zones.names or WORLD))


def _sweep(job: Job, whole: list[Subject], deadline: Deadline) -> InZones:
    """A brief sweep in each zone finds most faults soon. A named zone is then swept in full."""
    found = _sweep_briefly(job, whole, deadline)
    if found.failed or not job.subject.zones.are_named:
        return found
    return _sweep_in_full(job, whole, found, deadline)


def _sweep_briefly(job: Job, whole: list[Subject], deadline: Deadline) -> InZones:
    brief = list(map(setups.briefly, whole))
    swept = sweeping.until_one_fails(job, brief, _ENGINE, deadline)
    found = InZones(brief[0], is_finished=all(each.known.covered for each in swept))
    if not swept[-1].nearest_failure:
        return found
    if not job.subject.zones.names:
        return replace(found, failed=swept[-1])
    failed = sweeping.followed_up(job, whole[len(swept) - 1], swept[-1], deadline)
    return replace(found, failed=failed)


def _sweep_in_full(job: Job, whole: list[Subject], found: InZones, deadline: Deadline) -> InZones:
    stores, failed = [], None
    for subject in whole:
        swept, store = sweeping.in_full(job, subject, deadline)
        stores.append(store)
        if swept.nearest_failure:
            failed = swept
            break
        if not swept.known.covered:
            return replace(found, is_finished=False)
    for store in filter(None, stores):
        store.drop_checkpoint()
    return replace(found, failed=failed)


def _limit(subject: Subject, deadline: Deadline) -> list[tuple[Subject, Trial]]:
    """The first failure beside a whole day that the subject's zone skipped, if there is one."""
    convention = subject.convention
    assert isinstance(convention, Zoned)
    there = replace(subject, convention=replace(convention, asks_near_skipped_days=True))
    near = (
        Span(day - _AROUND_A_SKIPPED_DAY, day + _AROUND_A_SKIPPED_DAY)
        for day in skipped_days(convention.zone)
    )
    spans = [subject.scale.positions(days).cut(subject.claim) for days in near]
    positions = [at for span in spans for at in range(span.first, span.last + 1)]
    trials = attempt(there, positions, deadline, subject.timeout).values()
    return [(there, trial) for trial in trials if trial.kind][:1]
