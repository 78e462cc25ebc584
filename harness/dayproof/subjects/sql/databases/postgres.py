"""PostgreSQL, on a private server."""

import io
import json
import time
from collections.abc import Sequence
from typing import Any

from pg8000.exceptions import DatabaseError, InterfaceError
from pg8000.native import Connection

from dayproof.errors import Unavailable
from dayproof.operations.roles import Row
from dayproof.spans import Span
from dayproof.subjects.interface import Broken
from dayproof.subjects.sql.databases import database
from dayproof.subjects.sql.databases.database import Call, Database, SqlError, SqlType, TooSlow
from dayproof.subjects.sql.databases.postgres_server import DATABASE, USER, Server
from dayproof.subjects.sql.reading.statements import Statement
from dayproof.subjects.sql.reading.tokens import literal, quoted

_TYPES = {
    "int2": SqlType("integer", "smallint", database.signed(16)),
    **{"int4": database.INTEGER, "int8": database.BIGINT, "numeric": SqlType("real", "numeric")},
    **{"float4": database.REAL, "float8": database.DOUBLE, "bool": SqlType("boolean", "boolean")},
    **{name: SqlType("text", name) for name in ("text", "varchar", "bpchar")},
    **{"date": database.DATE, "timestamp": database.TIMESTAMP, "interval": database.INTERVAL},
    **{"timestamptz": database.TIMESTAMPTZ, "void": SqlType("void", "void")},
}
_CANCELLED, _NO_SUCH_FUNCTION = "57014", "42883"
# No such table, type or schema; and a library that is not installed.
_MISSING = ("42P01", "42704", "3F000", "58P01")
# Where a function has a form for `timestamptz`, PostgreSQL prefers that one for a date: so does
# `date_trunc`. Only these two have a form for a date itself.
_FUNCTIONS = """
    (SELECT proname AS name, bool_or(
        'timestamptz'::regtype = ANY (proargtypes::oid[] || prorettype)
        AND proname NOT IN ('extract', 'date_part', 'min', 'max', 'isfinite')
    ) AS is_zoned FROM pg_proc GROUP BY proname) AS functions
"""
# A mistake in the SQL itself is let through, so that it never counts as refusing an input.
_RAISES = """
    BEGIN PERFORM {}; RETURN false;
    EXCEPTION WHEN syntax_error_or_access_rule_violation THEN RAISE; WHEN OTHERS THEN RETURN true;
    END
"""
_SECONDS_BETWEEN_TRIES = 0.004


