"""The private databases on which SQL runs, each of which lives no longer than its worker."""

import importlib

from dayproof.errors import Unavailable
from dayproof.subjects.sql.databases.database import Database

# Each has a module here, with `start()`.
NAMES = ("sqlite", "duckdb", "postgres")


def module_of(name: str) -> str:
    return f"{__name__}.{name}"


def start(name: str) -> Database:
    """A new and empty database, whose time zone is that of this process."""
    try:
        module = importlib.import_module(module_of(name))
    except ModuleNotFoundError as error:
        package = "duckdb" if name == "duckdb" else error.name
        raise Unavailable(f"{error.name} is not installed: pip install {package}") from None
    database: Database = module.start()
    return database
