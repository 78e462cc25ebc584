"""The errors that reach the user as a message, never as a traceback."""

import difflib
import traceback
from collections.abc import Iterable
from pathlib import Path


class DayproofError(Exception):
    """The run could not start or go on. The message names the cause."""


class Unavailable(DayproofError):
    """An optional part, such as a compiler, is not installed. The message says how to get it."""


class Unrecognised(DayproofError):
    """It is not established what a function is for, so it is not judged."""


class InternalError(DayproofError):
    """Two parts of dayproof that must agree did not, so no verdict can be trusted."""

    def __str__(self) -> str:
        return f"internal error, please report it: {super().__str__()}"


def unexpected(error: Exception) -> InternalError:
    """An exception that dayproof did not foresee, as one line that says where it was raised."""
    place = traceback.extract_tb(error.__traceback__)[-1]
    return InternalError(f"{error!r} at {Path(place.filename).name}:{place.lineno}")


def unknown_name(what: str, name: str, known: Iterable[str]) -> DayproofError:
    """An error for a mistyped name, which suggests the nearest right one or lists them."""
    choices = list(known)
    name = name[:100]
    close = difflib.get_close_matches(name.lower(), choices, n=1)
    if close:
        return DayproofError(f"unknown {what} {name!r}: did you mean {close[0]!r}?")
    listed = f": choose from {', '.join(choices[:30])}" if choices else ""
    return DayproofError(f"unknown {what} {name!r}{listed}")
