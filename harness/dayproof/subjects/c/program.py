"""A C or C++ subject: the `Program` that is sent to workers, and the `Function` that they load."""

import ctypes
import importlib
import re
import struct
from dataclasses import dataclass
from pathlib import Path

from dayproof.compiler.python_source import Unsupported
from dayproof.errors import DayproofError
from dayproof.operations.convention import Convention
from dayproof.operations.roles import Row
from dayproof.record import Kind
from dayproof.subjects.c.building import cross
from dayproof.subjects.c.building.build import FAST, INSTRUMENTED, PLAIN, Build, runtime
from dayproof.subjects.c.building.symbol import Symbol
from dayproof.subjects.c.calling.driver import Driver, cell_format
from dayproof.subjects.c.reading.markers import users_part
from dayproof.subjects.c.toolchain import Dialect
from dayproof.subjects.interface import WIDTH, Cursor, Function, Outcome, Program, Scanner

# In the order of runtime.c.
_KINDS: tuple[Kind | None, ...] = (None, "undefined", "crash", "raises")


@dataclass(frozen=True, kw_only=True)
class NativeProgram(Program):
    # A preprocessed translation unit that ends with `dayproof_entry`, and how libclang reads it.
    text: str
    clang_arguments: tuple[str, ...]
    # The same with the checks of `checks/memory.py`. This one is compiled; the solver reads `text`.
    checked_text: str
    # Why the solver must not be given it, or "" if it may be.
    unprovable: str = ""
    dialect: Dialect
    driver: Driver
    # For a shared library, the function that the entry calls through `dayproof_symbol`.
    symbol: Symbol | None = None

    def open(self, cursor: Cursor) -> Function:
        return NativeFunction(self, cursor, PLAIN)

    def open_instrumented(self, cursor: Cursor) -> Function:
        try:
            # Linked with, not loaded globally: Atheris would take that for another libFuzzer.
            fuzzer = Path(str(importlib.import_module("atheris.core_with_libfuzzer").__file__))
            return NativeFunction(self, cursor, INSTRUMENTED, fuzzer)
        except (ImportError, DayproofError):
            return self.open(cursor)

    def code(self, cursor: Cursor) -> tuple[object, ...] | None:
        if self.unprovable:
            raise Unsupported(self.unprovable)
        return None if self.symbol else ("c", self.text, self.clang_arguments)

    def builder(self, mode: tuple[str, ...]) -> Build:
        return Build(Dialect(self.driver.language), mode)

    def link(self) -> None:
        """Make the plain build, which shows whether the subject has all that it needs."""
        self.builder(PLAIN).link(*self._inputs(PLAIN, self.driver.plain()))

    def load(self, mode: tuple[str, ...], driver: str, *libraries: Path) -> ctypes.CDLL:
        library = self.builder(mode).load(*self._inputs(mode, driver), *libraries)
        if self.symbol:
            ctypes.c_void_p.in_dll(library, "dayproof_symbol").value = self.symbol.address()
        return library

    def _inputs(self, mode: tuple[str, ...], driver: str) -> tuple[str, *tuple[Path, ...]]:
        if self.dialect.target:
            compiled = cross.host_object(self.checked_text, self.dialect, mode == INSTRUMENTED)
            return self.driver.prototype() + driver, compiled
        return (self.checked_text + driver,)


class NativeFunction(Function):
    def __init__(
        self, program: NativeProgram, cursor: Cursor, mode: tuple[str, ...], *libraries: Path
    ) -> None:
        super().__init__(cursor)
        cursor[WIDTH] = 0
        self._program = program
        self._runtime = runtime()
        self._call = _address(program.load(mode, program.driver.plain(), *libraries).dayproof_call)
        self._cells = cell_format(program.driver.arguments)
        self._results = struct.Struct(cell_format(program.driver.results))
        self._answer = ctypes.create_string_buffer(self._results.size)

    def call(self, arguments: Row) -> Outcome:
        values = (
            v if cell == "d" else int(v) for cell, v in zip(self._cells, arguments, strict=True)
        )
        packed = struct.pack(self._cells, *values)
        if kind := _KINDS[self._runtime.dayproof_attempt(self._call, packed, self._answer)]:
            detail = self._runtime.dayproof_detail().decode(errors="replace")
            # A record travels to other machines, where an absolute path means nothing.
            return Outcome(kind=kind, detail=re.sub(r" at /.*/(?=[^/]*:\d+$)", " at ", detail))
        return Outcome(self._results.unpack(self._answer))

    def constants(self) -> set[int]:
        numbers = re.findall(r"\b([1-9][0-9]{0,19})[uUlL]*\b", users_part(self._program.text))
        return set(map(int, numbers))

    def scanner(self, convention: Convention, inputs: int) -> Scanner:
        from dayproof.subjects.c import loops

        program = self._program
        inlined = not (program.symbol or program.dialect.target)
        subject = loops.Loaded(
            program.driver,
            self._call,
            len(users_part(program.text)) if inlined else None,
            lambda kernel: _address(program.load(FAST, kernel).dayproof_years),
            lambda fast: " ".join(program.builder(FAST if fast else PLAIN).flags),
        )
        plain = super().scanner(convention, inputs)
        return loops.scanner(subject, convention, self.cursor, inputs, plain)


def _address(function: "ctypes._NamedFuncPointer") -> int | None:
    return ctypes.cast(function, ctypes.c_void_p).value
