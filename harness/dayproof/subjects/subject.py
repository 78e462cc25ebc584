"""A subject that is ready to check: its program, its convention and its claim."""

from pathlib import Path

from msgspec import Struct
from msgspec.structs import replace

from dayproof.calendars.zones import Zones
from dayproof.operations import claims, unlisted
from dayproof.operations.convention import Convention
from dayproof.operations.operation import ALL_YEARS
from dayproof.operations.scale import Scale
from dayproof.operations.variants import Variant
from dayproof.options import Options
from dayproof.record import Assumption
from dayproof.spans import Span
from dayproof.subjects.claiming import known_days
from dayproof.subjects.detection.wording import describe
from dayproof.subjects.holding import common_days, days_held
from dayproof.subjects.interface import Program, Slot
from dayproof.subjects.workers.worker import Worker

# Past the claim, amounts are tried at the limits of integers of these widths, and at round numbers.
_FAR_AMOUNTS = (*(2**bits + step for bits in (7, 8, 15, 16) for step in (-1, 0)), 1000, 5000)


class Pickled(Struct, frozen=True):
    """A function that was passed to `dayproof.check`, and the import path that it needs."""

    # Empty if the request's subject names the function, so that it can be imported.
    data: bytes
    search_path: list[str]


class Entry(Struct, frozen=True):
    """A subject's entry in the configuration, where a command line can select just that one."""

    options: Options
    # Set if it takes `--config` to find the file.
    config_path: Path | None
    # Whether entries for other operations have the same name.
    needs_operation: bool


class Request(Struct, frozen=True):
    options: Options
    # What the paths in the options are relative to.
    folder: Path
    pickled: Pickled | None = None
    built_in: bool = False
    entry: Entry | None = None
    # The function that was passed to `dayproof.check` as `against`.
    judge: "Request | None" = None
    # The days of the claim if the options state none, in place of the operation's default.
    default_days: Span | None = None

    @property
    def name(self) -> str:
        return self.options.name or self.options.subject or self.options.command or ""


class Subject(Struct, frozen=True):
    request: Request
    program: Program
    convention: Convention
    result: tuple[Slot, ...]
    # All in positions: where it must be right; where its arguments can spell the input; and where
    # its result can spell the answer too.
    claim: Span
    reachable: Span
    holdable: Span
    # Why the default claim was narrowed, if it was.
    cut: str
    notes: tuple[str, ...]
    timeout: float
    assumed: tuple[Assumption, ...] = ()
    stated: tuple[str, ...] = ()
    # Why it may be meant to do something else. If so, it can pass but it cannot fail.
    doubt: str = ""
    # Where the claim is one part of the user's: its number, the number of parts, and the whole.
    shard: tuple[int, int, Span] | None = None
    # The time zones, beside UTC, in which the claim must hold.
    zones: Zones = Zones()
    # Whether it was seen to read the clock, though today is none of its dates.
    reads_clock: bool = False
    # Set if the user claims years in which the calendar is not known. `claim` is then only the part
    # of this that can be judged, and may be empty.
    wider_claim: Span | None = None
    # Whether only its name says what it is for: its answers do not.
    is_unexplained: bool = False

    @property
    def scale(self) -> Scale:
        return self.convention.scale

    @property
    def anchor(self) -> int:
        return self.scale.anchor(self.claim if self.claim.size else self.whole_claim)

    @property
    def whole_claim(self) -> Span:
        return self.wider_claim or self.claim

    @property
    def reading(self) -> str:
        return describe(self.convention, self.program.signature.arguments, self.result)

    def sharded(self, index: int, count: int) -> "Subject":
        part = claims.shard_of(self.whole_claim, index, count)
        claim = part.cut(self.claim)
        wider = None if claim == part else part
        return replace(self, claim=claim, wider_claim=wider, shard=(index, count, self.whole_claim))

    def widened(self) -> "Subject":
        """For an operation with two dates: the same, claimed for far more dates and amounts."""
        convention, arguments = self.convention, self.program.signature.arguments
        days = Scale(convention.calendar, "day").years(*ALL_YEARS).cut(known_days(convention))
        for slots, is_result in ((arguments, False), (self.result, True)):
            days = days.cut(common_days(days_held(convention, slots, is_result=is_result)))
        span = claims.whole_inputs(self.scale, days)
        default = convention.operation.amounts.default() if convention.operation.amounts else []
        amounts = {*default, *(sign * amount for amount in _FAR_AMOUNTS for sign in (1, -1))}
        wide = convention.with_limits(dates=days, amounts=tuple(sorted(amounts)))
        return replace(self, convention=wide, claim=span, reachable=span, holdable=span)

    def is_claimed(self, position: int, variant: Variant) -> bool:
        """Whether an input is part of the claim."""
        convention = self.convention
        if unlisted.is_unlisted_second_date(convention, variant):
            is_meant = variant.values[0] in convention.amounts
        else:
            is_meant = bool(variant.month_and_day) or variant in convention.variants
        return is_meant and self.claim.holds(position) and convention.asks(position, variant)

    def worker(self) -> Worker:
        return Worker(self.request.folder, self.program)
