"""Why a subject fails in one time zone or on one today, as far as another call bears it out."""

from collections.abc import Sequence

from msgspec.structs import replace

from dayproof.calendars import GREGORIAN, zones
from dayproof.calendars.epochs import EPOCHS, SECONDS_PER_DAY
from dayproof.deadline import Deadline
from dayproof.operations.variants import Input
from dayproof.operations.zoned import Zoned
from dayproof.spans import Span
from dayproof.subjects.interface import ORDINARY_TODAY
from dayproof.subjects.subject import Subject
from dayproof.subjects.trials import Trial, attempt_inputs

# Every month has so many days.
_SHORTEST_MONTH = 28
# A function of one date may count from the start of its year, or to the end of its week.
_DAYS_BEFORE, _DAYS_AFTER = 366, 7
_FIELD_SET_FIRST = (
    "it depends on today being late in its month, as if one field of today's date were set before "
    "the others, and the date overflowed on the way"
)
_KEEPS_THE_PRESENT = (
    "it is right at midday but not near midnight, as if the date were written over the present "
    "time, whose hour and summer time are kept"
)


def cause(subject: Subject, failures: Sequence[Trial], deadline: Deadline) -> str | None:
    """None if the surroundings are not what sets it apart; empty if their part is not known."""
    nearest = min(failures, key=lambda trial: abs(trial.position - subject.anchor))
    if isinstance(subject.convention, Zoned) and subject.program.today != ORDINARY_TODAY:
        return _KEEPS_THE_PRESENT
    if isinstance(subject.convention, Zoned):
        return _in_a_zone(subject, subject.convention, nearest, deadline)
    if subject.program.today != ORDINARY_TODAY:
        return _on_a_today(subject, nearest, deadline)
    return _FIELD_SET_FIRST if _minds_the_day_of_today(subject, failures) else None


def _in_a_zone(subject: Subject, convention: Zoned, trial: Trial, deadline: Deadline) -> str:
    day, zone = subject.scale.day(trial.position), convention.zone
    touched = Span(day - _DAYS_BEFORE, day + _DAYS_AFTER)
    if convention.has_other_date:
        touched = Span(*sorted((day, convention.other_day(trial.position, trial.variant))))
    steady = _zone_without_changes(zones.offset(zone, day * SECONDS_PER_DAY))
    if _is_right(_moved(subject, convention, steady), trial, deadline) is False:
        return (
            "local time is taken for UTC, or UTC for local time: "
            f"it is wrong too at a steady offset like that of {zone}"
        )
    if not (changes := zones.changes(zone, Span(touched.first - 1, touched.last))):
        return ""
    change = min(changes, key=lambda each: abs(each - day))
    ends = touched if convention.has_other_date else (day,)
    for end in ends:
        if zones.skipped_seconds(zone, end * SECONDS_PER_DAY):
            date = GREGORIAN.format(end)
            return f"a day is taken to begin at 00:00, but in {zone} {date} began at a later hour"
    return (
        f"a day is taken as 86,400 seconds, or the offset as fixed, but the clocks of {zone} "
        f"change around {GREGORIAN.format(change)}"
    )


def _zone_without_changes(offset: int) -> str:
    """The one whose offset is the nearest whole hour. Its name has the opposite sign."""
    return f"Etc/GMT{-max(-12, round(offset / 3600)):+}"


def _moved(subject: Subject, convention: Zoned, zone: str) -> Subject:
    program = subject.program
    if program.zone == zones.UTC:
        program = program.with_arguments_in(zone) or program
    else:
        program = replace(program, zone=zone)
    return replace(subject, program=program, convention=replace(convention, zone=zone))


def _on_a_today(subject: Subject, trial: Trial, deadline: Deadline) -> str:
    today = subject.program.today
    day = GREGORIAN.date(EPOCHS["unix"].zero + today // SECONDS_PER_DAY).day
    mid_month = replace(subject.program, today=today - (day - 15) * SECONDS_PER_DAY)
    if day > _SHORTEST_MONTH and _is_right(replace(subject, program=mid_month), trial, deadline):
        return _FIELD_SET_FIRST
    return "the answer depends on today's date, which should not matter to it"


def _minds_the_day_of_today(subject: Subject, failures: Sequence[Trial]) -> bool:
    """Whether it fails only late in a month, though the answer is the same all month."""
    convention = subject.convention
    if not convention.takes_the_clock or convention.takes_second_date:
        return False

    def is_late_and_alike(trial: Trial) -> bool:
        day = subject.scale.date(trial.position).day
        on_the_first = convention.expected_at(trial.position - day + 1, trial.variant)
        return day > _SHORTEST_MONTH and on_the_first == trial.expected

    # One that fails on 29 February alone has a plainer cause, and one failure shows no pattern.
    days = {subject.scale.date(trial.position)[1:3] for trial in failures}
    return len(days) > 1 and all(map(is_late_and_alike, failures))


def _is_right(subject: Subject, trial: Trial, deadline: Deadline) -> bool | None:
    """Whether the same input is right in other surroundings; None if it was not answered."""
    asked = Input(trial.position, trial.variant)
    again = attempt_inputs(subject, [asked], deadline, subject.timeout).get(asked)
    return None if again is None else again.kind is None
