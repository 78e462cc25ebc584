"""The sweep loop that runs a subject as machine code, wherever that is sure to equal Python."""

from dayproof.spans import Span
from dayproof.subjects.interface import AT, WIDTH
from dayproof.subjects.python.loops.interpreter import Entry, Interpreter
from dayproof.subjects.python.loops.kernel import Kernel
from dayproof.subjects.python.loops.walk import Walk, ends

# The least that the interpreter takes over after a doubt: about what it costs to start again.
MIN_STRETCH = 32


class Compiled:
    def __init__(self, entry: Entry, interpreter: Interpreter) -> None:
        self._interpreter, self._cursor = interpreter, interpreter.cursor
        self._kernels = {walk: Kernel(entry, walk) for walk in interpreter.walks}
        for kernel in self._kernels.values():
            kernel.compile()

    def scan(self, span: Span) -> bytearray:
        failed = bytearray(span.size)
        self._cursor[AT], self._cursor[WIDTH] = 0, 1
        for walk in self._kernels:
            start, stretch = 0, MIN_STRETCH
            while start < span.size:
                doubt = self._run(walk, span, start, failed)
                # Where doubts come thick, ever longer stretches go to the interpreter.
                stretch = 2 * stretch if doubt - start < MIN_STRETCH else MIN_STRETCH
                start = min(doubt + stretch, span.size)
                self._interpreter.run(walk, span.first, doubt, start, failed)
        return failed

    def _run(self, walk: Walk, span: Span, start: int, failed: bytearray) -> int:
        """Judge inputs from `start` on, and return the first that is still to be judged."""
        kernel = self._kernels[walk]
        if not kernel.outside.unchanged():
            return start
        for first, after in ends(start, span.size):
            stop = after
            # A walk that doubts gives no row to tie, so its sure part is walked again.
            while (row := kernel.run(span.first, first, stop, self._cursor, failed)) is None:
                stop = self._cursor[AT]
                if stop == first:
                    return first
            walk.tie(row, span.first + stop - 1)
            if stop < after:
                return stop
        return span.size
