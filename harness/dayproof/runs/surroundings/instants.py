"""Whether a function's instants are UTC or local.

`midnight(2024, 1, 1)` may give the moment at which that day begins in Greenwich, or where the
machine is. Either is right, if the function keeps to it and its own words do not rule it out.
"""

import re
from collections.abc import Callable

from dayproof.deadline import Deadline
from dayproof.operations.variants import Input
from dayproof.operations.zoned import has_instants
from dayproof.record import Assumption
from dayproof.runs.surroundings import setups
from dayproof.subjects.detection.names import words_of
from dayproof.subjects.interface import Signature
from dayproof.subjects.subject import Subject
from dayproof.subjects.trials import attempt_inputs

# It is furthest from UTC, and has no summer time.
_TELLING_ZONE = "Pacific/Kiritimati"
_SAYS_UTC = {"utc", "gmt", "zulu", "gmtime", "timegm", "mkgmtime", "utcnow"}
_MAY_MEAN_LOCAL = re.compile(r"\b(local|localtime|mktime|time ?zone|tz|wall)\b")
_SAYS_LOCAL = re.compile(r"\b(local (time|timezone|date|day|today|midnight|zone)|today local)\b")
_DENIES = re.compile(r"\b(not|no|never|regardless|independent\w*|ignor\w+|whatever|instead)\b")
# Java's `LocalDate` and its like.
_TYPES_WITH_NO_ZONE = re.compile(r"LocalDate(Time)?")
# Every timestamp counts from 1970 in UTC, so saying that says nothing of the date's own zone.
_THE_EPOCH = re.compile(r"(1970|epoch)( [0-9a-z]{1,3}){0,8}? (utc|gmt)\b")
_POSITIONS, _VARIANTS = 40, 16

Setup = Callable[..., Subject | None]


def assumed_local(subject: Subject) -> Assumption:
    words = "its instants are read as local time, and judged by each zone's rules"
    if subject.convention.takes_the_clock:
        words = "today is read as the local date, not that of UTC"
    return Assumption(words, "--instants local")


def open_readings(subject: Subject) -> list[bool]:
    """Whether its instants are local, for each reading that options and its words leave open."""
    if not has_instants(subject.convention) or subject.program.clock_zone:
        return [False]
    if stated := subject.request.options.instants:
        return [stated == "local"]
    words = _own_words(subject.program.signature)
    if not _SAYS_UTC.isdisjoint(words.split()):
        return [False, True] if _MAY_MEAN_LOCAL.search(words) else [False]
    # Of a timestamp, "local time" often means a count that knows no zones.
    says_local = _SAYS_LOCAL.search(words) and not _DENIES.search(words)
    return [True] if says_local and subject.convention.takes_the_clock else [False, True]


def _own_words(signature: Signature) -> str:
    names = [signature.name, *(slot.parameter or slot.name for slot in signature.arguments)]
    text = _TYPES_WITH_NO_ZONE.sub("", " ".join([*names, signature.comment]))
    return _THE_EPOCH.sub("", " ".join(words_of(text)))


def likeliest(subject: Subject, deadline: Deadline) -> list[bool]:
    """The open readings that best explain its answers in a far zone. There may be a tie."""
    readings = open_readings(subject)
    if len(readings) == 1:
        return readings
    shares = {each: _share_right(subject, setups.in_zone, each, deadline) for each in readings}
    return [each for each in readings if shares[each] == max(shares.values())]


def of_zone_aware_arguments(subject: Subject, deadline: Deadline) -> list[bool]:
    """The readings under which it takes arguments that carry a zone. None, if it does not."""
    if subject.program.with_arguments_in(_TELLING_ZONE) is None:
        return []
    # Such an argument is one moment, whatever the function's name says of its result.
    readings = [False, True] if has_instants(subject.convention) else [False]
    setup = setups.with_arguments_in
    return [each for each in readings if _share_right(subject, setup, each, deadline) == 1]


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
