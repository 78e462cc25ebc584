"""Scans of consecutive inputs by a runner's fast loop, tied to the judge at both ends."""

import re
import time
from collections.abc import Callable, Sequence

from dayproof.errors import InternalError
from dayproof.operations.convention import Convention
from dayproof.operations.formulas import unknown_variant
from dayproof.operations.walk import judged_row
from dayproof.spans import Span
from dayproof.subjects.interface import AT, BEAT, WIDTH, Cursor
from dayproof.subjects.runners import protocol
from dayproof.subjects.runners.loop_source import UNSURE, WRONG
from dayproof.subjects.runners.process import Runner

# A request is sized to take about this long: far less than a timeout, far more than its overhead.
_SECONDS_A_REQUEST = 0.02
# A span takes at least so many requests. So each time that a hang or a crash is swept again, it is
# narrowed down so many times further.
_LEAST_REQUESTS = 8
# A span that is no longer than this is tried one position at a time.
_SHORT_SPAN = 64
_MAX_VARIANTS_A_REQUEST = 512
# Of more variants than this, an even spread is tied to the judge.
_MAX_TIED_VARIANTS = 16

_UNSURE_MARKS = re.compile(b"%d+" % UNSURE)
_IS_WRONG = bytes(bool(digit & WRONG) for digit in range(256))


class Loop:
    """The `fallback` scans spans beyond `most_days`, and positions that the loop is unsure of."""

    def __init__(
        self,
        runner: Runner,
        convention: Convention,
        most_days: int,
        cursor: Cursor,
        fallback: Callable[[Span], bytes | bytearray],
    ) -> None:
        self._runner, self._convention, self._most_days = runner, convention, most_days
        self._cursor, self._fallback = cursor, fallback
        values = unknown_variant(convention.variants)[1]
        self._variants = [values[each] for each in convention.variants]
        # How many calls the next request may make.
        self._calls = 1

    def scan(self, span: Span) -> bytes | bytearray:
        scale = self._convention.scale
        if not span.size:
            return b""
        if max(abs(scale.day(span.first)), abs(scale.day(span.last + 1))) > self._most_days:
            return self._fallback(span)
        most = 1 if span.size <= _SHORT_SPAN else span.size // _LEAST_REQUESTS + 1
        date, at, failed = tuple(scale.date(span.first)), 0, bytearray()
        while at < span.size:
            count = max(1, min(self._calls // len(self._variants), most, span.size - at))
            self._cursor[AT], self._cursor[WIDTH] = at, count
            date, answers = self._try(date, count)
            for marks in answers:
                failed = failed or bytearray(span.size)
                self._enter(marks, span.first + at, memoryview(failed)[at : at + count])
            at += count
        self._cursor[WIDTH] = 0
        self._tie(date, tuple(scale.date(span.last + 1)), span.last + 1)
        for position in {span.first, span.last}:
            self._tie_rows(position)
        return failed

    def _try(self, date: Sequence[int], count: int) -> tuple[tuple[int, ...], list[bytes]]:
        """The date that follows these positions, and the marks of each request that made any."""
        first = 0
        marks: list[bytes] = []
        while first < len(self._variants):
            group = self._variants[first : first + min(self._calls, _MAX_VARIANTS_A_REQUEST)]
            values = [value for variant in group for value in variant]
            self._cursor[BEAT] = first
            start = time.monotonic()
            words = self._runner.ask("scan", [*date, count, len(group), *values])
            self._pace(count * len(group), time.monotonic() - start)
            marks += (word[1:] for word in words[len(date) :])
            first += len(group)
        return tuple(map(int, words[: len(date)])), marks

    def _pace(self, calls: int, seconds: float) -> None:
        if seconds > 2 * _SECONDS_A_REQUEST:
            self._calls = max(1, min(self._calls, calls) // 2)
        elif seconds < _SECONDS_A_REQUEST:
            self._calls = max(self._calls, 2 * calls)

    def _enter(self, marks: bytes, first: int, failed: memoryview) -> None:
        """Add one request's marks, for positions from `first` on, to those that have failed."""
        wrong = bytearray(marks.translate(_IS_WRONG))
        for unsure in _UNSURE_MARKS.finditer(marks):
            start, stop = unsure.span()
            wrong[start:stop] = self._fallback(Span(first + start, first + stop - 1))
        failed[:] = (int.from_bytes(failed) | int.from_bytes(wrong)).to_bytes(len(failed))

    def _tie_rows(self, position: int) -> None:
        convention = self._convention
        date = convention.scale.date(position)
        for index in Span(0, len(self._variants) - 1).spread(_MAX_TIED_VARIANTS):
            words = self._runner.ask("row", [*date, *self._variants[index]])
            counted = tuple(map(protocol.value_of, words))
            judged = judged_row(convention, position, convention.variants[index])
            # The numbers of an input that is not asked do not matter.
            self._tie(counted if counted[-2] else (), judged if judged[-2] else (), position)

    def _tie(self, counted: object, judged: object, position: int) -> None:
        if counted != judged:
            date = self._convention.scale.format(position)
            raise InternalError(f"on {date} a runner's loop has {counted}, and the oracle {judged}")
