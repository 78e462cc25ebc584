"""Everything a run found. Every report is a pure function of this.

The format is a promise: a later release may add fields that have defaults, and change nothing.
Dates are written YYYY-MM-DD in the subject's own calendar, whose months are counted in order.
"""

from typing import Literal

from msgspec import Struct, field

FORMAT = 1

Verdict = Literal["pass", "sampled", "unknown", "fail"]
Kind = Literal["wrong", "undefined", "raises", "crash", "hang", "unstable"]
# `done`: it did all it set out to. `stopped`: it was cut short. `skipped`: it could not run.
EngineStatus = Literal["done", "stopped", "skipped"]
# A number, the numbers of a compound result, or the text of something that is not a number.
Value = int | float | str | list[int | float | str] | None


class Dates(Struct, frozen=True):
    """An inclusive span. An end is None where there is none."""

    first: str | None = field(name="from")
    last: str | None = field(name="to")


class Stretch(Dates, frozen=True):
    """A span of which every input was examined. If any failed, its first and last did."""

    how: Literal["swept", "proved"]
    # None if the span is endless.
    inputs: int | None
    failures: int = 0


class Failure(Struct, frozen=True, kw_only=True):
    date: str
    kind: Kind
    got: Value
    expected: Value
    # Given where more than one instant of each day is tried.
    time: str | None = None
    # The call as the user would write it, such as `days(2100, 3, 1)`.
    call: str = ""
    # Its other inputs, such as `{"amount": 11}` or `{"second date": "2001-02-28"}`.
    inputs: dict[str, int | str] = {}
    # The time zone in which it fails, unless that is UTC.
    zone: str | None = None
    # What the clock showed, if the function reads it: `2024-02-29 23:59:59`.
    today: str | None = None
    # The exception, signal or other cause.
    detail: str = ""
    in_claim: bool = True
    # Whether it is the nearest known failure below or above the right span.
    edge: Literal["below", "above"] | None = None
    engine: str = ""
    # A shell command that exits 1 while this failure stands; empty if none can name the subject.
    replay: str = ""


class Progress(Struct, frozen=True):
    """A moment in a fuzzing campaign."""

    seconds: float
    executions: int
    coverage: int
    corpus: int


class EngineRun(Struct, frozen=True, kw_only=True):
    name: str
    status: EngineStatus
    # What it found and why it stopped, as a phrase: "no failure in 1,200 inputs".
    summary: str
    inputs: int = 0
    seconds: float = 0.0
    # The way it ran, such as `c`, `llvm` or `interpreter`.
    path: str = ""
    details: dict[str, str] = {}
    timeline: list[Progress] = []


class Observation(Struct, frozen=True, array_like=True):
    """One plain call, for the divergence map."""

    date: str
    # None if the answer was right.
    kind: Kind | None
    # Got minus expected: in days for counts and dates, else in the operation's own steps.
    off: float | None


class AmountObservation(Observation, frozen=True, array_like=True):
    """The plain calls of one date with one amount, for the map of date against amount."""

    amount: int


class Assumption(Struct, frozen=True):
    """A part of the convention that nothing but the function's answers chose."""

    # Such as "month_days(2024, 1) = 29 is read as February".
    example: str
    # What would declare it: `--month-base 0`.
    option: str


class Answer(Struct, frozen=True, array_like=True):
    """One plain call with the convention removed, so that subjects can be compared as text."""

    date: str
    # For a failure without a value, its kind in brackets: `(undefined)`.
    got: str
    expected: str


class Shard(Struct, frozen=True):
    """The subject's claim is part `index` (from 1) of `count` parts of `whole`."""

    index: int
    count: int
    whole: Dates


class Place(Struct, frozen=True):
    """Where a scan found a function."""

    # From the top of the repository, or from the working folder if there is none.
    file: str
    line: int = 1


# Why a scan did not check a candidate. `unread` is said of a whole file.
Obstacle = Literal["effects", "unrecognised", "unloadable", "out of time", "unread", "not run"]


class Unchecked(Struct, frozen=True, kw_only=True):
    name: str
    obstacle: Obstacle
    reason: str
    place: Place | None = None
    # Whether it has an entry in the configuration.
    is_configured: bool = False


