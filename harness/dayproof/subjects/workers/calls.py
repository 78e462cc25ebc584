"""Plain calls of a subject that may hang or crash on any of them."""

import math
import time
from collections.abc import Sequence

from dayproof.deadline import Deadline
from dayproof.operations.roles import Row
from dayproof.spans import Span
from dayproof.subjects.interface import Outcome
from dayproof.subjects.workers import host
from dayproof.subjects.workers.worker import Lost, Stopped, Worker


def call_all(
    worker: Worker,
    rows: Sequence[Row],
    deadline: Deadline,
    patience: float,
    max_lost_seconds: float = math.inf,
) -> dict[int, Outcome]:
    """The outcome of each row, by its index.

    Rows are left out once the deadline is over, or `max_lost_seconds` have gone on hangs and
    crashes.
    """
    outcomes: dict[int, Outcome] = {}
    pending = [Span(0, len(rows) - 1)] if rows else []
    # The rows at which something else killed the worker. They get one more try.
    killed: set[Span] = set()
    # The rows before a hang or a crash, whose outcomes the worker had not yet sent.
    unsent = Span(0, -1)
    while pending and (max_lost_seconds > 0 or pending[-1] == unsent):
        part = pending.pop()
        done, since = part.first, time.monotonic()
        try:
            batch = rows[part.first : part.last + 1]
            for some in worker.stream(host.call_rows, batch, deadline=deadline, patience=patience):
                outcomes.update(enumerate(some, done))
                done, since = done + len(some), time.monotonic()
        except Stopped:
            break
        except Lost as lost:
            rest = Span(done, part.last)
            at = Span(part.first + lost.at.first, part.first + lost.at.last).cut(rest)
            if lost.outside and rest not in killed:
                killed.add(rest)
                pending.append(rest)
                continue
            max_lost_seconds -= time.monotonic() - since
            if at.size == 1:
                outcomes[at.first] = Outcome(kind=lost.kind, detail=lost.detail)
            unsent = Span(done, at.first - 1)
            # If it is not known which row was to blame, each half of them is called separately.
            pieces = [*rest.without([at]), *(at.halves() if at.size > 1 else ())]
            pending += sorted(pieces, reverse=True)
    return outcomes
