"""A function whose date is today's unless it is given one, such as `age(born, today=None)`.

The code that supplies the default is not run when the date is passed. So the call that leaves the
date out is a subject of its own.
"""

from collections.abc import Iterable, Sequence
from pathlib import Path

from msgspec.structs import replace

from dayproof.calendars.epochs import SECONDS_PER_DAY
from dayproof.deadline import Deadline
from dayproof.errors import Unrecognised
from dayproof.operations.roles import IGNORED, Row, first_dates
from dayproof.subjects.clocked import clocked
from dayproof.subjects.detection.declared import Declared
from dayproof.subjects.detection.detect import Detection
from dayproof.subjects.detection.fitting import MOST
from dayproof.subjects.detection.own_zone import detect_in_own_zone
from dayproof.subjects.interface import ORDINARY_TODAY, Program
from dayproof.subjects.workers.calls import call_all
from dayproof.subjects.workers.worker import Stopped, Worker

# They differ in the year, the month, the day and the weekday.
_TODAYS = (ORDINARY_TODAY, ORDINARY_TODAY + 940 * SECONDS_PER_DAY)
_PROBES = 8
_NOT_DATES = {IGNORED, "amount", "weekday", "nth"}
_STALE = (
    "Its default date is worked out only once, as at import, and is wrong from the next day on."
)


def without_its_date(
    found: Detection,
    programs: Sequence[Program],
    declared: Declared,
    folder: Path,
    deadline: Deadline,
    timeout: float,
) -> Detection | None:
    """The call of what was found that takes a date from the clock instead, if there is one."""
    convention = found.fit.convention
    if declared.arguments or convention.takes_the_clock or found.doubt:
        return None
    if not convention.operation.is_detected:
        return None
    program = next((each for each in programs if _leaves_out_a_date(each, found)), None)
    if program is None:
        return None

    def differ(calls: Iterable[tuple[Program, list[Row]]]) -> bool:
        first, second = (_answers(*each, folder, deadline, timeout) for each in calls)
        return first != second

    width = len(program.signature.arguments)
    rows = [convention.arguments_at(*probe[:2])[:width] for probe in found.fit.probes[:_PROBES]]
    if not differ((replace(program, today=today), rows) for today in _TODAYS):
        return None
    same = replace(declared, operations=(convention.operation,), has_operation=True)
    try:
        short = detect_in_own_zone([clocked(program)], same, folder, deadline, timeout)
    except Unrecognised:
        return None
    if not differ((short.program, [(*row, today) for row in rows]) for today in _TODAYS):
        return replace(short, notes=(_STALE,))
    # Otherwise its default may be meant for another day, such as the end of this month.
    return short if short.fit.score >= MOST else None


def _leaves_out_a_date(program: Program, found: Detection) -> bool:
    """Whether it passes just the same, but for the whole of one date at the end."""
    slots, kept = found.program.signature.arguments, program.signature.arguments
    roles = found.fit.convention.arguments
    passed, left_out = (
        {role != first_dates(role) for role in part if role not in _NOT_DATES}
        for part in (roles[: len(kept)], roles[len(kept) :])
    )
    return slots[: len(kept)] == kept and len(left_out) == 1 and left_out.isdisjoint(passed)


def _answers(
    program: Program, rows: list[Row], folder: Path, deadline: Deadline, timeout: float
) -> list[object]:
    """Those of a new process."""
    with Worker(folder, program) as worker:
        outcomes = call_all(worker, rows, deadline, timeout, timeout).values()
    if deadline.over():
        raise Stopped
    return [(each.kind, each.values) for each in outcomes]
