"""Whether a function's instants are UTC or local.

`midnight(2024, 1, 1)` may give the moment at which that day begins in Greenwich, or where the
machine is. Either is right, if the function keeps to it and its own words do not rule it out.
"""

from collections.abc import Callable

from dayproof.deadline import Deadline
from dayproof.operations.variants import Input
from dayproof.operations.zoned import has_instants
from dayproof.record import Assumption
from dayproof.runs.surroundings import own_words, setups
from dayproof.subjects.subject import Subject
from dayproof.subjects.trials import attempt_inputs

# It is furthest from UTC, and has no summer time.
_TELLING_ZONE = "Pacific/Kiritimati"
_POSITIONS, _VARIANTS = 40, 16

Setup = Callable[..., Subject | None]


def assumed(subject: Subject, *, is_local: bool) -> list[Assumption]:
    """That its instants are local or UTC, where that was a choice worth showing."""
    if len(open_readings(subject)) == 1 or subject.convention.operation.accepts:
        return []
    option = f"--instants {'local' if is_local else 'utc'}"
    if subject.convention.takes_the_clock:
        words = "the local date, not that of UTC" if is_local else "the date in UTC, on any machine"
        return [Assumption(f"today is read as {words}", option)]
    if is_local:
        words = "its instants are read as local time, and judged by each zone's rules"
        return [Assumption(words, option)]
    words = "its instants are read as UTC, though it speaks of local time"
    return [Assumption(words, option)] if own_words.says_local(subject.program.signature) else []


def open_readings(subject: Subject) -> list[bool]:
    """Whether its instants are local, for each reading that options and its words leave open."""
    if not has_instants(subject.convention) or subject.program.clock_zone:
        return [False]
    if stated := subject.request.options.instants:
        return [stated == "local"]
    if own_words.says_utc(subject):
        return [False]
    # Of a timestamp, "local time" often means a count that knows no zones.
    if subject.convention.takes_the_clock and own_words.says_local(subject.program.signature):
        return [True]
    return [False, True]


def must_be_local(subject: Subject) -> bool:
    """If so, a function that never asks for the zone is not right in every zone, but wrong."""
    return open_readings(subject) == [True]


def likeliest(subject: Subject, deadline: Deadline) -> list[bool]:
    """The open readings that best explain its answers in a far zone. There may be a tie."""
    readings = open_readings(subject)
    if len(readings) == 1:
        return readings
    shares = {each: _share_right(subject, setups.in_zone, each, deadline) for each in readings}
    return [each for each in readings if shares[each] == max(shares.values())]


def of_zone_aware_arguments(subject: Subject, deadline: Deadline) -> list[bool]:
    """The readings under which it takes arguments that carry a zone. None, if it does not."""
    said = own_words.takes_aware_times(subject.program.signature)
    if said is False or subject.program.with_arguments_in(_TELLING_ZONE) is None:
        return []
    # Such an argument is one moment, whatever the function's name says of its result.
    readings = [False, True] if has_instants(subject.convention) else [False]
    setup = setups.with_arguments_in
    fitting = [each for each in readings if _share_right(subject, setup, each, deadline) == 1]
    # One that says that it takes them may not ignore their zone.
    return readings[-1:] if said and fitting else fitting


def _share_right(subject: Subject, setup: Setup, is_local: bool, deadline: Deadline) -> float:
    """Of some inputs around a New Year, with the simplest variants."""
    there = setup(subject, _TELLING_ZONE, is_local=is_local)
    assert there is not None
    convention = there.convention
    year = setups.whole_year(there)
    positions = range(year.first - 1, min(year.last, year.first + _POSITIONS) + 1)
    inputs = [
        Input(position, variant)
        for position in filter(subject.holdable.holds, positions)
        for variant in convention.variants[:_VARIANTS]
        if convention.asks(position, variant)
    ]
    trials = attempt_inputs(there, inputs, deadline, subject.timeout).values()
    return sum(trial.kind is None for trial in trials) / max(1, len(inputs))
