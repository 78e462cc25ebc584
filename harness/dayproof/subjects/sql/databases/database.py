"""What every database provides."""

import os
from abc import ABC, abstractmethod
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, ClassVar, Literal, NamedTuple

from msgspec import Struct

from dayproof.operations.roles import Number, Row
from dayproof.spans import EVERYTHING, Span
from dayproof.subjects.sql.reading.statements import Statement
from dayproof.subjects.sql.reading.tokens import literal

# `any` is the type of a parameter that takes any, and of every value in SQLite. `other` is read
# as JSON.
TypeKind = Literal[
    "integer",
    "real",
    "boolean",
    "text",
    "date",
    "timestamp",
    "timestamptz",
    "interval",
    "record",
    "void",
    "any",
    "other",
]
MAX_MESSAGE = 200
# It is in no text that dayproof writes.
_SEPARATOR = "\x1f"


class SqlType(Struct, frozen=True):
    kind: TypeKind
    # What to write in a cast.
    name: str
    # The whole numbers that it holds exactly.
    limits: Span = EVERYTHING
    fields: tuple[tuple[str, "SqlType"], ...] = ()


def signed(bits: int) -> Span:
    return Span(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1)


INTEGER = SqlType("integer", "integer", signed(32))
BIGINT = SqlType("integer", "bigint", signed(64))
DOUBLE = SqlType("real", "double precision", Span(-(2**53), 2**53))
REAL = SqlType("real", "real", Span(-(2**24), 2**24))
TEXT = SqlType("text", "text")
DATE = SqlType("date", "date")
TIMESTAMP = SqlType("timestamp", "timestamp")
TIMESTAMPTZ = SqlType("timestamptz", "timestamptz")
INTERVAL = SqlType("interval", "interval")
ANY = SqlType("any", "", signed(64))


class Call(NamedTuple):
    """How a subject is called on each row of a table."""

    # The type of each column: `_a0`, `_a1`...
    inputs: tuple[str, ...]
    # An expression in those columns.
    expression: str

    @property
    def columns(self) -> dict[str, str]:
        return {f"_a{index}": name for index, name in enumerate(self.inputs)}


class SqlError(Exception):
    """The database refused a statement, or a function raised an error."""

    def __init__(self, message: str, is_missing: bool = False) -> None:
        super().__init__(message.strip().partition("\n")[0][:MAX_MESSAGE])
        # Whether it is for want of a function, a table or a type.
        self.is_missing = is_missing


class TooSlow(Exception):
    """A query was stopped at its time limit."""


class Database(ABC):
    # Its name and version, such as `DuckDB 1.4.1`.
    version: str

    # The type of every number, if it has no types.
    number: ClassVar[SqlType | None] = None
    # The years that both its dates and its timestamps hold.
    years: ClassVar[Span] = EVERYTHING
    # Whether 1 BC is its year -1, rather than 0.
    lacks_year_0: ClassVar[bool] = False
    # The operator that divides integers, and an interval of `{}` microseconds.
    division: ClassVar[str] = "/"
    microseconds: ClassVar[str] = ""
    # What ends a subquery that must be worked out once for each row, and only after its `WHERE`.
    fence: ClassVar[str] = "OFFSET 0"
    # What gives a row for each number from `{}` to `{}`.
    series: ClassVar[str] = ""
    # An aggregate of all the rows `{}`, as an array.
    array_of: ClassVar[str] = ""

    @abstractmethod
    def run(self, statement: Statement) -> None:
        """Raises `SqlError`."""

    @abstractmethod
    def select(self, columns: Sequence[str], source: str, seconds: float = 0) -> list[Row]:
        """The rows of `SELECT columns FROM source`, in any order. Raises `SqlError`.

        If `seconds` is not 0, it raises `TooSlow` after so long.
        """

    @abstractmethod
    def type_of(self, expression: str, source: str) -> SqlType:
        """Nothing is called. Raises `SqlError` if the database cannot make sense of it."""

    def table(self, name: str, columns: dict[str, str], rows: Sequence[Row]) -> str:
        """A source with these rows, and a first column `name` that numbers them from 0."""
        typed = {name: BIGINT.name, **columns}.items()
        values = (range(len(rows)), *zip(*rows, strict=True))
        texts = (literal(_SEPARATOR.join(map(str, each))) for each in values)
        layout = "{}" if len(rows) == 1 else f"unnest(string_to_array({{}}, '{_SEPARATOR}'))"
        split = map(layout.format, texts)
        listed = (
            f"CAST({each} AS {its_type}) AS {column}"
            for each, (column, its_type) in zip(split, typed, strict=True)
        )
        return f"(SELECT {', '.join(listed)} {self.fence}) AS {name}_table"

    def with_each(self, source: str, name: str, first: str, last: str, most: int) -> str:
        """Each row, with each number from its column `first` to `last`, which is at most `most`."""
        numbers = self.series.format(first, last)
        return f"(SELECT *, {numbers} AS {name} FROM {source} {self.fence}) AS {name}_rows"

    def printed(self, layout: str, number: str) -> str:
        """An expression for a number as text, by a layout such as `%02d`."""
        return f"printf('{layout}', {number})"

    def any_row(self, call: Call) -> str:
        """A source with a call's columns, for asking about types."""
        return self.table("_i", call.columns, [(1,) * len(call.inputs)])

    def raises(self, call: Call) -> str | None:
        """A condition that the call raises an error on a row, if the database can catch errors."""
        return None

    def use_schemas(self, names: Sequence[str]) -> None:
        """Make these schemas, and look in them for whatever is named without one."""
        raise NotImplementedError

    def functions(self) -> dict[str, bool]:
        """The name of each function that it has, and whether that may bring in an instant."""
        return {}


def zone() -> str:
    return os.environ.get("TZ", "").removeprefix(":") or "UTC"


def exact(value: Any) -> Number:
    """A decimal as an int if it is whole, and else as the nearest float."""
    number = Decimal(value)
    return int(number) if number == number.to_integral_value() else float(number)