class Postgres(Database):
    years = Span(-4712, 294_275)
    lacks_year_0 = True
    microseconds = "{} * interval '1 microsecond'"
    series = "generate_series({}, {})"
    array_of = "json_agg({})"

    def __init__(self) -> None:
        self._server = Server()
        self._connection = _connect(self._server)
        self._seconds = 0.0
        self.version = f"PostgreSQL {self._rows('SHOW server_version')[0][0].split()[0]}"
        try:
            self._rows(f"SET TimeZone = {literal(database.zone())}")
        except SqlError as error:
            raise Unavailable(f"{self.version} lacks the zone {database.zone()}: {error}") from None

    def run(self, statement: Statement) -> None:
        data = None if statement.data is None else io.StringIO(statement.data)
        self._rows(statement.text, data=data)

    def select(self, columns: Sequence[str], source: str, seconds: float = 0) -> list[Row]:
        """One JSON text is read many times faster than the same rows."""
        names = ", ".join(f"_{index}" for index in range(len(columns)))
        rows = f"(SELECT {', '.join(columns)} FROM {source}) AS _rows({names})"
        ((text,),) = self._rows(
            f"SELECT json_agg(json_build_array({names}))::text FROM {rows}", seconds
        )
        return list(map(tuple, json.loads(text or "[]", parse_float=database.exact)))

    def type_of(self, expression: str, source: str) -> SqlType:
        ((_, name, shown, kind),) = self._types(f"SELECT {expression} FROM {source}")
        if kind == "c" or name == "record":
            values = f"(SELECT {expression} AS _r FROM {source} OFFSET 0) AS _records"
            try:
                names = [each[0] for each in self._types(f"SELECT (_r).* FROM {values}")]
            except SqlError:  # Only a call can tell the fields of a plain `record`.
                return SqlType("other", shown)
            fields = ((each, self.type_of(f"(_r).{quoted(each)}", values)) for each in names)
            return SqlType("record", shown, fields=tuple(fields))
        return _TYPES.get(name, SqlType("text" if kind == "e" else "other", shown))

    def printed(self, layout: str, number: str) -> str:
        if layout.startswith("%0"):
            return f"to_char({number}, 'FM{'0' * int(layout[1:-1])}')"
        return f"format('{layout[:-1]}s', {number})"

    def raises(self, call: Call) -> str:
        parameters = ", ".join(f"{name} {its_type}" for name, its_type in call.columns.items())
        self._rows(
            f"CREATE OR REPLACE FUNCTION pg_temp.raises({parameters}) RETURNS boolean "
            f"LANGUAGE plpgsql AS {literal(_RAISES.format(call.expression))}"
        )
        return f"pg_temp.raises({', '.join(call.columns)})"

    def use_schemas(self, names: Sequence[str]) -> None:
        for name in names:
            if not name.startswith("pg_"):
                self._rows(f"CREATE SCHEMA IF NOT EXISTS {quoted(name)}")
        path = literal(", ".join(map(quoted, ["public", *names])))
        self._rows(f"SELECT set_config('search_path', {path}, false)")

    def functions(self) -> dict[str, bool]:
        return dict(self.select(["name", "is_zoned"], _FUNCTIONS))

    def _types(self, query: str) -> list[tuple[str, ...]]:
        """For each column: its name, its type's name in the catalog and in SQL, and its kind."""
        self._rows(f"{query} LIMIT 0")
        columns = [(each["name"], each["type_oid"]) for each in self._connection.columns]
        about = "SELECT typname::text, oid::regtype::text, typtype::text FROM pg_type WHERE oid ="
        return [(name, *self._rows(f"{about} {oid}")[0]) for name, oid in columns]

    def _rows(self, query: str, seconds: float = 0, data: io.StringIO | None = None) -> Any:
        try:
            if seconds != self._seconds:
                # The old limit holds for this statement, and on a busy machine it may run out.
                self._connection.run(f"SET statement_timeout = {round(1000 * seconds)}")
                self._seconds = seconds
        except DatabaseError:
            return self._rows(query, seconds, data)
        except InterfaceError:
            raise Broken("crash", self._server.complaint()) from None
        try:
            return self._connection.run(query, stream=data)
        except InterfaceError:
            raise Broken("crash", self._server.complaint()) from None
        except DatabaseError as error:
            code, message = error.args[0].get("C"), error.args[0].get("M", "")
        if code == _CANCELLED and "statement timeout" in message:
            if seconds:
                raise TooSlow
            # The last query's limit ran out just as it ended.
            return self._rows(query, seconds, data)
        raise SqlError(message, code in _MISSING or self._lacks_function(code, message))

    def _lacks_function(self, code: str, message: str) -> bool:
        """Calling a function that exists, with the wrong types, is the subject's own mistake."""
        if code != _NO_SUCH_FUNCTION or not message.startswith(("function ", "procedure ")):
            return False
        name = message.partition(" ")[2].partition("(")[0].rpartition(".")[2]
        return not self._rows(f"SELECT FROM pg_proc WHERE proname = {literal(name)}")


def _connect(server: Server) -> Any:
    while server.is_running():
        try:
            return Connection(USER, database=DATABASE, unix_sock=server.socket, ssl_context=False)
        except (InterfaceError, DatabaseError):  # It is still starting.
            time.sleep(_SECONDS_BETWEEN_TRIES)
    raise Unavailable(f"cannot start PostgreSQL: {server.complaint()}")


def start() -> Postgres:
    return Postgres()
