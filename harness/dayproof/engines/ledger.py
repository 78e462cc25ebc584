"""Which inputs have been examined, in memory that does not grow with their number."""

import copy
from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from dayproof.spans import Span, join

# Past this many, a right stretch and the failing ones on both sides of it are joined into one
# failing stretch, beginning with the shortest.
MAX_STRETCHES = 200


class Swept(NamedTuple):
    """Inputs that were all examined. If any failed, the first and the last did."""

    first: int
    last: int
    failures: int = 0

    @property
    def span(self) -> Span:
        return Span(self.first, self.last)


def stretches(span: Span, failed: bytes | bytearray) -> list[Swept]:
    """A scanner's result in at most five stretches, which keep its longest right run."""
    first, last = failed.find(1), failed.rfind(1)
    if first < 0:
        return [Swept(*span)]
    gap = Span(first, first - 1)
    while (start := failed.find(bytes(gap.size + 1), gap.last + 1, last)) >= 0:
        gap = Span(start, failed.find(1, start) - 1)
    cuts = [0, first, *((gap.first, gap.last + 1) if gap.size else ()), last + 1, span.size]
    return [
        Swept(span.first + start, span.first + stop - 1, failed.count(1, start, stop))
        for start, stop in pairwise(cuts)
        if start < stop
    ]


class Ledger:
    """The swept stretches and proved spans of one subject.

    The anchor is the position from which "nearest" is measured, such as that of 2000-01-01.
    """

    def __init__(self, anchor: int, claim: Span) -> None:
        self.anchor = anchor
        # Failing stretches are never joined across these positions, so that the nearest failure
        # on each side of the anchor stays known, and so does the number in the claim.
        self._boundaries = (anchor, claim.first, claim.last + 1)
        # In order, and never overlapping.
        self.swept: list[Swept] = []
        self.proved: list[Span] = []

    def add(self, found: Iterable[Swept]) -> None:
        """Enter stretches that no earlier one overlaps."""
        merged: list[Swept] = []
        for stretch in sorted([*self.swept, *found]):
            if merged and self._joins(merged[-1], stretch):
                merged[-1] = _joined(merged[-1], stretch)
            else:
                merged.append(stretch)
        while len(merged) > MAX_STRETCHES and (index := self._shortest_between_failures(merged)):
            merged[index - 1 : index + 2] = [_joined(*merged[index - 1 : index + 2])]
        self.swept = merged

    def merged(self, later: "Ledger") -> "Ledger":
        """Both in one. Where a resumed sweep overlaps a stretch of this one, that is dropped."""
        both = copy.copy(self)
        both.swept, both.proved = [], [*self.proved, *later.proved]
        apart = [each for each in self.swept if later.unswept(each.span) == [each.span]]
        both.add([*apart, *later.swept])
        return both

    def forget(self, span: Span) -> None:
        """Take the inputs of a span that were swept and found right as not swept."""
        right = [stretch.span for stretch in self.swept if not stretch.failures]
        kept = [Swept(*part) for each in right for part in each.without([span])]
        self.swept = sorted([*kept, *self.failing()])

    def unswept(self, span: Span) -> list[Span]:
        return span.without(stretch.span for stretch in self.swept)

    def unexamined(self, span: Span) -> list[Span]:
        return span.without([*(stretch.span for stretch in self.swept), *self.proved])

    def failing(self) -> list[Swept]:
        return [stretch for stretch in self.swept if stretch.failures]

    def right(self, failures: Iterable[int] = ()) -> list[Span]:
        """What is swept or proved, less any `failures` that were found in other ways."""
        clean = join([*self.proved, *(s.span for s in self.swept if not s.failures)])
        wrong = [*(Span(at, at) for at in failures), *(s.span for s in self.failing())]
        return [part for span in clean for part in span.without(wrong)]

    def longest(self, spans: Iterable[Span]) -> Span | None:
        """Of several that are as long, the nearest to the anchor."""
        anchor = self.anchor
        return max(
            spans, key=lambda each: (each.size, -abs(each.nearest(anchor) - anchor)), default=None
        )

    def _joins(self, before: Swept, after: Swept) -> bool:
        if before.last + 1 != after.first or bool(before.failures) != bool(after.failures):
            return False
        return not (before.failures and self._boundary_between(before, after))

    def _boundary_between(self, before: Swept, after: Swept) -> bool:
        return any(before.first < at <= after.first for at in self._boundaries)

    def _shortest_between_failures(self, merged: list[Swept]) -> int | None:
        between = [
            index
            for index, (before, this, after) in enumerate(
                zip(merged, merged[1:], merged[2:], strict=False), 1
            )
            if before.failures and after.failures and not this.failures
            if (before.last + 1, after.first - 1) == this.span
            if not self._boundary_between(before, after)
        ]
        return min(between, key=lambda index: merged[index].span.size, default=None)


def _joined(*parts: Swept) -> Swept:
    return Swept(parts[0].first, parts[-1].last, sum(part.failures for part in parts))
