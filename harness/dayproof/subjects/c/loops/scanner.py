"""Scans of consecutive inputs by the loop of scan.c, tied to the judge at both ends."""

import ctypes
import struct
from collections.abc import Callable
from pathlib import Path

from dayproof.compiler.emit_c import DECLARATION, INTEGER
from dayproof.errors import InternalError
from dayproof.files import digest
from dayproof.operations.comparing import refusal_test, refuses_by_raising
from dayproof.operations.convention import Convention
from dayproof.operations.formulas import Depth, Formulas
from dayproof.operations.places import EXACT_IN_FLOAT
from dayproof.operations.roles import Row
from dayproof.operations.walk import judged_row
from dayproof.spans import Span
from dayproof.subjects.c.building.build import identity, run, runtime
from dayproof.subjects.c.building.cache import cached
from dayproof.subjects.c.calling.driver import Driver, cell_format
from dayproof.subjects.c.loops.code import Code
from dayproof.subjects.c.toolchain import host_compiler
from dayproof.subjects.interface import Cursor

# Under this many inputs the kernel is not used, so that a hang or a crash shows its very input.
MIN_KERNEL_SPAN = 1000
# Of more variants than this, an even spread is tied to the judge.
_MAX_TIED_VARIANTS = 64

_CELL_LIMITS = {
    "q": Span(-(2**63), 2**63 - 1),
    "Q": Span(0, 2**64 - 1),
    "d": Span(-EXACT_IN_FLOAT, EXACT_IN_FLOAT),
}
_TEXT = """\
{declaration}
enum {{ ARGUMENTS = {arguments}, RESULTS = {results}, VARIANTS = {variants},
       MOST_INPUTS_A_YEAR = {most_inputs}, MAY_RAISE = {may_raise:d} }};
{scan_c}
{variant_table}
#define READ_DATE \\
    const {integer} year = date->year, month = date->month, day = date->day, number = date->number;
void dayproof_row(const struct date *date, int variant, cell *row) {{ READ_DATE {row} }}
static {integer} advance(struct date *date) {{ READ_DATE {advance} return 0; }}
static int is_wrong(const cell *got, const cell *expected) {{ return {is_wrong}; }}
static int is_refusal(const cell *got) {{ return {is_refusal}; }}
"""
_NEXT_MONTH = "date->day = 1; if (++date->month > {months_in_year}) date->month = 1, date->year++;"
_ADVANCE = {
    "day": "date->number++; if (++date->day <= {month_length}) return {month_length}; "
    + _NEXT_MONTH,
    "month": f"date->number += {{month_length}}; {_NEXT_MONTH}",
    "year": "date->number += {year_length}, date->year++;",
}
_Date = ctypes.c_int64 * 4


class _Scan(ctypes.Structure):
    """`struct scan` of scan.c."""

    _fields_ = (
        *((name, ctypes.c_void_p) for name in ("guarded", "plain_call", "fast_kernel")),
        *(("failed", ctypes.c_char_p), ("cursor", ctypes.c_void_p), ("date", _Date)),
        *((name, ctypes.c_int64) for name in ("count", "end_year", "any_failed")),
    )


def can_spell(driver: Driver, convention: Convention) -> bool:
    """Whether the subject's types can take and give this convention's numbers at all."""
    if len(convention.result) != len(driver.results) or convention.operation.accepts:
        return False
    places = convention.argument_places + convention.result_places
    pairs = zip(places, cell_format(driver.arguments + driver.results), strict=True)
    return all(not place.write and (cell == "d" or place.denominator == 1) for place, cell in pairs)


