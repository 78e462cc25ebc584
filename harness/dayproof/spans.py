"""Inclusive ranges of integers."""

from collections.abc import Iterable
from typing import NamedTuple

# Stands for "no end", so that the ends of a span are always integers. It is far beyond any year
# that can be typed.
ENDLESS = 10**100


class Span(NamedTuple):
    """The integers from `first` to `last`; empty if they are reversed."""

    first: int
    last: int

    @property
    def size(self) -> int:
        return max(0, self.last - self.first + 1)

    @property
    def endless(self) -> bool:
        return self.first <= -ENDLESS or self.last >= ENDLESS

    def holds(self, value: float) -> bool:
        return self.first <= value <= self.last

    def nearest(self, value: int) -> int:
        return max(self.first, min(self.last, value))

    def cut(self, other: "Span") -> "Span":
        return Span(max(self.first, other.first), min(self.last, other.last))

    def halves(self) -> list["Span"]:
        middle = (self.first + self.last) // 2
        return [
            half for half in (Span(self.first, middle), Span(middle + 1, self.last)) if half.size
        ]

    def spread(self, count: int) -> list[int]:
        """Up to `count` evenly spaced members, with both ends."""
        steps = max(1, min(count, self.size) - 1)
        members = {self.first + (self.size - 1) * step // steps for step in range(steps + 1)}
        return sorted(members) if self.size else []

    def without(self, others: Iterable["Span"]) -> list["Span"]:
        """What is left, in order."""
        left, first = [], self.first
        for other in join(others):
            left.append(Span(first, min(self.last, other.first - 1)))
            first = max(first, other.last + 1)
        left.append(Span(first, self.last))
        return [span for span in left if span.size]


EVERYTHING = Span(-ENDLESS, ENDLESS)


def join(spans: Iterable[Span]) -> list[Span]:
    """The union, as spans in order that neither overlap nor touch."""
    joined: list[Span] = []
    for span in sorted(span for span in spans if span.size):
        if joined and span.first <= joined[-1].last + 1:
            joined[-1] = Span(joined[-1].first, max(joined[-1].last, span.last))
        else:
            joined.append(span)
    return joined
