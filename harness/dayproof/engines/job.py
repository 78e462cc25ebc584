"""What the engines share while they work on one subject.

An engine is a function from a `Job` and a `Deadline` to an `EngineRun`. It enters what it covers in
the ledger, and hands the inputs that it suspects to `confirm`.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from dayproof.deadline import Deadline
from dayproof.engines.ledger import Ledger
from dayproof.engines.store import Store
from dayproof.spans import Span
from dayproof.subjects.subject import Subject
from dayproof.subjects.trials import Trial, attempt, unstable
from dayproof.subjects.workers.worker import Lost

# After so many timeouts on hangs and crashes, the rest of a batch is left untried. It is enough
# for the nearest failure on each side.
_MAX_LOST_TIMEOUTS = 1.5


class Finding(NamedTuple):
    trial: Trial
    engine: str


@dataclass
class Job:
    subject: Subject
    ledger: Ledger
    # Whether this is `check`, in which an engine shares its time with the others.
    shared: bool
    # Whether the user gave `--time`.
    timed: bool
    # How long to sweep past the claim for the true edges; 0 not to look there at all.
    beyond: float
    processes: int
    seed: int
    scheduler: str | None = None
    store: Store | None = None
    # Takes the engine's name, the inputs done, and their total if that is known.
    progress: Callable[[str, int, int | None], None] = lambda *_: None
    # Confirmed failures, by position.
    findings: dict[int, Finding] = field(default_factory=dict)
    # The kind of loop that last swept it, and what there is to say about that.
    path: str = ""
    path_note: str = ""
    # Where sampling engines drew inputs.
    sampled: Span | None = None

    def keep(self, trial: Trial, engine: str) -> None:
        self.findings.setdefault(trial.position, Finding(trial, engine))

    def confirm(self, positions: Iterable[int], engine: str) -> None:
        """Keep inputs that were seen to fail, with what a plain call of the real function does.

        The most important come first. No deadline stops this: a failure must not go unreported.
        """
        fresh = [position for position in positions if position not in self.findings]
        max_lost_seconds = _MAX_LOST_TIMEOUTS * self.subject.timeout
        first = attempt(self.subject, fresh, Deadline(), max_lost_seconds)
        quick = [at for at, trial in first.items() if trial.kind == "wrong" and trial.got]
        second = attempt(self.subject, quick, Deadline(), max_lost_seconds)
        for position, trial in first.items():
            if not trial.kind:
                trial = unstable(trial, f"it failed in the {engine}, but not when called again")
            elif repr(second.get(position, trial).got) != repr(trial.got):
                trial = unstable(trial, "it gives another answer each time")
            self.keep(trial, engine)

    def confirm_lost(self, lost: Lost, engine: str) -> Trial | None:
        """The same for a worker that was lost in a marked call. Someone may just have killed it."""
        if not lost.at.size:
            return None
        (trial,) = attempt(self.subject, [lost.mark], Deadline()).values()
        if not trial.kind:
            if lost.outside:
                return None
            trial = unstable(trial, f"{lost.detail}, but not when called again")
        self.keep(trial, engine)
        return trial

    def failures_in(self, span: Span) -> list[int]:
        """Known failing inputs in order: the confirmed ones, and the ends of failing stretches."""
        ends = (end for stretch in self.ledger.failing() for end in stretch.span)
        return sorted(at for at in {*self.findings, *ends} if span.holds(at))

    def right(self) -> Span | None:
        """The unbroken right span around the anchor."""
        spans = self.ledger.right(self.findings)
        return next((span for span in spans if span.holds(self.ledger.anchor)), None)

    @property
    def covered(self) -> bool:
        return not self.ledger.unexamined(self.subject.claim)

    @property
    def decided(self) -> bool:
        """Whether the verdict is known, so that sampling is only a second opinion."""
        return self.covered or bool(self.failures_in(self.subject.claim))

    @property
    def has_hung_or_crashed(self) -> bool:
        """Whether it is known to hang or crash in the claim, which sampling would meet again."""
        return any(
            trial.kind in ("hang", "crash") and self.subject.claim.holds(trial.position)
            for trial, _ in self.findings.values()
        )
