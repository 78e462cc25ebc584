"""Find out on which dates a calendar function is right, and the first on which it is not.

The public API is the names listed here and those of `dayproof.strategies`. All else is private.
"""

from typing import TYPE_CHECKING, Any

from dayproof.errors import DayproofError

if TYPE_CHECKING:
    from dayproof.api import Failure, Result, check

__all__ = ["DayproofError", "Failure", "Result", "check"]


def __getattr__(name: str) -> Any:
    # Every worker process and `dayproof --help` import this package, and need none of the API.
    if name in __all__:
        from dayproof import api

        return getattr(api, name)
    raise AttributeError(f"module 'dayproof' has no attribute {name!r}")
