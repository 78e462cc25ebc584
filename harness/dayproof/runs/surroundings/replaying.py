"""Trying one date again, in each of the surroundings that the claim has."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from dayproof.deadline import Deadline
from dayproof.errors import DayproofError
from dayproof.operations import unlisted
from dayproof.operations.impossible import BAD_DAY
from dayproof.runs.surroundings import clock_reading, instants, setups
from dayproof.subjects.subject import Subject
from dayproof.subjects.trials import Trial, attempt


def narrowed(
    subject: Subject, position: int, second_date: str | None, impossible: str | None
) -> Subject:
    """The subject with just the variant that `--second-date` or `--impossible` names, if any."""
    convention, variant = subject.convention, None
    if second_date is not None:
        if not convention.takes_second_date:
            raise DayproofError("--second-date is for a function that takes two dates")
        second = convention.calendar.parse(second_date)
        variant = unlisted.with_second_date(convention, position, second)
    if impossible is not None:
        if BAD_DAY not in convention.impossible_ways:
            raise DayproofError("--impossible is for a validator or a parser of months and days")
        if not re.fullmatch(r"-?[0-9]{1,200},-?[0-9]{1,200}", impossible):
            raise DayproofError("--impossible takes a month and a day, such as 7,45")
        variant = unlisted.with_month_and_day(convention, *map(int, impossible.split(",")))
        if not convention.asks(position, variant):
            raise DayproofError(f"{impossible} is a real date, or more than the arguments can hold")
    if variant is None:
        return subject
    return replace(subject, convention=convention.with_limits(only_variant=variant))


def first_failure(subject: Subject, position: int) -> tuple[Subject, Trial] | None:
    """The first setup that fails, with its trial; or else the trial in UTC, if there is one."""
    if not (in_utc := attempt(subject, [position], Deadline()).get(position)):
        return None
    if not in_utc.kind and clock_reading.on_positions(subject, [position]):
        subject = replace(subject, reads_clock=True)
    for setup in () if in_utc.kind else _other_setups(subject, position):
        if trial := _failure(setup, position):
            return setup, trial
    return subject, in_utc


def _other_setups(subject: Subject, position: int) -> Iterator[Subject]:
    if subject.reads_clock:
        yield from setups.on_other_days(subject)
    may_differ = subject.program.may_use_zone or instants.must_be_local(subject)
    if not (subject.zones.names and may_differ):
        return
    for setup, names, readings in (
        (setups.in_zone, subject.zones.names, instants.likeliest),
        (
            setups.with_arguments_in,
            setups.zones_for_arguments(subject.zones),
            instants.of_zone_aware_arguments,
        ),
    ):
        each_reading = [
            [there for zone in names if (there := setup(subject, zone, is_local=is_local))]
            for is_local in readings(subject, Deadline())
        ]
        if subject.reads_clock and setup is setups.in_zone:
            each_reading = [[*its, *setups.around_midnight(its)] for its in each_reading]
        # It is right if it is right throughout under any one reading.
        if each_reading and all(any(_failure(s, position) for s in its) for its in each_reading):
            yield from each_reading[-1]


def _failure(subject: Subject, position: int) -> Trial | None:
    trial = attempt(subject, [position], Deadline()).get(position)
    return trial if trial and trial.kind else None
