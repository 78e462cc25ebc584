"""Which inputs have been examined, in memory that does not grow with their number."""

from collections.abc import Iterable
from itertools import pairwise
from typing import NamedTuple

from dayproof.spans import Span, join

# Past this, right stretches between failures are folded into their neighbours, shortest first.
MAX_STRETCHES = 200


class Stretch(NamedTuple):
    """Inputs that were all examined. If any failed, the first and the last did."""

    first: int
    last: int
    failures: int = 0

    @property
    def span(self) -> Span:
        return Span(self.first, self.last)


def stretches(span: Span, failed: bytes | bytearray) -> list[Stretch]:
    """A scanner's result in at most five stretches, which keep its longest right run."""
    first, last = failed.find(1), failed.rfind(1)
    if first < 0:
        return [Stretch(*span)]
    gap = Span(first, first - 1)
    while (start := failed.find(bytes(gap.size + 1), gap.last + 1, last)) >= 0:
        gap = Span(start, failed.find(1, start) - 1)
    cuts = [0, first, *((gap.first, gap.last + 1) if gap.size else ()), last + 1, span.size]
    return [
        Stretch(span.first + start, span.first + stop - 1, failed.count(1, start, stop))
        for start, stop in pairwise(cuts)
        if start < stop
    ]


class Ledger:
    def __init__(self, anchor: int, claim: Span) -> None:
        self.anchor = anchor
        # Failures are never lumped together across these, so that the nearest on each side of
        # the anchor stay known, and so does the number in the claim.
        self._fences = (anchor, claim.first, claim.last + 1)
        # In order, and never overlapping.
        self.swept: list[Stretch] = []
        self.proved: list[Span] = []

    def add(self, found: Iterable[Stretch]) -> None:
        """Enter stretches that no earlier one overlaps."""
        merged: list[Stretch] = []
        for stretch in sorted([*self.swept, *found]):
            if merged and self._joins(merged[-1], stretch):
                merged[-1] = _fold(merged[-1], stretch)
            else:
                merged.append(stretch)
        while len(merged) > MAX_STRETCHES and (index := self._least_needed(merged)):
            merged[index - 1 : index + 2] = [_fold(*merged[index - 1 : index + 2])]
        self.swept = merged

    def unswept(self, span: Span) -> list[Span]:
        return span.without(stretch.span for stretch in self.swept)

    def unexamined(self, span: Span) -> list[Span]:
        return span.without([*(stretch.span for stretch in self.swept), *self.proved])

    def failing(self) -> list[Stretch]:
        return [stretch for stretch in self.swept if stretch.failures]

    def right(self, failures: Iterable[int] = ()) -> list[Span]:
        """What is swept or proved, less any `failures` that were found in other ways."""
        clean = join([*self.proved, *(s.span for s in self.swept if not s.failures)])
        wrong = [*(Span(at, at) for at in failures), *(s.span for s in self.failing())]
        return [part for span in clean for part in span.without(wrong)]

    def _joins(self, before: Stretch, after: Stretch) -> bool:
        if before.last + 1 != after.first or bool(before.failures) != bool(after.failures):
            return False
        return not (before.failures and self._fenced(before, after))

    def _fenced(self, before: Stretch, after: Stretch) -> bool:
        return any(before.first < fence <= after.first for fence in self._fences)

    def _least_needed(self, merged: list[Stretch]) -> int | None:
        between = [
            index
            for index, (before, this, after) in enumerate(
                zip(merged, merged[1:], merged[2:], strict=False), 1
            )
            if before.failures and after.failures and not this.failures
            if (before.last + 1, after.first - 1) == this.span
            if not self._fenced(before, after)
        ]
        return min(between, key=lambda index: merged[index].span.size, default=None)


def _fold(*parts: Stretch) -> Stretch:
    return Stretch(parts[0].first, parts[-1].last, sum(part.failures for part in parts))
