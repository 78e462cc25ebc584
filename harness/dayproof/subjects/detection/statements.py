"""Statements: what a function's name or comment says about its convention."""

from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

Side = Literal["argument", "result"]


class Statement(NamedTuple):
    # A field of a `Style`, a policy, or `order`; and the values that it may have.
    about: str
    allowed: tuple[Any, ...]
    # The words that say so, as the user wrote them. An option or a standard type has none.
    quotes: tuple[str, ...] = ()
    # None if it does not say whether it is about the arguments or the result.
    side: Side | None = None


def agreed(statements: Iterable[Statement]) -> Statement | None:
    """What statements about one thing allow together. If they clash, they bind nothing."""
    found = list(statements)
    if not found:
        return None
    allowed = tuple(each for each in found[0].allowed if all(each in s.allowed for s in found))
    quotes = tuple(quote for statement in found for quote in statement.quotes)
    return found[0]._replace(allowed=allowed, quotes=quotes) if allowed else None
