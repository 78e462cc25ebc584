"""Whether SQL can consult the clock or the session's time zone."""

from collections.abc import Collection, Iterator, Sequence

from dayproof.subjects.sql.reading.tokens import Token, at, calls, listed

_CLOCK_WORDS = ("current_date", "current_time", "current_timestamp", "localtime", "localtimestamp")
_CLOCK_CALLS = (
    *("now", "today", "timeofday", "clock_timestamp", "statement_timestamp", "ago"),
    *("transaction_timestamp", "get_current_timestamp", "get_current_time"),
    *("current_localtime", "current_localtimestamp"),
)
# With so many arguments, these take the present for the one that is left out.
_CLOCK_BY_DEFAULT = {
    **{"age": 1, "strftime": 1},
    **dict.fromkeys(("date", "time", "datetime", "julianday", "unixepoch"), 0),
}
_DAYS_BY_NAME = ("today", "tomorrow", "yesterday")
_DATE_TYPES = ("date", "timestamp", "timestamptz")
# A type, `AT TIME ZONE`, a setting, or a statement that is put together as it runs.
_ZONE_WORDS = frozenset(
    {"timestamptz", "timetz", "zone", "timezone", "local", "current_setting", "execute", "query"}
    | {"pg_settings", "duckdb_settings", "show"}
)
# SQLite's modifiers, and the directives that make DuckDB's `strptime` give an instant.
_ZONE_STRINGS = ("localtime", "utc", "%z")


def clock_words(code: Sequence[Token], given: Collection[str] = ()) -> list[str]:
    """How the code reads the clock, such as `now()`. `given` are the names that are never NULL."""
    return list(dict.fromkeys(_clock_words(code, given)))


def _clock_words(code: Sequence[Token], given: Collection[str]) -> Iterator[str]:
    skipped_to = 0
    for index, token in enumerate(code):
        before, after = at(code, index - 1).key, at(code, index + 1).key
        if index < skipped_to:
            continue
        if token.key in ("coalesce", "ifnull") and after == "(":
            if at(code, index + 2).value in given and at(code, index + 3).key == ",":
                skipped_to = listed(code, index + 2)[1]
        elif token.key in _CLOCK_WORDS:
            yield token.key
        elif token.key in _CLOCK_CALLS and after == "(":
            yield f"{token.key}()"
        elif token.key in _CLOCK_BY_DEFAULT and after == "(":
            if len(listed(code, index + 2)[0]) == _CLOCK_BY_DEFAULT[token.key]:
                yield f"{token.key}({'x' * _CLOCK_BY_DEFAULT[token.key]})"
        elif token.kind == "string":
            text = token.value.strip().lower()
            is_cast = after == "::" or before in _DATE_TYPES or before in ("-", "<", ">", "=")
            if text == "now" or (text in _DAYS_BY_NAME and is_cast):
                yield f"'{text}'"


def may_use_zone(code: Sequence[Token], zoned_functions: Collection[str]) -> bool:
    """`zoned_functions` are the database's own that may bring in an instant."""
    strings = [each.value.lower() for each in code if each.kind == "string"]
    return (
        not calls(code).isdisjoint(zoned_functions)
        or any(each.value.lower() in _ZONE_WORDS for each in code if each.is_name)
        or any(word in text for text in strings for word in _ZONE_STRINGS)
        or bool(clock_words(code))
    )


def zones_named(code: Sequence[Token]) -> set[str]:
    """Those of `AT TIME ZONE 'Europe/Berlin'`, `timezone('UTC', x)` and `SET timezone = 'UTC'`."""
    zones = set()
    for index, token in enumerate(code):
        before = at(code, index - 2).key, at(code, index - 1).key
        is_set = before[0] == "timezone" or at(code, index - 2).value == "TimeZone"
        if token.kind == "string" and (before == ("time", "zone") or is_set):
            zones.add("UTC" if token.value.upper() == "UTC" else token.value)
    return zones
