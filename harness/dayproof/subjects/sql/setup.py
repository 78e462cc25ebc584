"""A new private database, in which the statements that a subject needs have been run."""

from functools import cache
from typing import NamedTuple

from msgspec import Struct

from dayproof.errors import DayproofError
from dayproof.subjects.sql import databases
from dayproof.subjects.sql.databases.database import Database, SqlError, zone
from dayproof.subjects.sql.reading.needs import FILLING
from dayproof.subjects.sql.reading.statements import Statement


class Opened(NamedTuple):
    database: Database
    # About statements that were refused, and that the subject may do without.
    notes: tuple[str, ...]


class Setup(Struct, frozen=True):
    # One of `databases.NAMES`.
    database: str
    statements: tuple[Statement, ...] = ()

    def open(self) -> Opened:
        """A worker that tries several ways to call one subject keeps its database."""
        return _open(self, zone())

    def functions(self) -> dict[str, bool]:
        """The database's own, and whether each may bring in an instant."""
        return _functions(self.database)


@cache
def _functions(name: str) -> dict[str, bool]:
    database = databases.start(name)
    _unused[name, zone()] = database
    return database.functions()


# A database that has only been asked about itself. Starting another would take a while.
_unused: dict[tuple[str, str], Database] = {}


@cache
def _open(setup: Setup, its_zone: str) -> Opened:
    database = _unused.pop((setup.database, its_zone), None) or databases.start(setup.database)
    names = (each.name_parts for each in setup.statements if each.verb == "create")
    if schemas := sorted({parts[-2].value for parts in names if len(parts) > 1}):
        database.use_schemas(schemas)
    notes = []
    for statement in setup.statements:
        try:
            database.run(statement)
        except SqlError as error:
            refusal = f"{database.version} refuses {statement.file}:{statement.line}: {error}"
            # Without these it would be another function, or have other data.
            if statement.defines_routine or (statement.verb in FILLING and not error.is_missing):
                raise DayproofError(refusal) from None
            notes += [] if statement.verb == "drop" else [f"{refusal}. That is left out."]
    return Opened(database, tuple(notes))
