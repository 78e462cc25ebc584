"""What is left to sweep, nearest the anchor first, and how big the next chunk should be."""

import math
from collections.abc import Iterable

from dayproof.spans import Span

_FIRST_SIZE = 4
_GROWTH = 8
# The least that a stall is waited out, however quick the chunk should be.
_LEAST_PATIENCE = 0.25


class Side:
    """The inputs on one side of the anchor. Pieces are never joined again once they are split."""

    def __init__(self, span: Span, upwards: bool, pieces: Iterable[Span]) -> None:
        self.span, self.upwards = span, upwards
        self.pieces: list[Span] = []
        self.put(piece.cut(span) for piece in pieces)
        self.busy = 0
        # Time lost to hangs and crashes since a failure was known here.
        self.spare_seconds = 0.0

    def put(self, pieces: Iterable[Span]) -> None:
        self.pieces = sorted([*self.pieces, *(p for p in pieces if p.size)], reverse=self.upwards)

    def take(self, size: int) -> Span:
        piece = self.pieces.pop()
        near = piece.first if self.upwards else piece.last
        taken = piece.cut(Span(near - size + 1, near + size - 1))
        self.put(piece.without([taken]))
        return taken

    def give_up_past(self, failure: int) -> None:
        self.pieces = self._nearer_than(failure)

    def has_nearer_than(self, failures: list[int]) -> bool:
        return bool(self._nearer_than(failures[0]) if failures else self.pieces)

    def _nearer_than(self, failure: int) -> list[Span]:
        nearer = Span(self.span.first, failure) if self.upwards else Span(failure, self.span.last)
        return [piece.cut(nearer) for piece in self.pieces if piece.cut(nearer).size]


class Pace:
    """One lane's speed."""

    def __init__(self, aim: float, timeout: float) -> None:
        self._aim, self._timeout = aim, timeout
        self.size = _FIRST_SIZE
        self._overhead = self._seconds_an_input = math.inf

    def learn(self, inputs: int, seconds: float) -> None:
        self._overhead = min(self._overhead, seconds)
        # A command pays to start for each chunk, but must not be silent for as long as a hang.
        aim = max(self._aim, min(10 * self._overhead, self._timeout / 3))
        if 2 * inputs >= self.size or seconds > aim:
            self._seconds_an_input = seconds / max(1, inputs)
            self.size = max(1, int(inputs * min(_GROWTH, aim / max(seconds, 1e-9))))

    def slow_down(self, inputs: int) -> None:
        self.size = max(1, min(self.size, inputs) // _GROWTH**2)

    def short_timeout(self, span: Span) -> float:
        """Enough to find where a hang is. Only the full timeout can say that it is one."""
        expected = self._overhead + span.size * self._seconds_an_input
        return min(self._timeout, _LEAST_PATIENCE + 2 * expected)