class Loop:
    """`call` and `kernel` are the addresses of the subject's plain call and fast kernel.

    The `fallback` scans spans that lie beyond `most_days`, or whose numbers exceed 64 bits.
    """

    def __init__(
        self,
        driver: Driver,
        convention: Convention,
        found: Formulas,
        most_days: int,
        cursor: Cursor,
        call: int | None,
        kernel: int | None,
        fallback: Callable[[Span], bytes | bytearray],
    ) -> None:
        self._convention, self._most_days, self._cursor = convention, most_days, cursor
        self._call, self._kernel, self._fallback = call, kernel, fallback
        self._cells = cell_format(driver.arguments + driver.results) + "qq"
        places = convention.argument_places + convention.result_places
        self._denominators = (*(place.denominator for place in places), 1, 1)
        self._tied = Span(0, len(convention.variants) - 1).spread(_MAX_TIED_VARIANTS)
        self._library = _load(_text(driver, convention, found))
        self._runtime = runtime()

    def scan(self, span: Span) -> bytes | bytearray:
        if not span.size:
            return b""
        ends = {position: self._judged_rows(position) for position in span}
        if not all(self._fits(position, rows) for position, rows in ends.items()):
            return self._fallback(span)
        scale = self._convention.scale
        after = scale.date(span.last + 1)
        failed = bytes(span.size)  # Its pages are never touched if the kernel finds nothing.
        scan = _Scan(
            ctypes.cast(self._runtime.dayproof_guarded, ctypes.c_void_p),
            self._call,
            self._kernel if span.size >= MIN_KERNEL_SPAN else None,
            failed,
            ctypes.addressof(ctypes.c_int64.from_buffer(self._cursor)),
            _Date(*scale.date(span.first)),
            span.size,
            after.year,
        )
        self._runtime.dayproof_with_signals(self._library.dayproof_scan, ctypes.byref(scan))
        self._tie(tuple(scan.date), after, span.last + 1)
        for position, rows in ends.items():
            self._tie(self._counted_rows(position), rows, position)
        return failed if scan.any_failed else b""

    def _judged_rows(self, position: int) -> list[Row]:
        convention = self._convention
        rows = (judged_row(convention, position, convention.variants[each]) for each in self._tied)
        return list(map(_if_asked, rows))

    def _counted_rows(self, position: int) -> list[Row]:
        date = _Date(*self._convention.scale.date(position))
        row, rows = ctypes.create_string_buffer(struct.calcsize(self._cells)), []
        for variant in self._tied:
            self._library.dayproof_row(date, variant, row)
            rows.append(_if_asked(struct.unpack(self._cells, row)))
        return rows

    def _fits(self, position: int, rows: list[Row]) -> bool:
        """Every value grows with the date or stays small, so a span fits if its ends do."""
        return abs(self._convention.scale.day(position)) <= self._most_days and all(
            _CELL_LIMITS[cell].holds(value * denominator)
            for row in filter(None, rows)
            for cell, value, denominator in zip(self._cells, row, self._denominators, strict=True)
        )

    def _tie(self, counted: object, judged: object, position: int) -> None:
        if counted != judged:
            date = self._convention.scale.format(position)
            raise InternalError(f"on {date} the C loop has {counted}, and the oracle {judged}")


def _if_asked(row: Row) -> Row:
    """The numbers of an input that is not asked may be beyond their types, and do not matter."""
    return row if row[-2] else ()


def _text(driver: Driver, convention: Convention, found: Formulas) -> str:
    """scan.c, with what it needs to know of one convention."""
    row_code, step_code = Code(convention, found), Code(convention, found)
    members = [
        "real" if c == "d" else "whole" for c in cell_format(driver.arguments + driver.results)
    ]
    values = [*row_code.arguments(), *row_code.expected()]
    stores = [f"row[{i}].{members[i]} = {value};" for i, value in enumerate(values)]
    stores += [
        f"row[{name}].whole = {row_code.emitter.expression(condition)};"
        for name, condition in (("ASKED", found.asked), ("REFUSED", found.refused))
    ]
    lengths = {
        name: step_code.emitter.expression(getattr(found, name))
        for name in ("months_in_year", "month_length", "year_length")
    }
    step = _ADVANCE[convention.scale.grain].format(**lengths)
    got, expected = (
        [f"{row}[{i}].{member}" for i, member in enumerate(members[len(driver.arguments) :])]
        for row in ("got", "expected")
    )
    scale, years = convention.scale, range(convention.calendar.cycle_years)
    return _TEXT.format(
        declaration=DECLARATION,
        integer=INTEGER,
        arguments=len(driver.arguments),
        results=len(driver.results),
        variants=len(convention.variants),
        most_inputs=max(scale.years(year, year).size for year in years),
        scan_c=Path(__file__).with_name("scan.c").read_text(),
        variant_table=row_code.variant_table(),
        row=" ".join([*row_code.read_variant(), *row_code.emitter.statements(*Depth), *stores]),
        advance=" ".join([*step_code.emitter.statements(*Depth), step]),
        is_wrong=row_code.is_wrong(got, expected, driver.results),
        may_raise=refuses_by_raising(convention),
        is_refusal=(found.refused != 0 and refusal_test(convention, got, " || ", " && ")) or "0",
    )


def _load(text: str) -> ctypes.CDLL:
    compiler = host_compiler("c")
    # It needs no library, and the linker would spend most of its time on reading them.
    flags = ("-std=gnu17", "-O1", "-shared", "-nostdlib", "-fPIC", "-pipe", "-x", "c", "-")
    name = f"scan-{digest(identity(compiler), text)}.so"
    return ctypes.CDLL(str(cached(name, lambda out: run(compiler, *flags, "-o", out, text=text))))
