"""The loop that sweeps a subject in another time zone than UTC.

A quick loop finds the positions that may fail. Those are then tried by the judge, which knows the
times that the zone skipped or repeated.
"""

from collections.abc import Callable, Iterator
from functools import cached_property

from dayproof.calendars import zones
from dayproof.operations.variants import Input, Variant
from dayproof.operations.walk import Rows
from dayproof.operations.zoned import Zoned
from dayproof.spans import Span
from dayproof.subjects.interface import AT, WIDTH, Function, Scanner

# The judge gets through fewer calls than this sooner than a loop is written.
_LEAST_FOR_A_LOOP = 1500
# Around a change of offset, the inputs of each day are those with amounts up to this size.
_SMALL_AMOUNT = 1
# An operation with no amounts may have many variants, of which so many are tried there.
_MOST_VARIANTS = 8
# No date is moved further than this by a small amount.
_FURTHEST_MOVE = 400


def scanner(function: Function, convention: Zoned, inputs: int) -> Scanner:
    return Scanner("the judge, after a loop", _Loop(function, convention, inputs).scan)


class _Loop:
    def __init__(self, function: Function, convention: Zoned, inputs: int) -> None:
        self._function, self._convention, self._inputs = function, convention, inputs

    def scan(self, span: Span) -> bytearray:
        convention, failed = self._convention, bytearray(span.size)
        self._function.cursor[WIDTH] = 0
        whole = span.cut(convention.whole_year or span)
        suspects = self._suspects(span, whole)
        # Most suspects fail on their first variant, and then need no other.
        for variants in (convention.variants[:1], convention.variants[1:]):
            left = [position for position in suspects if not failed[position - span.first]]
            self._judge(span, [Input(at, each) for at in left for each in variants], failed)
        if convention.whole_year:
            self._judge(span, sorted(set(self._around_changes(span))), failed)
        return failed

    def _suspects(self, span: Span, part: Span) -> list[int]:
        """The positions of a part of the span that may fail."""
        convention, positions = self._convention, range(part.first, part.last + 1)
        if part.size * len(convention.variants) < _LEAST_FOR_A_LOOP:
            return list(positions)
        # The subject's own loop shows a hang's place counted from the start of what it is given.
        if convention.is_local or part.first != span.first:
            return self._misses(span, part)
        return [at for at, bad in zip(positions, self._own_loop(part), strict=False) if bad]

    @cached_property
    def _own_loop(self) -> Callable[[Span], bytes | bytearray]:
        return self._function.scanner(self._convention.in_utc, self._inputs).scan

    @cached_property
    def _rows(self) -> Rows:
        return Rows(self._convention.in_utc)

    def _misses(self, span: Span, part: Span) -> list[int]:
        """As `Function.scanner` finds them, with each row changed for the zone."""
        convention, missed = self._convention, set()
        for variant in convention.variants:
            self._function.cursor[WIDTH] = 0
            rows = self._rows(part, variant)
            positions = [part.first + index for index, _, _ in rows]
            calls = [convention.local_arguments(arguments) for _, arguments, _ in rows]
            outcomes = self._function.call_each(calls, [at - span.first for at in positions])
            for position, row, outcome in zip(positions, rows, outcomes, strict=True):
                if not outcome.gives(convention, convention.local_result(row[2])):
                    missed.add(position)
        return sorted(missed)

    def _judge(self, span: Span, inputs: list[Input], failed: bytearray) -> None:
        convention, cursor = self._convention, self._function.cursor
        cursor[WIDTH] = cursor[AT] = 0
        if not (asked := [each for each in inputs if convention.asks(*each)]):
            return
        rows = [convention.arguments_at(*each) for each in asked]
        places = [each.position - span.first for each in asked]
        outcomes = self._function.call_each(rows, places)
        for each, place, outcome in zip(asked, places, outcomes, strict=True):
            if not (outcome.gives(convention, convention.expected_at(*each)) or failed[place]):
                also_right = convention.also_right_at(*each)
                failed[place] = also_right is None or not outcome.gives(convention, also_right)

    def _around_changes(self, span: Span) -> Iterator[Input]:
        """The inputs that begin on the day of a change or the next, and those that end there."""
        convention, scale = self._convention, self._convention.scale
        days = scale.days(span)
        reach = Span(days.first - _FURTHEST_MOVE, days.last + _FURTHEST_MOVE)
        for change in zones.changes(convention.zone, reach):
            for position in {scale.position(change), scale.position(change + 1)}:
                variants = self._small_variants(position)
                found = [Input(position, variant) for variant in variants]
                if convention.has_other_date:
                    found += (self._ending_at(position, variant) for variant in variants[:1])
                yield from (each for each in found if span.holds(each.position))

    def _small_variants(self, position: int) -> list[Variant]:
        if self._convention.has_amounts:
            return self._with_small_amounts
        if len(self._convention.variants) <= _MOST_VARIANTS:
            return list(self._convention.variants)
        return list(self._convention.some_variants(position, _MOST_VARIANTS))

    @cached_property
    def _with_small_amounts(self) -> list[Variant]:
        """If the claim has none, those with its least amount."""
        variants = self._convention.variants
        most = max(_SMALL_AMOUNT, abs(variants[0].values[0]))
        return [
            variant
            for variant in variants
            if variant.values and 0 < abs(variant.values[0]) <= most
            if all(abs(other) <= 3 for other in variant.values[1:])
        ]

    def _ending_at(self, position: int, variant: Variant) -> Input:
        """The input whose second date or result is at this position, or as near as may be."""
        convention, start = self._convention, position
        for _ in range(2):
            start += position - convention.scale.position(convention.other_day(start, variant))
        return Input(start, variant)
