"""Standard functions that are written in C, again in Python, so that they can be inlined."""

import bisect
from collections.abc import Sequence


def _bisect_right(a: Sequence[float], x: float, /) -> int:
    low, high = 0, len(a)
    while low < high:
        middle = (low + high) >> 1
        if x < a[middle]:
            high = middle
        else:
            low = middle + 1
    return low


def _bisect_left(a: Sequence[float], x: float, /) -> int:
    low, high = 0, len(a)
    while low < high:
        middle = (low + high) >> 1
        if a[middle] < x:
            low = middle + 1
        else:
            high = middle
    return low


_STANDINS = ((bisect.bisect_right, _bisect_right), (bisect.bisect_left, _bisect_left))


def in_python(function: object) -> object:
    """The stand-in for a function, or else the function itself."""
    return next((ours for theirs, ours in _STANDINS if function is theirs), function)
