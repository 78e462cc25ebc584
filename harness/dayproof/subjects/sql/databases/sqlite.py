"""SQLite, as Python has it, in memory. It takes its time zone from the C library."""

import sqlite3
import time
from collections.abc import Sequence

from dayproof.operations.roles import Row
from dayproof.subjects.sql.databases.database import ANY, Database, SqlError, SqlType, TooSlow
from dayproof.subjects.sql.reading.statements import Statement

_STEPS_BETWEEN_LOOKS_AT_THE_CLOCK = 100_000


class Sqlite(Database):
    version = f"SQLite {sqlite3.sqlite_version}"
    number = ANY
    fence = "LIMIT -1 OFFSET 0"

    def __init__(self) -> None:
        self._connection = sqlite3.connect(":memory:", isolation_level=None)
        self._connection.execute("BEGIN")

    def run(self, statement: Statement) -> None:
        self._rows(statement.text)

    def select(self, columns: Sequence[str], source: str, seconds: float = 0) -> list[Row]:
        end = time.monotonic() + seconds
        self._connection.set_progress_handler(
            lambda: bool(seconds) and time.monotonic() > end, _STEPS_BETWEEN_LOOKS_AT_THE_CLOCK
        )
        try:
            return self._rows(f"SELECT {', '.join(columns)} FROM {source}")
        finally:
            self._connection.set_progress_handler(None, 0)

    def type_of(self, expression: str, source: str) -> SqlType:
        self.select([expression], f"{source} LIMIT 0")
        return ANY

    def table(self, name: str, columns: dict[str, str], rows: Sequence[Row]) -> str:
        """The columns have no types, so that each value stays as it is."""
        table = f"{name}_table{len(columns)}"
        self._rows(f"CREATE TABLE IF NOT EXISTS {table} ({', '.join([name, *columns])})")
        self._rows(f"DELETE FROM {table}")
        self._connection.executemany(
            f"INSERT INTO {table} VALUES (?{', ?' * len(columns)})",
            [(index, *row) for index, row in enumerate(rows)],
        )
        return table

    def with_each(self, source: str, name: str, first: str, last: str, most: int) -> str:
        numbers = self.table(name, {}, [()] * (most + 1))
        joined = f"{source} CROSS JOIN {numbers} ON {name} BETWEEN {first} AND {last}"
        return f"(SELECT * FROM {joined}) AS {name}_rows"

    def _rows(self, query: str) -> list[Row]:
        try:
            return self._connection.execute(query).fetchall()
        except sqlite3.Error as error:
            if getattr(error, "sqlite_errorcode", None) == sqlite3.SQLITE_INTERRUPT:
                raise TooSlow from None
            raise SqlError(str(error)) from None


def start() -> Sqlite:
    return Sqlite()
