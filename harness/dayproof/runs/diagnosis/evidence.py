"""What is known of a failing subject, as plain data."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property

from msgspec import Struct, field
from msgspec.structs import replace

from dayproof.engines.ledger import Swept
from dayproof.operations.convention import Convention
from dayproof.operations.scale import Scale
from dayproof.runs.diagnosis import observing
from dayproof.spans import Span
from dayproof.subjects.trials import Trial


def year_of(scale: Scale, position: int) -> int:
    return scale.calendar.date(scale.day(position)).year


def nearest_on_each_side(positions: Iterable[int], anchor: int) -> list[int]:
    known = list(positions)
    below = max((at for at in known if at < anchor), default=None)
    above = min((at for at in known if at >= anchor), default=None)
    return [at for at in (below, above) if at is not None]


class Evidence(Struct, frozen=True, dict=True):
    convention: Convention
    claim: Span
    # Plain calls, right and wrong, by position.
    trials: Mapping[int, Trial]
    # What was swept or proved.
    stretches: tuple[Swept, ...] = ()
    # What each number of the result can hold; empty if there are no limits.
    limits: tuple[Span, ...] = ()
    # Calls in years that the claim leaves out. They tell apart models that agree within it.
    context: Mapping[int, Trial] = field(default_factory=dict)

    @property
    def scale(self) -> Scale:
        return self.convention.scale

    @cached_property
    def anchor(self) -> int:
        return self.scale.anchor(self.claim)

    @cached_property
    def failures(self) -> list[Trial]:
        """Nearest to the anchor first."""
        failed = (trial for trial in self.trials.values() if trial.kind)
        return sorted(failed, key=lambda trial: abs(trial.position - self.anchor))

    @cached_property
    def edges(self) -> list[int]:
        return nearest_on_each_side((trial.position for trial in self.failures), self.anchor)

    @cached_property
    def years(self) -> set[int]:
        """The years in which something was tried."""
        return {year_of(self.scale, at) for at in self.trials}

    @property
    def typical(self) -> Trial:
        """The middle failure. Those at the end of a type may have a second fault."""
        return self.failures[len(self.failures) // 2]

    @property
    def off(self) -> Fraction | None:
        return observing.error(self.convention, self.typical)

    @property
    def sharp(self) -> bool:
        """Whether the very input at which the failures begin is known, on each side."""
        return all(self.is_right(at + (1 if at < self.anchor else -1)) for at in self.edges)

    def is_right(self, position: int) -> bool:
        if position in self.trials:
            return not self.trials[position].kind
        return any(not each.failures and each.span.holds(position) for each in self.stretches)

    def within(self, region: Span) -> "Evidence":
        return replace(self, trials={at: t for at, t in self.trials.items() if region.holds(at)})

    def with_context(self) -> "Evidence":
        return replace(self, trials={**self.context, **self.trials})
