"""The functions and macros of an SQL file, found by reading it. See `finding/listed.py`."""

from collections.abc import Iterable
from pathlib import Path

from dayproof.subjects.finding.listed import Listed, Parameter
from dayproof.subjects.sql.reading.routines import routines_in
from dayproof.subjects.sql.reading.statements import statements_in

# Its tables are private, so only what reaches outside the database counts.
EFFECTS = (
    r"(?i)\b(copy\s[^;]*\b(to|program)\s|dblink\w*\s*\(|http_\w+\s*\(|pg_sleep\w*\s*\("
    r"|lo_export\s*\(|pg_file_\w+\s*\()"
)


def list_functions(path: Path, text: str) -> Iterable[Listed]:
    """Overloads are checked together, so each name is listed once."""
    return {
        each.plain_name: Listed(
            name=each.name.replace('"', ""),
            line=each.line,
            parameters=tuple(
                Parameter(its.plain_name, its.type, bool(its.default)) for its in each.parameters
            ),
            result=each.returns,
            comment=each.comment,
            body=each.body,
        )
        for each in routines_in(statements_in(text))
        if each.returns.lower() not in ("trigger", "event_trigger")
    }.values()
