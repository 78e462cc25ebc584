"""DuckDB, in this process and in memory. It can read no file and fetch no extension."""

import threading
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import duckdb

from dayproof.errors import Unavailable
from dayproof.operations.roles import Row
from dayproof.spans import Span
from dayproof.subjects.sql.databases import database
from dayproof.subjects.sql.databases.database import Call, Database, SqlError, SqlType, TooSlow
from dayproof.subjects.sql.reading.statements import Statement
from dayproof.subjects.sql.reading.tokens import literal, quoted

_SETTINGS: dict[str, Any] = {
    "threads": 1,
    "memory_limit": "2GB",
    "temp_directory": "",
    "autoinstall_known_extensions": False,
    "autoload_known_extensions": False,
}
_BITS = {"tinyint": 8, "smallint": 16, "integer": 32, "bigint": 64, "hugeint": 128}
_TYPES = {
    **{name: SqlType("integer", name, database.signed(bits)) for name, bits in _BITS.items()},
    **{f"u{name}": SqlType("integer", f"u{name}", Span(0, 2**n - 1)) for name, n in _BITS.items()},
    **{f"timestamp_{u}": SqlType("timestamp", f"timestamp_{u}") for u in ("s", "ms", "ns")},
    **{"double": database.DOUBLE, "float": database.REAL, "boolean": SqlType("boolean", "boolean")},
    **{"varchar": database.TEXT, "enum": database.TEXT, "interval": database.INTERVAL},
    **{"date": database.DATE, "timestamp": database.TIMESTAMP},
    "timestamp with time zone": database.TIMESTAMPTZ,
}
# The functions that can give an instant though they are given none. DuckDB turns a date into a
# plain timestamp wherever it can, and `date_trunc` is listed only for its argument of any type.
_FUNCTIONS = """
    (SELECT function_name AS name, bool_or(
        coalesce(return_type LIKE '%WITH TIME ZONE%', false)
        AND parameter_types::text NOT LIKE '%WITH TIME ZONE%'
        AND function_name NOT IN ('date_trunc', 'datetrunc')
    ) AS is_zoned FROM duckdb_functions() GROUP BY function_name)
"""


class DuckDb(Database):
    version = f"DuckDB {duckdb.__version__}"
    years = Span(-290_307, 294_246)
    division = "//"
    microseconds = "to_microseconds(CAST({} AS bigint))"
    series = "unnest(generate_series({}, {}))"
    array_of = "list({})"

    def __init__(self) -> None:
        self._connection = duckdb.connect(":memory:", config=_SETTINGS)
        self._connection.execute("SET enable_progress_bar = false")
        self._connection.execute("SET enable_external_access = false")
        try:
            self._rows(f"SET TimeZone = {literal(database.zone())}")
        except SqlError as error:
            raise Unavailable(f"{self.version} lacks the zone {database.zone()}: {error}") from None

    def run(self, statement: Statement) -> None:
        self._rows(statement.text)

    def select(self, columns: Sequence[str], source: str, seconds: float = 0) -> list[Row]:
        query = f"SELECT {', '.join(columns)} FROM {source}"
        if not seconds:
            return self._rows(query)
        is_done = threading.Event()

        def interrupt_when_late() -> None:
            # An interrupt that comes before the query has begun to run is lost.
            while not is_done.wait(seconds):
                self._connection.interrupt()

        watcher = threading.Thread(target=interrupt_when_late, daemon=True)
        watcher.start()
        try:
            return self._rows(query)
        finally:
            is_done.set()
            watcher.join()

    def type_of(self, expression: str, source: str) -> SqlType:
        try:
            return _type(self._connection.sql(f"SELECT {expression} FROM {source}").types[0])
        except duckdb.Error as error:
            raise _failure(error) from None

    def raises(self, call: Call) -> str | None:
        """`TRY` refuses a subquery, and a function that is volatile, as `error` is."""
        condition = f"TRY(struct_pack(answer := {call.expression})) IS NULL"
        try:
            self.type_of(condition, self.any_row(call))
        except SqlError:
            return None
        return condition

    def use_schemas(self, names: Sequence[str]) -> None:
        for name in names:
            self._rows(f"CREATE SCHEMA IF NOT EXISTS {quoted(name)}")
        self._rows(f"SET search_path = {literal(','.join(map(quoted, ['main', *names])))}")

    def functions(self) -> dict[str, bool]:
        return dict(self.select(["name", "is_zoned"], _FUNCTIONS))

    def _rows(self, query: str) -> list[Row]:
        try:
            rows = self._connection.execute(query).fetchall()
        except duckdb.InterruptException:
            raise TooSlow from None
        except duckdb.Error as error:
            raise _failure(error) from None
        if any(column[1].id == "decimal" for column in self._connection.description or ()):
            return [tuple(map(_plain, row)) for row in rows]
        return rows


def _plain(value: object) -> object:
    return database.exact(value) if isinstance(value, Decimal) else value


def _failure(error: Exception) -> SqlError:
    return SqlError(str(error), is_missing=isinstance(error, duckdb.CatalogException))


def _type(its: Any) -> SqlType:
    if its.id in ("struct", "tuple") and all(name for name, _ in its.children):
        fields = tuple((name, _type(child)) for name, child in its.children)
        return SqlType("record", str(its), fields=fields)
    if its.id == "decimal":
        size = dict(its.children)
        most = 10 ** (size["precision"] - size["scale"]) - 1
        return SqlType("real", str(its).lower(), Span(-most, most))
    return _TYPES.get("" if str(its) == "JSON" else its.id, SqlType("other", str(its)))


def start() -> DuckDb:
    return DuckDb()
