"""Passing a row of Python values to a compiled subject's plain call, and reading its answer."""

import ctypes
import re
import struct
from collections.abc import Iterator
from contextlib import contextmanager
from functools import lru_cache

from dayproof.errors import DayproofError
from dayproof.operations.roles import Row
from dayproof.record import Kind
from dayproof.subjects.c.building.build import runtime
from dayproof.subjects.c.calling.driver import Driver, cell_format
from dayproof.subjects.c.calling.text import MAX_TEXT_BYTES, MAX_TEXTS
from dayproof.subjects.interface import Outcome, Signature

# In the order of runtime.c.
_KINDS: tuple[Kind | None, ...] = (None, "undefined", "crash", "raises")
_TOO_LONG = f"text over the limit of {MAX_TEXT_BYTES} bytes"


class Exchange:
    """Calls the `dayproof_call` at an address. Subjects with text are swept this way."""

    def __init__(self, address: int | None, driver: Driver, signature: Signature) -> None:
        self._runtime = library = runtime()
        self._attempt, self._address = library.dayproof_attempt, address
        self._cells = cell_format(driver.arguments)
        self._pack = struct.Struct(self._cells).pack
        self._results = struct.Struct(cell_format(driver.results))
        self._answer = ctypes.create_string_buffer(self._results.size)
        self._text_arguments, self._text_results = (
            [index for index, slot in enumerate(slots) if slot.text]
            for slots in (signature.arguments, signature.result or ())
        )
        outgoing = ctypes.c_char * (MAX_TEXTS * MAX_TEXT_BYTES)
        self._outgoing = memoryview(outgoing.in_dll(library, "dayproof_outgoing"))
        if not library.dayproof_make_buffers():
            raise DayproofError("there is no memory for the subject's buffers")

    def call(self, arguments: Row) -> Outcome:
        cells, incoming = list(arguments), b""
        for index in self._text_arguments:
            text = str(cells[index]).encode(errors="replace")
            if len(text) > MAX_TEXT_BYTES:
                raise DayproofError(f"an argument is {_TOO_LONG}")
            cells[index] = len(text)
            incoming += text
        try:
            packed = self._pack(*cells)
        except struct.error:  # A whole number that is not an `int`.
            pairs = zip(self._cells, cells, strict=True)
            packed = self._pack(*(value if cell == "d" else int(value) for cell, value in pairs))
        if failure := self._attempt(self._address, packed, self._answer, incoming):
            return _failed(failure, self._runtime.dayproof_detail())
        values = self._results.unpack(self._answer)
        return self._with_text(values) if self._text_results else Outcome(values)

    @contextmanager
    def many_calls(self) -> Iterator[None]:
        """Take over the signals once for all the calls within, which each would otherwise do."""
        self._runtime.dayproof_hold_signals()
        try:
            yield
        finally:
            self._runtime.dayproof_release_signals()

    def _with_text(self, cells: Row) -> Outcome:
        values, start = list(cells), 0
        for index in self._text_results:
            if cells[index] < 0:
                return Outcome(kind="wrong", detail=_TOO_LONG)
            end = start + cells[index]
            values[index] = str(self._outgoing[start:end], "utf-8", "replace")
            start = end
        return Outcome(tuple(values))


@lru_cache(maxsize=64)
def _failed(kind: int, detail: bytes) -> Outcome:
    # A record travels to other machines, where an absolute path means nothing.
    text = re.sub(r" at /.*/(?=[^/]*:\d+$)", " at ", detail.decode(errors="replace"))
    return Outcome(kind=_KINDS[kind], detail=text)
