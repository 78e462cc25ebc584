"""What is known about one subject: which inputs were examined, and which of them fail."""

import copy
from collections.abc import Iterable
from typing import Self

from msgspec.structs import replace

from dayproof.engines.ledger import Ledger
from dayproof.spans import Span
from dayproof.subjects.subject import Subject
from dayproof.subjects.trials import Trial


class Findings:
    def __init__(self, subject: Subject, engine: str = "") -> None:
        """Nothing is known yet. Failures that are kept will be credited to `engine`."""
        self._claim, self._engine = subject.claim, engine
        self.ledger = Ledger(subject.anchor, subject.claim)
        # Failures that a plain call has confirmed, by position.
        self.failures: dict[int, Trial] = {}
        # For an operation with two dates: failures on inputs that are no part of the claim.
        self.beyond: list[Trial] = []
        # The span from which inputs were drawn at random, if any were.
        self.sampled: Span | None = None
        # The kind of loop that last swept the subject, and a note on it, for the record.
        self.loop = ("", "")
        self.has_read_clock = False
        # Whether a proof has read all of it, so it keeps nothing and cannot ask for the zone.
        self.was_read_whole = False
        # What the reader should know of how the claim was covered.
        self.notes: list[str] = []

    def keep(self, trials: Iterable[Trial]) -> None:
        for trial in trials:
            self.failures.setdefault(trial.position, replace(trial, engine=self._engine))

    def merged(self, later: "Findings") -> Self:
        """These findings together with later ones. Neither is changed."""
        both = copy.copy(self)
        both.ledger = self.ledger.merged(later.ledger)
        both.failures = later.failures | self.failures
        both.beyond = self.beyond + later.beyond
        both.sampled = later.sampled or self.sampled
        both.loop = later.loop if later.loop[0] else self.loop
        both.has_read_clock |= later.has_read_clock
        both.was_read_whole |= later.was_read_whole
        both.notes = self.notes + later.notes
        return both

    def failures_in(self, span: Span) -> list[int]:
        """Known failing inputs in order: the confirmed ones, and the ends of failing stretches."""
        ends = (end for stretch in self.ledger.failing() for end in stretch.span)
        return sorted(at for at in {*self.failures, *ends} if span.holds(at))

    def right(self) -> Span | None:
        """The unbroken right span around the anchor."""
        spans = self.ledger.right(self.failures)
        return next((span for span in spans if span.holds(self.ledger.anchor)), None)

    @property
    def covered(self) -> bool:
        """Whether every input of the claim was swept or proved."""
        return not self.ledger.unexamined(self._claim)

    @property
    def decided(self) -> bool:
        """Whether the verdict is known, so that sampling is only a second opinion."""
        return self.covered or bool(self.failures_in(self._claim))

    @property
    def settled(self) -> bool:
        """Whether it has failed, or was proved and so keeps nothing between calls.

        Sampling can then hardly change the verdict, as it can that of a function that was swept.
        """
        return bool(self.failures_in(self._claim) or (self.covered and self.ledger.proved))

    @property
    def has_hung_or_crashed(self) -> bool:
        """Whether it did so inside the claim, where sampling would meet the same again."""
        return any(
            trial.kind in ("hang", "crash") and self._claim.holds(trial.position)
            for trial in self.failures.values()
        )
