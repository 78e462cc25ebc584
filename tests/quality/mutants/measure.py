"""What `check`, and each engine alone, makes of one mutant.

A search is interrupted at its first failure, since nothing later can undo that. A failure counts
as a catch only if the brute force finds the mutant wrong on that very date.
"""

import importlib
import threading
from collections.abc import Iterable
from dataclasses import dataclass, field

import msgspec

from dayproof import record
from dayproof.deadline import Deadline
from dayproof.engines.fuzz.target import News
from dayproof.engines.job import Job
from dayproof.engines.ledger import Ledger
from dayproof.options import Settings
from dayproof.runs.run import Run
from dayproof.subjects.subject import Request, Subject, load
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
    # By engine, for a mutant that differs.
    alone: dict[str, str]
    # Each thing that dayproof said of it which is not true.
    faults: list[str]


def measure(name: str, specimen: Specimen, to_the_end: bool = False) -> Result:
    subject = load(Request(specimen.options, specimen.path.parent), Deadline())
    differs = specimen.difference is not None
    checked = _Run("check", subject, to_the_end or not differs).examine()
    alone, wrong = {}, faults(specimen, checked)
    if checked.verdict != ("fail" if differs else "pass"):
        wrong.append(f"check's verdict is {checked.verdict}")
    if differs:
        # The first engine of `check` has had no help, and so need not be run again.
        if checked.engines[0].name == "proof" and _proof(checked) != MISSED:
            alone["proof"] = _proof(checked)
        else:
            proved = _Run("prove", subject, True).examine()
            alone["proof"] = _proof(proved)
            wrong += faults(specimen, proved)
        for engine in ("sweep", "properties", "fuzz"):
            suspects = _suspects(engine, subject)
            alone[engine] = CAUGHT if suspects else MISSED
            wrong += _false_alarms(specimen, engine, suspects[:1])
    return Result(name, specimen.function, differs, checked.verdict, alone, wrong)


def faults(specimen: Specimen, found: record.Subject) -> list[str]:
    """Where a record disagrees with the brute force."""
    failures = [failure.date for failure in found.failures if failure.in_claim]
    wrong = _false_alarms(specimen, "the record", failures[:1])
    right = [stretch for stretch in found.examined if not stretch.failures]
    return wrong + [
        f"{stretch.how} without a failure, though it is wrong on {specimen.difference}"
        for stretch in right
        if specimen.difference
        if stretch.first is None or parse_date(stretch.first) <= specimen.difference
        if stretch.last is None or specimen.difference <= parse_date(stretch.last)
    ]


def _false_alarms(specimen: Specimen, accuser: str, dates: list[str]) -> list[str]:
    return [
        f"{accuser} accuses it on {date}, where it is right"
        for date in dates
        if not specimen.differs_within(parse_date(date), parse_date(date))
    ]


def _proof(found: record.Subject) -> str:
    if any(failure.in_claim and failure.engine == "proof" for failure in found.failures):
        return CAUGHT
    proof = next(engine for engine in found.engines if engine.name == "proof")
    return UNTRANSLATED if "cannot translate" in proof.summary else MISSED


class _Run(Run):
    """The real run of a subject that is already loaded, with Ctrl-C pressed once it has failed."""

    def __init__(self, mode: str, subject: Subject, to_the_end: bool) -> None:
        self._ctrl_c, self._loaded, self._to_the_end = threading.Event(), subject, to_the_end
        super().__init__(mode, Settings(jobs=1, seed=SEED), self._ctrl_c)

    def examine(self) -> record.Subject:
        return self([self._loaded.request]).subjects[0]

    def load(self, _):
        return [self._loaded]

    def _job(self, *arguments):
        job = super()._job(*arguments)
        if not self._to_the_end:
            _interrupt_on_failure(job, self._ctrl_c)
        return job


def _interrupt_on_failure(job: Job, interrupt: threading.Event) -> None:
    def progress(*_) -> None:
        if job.failures_in(job.subject.claim):
            interrupt.set()

    job.progress = progress


def _suspects(engine: str, subject: Subject) -> list[str]:
    """The dates that an engine accuses, with the effort of a `check` whose verdict is open."""
    deadline = Deadline()
    job = _LoneJob(
        subject=_WatchedSubject(**vars(subject), interrupt=deadline.interrupt),
        ledger=Ledger(subject.anchor, subject.claim),
        shared=True,
        timed=False,
        beyond=0,
        processes=1,
        seed=SEED,
    )
    _interrupt_on_failure(job, deadline.interrupt)
    importlib.import_module(f"dayproof.engines.{engine}").run(job, deadline)
    return [subject.scale.format(at) for at in (*job.findings, *job.suspects)]


@dataclass
class _LoneJob(Job):
    """Leaves confirming to the brute force, which is independent and takes less time."""

    suspects: list[int] = field(default_factory=list)

    def confirm(self, positions: Iterable[int], engine: str) -> None:
        self.suspects += positions


@dataclass(frozen=True, kw_only=True)
class _WatchedSubject(Subject):
    interrupt: threading.Event

    def worker(self) -> Worker:
        worker = _WatchedWorker(self.request.folder, self.program)
        worker.interrupt = self.interrupt
        return worker


class _WatchedWorker(Worker):
    """The sampling engines tell the job nothing until they end, so their news is overheard."""

    interrupt: threading.Event

    def stream(self, *arguments, **keywords):
        for item in super().stream(*arguments, **keywords):
            match item:
                case News(failures=groups) if groups.positions():
                    self.interrupt.set()
                case (str(_property), bool(_finished), int(_failure), int(_inputs)):
                    self.interrupt.set()
            yield item
