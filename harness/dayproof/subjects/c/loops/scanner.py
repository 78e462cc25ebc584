"""Scans of consecutive inputs by the loops of runtime.c, tied to the oracle at both ends."""

import ctypes
from collections.abc import Callable

from dayproof.errors import InternalError
from dayproof.operations.convention import IGNORED, TRUTH_ROLES, Convention
from dayproof.spans import Span
from dayproof.subjects.c.building.build import runtime
from dayproof.subjects.c.calling.driver import Driver, cell_format
from dayproof.subjects.interface import Cursor

# Under this many inputs, a failure is placed to the input from the start.
MIN_KERNEL_SPAN = 1000

# In the order of runtime.c.
_FACTS = (
    *(None, "n", "year", "month", "day", "yday"),
    *("length", "leap", "weekday", "iso_year", "iso_week"),
)
_GRAINS = ("day", "month", "year")
_IGNORE, _EQUAL, _TRUTH = range(3)

_COUNTABLE = Span(-(2**62), 2**62)
_CELL_LIMITS = {
    "q": Span(-(2**63), 2**63 - 1),
    "Q": Span(0, 2**64 - 1),
    "d": Span(-(2**53), 2**53),
}


class _Plan(ctypes.Structure):
    _fields_ = (
        *((name, ctypes.c_void_p) for name in ("call", "kernel", "terms")),
        *((name, ctypes.c_int64) for name in ("instants", "arguments", "results", "grain")),
        *((name, ctypes.c_int64) for name in ("century_rule", "first_weekday")),
    )


def can_count(driver: Driver, convention: Convention) -> bool:
    """Whether the loops can spell this convention in the subject's types."""
    if len(convention.result) != len(driver.results):
        return False
    roles = convention.arguments + convention.result
    cells = cell_format(driver.arguments + driver.results)
    halves = (cell for role, cell in zip(roles, cells, strict=True) if convention.term(role).half)
    weeks = convention.uses("iso_week") or convention.uses("iso_year")
    return set(halves) <= {"d"} and (convention.calendar.century_rule or not weeks)


class Loops:
    """`call` and `kernel` are the addresses of the subject's plain call and fast kernel."""

    def __init__(
        self,
        driver: Driver,
        convention: Convention,
        cursor: Cursor,
        call: int | None,
        kernel: int | None,
        fallback: Callable[[Span], bytes | bytearray],
    ) -> None:
        self._convention, self._cursor = convention, cursor
        self._call, self._kernel, self._fallback = call, kernel, fallback
        self._scan = runtime().dayproof_scan
        self._roles = convention.arguments + convention.result
        self._cells = cell_format(driver.arguments + driver.results)
        numbers: list[int] = []
        for instant in convention.instants:
            for role, cell in zip(self._roles, self._cells, strict=True):
                fact, scale, offset, half = convention.term(role, instant)
                test = _IGNORE if role == IGNORED else _TRUTH if role in TRUTH_ROLES else _EQUAL
                numbers += (_FACTS.index(fact), scale, offset, half, cell == "d", test)
        self._terms = (ctypes.c_uint64 * len(numbers))(*(number % 2**64 for number in numbers))

    def scan(self, span: Span) -> bytes | bytearray:
        if not span.size:
            return b""
        if not (self._fits(span.first) and self._fits(span.last)):
            return self._fallback(span)
        convention = self._convention
        plan = _Plan(
            self._call,
            self._kernel if span.size >= MIN_KERNEL_SPAN else None,
            ctypes.addressof(self._terms),
            *(len(convention.instants), len(convention.arguments), len(convention.result)),
            _GRAINS.index(convention.operation.grain),
            *(convention.calendar.century_rule, convention.first_weekday),
        )
        facts = (ctypes.c_int64 * len(_FACTS))(0, *self._counted_facts(span.first))
        end = self._counted_facts(span.last + 1)
        mask = bytes(span.size)  # Its pages are never touched if the kernel finds nothing.
        cursor = ctypes.c_int64.from_buffer(self._cursor)
        failed = self._scan(
            ctypes.byref(plan), facts, span.size, end[1], mask, ctypes.byref(cursor)
        )
        self._check_end(list(facts), span.last + 1)
        return mask if failed else b""

    def _fits(self, position: int) -> bool:
        """Every value grows with the date or stays small, so a span fits if its ends do."""
        convention = self._convention
        return _COUNTABLE.holds(convention.scale.day(position)) and all(
            _CELL_LIMITS[cell].holds(int(value))
            for instant in convention.instants
            for cell, value in zip(
                self._cells, convention.values(self._roles, position, instant), strict=True
            )
        )

    def _counted_facts(self, position: int) -> list[int]:
        """The facts up to `yday`, from which the loops work out the others."""
        calendar = self._convention.calendar
        n = self._convention.scale.day(position)
        year, month, day = calendar.date(n)
        return [n, year, month, day, n - calendar.days(year, 1, 1) + 1]

    def _check_end(self, facts: list[int], position: int) -> None:
        convention = self._convention
        terms = [convention.term(role) for role in self._roles]
        counted = [t.scale * facts[_FACTS.index(t.fact)] + t.offset for t in terms]
        counted_values = tuple(
            v + 0.5 if t.half else v for v, t in zip(counted, terms, strict=True)
        )
        oracle = self._counted_facts(position), convention.values(self._roles, position)
        if (facts[1:6], counted_values) != oracle:
            date = convention.scale.format(position)
            raise InternalError(f"the C loop counted {facts[1:]} where the oracle has {date}")
