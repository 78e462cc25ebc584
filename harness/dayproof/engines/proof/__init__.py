"""The proof: sweep one cycle of the calendar, and have the solver carry it to the other years."""

import importlib.util
import math
import threading
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from dayproof.compiler.python_source import Unsupported
from dayproof.deadline import Deadline
from dayproof.engines.confirming import confirm
from dayproof.engines.findings import Findings
from dayproof.engines.job import EngineResult, Job
from dayproof.engines.proof import direct
from dayproof.engines.proof.translating import (
    NO_SOURCE,
    cannot,
    model_of,
    no_cycle,
    solver_worker,
    translate,
)
from dayproof.engines.sweep.cover import Cover, build_loop_ahead
from dayproof.operations.convention import Convention
from dayproof.record import EngineRun, EngineStatus
from dayproof.spans import Span
from dayproof.subjects.interface import Program
from dayproof.subjects.trials import attempt
from dayproof.subjects.workers.host import Host
from dayproof.subjects.workers.worker import NotLoaded, Stopped, Worker

# The solver's time for each direction: in `check`, and in `prove` without `--time`.
_SECONDS_IN_CHECK = 3.0
_SECONDS_IN_PROVE = 25.0
# And its time for each before it is known that the first cycles are right.
_SECONDS_AHEAD = 0.5
# The solver can overrun its own deadline, and is killed after this much more.
_GRACE_SECONDS = 3.0
# A claim of so many inputs is swept with the first cycle, if the rest takes only so many seconds.
_SMALL_CLAIM, _QUICK_SECONDS = 10**7, 0.1


class _Reach(NamedTuple):
    """As `search.Reach`, which only workers import."""

    proved: int
    suspect: int | None
    reason: str
    has_unread_code: bool = True


class _Untranslatable(Exception):
    """The subject cannot be turned into terms. The message says why."""


def prepare(program: Program, folder: Path) -> None:
    if program.solver_modules():
        solver_worker(program, folder).prepare()


def run(job: Job, known: Findings, deadline: Deadline) -> EngineResult:
    if not importlib.util.find_spec("z3"):
        return _result(
            "skipped", "z3 is not installed: pip install z3-solver", Findings(job.subject)
        )
    if not job.subject.program.solver_modules():
        return _result("skipped", f"cannot translate {NO_SOURCE}", Findings(job.subject))
    if not job.subject.convention.asks_all:
        return direct.run(job, known, deadline)
    with solver_worker(job.subject.program, job.subject.request.folder) as worker:
        proof = _Proof(job, known, worker, deadline)
        try:
            obstacles = "; ".join(dict.fromkeys(filter(None, proof.run())))
        except _Untranslatable as error:
            return _result("skipped", str(error), proof.found)
        except Stopped:
            obstacles = deadline.why()
        except NotLoaded as error:
            obstacles = str(error)
    found, known = proof.found, proof.known
    found.was_read_whole = bool(found.ledger.proved) and not proof.has_unread_code
    if obstacles and known.covered:
        return _result("done", f"past the claim, {obstacles}", found)
    if obstacles:
        return _result("stopped", obstacles, found)
    if known.failures_in(job.subject.claim):
        return _result("done", "the claim does not hold", found)
    if found.ledger.proved:
        return _result("done", "proved", found)
    return _result("done", "; ".join(found.notes) or "the first cycle is the whole claim", found)


