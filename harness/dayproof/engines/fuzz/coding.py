"""Inputs as the bytes that a fuzzer mutates and a corpus stores.

They are three little-endian 64-bit integers: the year or the day count, the month, and the day,
each as the subject is given it. So a value that the subject compares with lies in the bytes whole,
where the fuzzer can find it and put the other side of the comparison in its place.
"""

import struct

from dayproof.calendars.calendar import MAX_MONTH_LENGTH
from dayproof.operations.convention import Convention
from dayproof.spans import Span

_FIELDS = struct.Struct("<3q")
SIZE = _FIELDS.size


class Coding:
    def __init__(self, convention: Convention, span: Span) -> None:
        self._convention, self._span, self._scale = convention, span, convention.scale
        self._counted = "count" in convention.arguments
        days = self._scale.days(span)
        self._years = Span(*(convention.calendar.date(day).year for day in days))

    def position(self, data: bytes) -> int:
        """Any bytes give a position in the span."""
        major, month, day = _FIELDS.unpack_from(data.ljust(SIZE, b"\0"))
        convention, calendar = self._convention, self._convention.calendar
        if self._counted:
            return _fold(major + convention.epoch.zero, self._span)
        year = _fold(major + convention.year_base, self._years)
        month = (month - convention.month_base) % calendar.months_in(year) + 1
        date = calendar.nearest_real_date(year, month, (day - 1) % MAX_MONTH_LENGTH + 1)
        return self._span.nearest(self._scale.position(date.number))

    def data(self, position: int) -> bytes:
        convention = self._convention
        if self._counted:
            return pack(position - convention.epoch.zero, 0, 0)
        year, month, day, _ = self._scale.date(position)
        return pack(year - convention.year_base, month - 1 + convention.month_base, day)


def pack(major: int, month: int, day: int) -> bytes:
    return _FIELDS.pack((major + 2**63) % 2**64 - 2**63, month, day)


def _fold(value: int, span: Span) -> int:
    return span.first + (value - span.first) % span.size