class Scan(Struct, frozen=True, kw_only=True):
    """What a scan adds to its subjects, each of which has passed or failed."""

    # How many source files were read.
    files: int
    unchecked: list[Unchecked] = []
    confined: bool = True
    # Whether a candidate that was not checked makes the verdict `unknown`.
    strict: bool = False

    @property
    def has_gap(self) -> bool:
        """Whether something that had to be checked was not."""
        return any(self.strict or each.is_configured for each in self.unchecked)


class SubjectResult(Struct, frozen=True, kw_only=True):
    name: str
    operation: str
    verdict: Verdict
    claim: Dates
    # The unbroken swept or proved span around 2000-01-01, or the claim's nearest end.
    correct: Dates | None
    # In date order. A bounded number are kept, always with the nearest on each side.
    failures: list[Failure]
    # The first known failure inside the claim on or after the day of the run.
    next_failure: Failure | None = None
    # The longest right span, where `correct` is None.
    longest: Dates | None = None
    # What was examined, in date order for each `how`. Swept and proved stretches may overlap.
    examined: list[Stretch] = []
    # The parts of the claim that were neither swept nor proved.
    unexamined: list[Dates] = []
    # The span over which sampling engines drew inputs.
    sampled: Dates | None = None
    calendar: str = "gregorian"
    # Which variant of it, such as `{"hijri_epoch": "civil", "leap_years": "16"}`.
    calendar_ways: dict[str, str] = {}
    # The convention in words: `(year, month, day) -> days, 2000-01-01 = 0`.
    reading: str = ""
    # The convention as the options that declare it, and the names of those that were detected.
    convention: dict[str, str] = {}
    detected: list[str] = []
    # The parts of the convention that were assumed, and the words of its own that bound others.
    assumed: list[Assumption] = []
    stated: list[str] = []
    # Whether a pass that rests on an assumption counts as `unknown`.
    strict: bool = False
    # What one input of the claim is; None if that is what the operation usually takes.
    grain: Literal["day", "month", "year"] | None = None
    # What was tried with each date of the claim, such as "with -24..24 months".
    covers: str = ""
    # The time zones of the claim, as `--zones` takes them.
    zones: str = "utc"
    # What was found right in those zones, and with other todays, in words.
    in_zones: str = ""
    on_todays: str = ""
    # A failure in a zone that the claim does not name. It does not count.
    outside_zones: Failure | None = None
    # Failures that touch a whole day which a zone skipped. They do not count.
    skipped_day_limits: list[Failure] = []
    # Why the claim is not established even if all of its dates were examined.
    unsettled: str = ""
    # Why the claim is narrower than the operation's default, if it is.
    cut: str = ""
    # Other things that the user should know, each a sentence.
    notes: list[str] = []
    # The pattern of the failures, where the evidence bears one out.
    diagnosis: str = ""
    engines: list[EngineRun] = []
    observations: list[Observation] = []
    amount_observations: list[AmountObservation] = []
    answers: list[Answer] = []
    shard: Shard | None = None
    # Changes with the code under test.
    fingerprint: str = ""
    source: str = ""
    # How it was built: the compiler, its flags, the target.
    build: dict[str, str] = {}
    place: Place | None = None


class Record(Struct, frozen=True, kw_only=True):
    format: int
    subjects: list[SubjectResult]
    # `check`, `sweep`, `fuzz`, `prove` or `scan`.
    mode: str = "check"
    # UTC, in ISO 8601.
    started: str = ""
    seconds: float = 0.0
    seed: int = 0
    interrupted: bool = False
    # Whether it ran the built-in subjects only because it was given no others.
    unconfigured: bool = False
    versions: dict[str, str] = {}
    scan: Scan | None = None

    @property
    def verdict(self) -> Verdict:
        """The worst of the subjects' verdicts."""
        verdicts = {subject.verdict for subject in self.subjects}
        if self.scan and (self.interrupted or self.scan.has_gap):
            verdicts.add("unknown")
        return next((verdict for verdict in WORST_FIRST if verdict in verdicts), "unknown")


WORST_FIRST: tuple[Verdict, ...] = ("fail", "unknown", "sampled", "pass")
EXIT_STATUS: dict[Verdict, int] = {"pass": 0, "sampled": 0, "fail": 1, "unknown": 3}