class _Proof:
    """One attempt at a proof. What it has `found` stands even if it is stopped halfway."""

    def __init__(self, job: Job, earlier: Findings, worker: Worker, deadline: Deadline) -> None:
        self._job, self._earlier, self._worker, self._deadline = job, earlier, worker, deadline
        self.found = Findings(job.subject, "proof")
        # For each limit, what the solver found while the first cycles were still being swept.
        self._ahead: dict[int, _Reach] = {}
        self.has_unread_code = False

    @property
    def known(self) -> Findings:
        return self._earlier.merged(self.found)

    def run(self) -> list[str]:
        """For each side, what kept the proof from reaching a failure or the end, or else ""."""
        job, subject, cycle = self._job, self._job.subject, self._job.subject.scale.cycle
        wanted = subject.reachable if job.edge_seconds else subject.claim
        base = Span(subject.anchor - cycle, subject.anchor + cycle)
        base, domain = base.cut(wanted), wanted.cut(subject.reachable)
        # One right cycle is enough. A whole one on each side is for when the other side fails.
        core = Span(subject.anchor - cycle // 2, subject.anchor + cycle // 2)
        core = core if job.is_check and core.cut(base) == core else base
        span = self._span_to_sweep(base)
        with ThreadPoolExecutor(1) as pool:
            cancelled, translated = threading.Event(), pool.submit(self._translate)
            if job.is_check and job.processes > 1 and core.size >= cycle:
                pool.submit(self._solve_ahead, translated, core, domain, cancelled)
                build_loop_ahead(job, span.size, self._deadline)
            translated.result()
            cover = self._sweep(core, base, span)
            if self.known.failures_in(core) or self._deadline.over():
                cancelled.set()
        right = self.known.right()
        if not right or right.cut(core) != core:
            self._ahead.clear()
        if self._deadline.over():
            raise Stopped
        if cover.load_error:
            return [cover.load_error]
        obstacles = [self._extend(domain.last, share=0.5), self._extend(domain.first, share=0.8)]
        if (reason := no_cycle(subject.convention)) in obstacles:
            obstacles = [self._sweep_instead(reason)]
        unspellable = subject.claim.without([subject.reachable])
        nearest = [part.nearest(subject.anchor) for part in unspellable]
        self.found.keep(confirm(subject, nearest, "proof"))
        return obstacles

    def _translate(self) -> None:
        convention = self._job.subject.convention
        for reason in self._worker.stream(translate, convention, deadline=self._deadline):
            raise _Untranslatable(reason)

    def _span_to_sweep(self, base: Span) -> Span:
        """In `check` a fast loop goes on to the ends of a small claim, to be built only once."""
        job, claim = self._job, self._job.subject.claim
        if job.is_check and claim.size <= _SMALL_CLAIM and not job.is_one_of_many:
            return Span(min(base.first, claim.first), max(base.last, claim.last))
        return base

    def _sweep(self, core: Span, base: Span, span: Span) -> Cover:
        job = self._job
        cover = Cover(job, self._earlier, span, "proof", past_failures=False, apart=core)

        def go_on() -> bool:
            needed = base if cover.known.failures_in(base) else core
            is_quick = cover.seconds_left < _QUICK_SECONDS and not job.is_one_of_many
            return span == core or cover.has_left(needed) or is_quick

        self.found = cover.run(cover.local_lanes(span.size), self._deadline, go_on)
        return cover

    def _sweep_instead(self, reason: str) -> str:
        """Where there can be no induction, `prove` sweeps a small claim whole."""
        job, claim = self._job, self._job.subject.claim
        if job.is_check or claim.size > _SMALL_CLAIM:
            return reason
        cover = Cover(job, self.known, claim, "proof", past_failures=False)
        self.found = self.found.merged(cover.run(cover.local_lanes(claim.size), self._deadline))
        if not self.known.decided:
            return cover.load_error or self._deadline.why()
        self.found.notes.append(f"{reason}, so the claim was swept")
        return ""

    def _solve_ahead(
        self, translated: Future[None], core: Span, domain: Span, cancelled: threading.Event
    ) -> None:
        """Use a spare core on the guess that `core` will prove right. Only quick answers count."""
        translated.result()
        deadline = Deadline(self._deadline.at, cancelled)
        for limit in (domain.last, domain.first):
            found = self._solve(core, limit, _SECONDS_AHEAD, deadline)
            if found.reason:
                return
            self._ahead[limit] = found

    def _solve(self, right: Span, limit: int, seconds: float, deadline: Deadline) -> _Reach:
        (found,) = self._worker.stream(
            _reach,
            *(self._job.subject.convention, right, limit, seconds),
            deadline=deadline.within(seconds + _GRACE_SECONDS),
            patience=None,
        )
        return found

    def _extend(self, limit: int, share: float) -> str:
        """Prove from the right span towards `limit`, in at most a share of the time left."""
        subject, known = self._job.subject, self.known
        right = known.right()
        if not right or right.size < subject.scale.cycle or right.holds(limit):
            return ""
        edge = right.nearest(limit)
        after = edge + (1 if limit > edge else -1)
        if known.failures_in(Span(after, after)):
            return ""
        seconds = min(self._most_seconds(), share * self._deadline.left())
        found = self._ahead.get(limit)
        if found is None or (right.holds(found.proved) and found.proved != edge):
            found = self._solve(right, limit, seconds, self._deadline)
        proved, suspect, reason, has_unread_code = found
        self.has_unread_code |= has_unread_code
        if proved != edge:
            self.found.ledger.proved.append(Span(*sorted((after, proved))))
        if suspect is None:
            return reason
        if not (trial := attempt(subject, [suspect], self._deadline).get(suspect)):
            raise Stopped
        if trial.kind:
            self.found.keep([trial])
            return ""
        date = subject.scale.format(suspect)
        return f"by the language's rules it fails on {date}, but a real call did not"

    def _most_seconds(self) -> float:
        if self._job.is_check:
            return _SECONDS_IN_CHECK
        return math.inf if self._job.has_time_limit else _SECONDS_IN_PROVE


def _reach(
    host: Host, convention: Convention, right: Span, limit: int, seconds: float
) -> Iterator[_Reach]:
    from dayproof.engines.proof.search import reach

    try:
        model = model_of(host, convention)
        found = reach(model, convention, right, limit, seconds)
    except (Unsupported, RecursionError) as error:
        yield _Reach(right.nearest(limit), None, cannot(error))
    else:
        yield _Reach(*found, model.has_unread_code)


def _result(status: EngineStatus, summary: str, found: Findings) -> EngineResult:
    return EngineResult(EngineRun(name="proof", status=status, summary=summary, path="z3"), found)
