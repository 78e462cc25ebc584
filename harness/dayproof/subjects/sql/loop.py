"""The sweep as one query: the database makes the inputs and the right answers for itself.

Only the rows that are not plainly right come back, to be judged as any plain call is. So do the
rows at both ends, which tie the query to the judge.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from dayproof.calendars.calendar import MAX_MONTH_LENGTH
from dayproof.compiler import emit_sql
from dayproof.compiler.emit_sql import SqlEmitter
from dayproof.compiler.symbolic.terms import bounds
from dayproof.errors import InternalError
from dayproof.operations.convention import REFUSED, Convention
from dayproof.operations.formulas import Depth, Formulas, formulas
from dayproof.operations.places import EXACT_IN_FLOAT, Place
from dayproof.operations.roles import ANYTHING, Row, first_dates
from dayproof.operations.spellings.text import TEXT_ROLES, parse_pattern
from dayproof.operations.style import Style
from dayproof.spans import Span
from dayproof.subjects.interface import AT, BEAT, WIDTH, Cursor
from dayproof.subjects.sql.calling.forms import Form
from dayproof.subjects.sql.databases.database import BIGINT, Database, SqlError, TooSlow
from dayproof.subjects.sql.reading.tokens import literal

# How far the 64 bits reach depends on what the truth multiplies a day by.
_MOST_DAYS = (2**32, 2**22)
_CALLS_A_QUERY = 2**18
_SECONDS_A_QUERY = 1.0
# Of the variants at each end of a query, so many are compared with the judge.
_TIED_VARIANTS = 8

# Given the places, arguments and expected results of some inputs, the indexes of those that fail.
Misses = Callable[[Sequence[int], Sequence[Row], Sequence[Row]], Iterable[int]]


class NoLoop(Exception):
    """Why a convention cannot be swept in this way."""


class _Input(NamedTuple):
    place: int
    variant: int
    arguments: Row
    expected: Row
    # The columns of its result, if it was called.
    got: Row | None


class Loop:
    def __init__(
        self, database: Database, form: Form, convention: Convention, cursor: Cursor, misses: Misses
    ) -> None:
        """`misses` calls inputs a few at a time, and so can trace an error or a hang to one."""
        self._database, self._form, self._convention = database, form, convention
        self._cursor, self._misses = cursor, misses
        if convention.operation.accepts or ANYTHING in convention.result:
            raise NoLoop("it has no one right answer")
        if form.result.form == "json" or len(form.result.columns) != len(convention.result):
            raise NoLoop("its result is not plain columns")
        found, most_days = _formulas(convention)
        # The positions that it can scan.
        self.reach = Span(*(convention.scale.position(n * (most_days - 400)) for n in (-1, 1)))
        variables = {t: each._replace(name=f"_{each.name}") for t, each in found.variables.items()}
        self._emitter = SqlEmitter(variables, _terms(found), database.division)
        self._variant_columns = {f"_{name}": BIGINT.name for name in found.variant_names}
        self._variant_rows = [found.variant_values[each] for each in convention.variants]
        self._asked = self._emitter.expression(found.asked)
        self._columns = self._input_columns(found)
        self._is_right = self._test(found)

    def scan(self, span: Span) -> bytearray:
        failed = bytearray(span.size)
        size = max(1, _CALLS_A_QUERY // len(self._variant_rows))
        for start in range(0, span.size, size):
            places = Span(start, min(start + size, span.size) - 1)
            for place in self._failures(span.first, places):
                failed[place] = 1
        return failed

    def _failures(self, origin: int, places: Span) -> Iterator[int]:
        cursor = self._cursor
        cursor[AT], cursor[WIDTH], cursor[BEAT] = places.first, places.size, cursor[BEAT] + 1
        try:
            inputs = self._select(origin, places, with_calls=True)
        except (SqlError, TooSlow):
            cursor[WIDTH] = 0
            inputs = self._select(origin, places, with_calls=False)
        cursor[WIDTH] = 0
        self._tie(origin, places, inputs)
        uncalled, read = [], self._form.result.read
        for each in inputs:
            if each.got is None:
                uncalled.append(each)
            elif not read(each.got).gives(self._convention, each.expected):
                yield each.place
        if uncalled:
            at, _, rows, expected, _ = zip(*sorted(uncalled), strict=True)
            yield from (at[index] for index in self._misses(at, rows, expected))

    def _select(self, origin: int, places: Span, with_calls: bool) -> list[_Input]:
        """An input that must be refused is never called here, since an error ends a query."""
        database, call, fence = self._database, self._form.call, self._database.fence
        listed = ", ".join(f"{value} AS {name}" for name, value in self._columns.items())
        source = self._source(origin, places)
        source = f"(SELECT _i, _k, {listed} FROM {source} WHERE {self._asked} <> 0 {fence}) AS _in"
        results: Sequence[str] = ()
        if with_calls:
            results = self._form.result.columns
            value = f"CASE WHEN _refused = 0 THEN {call.expression} END"
            value = value if self._convention.may_refuse else call.expression
            source = (
                f"(SELECT *, {value} AS _r FROM {source} {fence}) AS _results "
                f"WHERE _i IN ({places.first}, {places.last}) OR ({self._is_right}) IS NOT TRUE"
            )
        columns = ["_i", "_k", *self._columns, *results]
        rows = database.select(columns, source, _SECONDS_A_QUERY if with_calls else 0)
        first, last = 3 + len(call.inputs), 2 + len(self._columns)
        return [
            _Input(row[0], row[1], row[3:first], REFUSED, None)
            if row[2]
            else _Input(row[0], row[1], row[3:first], row[first:last], row[last:] or None)
            for row in rows
        ]

    def _source(self, origin: int, places: Span) -> str:
        """Every variant of every position, with all that the truth works out on the way."""
        database, emitter, fence = self._database, self._emitter, self._database.fence
        names = ("_year", "_month", "_place_0", "_number_0", "_first", "_last")
        months = database.table(
            "_m", dict.fromkeys(names, BIGINT.name), list(self._months(origin, places))
        )
        variants = database.table("_k", self._variant_columns, self._variant_rows)
        source = f"{emitter.subqueries(variants, [Depth.VARIANT], fence)} CROSS JOIN {months}"
        if self._convention.scale.grain != "day":
            source = f"(SELECT *, _place_0 + 1 AS _i, _number_0 + 1 AS _number FROM {source}) AS _s"
            return emitter.subqueries(source, [Depth.YEAR, Depth.MONTH], fence)
        source = emitter.subqueries(source, [Depth.YEAR, Depth.MONTH], fence)
        source = database.with_each(source, "_day", "_first", "_last", MAX_MONTH_LENGTH)
        source = (
            f"(SELECT *, _place_0 + _day AS _i, _number_0 + _day AS _number FROM {source}) AS _s"
        )
        return emitter.subqueries(source, [Depth.DAY], fence)

    def _months(self, origin: int, places: Span) -> Iterator[Row]:
        """Each with the place and the number of its day 0, and its first and last day to try."""
        scale, place = self._convention.scale, places.first
        while place <= places.last:
            year, month, day, number = scale.date(origin + place)
            length = scale.calendar.month_length(year, month) if scale.grain == "day" else 1
            last = min(length, day + places.last - place)
            yield year, month, place - day, number - day, day, last
            place += last - day + 1

    def _tie(self, origin: int, places: Span, inputs: Sequence[_Input]) -> None:
        convention = self._convention
        stride = -(-len(convention.variants) // _TIED_VARIANTS)
        ends = {each[:2]: each[2:4] for each in inputs if each.place in places}
        for place in places:
            position = origin + place
            for index in range(position % stride, len(convention.variants), stride):
                at = position, convention.variants[index]
                is_asked = convention.asks(*at)
                right = (
                    (convention.arguments_at(*at), convention.expected_at(*at))
                    if is_asked
                    else None
                )
                if (row := ends.get((place, index))) != right:
                    raise InternalError(
                        f"the query counted {row} on {convention.scale.format(position)}, "
                        f"where the oracle has {right}"
                    )

    def _input_columns(self, found: Formulas) -> dict[str, str]:
        """Whether an input must be refused, its arguments, and its expected result."""
        convention, columns = (
            self._convention,
            {"_refused": self._emitter.expression(found.refused)},
        )
        named = self._form.call.columns.items()
        for (name, its_type), place, term in zip(
            named, convention.argument_places, found.arguments, strict=True
        ):
            value = self._value(place, term, convention)
            columns[name] = f"CAST({value} AS {its_type})" if its_type else value
        for index, pair in enumerate(zip(convention.result_places, found.result, strict=True)):
            columns[f"_e{index}"] = self._value(*pair, convention.result_style)
        return columns

    def _value(self, place: Place, term: Any, style: Style) -> str:
        if not place.write:
            whole = self._emitter.expression(term)
            if place.denominator == 1:
                return whole
            _require_exact_in_float(term)
            return f"CAST({whole} AS double precision) / {place.denominator}"
        pattern = parse_pattern(style.format)
        if first_dates(place.role.name) not in TEXT_ROLES or any(
            d.shown for d in pattern.directives
        ):
            raise NoLoop("its text is more than numbers")
        numbers = map(self._emitter.expression, term)
        pieces = (
            self._database.printed(piece, next(numbers))
            if index % 2 and piece != "%%"
            else literal(piece.replace("%%", "%"))
            for index, piece in enumerate(re.split(r"(%%|%\d*d)", pattern.template))
            if piece
        )
        return f"({' || '.join(pieces)})"

    def _test(self, found: Formulas) -> str:
        """A condition that holds only if the result is exactly what is expected."""
        result, tests = self._form.result, ["_refused = 0"]
        for index, place in enumerate(self._convention.result_places):
            got = result.columns[index]
            if result.slots and result.slots[index].is_float:
                _require_exact_in_float(found.result[index])
                got = f"CAST({got} AS double precision)"
            elif not result.slots:
                # With a plus, SQLite never takes a text for a number.
                got = f"+{got}"
            tests.append(
                f"{got} = {'' if result.slots else '+'}_e{index}"
                if place.is_judged
                else f"{got} IS NOT NULL"
            )
        return " AND ".join(tests)


def _terms(found: Formulas) -> list[Any]:
    """Those of a text are its numbers."""
    whole = (*found.arguments, *found.result, found.asked, found.refused)
    return [term for each in whole for term in (each if isinstance(each, tuple) else (each,))]


def _formulas(convention: Convention) -> tuple[Formulas, int]:
    """With the largest day number for which they fit."""
    for most_days in _MOST_DAYS:
        if emit_sql.fits(_terms(found := formulas(convention, most_days))):
            return found, most_days
    raise NoLoop("its numbers need more than 64 bits")


def _require_exact_in_float(term: Any) -> None:
    if max(map(abs, bounds(term))) > EXACT_IN_FLOAT:
        raise NoLoop("a float cannot hold its numbers")
