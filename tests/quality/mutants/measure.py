"""What `check`, and each engine alone, makes of one mutant.

A search is interrupted at its first failure, since nothing later can undo that. A failure counts
as a catch only if the brute force finds the mutant wrong on that very date.
"""

import importlib
import threading

import msgspec

from dayproof import record
from dayproof.deadline import Deadline
from dayproof.engines.findings import Findings
from dayproof.engines.fuzz.target import Report
from dayproof.engines.job import Job
from dayproof.engines.properties.messages import SearchResult
from dayproof.runs.modes import run_engines
from dayproof.runs.run import EDGE_SECONDS
from dayproof.runs.summary import summarise
from dayproof.subjects.loading import load
from dayproof.subjects.subject import Request, Subject
from dayproof.subjects.workers.worker import Worker

from .specimens import Specimen, parse_date

SEED = 1
CAUGHT, MISSED, UNTRANSLATED = "caught", "missed", "could not translate"


class Result(msgspec.Struct):
    name: str
    function: str
    differs: bool
    # That of `check`.
    verdict: str
    # By engine, for a mutant that differs and on which each engine was tried alone.
    alone: dict[str, str]
    # Each thing that dayproof said of it which is not true.
    faults: list[str]


def measure(name: str, specimen: Specimen, to_the_end: bool, each_engine: bool) -> Result:
    subject = load(Request(specimen.options, specimen.path.parent), Deadline())
    differs = specimen.difference is not None
    checked = _run("check", subject, to_the_end or not differs)
    alone, wrong = {}, faults(specimen, checked)
    # A mutant may be right, but so slow that `check` rightly says that it does not know.
    is_too_slow = any("would take too long" in engine.summary for engine in checked.engines)
    if checked.verdict != ("fail" if differs else "unknown" if is_too_slow else "pass"):
        wrong.append(f"check's verdict is {checked.verdict}")
    if differs and each_engine:
        # The first engine of `check` has had no help, and so need not be run again.
        if checked.engines[0].name == "proof" and _proof(checked) != MISSED:
            alone["proof"] = _proof(checked)
        else:
            proved = _run("prove", subject, True)
            alone["proof"] = _proof(proved)
            wrong += faults(specimen, proved)
        for engine in ("sweep", "properties", "fuzz"):
            suspects = _suspects(engine, subject)
            alone[engine] = CAUGHT if suspects else MISSED
            wrong += _false_alarms(specimen, engine, suspects[:1])
    return Result(name, specimen.function, differs, checked.verdict, alone, wrong)


def faults(specimen: Specimen, found: record.SubjectResult) -> list[str]:
    """Where a record disagrees with the brute force."""
    failures = [failure.date for failure in found.failures if failure.in_claim]
    wrong = _false_alarms(specimen, "the record", failures[:1])
    right = [stretch for stretch in found.examined if not stretch.failures]
    return wrong + [
        f"{stretch.how} without a failure, though it is wrong on {specimen.difference}"
        for stretch in right
        if specimen.difference
        for first, last in [specimen.around(specimen.difference)]
        if stretch.first is None or parse_date(stretch.first) <= first
        if stretch.last is None or last <= parse_date(stretch.last)
    ]


def _false_alarms(specimen: Specimen, accuser: str, dates: list[str]) -> list[str]:
    return [
        f"{accuser} accuses it on {date}, where it is right"
        for date in dates
        if not specimen.differs_within(*specimen.around(parse_date(date)))
    ]


def _proof(found: record.SubjectResult) -> str:
    if any(failure.in_claim and failure.engine == "proof" for failure in found.failures):
        return CAUGHT
    proof = next(engine for engine in found.engines if engine.name == "proof")
    return UNTRANSLATED if "cannot translate" in proof.summary else MISSED


class _InterruptOnFailure(Findings):
    """Presses Ctrl-C as soon as a failure in the claim is known."""

    def __init__(self, subject: Subject, interrupt: threading.Event) -> None:
        super().__init__(subject)
        self.claim, self.interrupt = subject.claim, interrupt

    def merged(self, later):
        both = super().merged(later)
        if both.failures_in(self.claim):
            self.interrupt.set()
        return both


def _job(subject: Subject, is_check: bool = True, edge_seconds: float = 0.0) -> Job:
    return Job(subject, is_check, False, edge_seconds, processes=1, seed=SEED)


def _run(mode: str, subject: Subject, to_the_end: bool) -> record.SubjectResult:
    """A command's engines and its verdict, for a subject that is already loaded."""
    deadline = Deadline()
    job = _job(subject, edge_seconds=EDGE_SECONDS) if mode == "check" else _job(subject, False)
    known = Findings(subject) if to_the_end else _InterruptOnFailure(subject, deadline.interrupt)
    runs, known = run_engines(mode, job, known, deadline)
    return summarise(job, known, runs, "dayproof", deadline)


def _suspects(engine: str, subject: Subject) -> list[str]:
    """The dates that an engine accuses, with the effort of a `check` whose verdict is open."""
    job, deadline = _job(subject), Deadline(interrupt=_SetByFirstFailure())
    known = _InterruptOnFailure(subject, deadline.interrupt)
    _, found = importlib.import_module(f"dayproof.engines.{engine}").run(job, known, deadline)
    return [subject.scale.format(at) for at in found.failures]


class _SetByFirstFailure(threading.Event):
    """An interrupt that a `WatchedWorker` sets."""


class WatchedWorker(Worker):
    """The sampling engines return nothing until they end, so their workers' reports are watched."""

    def stream(self, *arguments, deadline, **keywords):
        for item in super().stream(*arguments, deadline=deadline, **keywords):
            if isinstance(deadline.interrupt, _SetByFirstFailure) and _shows_failure(item):
                deadline.interrupt.set()
            yield item


def _shows_failure(item) -> bool:
    if isinstance(item, Report):
        return bool(item.failures.positions())
    return isinstance(item, SearchResult) and item.failure is not None
