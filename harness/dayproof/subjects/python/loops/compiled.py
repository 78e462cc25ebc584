"""The sweep loop that runs a subject as machine code, wherever that is sure to equal Python."""

from dayproof.operations.variants import Variant
from dayproof.operations.walk import ends
from dayproof.spans import Span
from dayproof.subjects.interface import AT, BEAT, WIDTH
from dayproof.subjects.python.loops.interpreter import Entry, Interpreter
from dayproof.subjects.python.loops.kernel import Kernel

# Once machine code gives up on an input, the interpreter takes over at least this many, which is
# about what it costs to start the machine code again.
MIN_STRETCH = 32


class Compiled:
    def __init__(self, entry: Entry, interpreter: Interpreter) -> None:
        self._interpreter, self._cursor = interpreter, interpreter.cursor
        self._walk = interpreter.walk
        self._kernel = Kernel(entry, self._walk)
        self._kernel.compile()

    def scan(self, span: Span) -> bytearray:
        failed = bytearray(span.size)
        self._cursor[AT], self._cursor[WIDTH] = 0, 1
        is_current = self._kernel.outside.unchanged()
        for variant in self._walk.convention.variants:
            self._cursor[BEAT] += 1
            start, stretch = 0, MIN_STRETCH
            while start < span.size:
                gave_up = self._run(variant, span, start, failed) if is_current else start
                if gave_up == span.size:
                    break
                # If it keeps giving up at once, ever longer stretches go to the interpreter.
                stretch = 2 * stretch if gave_up - start < MIN_STRETCH else MIN_STRETCH
                start = min(gave_up + stretch, span.size)
                self._interpreter.run(variant, span.first, gave_up, start, failed)
                is_current = self._kernel.outside.unchanged()
        return failed

    def _run(self, variant: Variant, span: Span, start: int, failed: bytearray) -> int:
        """Judge inputs from `start` on, and return the first that is still to be judged."""
        kernel = self._kernel
        for first, after in ends(start, span.size):
            stop = after
            # A walk that gives up returns no row to tie, so the part before that is walked again.
            while (
                row := kernel.run(variant, span.first, first, stop, self._cursor, failed)
            ) is None:
                stop = self._cursor[AT]
                if stop == first:
                    return first
            self._walk.tie(row, span.first + stop - 1, variant)
            if stop < after:
                return stop
        return span.size
