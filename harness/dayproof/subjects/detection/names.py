"""Reading the names of functions, parameters and fields."""

import re
from functools import cache

from dayproof.operations.lookup import every_role

_WORD_BREAK = re.compile(r"(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])")


def words_of(name: str) -> list[str]:
    """`dateToMJD` and `date2mjd` both give date, to, mjd."""
    words = re.findall(r"[a-z]+|[0-9]+", _WORD_BREAK.sub("_", name).lower())
    inner = ["to" if word == "2" else word for word in words[1:-1]]
    return words[:1] + inner + words[1:][-1:]


@cache
def roles_named(name: str) -> frozenset[str]:
    """The roles that the name of a slot suggests; none if it is a strange one."""
    words = [word for word in words_of(name.rpartition(".")[2]) if not word.isdigit()]
    tails = ["_".join(words[start:]) for start in range(len(words))]
    for part in (*tails, *(word for word in reversed(words) if len(word) > 2)):
        if found := {role for role, pattern in _patterns() if pattern.fullmatch(part)}:
            return frozenset(found | {"iso_year"} if "year" in found else found)
    return frozenset()


@cache
def _patterns() -> set[tuple[str, re.Pattern[str]]]:
    return {(role.name, re.compile(role.names)) for role in every_role() if role.names}
