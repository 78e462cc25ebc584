"""Calling SQL on many rows in one query, and tracing an error or a hang to its row."""

import time
from collections.abc import Iterator, Sequence
from functools import cached_property, partial
from operator import itemgetter

from dayproof.errors import DayproofError
from dayproof.operations.convention import REFUSED, Convention
from dayproof.operations.roles import Row
from dayproof.spans import Span
from dayproof.subjects.interface import AT, BEAT, WIDTH, Cursor, Function, Outcome, Scanner
from dayproof.subjects.sql.calling.forms import Form
from dayproof.subjects.sql.databases.database import Database, SqlError, TooSlow

_RAISED = Outcome(kind="raises")


class Batches:
    """How many rows to put in a query, so that it ends well before it could be taken for a hang.

    A query of several rows is stopped at `LIMIT`, and tried again with fewer. So a hang is narrowed
    down to one row within the worker, and only that row's costs a new process.
    """

    LIMIT = 0.2
    _AIM, _GROWTH, _MOST = 0.04, 4, 2**16

    def __init__(self, size: int) -> None:
        self.size = size

    def succeeded(self, size: int, seconds: float) -> None:
        if size >= self.size and seconds < self._AIM:
            self.size = min(self._MOST, 2 * self.size)

    def failed(self, size: int) -> None:
        self.size = max(1, size // self._GROWTH)


class SqlFunction(Function):
    path = "queries"

    def __init__(self, cursor: Cursor, database: Database, form: Form) -> None:
        super().__init__(cursor)
        self._database, self._form = database, form
        self._batches = Batches(1024)

    def call(self, arguments: Row) -> Outcome:
        try:
            return self._form.result.read(self._select([arguments], 0)[0])
        except SqlError as error:
            if error.is_missing:
                raise DayproofError(f"it needs what its file does not define: {error}") from None
            return Outcome(kind="raises", detail=str(error))

    def call_each(self, rows: Sequence[Row], places: Sequence[int] = ()) -> Iterator[Outcome]:
        places = places or range(len(rows))
        for index, answer in enumerate(self._answers(rows, places)):
            if answer is _RAISED:
                # Only a call of its own gives the error's message.
                self._point_at(places[index], places[index])
                answer = self.call(rows[index])
            yield answer if isinstance(answer, Outcome) else self._form.result.read(answer)

    def scanner(self, convention: Convention, inputs: int) -> Scanner:
        from dayproof.subjects.sql.loop import Loop, NoLoop

        plain = super().scanner(convention, inputs)
        misses = partial(self._misses, convention)
        try:
            loop = Loop(self._database, self._form, convention, self.cursor, misses)
        except NoLoop as reason:
            return plain._replace(note=f"the answers are judged outside the database: {reason}")

        def scan(span: Span) -> bytes | bytearray:
            return (loop.scan if loop.reach.cut(span) == span else plain.scan)(span)

        return Scanner("sql", scan)

    def _misses(
        self,
        convention: Convention,
        places: Sequence[int],
        rows: Sequence[Row],
        expected: Sequence[Row],
    ) -> Iterator[int]:
        """The inputs that may rightly raise an error come last, so that they spoil few queries."""
        result = self._form.result
        is_plain = result.form != "json" and convention.operation.accepts is None
        for is_refused in (False, True):
            chosen = [i for i, right in enumerate(expected) if (right == REFUSED) == is_refused]
            answers = self._answers([rows[i] for i in chosen], [places[i] for i in chosen])
            for index, answer in zip(chosen, answers, strict=True):
                if is_plain and answer == expected[index] and not convention.may_refuse:
                    continue
                outcome = answer if isinstance(answer, Outcome) else result.read(answer)
                if not outcome.gives(convention, expected[index]):
                    yield index

    def _answers(self, rows: Sequence[Row], places: Sequence[int]) -> Iterator[Row | Outcome]:
        """For each row its result's columns, or else an outcome."""
        start, batches = 0, self._batches
        while start < len(rows):
            batch, began = rows[start : start + batches.size], time.monotonic()
            self._point_at(places[start], places[start + len(batch) - 1])
            try:
                answers = [self.call(batch[0])] if len(batch) == 1 else self._try(batch)
            except (SqlError, TooSlow):
                batches.failed(len(batch))
                continue
            batches.succeeded(len(batch), time.monotonic() - began)
            start += len(batch)
            yield from answers

    def _try(self, batch: Sequence[Row]) -> Sequence[Row | Outcome]:
        """One error ends a query. Where it can, the database then says which rows raise one."""
        try:
            return self._select(batch, Batches.LIMIT)
        except SqlError as error:
            if error.is_missing or not self._raises:
                raise
        database = self._database
        self.cursor[BEAT] += 1
        source = f"{database.table('_i', self._form.call.columns, batch)} WHERE {self._raises}"
        raising = {index for (index,) in database.select(["_i"], source, Batches.LIMIT)}
        self.cursor[BEAT] += 1
        others = [row for index, row in enumerate(batch) if index not in raising]
        answers = iter(self._select(others, Batches.LIMIT) if others else ())
        return [_RAISED if index in raising else next(answers) for index in range(len(batch))]

    @cached_property
    def _raises(self) -> str | None:
        return self._database.raises(self._form.call)

    def _select(self, rows: Sequence[Row], seconds: float) -> list[Row]:
        database, call = self._database, self._form.call
        table = database.table("_i", call.columns, rows)
        source = f"(SELECT _i, {call.expression} AS _r FROM {table} {database.fence}) AS _results"
        found = database.select(["_i", *self._form.result.columns], source, seconds)
        found.sort(key=itemgetter(0))
        if [row[0] for row in found] != list(range(len(rows))):
            raise SqlError("it does not give one value for each input")
        return [row[1:] for row in found]

    def _point_at(self, first: int, last: int) -> None:
        self.cursor[AT], self.cursor[WIDTH] = first, last - first + 1
        self.cursor[BEAT] += 1
