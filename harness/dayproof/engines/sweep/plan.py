"""What is left to sweep, nearest the anchor first, and how big the next chunk should be."""

import math
from collections.abc import Iterable

from dayproof.spans import Span

# A lane begins with chunks of this size, and multiplies that by at most the growth each time.
FIRST_SIZE = 4
_GROWTH = 8
# A chunk is waited for at least this long, however quick it should be.
_LEAST_TIMEOUT = 0.25


class Side:
    """The inputs still to be swept on one side of the anchor, as pieces with the nearest last.

    Pieces are never joined again, so that splitting them narrows down a hang or a crash.
    """

    def __init__(self, span: Span, upwards: bool, pieces: Iterable[Span]) -> None:
        self.span, self.upwards = span, upwards
        self.pieces: list[Span] = []
        self.put(piece.cut(span) for piece in pieces)
        # The number of lanes that are scanning a chunk of this side.
        self.busy = 0
        # Time lost to hangs and crashes since a failure was known here.
        self.lost_seconds = 0.0

    def put(self, pieces: Iterable[Span]) -> None:
        self.pieces = sorted([*self.pieces, *(p for p in pieces if p.size)], reverse=self.upwards)

    def take(self, size: int) -> Span:
        """Remove and return up to `size` inputs, the nearest to the anchor."""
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
    """One lane's speed, and from that the size at which a chunk takes about `chunk_seconds`."""

    def __init__(self, chunk_seconds: float, timeout: float, size: int = FIRST_SIZE) -> None:
        self._chunk_seconds, self._timeout = chunk_seconds, timeout
        self.size = size
        self._overhead = self._seconds_an_input = math.inf

    def learn(self, inputs: int, seconds: float) -> None:
        self._overhead = min(self._overhead, seconds)
        # A command pays to start for each chunk, but must not be silent for as long as a hang.
        chunk_seconds = max(self._chunk_seconds, min(10 * self._overhead, self._timeout / 3))
        if 2 * inputs >= self.size or seconds > chunk_seconds:
            self._seconds_an_input = seconds / max(1, inputs)
            self.size = max(1, int(inputs * min(_GROWTH, chunk_seconds / max(seconds, 1e-9))))

    def slow_down(self, inputs: int) -> None:
        self.size = max(1, min(self.size, inputs) // _GROWTH**2)

    def short_timeout(self, span: Span) -> float:
        """A wait long enough to locate a hang. Only the full timeout can confirm one."""
        expected = self._overhead + span.size * self._seconds_an_input
        return min(self._timeout, _LEAST_TIMEOUT + 2 * expected)
