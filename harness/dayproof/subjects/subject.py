"""A subject that is ready to check: its program, its convention and its claim."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from dayproof.deadline import Deadline
from dayproof.errors import DayproofError
from dayproof.operations import claims
from dayproof.operations.convention import Convention
from dayproof.operations.scale import Scale
from dayproof.options import Options
from dayproof.spans import EVERYTHING, Span
from dayproof.subjects import kinds
from dayproof.subjects.detection import declared
from dayproof.subjects.detection.detect import detect
from dayproof.subjects.detection.wording import describe
from dayproof.subjects.interface import Program, Slot
from dayproof.subjects.workers.host import Host
from dayproof.subjects.workers.worker import Worker

# A call that takes longer than this is a hang, unless the user or its first call says otherwise.
DEFAULT_TIMEOUT = 3.0
_MAX_TIMEOUT = 86400.0
# A command that starts slowly is given this many times as long.
_STARTS_A_TIMEOUT = 12


@dataclass(frozen=True)
class Pickled:
    """A function that was passed to `dayproof.check`, and the import path that it needs."""

    # Empty if the request's subject names the function, so that it can be imported.
    data: bytes
    search_path: list[str]


@dataclass(frozen=True)
class Entry:
    """A subject's entry in the configuration, where a command line can select just that one."""

    options: Options
    # Set if it takes `--config` to find the file.
    config_path: Path | None
    # Whether entries for other operations have the same name.
    needs_operation: bool


@dataclass(frozen=True)
class Request:
    options: Options
    # What the paths in the options are relative to.
    folder: Path
    pickled: Pickled | None = None
    built_in: bool = False
    entry: Entry | None = None

    @property
    def name(self) -> str:
        return self.options.name or self.options.subject or self.options.command or ""


@dataclass(frozen=True)
class Subject:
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
    # Where the claim is one part of the user's: its number, the number of parts, and the whole.
    shard: tuple[int, int, Span] | None = None

    @property
    def scale(self) -> Scale:
        return self.convention.scale

    @property
    def anchor(self) -> int:
        return self.scale.anchor(self.claim)

    @property
    def reading(self) -> str:
        return describe(self.convention, self.program.signature.arguments, self.result)

    def sharded(self, index: int, count: int) -> "Subject":
        part = claims.shard_of(self.claim, index, count)
        return replace(self, claim=part, shard=(index, count, self.claim))

    def worker(self) -> Worker:
        return Worker(self.request.folder, self.program)


def load(request: Request, deadline: Deadline) -> Subject:
    """Build or import the subject, in a worker, and find its convention."""
    options = request.options
    wanted = declared.read(options)
    calendar = wanted.calendar
    default = Scale(calendar, "day").years(*claims.DEFAULT_YEARS)
    stated = default if options.years is None else claims.parse_years(options.years, calendar)
    timeout = DEFAULT_TIMEOUT if options.timeout is None else options.timeout
    if not 0 < timeout <= _MAX_TIMEOUT:
        raise DayproofError(f"--timeout must be more than 0 and at most {_MAX_TIMEOUT:.0f} seconds")
    with Worker(request.folder) as worker:
        programs = list(worker.stream(_prepare, request, deadline=deadline))
    if options.timeout is None:
        # The timeout also limits the time for detection and for a chunk of the sweep.
        timeout = max(timeout, _STARTS_A_TIMEOUT * programs[0].start_seconds)
    found = detect(programs, wanted, stated or default, request.folder, deadline, timeout)

    convention, arguments = found.fit.convention, found.program.signature.arguments
    slots, roles = arguments + found.fit.result, convention.arguments + convention.result
    reachable = claims.holdable(convention, convention.arguments, [s.limits for s in arguments])
    holdable = claims.holdable(convention, roles, [slot.limits for slot in slots])
    claim, cut = convention.scale.positions(stated or EVERYTHING), ""
    if options.years is None or stated is None:
        cut = _cut(convention, roles, slots, claim)
        claim = claim.cut(holdable)
        if not claim.size:
            reading = describe(convention, arguments, found.fit.result)
            raise DayproofError(f"read as {reading}, its types hold no date of the claim")
    if options.timeout is None:
        timeout = max(timeout, 5 * found.first_call_seconds)
    notes = found.program.notes + found.notes
    return Subject(
        request,
        found.program,
        convention,
        found.fit.result,
        claim,
        reachable,
        holdable,
        cut,
        notes,
        timeout,
    )


def _prepare(_: Host, request: Request) -> Iterator[Program]:
    if request.pickled is None:
        return iter(kinds.prepare(request.options))
    from dayproof.subjects.python.program import prepare_pickled

    return iter(prepare_pickled(request.options, request.pickled.data, request.pickled.search_path))


def _cut(
    convention: Convention, roles: tuple[str, ...], slots: tuple[Slot, ...], claim: Span
) -> str:
    limiting = [
        f"{slot.type} {convention.unit if role == 'count' else role}".strip()
        for role, slot in zip(roles, slots, strict=True)
        if claims.holdable(convention, [role], [slot.limits]).cut(claim) != claim
    ]
    return f"cut to what {' and '.join(dict.fromkeys(limiting))} can hold" if limiting else ""
