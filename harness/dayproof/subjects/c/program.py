"""A C or C++ subject: the `Program` that is sent to workers, and the `Function` that they load."""

import ctypes
import importlib
import os
import re
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from functools import cache, partial
from pathlib import Path

from msgspec.structs import replace

from dayproof.compiler.python_source import Unsupported
from dayproof.errors import DayproofError
from dayproof.operations.convention import Convention
from dayproof.operations.roles import Row
from dayproof.subjects.c.building import cross
from dayproof.subjects.c.building.build import FAST, INSTRUMENTED, PLAIN, Build, runtime
from dayproof.subjects.c.building.linking import Helper, shared_symbols
from dayproof.subjects.c.building.symbol import Symbol
from dayproof.subjects.c.calling.driver import Driver
from dayproof.subjects.c.exchange import Exchange
from dayproof.subjects.c.reading.markers import users_part
from dayproof.subjects.c.toolchain import Dialect
from dayproof.subjects.interface import (
    TODAY_VARIABLE,
    WIDTH,
    Cursor,
    Function,
    Outcome,
    Program,
    Scanner,
)

# A library that imports nothing with one of these in its name cannot learn the time zone.
_WAYS_TO_THE_ZONE = re.compile(
    rb"mktime|localtime|timelocal|ftime|ptime|ctime|getdate|tzset|tzname|zone|daylight|tzdb"
    rb"|gettimeofday|time_(put|get)|getenv|environ|dlopen|system|popen|exec"
)


class NativeProgram(Program, frozen=True, kw_only=True):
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
    # The other files that it needs, and the symbols that those need of this one.
    helpers: tuple[Helper, ...] = ()
    supplies: tuple[str, ...] = ()

    @property
    def has_text(self) -> bool:
        signature = self.signature
        return any(slot.text for slot in (*signature.arguments, *(signature.result or ())))

    def open(self, cursor: Cursor) -> Function:
        return NativeFunction(self, cursor, PLAIN)

    def open_instrumented(self, cursor: Cursor) -> Function:
        try:
            # Linked with, not loaded globally: Atheris would take that for another libFuzzer.
            fuzzer = Path(str(importlib.import_module("atheris.core_with_libfuzzer").__file__))
            return NativeFunction(self, cursor, INSTRUMENTED, fuzzer)
        except (ImportError, DayproofError):
            return self.open(cursor)

    def open_modules(self) -> tuple[str, ...]:
        for_cpp = ("dayproof.subjects.c.warm_up_cpp",) if self.driver.language == "c++" else ()
        return "dayproof.subjects.c.warm_up", *for_cpp

    def loop_modules(self, calls: int) -> tuple[str, ...]:
        return ("dayproof.subjects.c.loops",)

    def solver_modules(self) -> tuple[str, ...]:
        return ("dayproof.compiler.c_to_terms",)

    def code(self, cursor: Cursor) -> tuple[object, ...] | None:
        if self.has_text:
            raise Unsupported("text")
        if self.unprovable:
            raise Unsupported(self.unprovable)
        return None if self.symbol else ("c", self.text, self.clang_arguments)

    def builder(self, mode: tuple[str, ...]) -> Build:
        dialect = Dialect(self.driver.language) if self.dialect.target else self.dialect
        needs_cpp = any(helper.dialect.language == "c++" for helper in self.helpers)
        return Build(dialect, mode, shared_symbols(self.helpers, self.supplies), needs_cpp)

    def link(self) -> Path:
        """Make the plain build, which shows whether the subject has all that it needs."""
        return self.builder(PLAIN).link(*self._inputs(PLAIN, self.driver.plain()))

    def linked(self) -> "NativeProgram":
        """The same once it is built, and so knowing whether the time zone can reach it."""
        return replace(self, may_use_zone=bool(_WAYS_TO_THE_ZONE.search(self.link().read_bytes())))

    def load(self, mode: tuple[str, ...], driver: str, *libraries: Path) -> ctypes.CDLL:
        library = self.builder(mode).load(*self._inputs(mode, driver), *libraries)
        if self.symbol:
            ctypes.c_void_p.in_dll(library, "dayproof_symbol").value = self.symbol.address()
        return library

    def _inputs(self, mode: tuple[str, ...], driver: str) -> tuple[str, *tuple[Path, ...]]:
        supplied = shared_symbols(self.helpers, self.supplies)
        others = [helper.compiled(mode, supplied) for helper in self.helpers]
        text = self.checked_text
        if self.dialect.target:
            links = cross.Links(("dayproof_entry", *self.supplies), supplied)
            others.insert(0, cross.host_object(text, self.dialect, mode == INSTRUMENTED, links))
            text = self.driver.prototype()
        return text + driver, *others


class NativeFunction(Function):
    def __init__(
        self, program: NativeProgram, cursor: Cursor, mode: tuple[str, ...], *libraries: Path
    ) -> None:
        super().__init__(cursor)
        cursor[WIDTH] = 0
        self._program = program
        self._runtime = runtime()
        self._now = ctypes.c_int64.in_dll(self._runtime, "dayproof_now")
        self._now.value = int(os.environ.get(TODAY_VARIABLE, 0))
        has_zone = ctypes.c_int.in_dll(self._runtime, "dayproof_has_zone")
        has_zone.value = os.environ.get("TZ") != "UTC" and not program.takes_utc_fields
        self._call = _address(program.load(mode, program.driver.plain(), *libraries).dayproof_call)
        self._exchange = Exchange(self._call, program.driver, program.signature)

    def call(self, arguments: Row) -> Outcome:
        return self._exchange.call(arguments)

    def call_each(self, rows: Sequence[Row], places: Sequence[int] = ()) -> Generator[Outcome]:
        with self._exchange.many_calls():
            yield from super().call_each(rows, places)

    def call_each_at(
        self, rows: Sequence[Row], clocks: Sequence[int], places: Sequence[int] = ()
    ) -> Iterator[Outcome]:
        with closing(self.call_each(rows, places)) as outcomes:
            for self._now.value in clocks:
                yield next(outcomes)

    def has_read_clock(self) -> bool:
        return bool(ctypes.c_int.in_dll(self._runtime, "dayproof_clock_was_read").value)

    def constants(self) -> set[int]:
        numbers = re.findall(r"\b([1-9][0-9]{0,19})[uUlL]*\b", users_part(self._program.text))
        return set(map(int, numbers))

    def scanner(self, convention: Convention, inputs: int) -> Scanner:
        from dayproof.subjects.c import loops

        program = self._program
        if program.has_text:
            return super().scanner(convention, inputs)
        inlined = not (program.symbol or program.dialect.target)
        subject = loops.Loaded(
            program.driver,
            self._call,
            len(users_part(program.text)) if inlined else None,
            lambda kernel: _address(program.load(FAST, kernel).dayproof_years),
            lambda fast: " ".join(program.builder(FAST if fast else PLAIN).flags),
        )
        plain = cache(partial(super().scanner, convention, inputs))
        return loops.scanner(subject, convention, self.cursor, inputs, plain)


def _address(function: "ctypes._NamedFuncPointer") -> int | None:
    return ctypes.cast(function, ctypes.c_void_p).value
