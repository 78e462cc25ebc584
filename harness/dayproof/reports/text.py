"""Turns a record's text and numbers, which may be anything, into something safe to show."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence

from dayproof.record import Value

# Longer than any honest name, message or value, and short enough not to bury the verdict.
MAX_TEXT = 600
# Room for the day count of the largest year that can be written. Python refuses to print an
# integer of thousands of digits.
MAX_DIGITS = 120
# Up to here every digit of a count is worth reading.
MAX_EXACT_COUNT = 10**21


def visible(text: str) -> str:
    """One line, with control characters, direction overrides and lone surrogates spelled out.

    What is left is valid in XML 1.0 and in UTF-8, and cannot steer a terminal.
    """
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def clipped(text: str) -> str:
    return visible(text[:MAX_TEXT]) + "..." * (len(text) > MAX_TEXT)


def listing(text: str) -> str:
    """Source code: like `visible`, but it keeps its lines."""
    return "\n".join(visible(line.rstrip("\r").expandtabs(4)) for line in text.split("\n"))


def value(item: Value) -> str:
    """A result as the user's own code would print it."""
    if isinstance(item, list):
        return clipped(f"({', '.join(map(value, item[:MAX_TEXT]))})")
    if isinstance(item, int) and abs(item) >= 10**MAX_DIGITS:
        return _rounded(item)
    return "nothing" if item is None else clipped(str(item))


def number(count: int) -> str:
    return f"{count:,}" if abs(count) < MAX_EXACT_COUNT else _rounded(count)


def counted(count: int, noun: str) -> str:
    return f"{number(count)} {noun}{'s' * (count != 1)}"


def duration(seconds: float) -> str:
    if seconds >= 7200:
        return f"{seconds / 3600:.1f} h"
    return f"{seconds / 60:.1f} min" if seconds >= 120 else f"{seconds:.1f} s"


def some(items: Sequence[str], limit: int = 3) -> str:
    """The first few of a list, and how many are left."""
    rest = f" and {len(items) - limit:,} more" if len(items) > limit else ""
    return ", ".join(items[:limit]) + rest


def distinct(names: Iterable[str]) -> list[str]:
    """The names, with a number after any that has been used before."""
    seen: Counter[str] = Counter()
    result = []
    for name in names:
        unused = name
        while seen[unused]:
            seen[name] += 1
            unused = f"{name} #{seen[name]}"
        seen[unused] = 1
        result.append(unused)
    return result


def _rounded(huge: int) -> str:
    exponent, fraction = divmod(math.log10(abs(huge)), 1)
    return f"about {'-' * (huge < 0)}{10**fraction:.2f}e{exponent:.0f}"
