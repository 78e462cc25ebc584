"""Makes a full Python stack an ordinary `RecursionError`, even within a call to libclang.

libclang hands over a node's children through a callback, and ctypes discards any exception in a
callback. If the stack filled up there, children would be missing from the tree with no error.
"""

import ctypes
from collections.abc import Iterator
from contextlib import contextmanager

# Several times what libclang's Python binding needs for any one request.
_SPARE_CALLS = 40


def require_room(calls: int = _SPARE_CALLS) -> None:
    """Raise `RecursionError` now, unless the stack has room for libclang's callbacks."""
    if calls:
        require_room(calls - 1)


@contextmanager
def unwrapping_recursion_errors() -> Iterator[None]:
    """ctypes turns a `RecursionError` into its own error when it is converting an argument."""
    try:
        yield
    except ctypes.ArgumentError as error:
        if "RecursionError" in str(error):
            raise RecursionError from None
        raise
