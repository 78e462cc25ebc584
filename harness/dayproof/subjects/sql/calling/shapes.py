"""How a value of each SQL type is made from slots, and how a result is taken apart into them."""

import datetime
import json
import re
from typing import Any, Literal, NamedTuple

from msgspec.structs import replace

from dayproof.operations.roles import Row
from dayproof.subjects.interface import Outcome, Slot
from dayproof.subjects.python import values
from dayproof.subjects.sql.databases.database import INTEGER, Database, SqlType
from dayproof.subjects.sql.reading.tokens import literal

_DATE, _TIME = "{0:04}-{1:02}-{2:02}", "{3:02}:{4:02}:{5:02}.{6:06}"
_SECONDS = "CAST(({3} * 60 + {4}) * 60 + {5} AS bigint)"
_ISO_DATE = re.compile(r"\d{4}-\d\d-\d\d(?P<time>[T ]\d\d:\d\d:\d\d.*)?")
NULL = Outcome(kind="wrong", detail="None", whole=values.read(None).whole)


class Shape(NamedTuple):
    """One kind of value for a parameter. In its texts, `{0}`, `{1}`... are its slots."""

    slots: tuple[Slot, ...]
    # The type of each slot's column.
    columns: tuple[str, ...]
    # The value as it is made from those columns, and as a user would write it.
    made: str
    shown: str


class Result(NamedTuple):
    """How to read the value `_r`."""

    # None if only a value can tell them.
    slots: tuple[Slot, ...] | None
    # Expressions in `_r`: one for each slot, or else just one.
    columns: tuple[str, ...]
    form: Literal["slots", "value", "json"] = "slots"

    def read(self, row: Row) -> Outcome:
        if None in row:
            return NULL
        if self.form == "slots":
            return Outcome(row)
        return values.read(row[0] if self.form == "value" else _plain(json.loads(row[0])))


def shape_of(its: SqlType, database: Database, zone: str) -> Shape | None:
    """None for a type that can hold no date. An instant is given by its fields in `zone`."""
    if its.kind in ("integer", "real", "text", "any"):
        return Shape((_slot(its),), (its.name,), "{0}", "{0!r}")
    if its.kind == "interval":
        days = Slot("days", "interval", INTEGER.limits, real=False)
        return Shape((days,), (INTEGER.name,), "({0} * INTERVAL '1 day')", "INTERVAL '{0} days'")
    if its.kind == "record":
        return _record(its)
    if its.kind not in ("date", "timestamp", "timestamptz"):
        return None
    slots = _date_slots(its, database)
    year = "{0} - CAST({0} < 1 AS integer)" if database.lacks_year_0 else "{0}"
    made, shown = f"make_date({year}, {{1}}, {{2}})", f"DATE '{_DATE}'"
    if its.kind != "date":
        time = database.microseconds.format(f"({_SECONDS} * 1000000 + {{6}})")
        made, shown = f"({made} + {time})", f"{its.name.upper()} '{_DATE} {_TIME}'"
        if zone and its.kind == "timestamptz":
            made = f"timezone({escaped(literal(zone))}, {made})"
            shown = f"TIMESTAMP '{_DATE} {_TIME}' AT TIME ZONE {escaped(literal(zone))}"
        made = f"CAST({made} AS {its.name})"
    return Shape(slots, (INTEGER.name,) * len(slots), made, shown)


def result_of(its: SqlType, database: Database, zone: str) -> Result:
    if its.kind in ("integer", "real", "text"):
        return Result((_slot(its),), ("CAST(_r AS text)" if its.kind == "text" else "_r",))
    if its.kind == "boolean":
        return Result((Slot(type="bool", real=False),), ("CAST(_r AS integer)",))
    if its.kind == "any":
        return Result(None, ("_r",), "value")
    if its.kind in ("date", "timestamp", "timestamptz"):
        return Result(_date_slots(its, database), _fields(its, database, zone))
    value = "to_json(_r)"
    if its.kind == "void":
        value = "'true'"
    elif its.kind == "interval":
        # It is so many days, unless it has months, which have no one length.
        value = (
            "CASE WHEN date_part('year', _r) = 0 AND date_part('month', _r) = 0 "
            "THEN to_json(date_part('epoch', _r) / 86400) ELSE to_json(CAST(_r AS text)) END"
        )
    return Result(None, (f"CAST({value} AS text)",), "json")


def escaped(text: str) -> str:
    """For `str.format` to leave as it is."""
    return text.replace("{", "{{").replace("}", "}}")


def _slot(its: SqlType) -> Slot:
    is_real = its.kind in ("real", "any")
    return Slot(type=its.name, limits=its.limits, real=is_real, text=its.kind == "text")


def _date_slots(its: SqlType, database: Database) -> tuple[Slot, ...]:
    year, *rest = values.DATE_SLOTS if its.kind == "date" else values.DATETIME_SLOTS
    return replace(year, limits=database.years), *rest


def _record(its: SqlType) -> Shape | None:
    """One whose fields are all numbers, such as a year, a month and a day."""
    if any(field.kind not in ("integer", "real") for _, field in its.fields):
        return None
    places = ", ".join(f"{{{index}}}" for index in range(len(its.fields)))
    text = f"CAST(ROW({places}) AS {escaped(its.name)})"
    slots = tuple(replace(_slot(field), name=name) for name, field in its.fields)
    return Shape(slots, tuple(field.name for _, field in its.fields), text, text)


def _fields(its: SqlType, database: Database, zone: str) -> tuple[str, ...]:
    value = f"timezone({literal(zone)}, _r)" if zone and its.kind == "timestamptz" else "_r"
    year, month, day, hour, minute, microseconds = (
        f"CAST(date_part('{name}', {value}) AS integer)"
        for name in ("year", "month", "day", "hour", "minute", "microseconds")
    )
    if database.lacks_year_0:
        year = f"({year} + CAST({value} < DATE '0001-01-01' AS integer))"
    time = hour, minute, f"{microseconds} {database.division} 1000000", f"{microseconds} % 1000000"
    return year, month, day, *(() if its.kind == "date" else time)


def _plain(value: Any) -> Any:
    """JSON as a Python function would give it. One row is that row, and one column that value."""
    if isinstance(value, list):
        is_weeks = len(value) > 1 and isinstance(value[0], dict) and len(value[0]) > 1
        items = [_plain(list(each.values()) if is_weeks else each) for each in value]
        return items[0] if len(items) == 1 else items
    if isinstance(value, dict):
        fields = {name: _plain(each) for name, each in value.items()}
        if len(fields) == 1:
            return fields.popitem()[1]
        # PostgreSQL's names for the fields of `ROW(a, b)` say nothing.
        return tuple(fields.values()) if {"", "f1"} & fields.keys() else fields
    if isinstance(value, str) and (found := _ISO_DATE.fullmatch(value)):
        try:
            return (datetime.datetime if found["time"] else datetime.date).fromisoformat(value)
        except ValueError:
            return value
    return value
