"""What the names of a function and its parameters say about its convention."""

import re
from collections.abc import Iterator

from dayproof.calendars.epochs import EPOCHS
from dayproof.operations.policies import Policy
from dayproof.operations.style import MONDAY_1
from dayproof.subjects.detection.formats import iso_formats
from dayproof.subjects.detection.names import words_of
from dayproof.subjects.detection.statements import Side, Statement

# Patterns for whole words, with underscores between them.
_EPOCHS = {
    "unix|posix|unixtime": ("unix",),
    "(?<!modified_)(?<!reduced_)(?<!truncated_)(jdn?|julian_(day|date))": ("jd", "jdn"),
    "mjd|modified_(jd|julian)": ("mjd",),
    "rata_die": ("rd",),
    "excel|spreadsheet": ("spreadsheet", "excel-1900", "1904"),
    "filetime": ("1601",),
}
# A function's name often begins with that of its module, as `gps_timestamp` may in a GPS driver.
_EPOCHS_OR_MODULES = {
    "gps": "gps",
    "ntp": "1900",
    "cocoa": "cocoa",
    "sas": "sas",
    "dotnet": "dotnet",
}
_EPOCH_YEARS = {"1970": "unix", "2000": "2000", "1900": "1900", "1601": "1601"}
_UNITS = {
    "days": "days",
    "seconds|secs": "seconds",
    "millis|milliseconds|ms|msecs?": "milliseconds",
    "micros|microseconds|usecs?": "microseconds",
    "nanos|nanoseconds|ns|nsecs?": "nanoseconds",
}
_ORDERS = {"ymd": "ymd", "dmy": "dmy", "mdy": "mdy"}


def about_style(name: str, side: Side | None = None, *, with_units: bool) -> Iterator[Statement]:
    """A function's name has no `side`: `jd_to_unix` has an epoch for each."""
    quote, whole = (f"the name {name}",), "_".join(words_of(name))
    for year, epoch in _EPOCH_YEARS.items():
        if _has(whole, f"(since|from)_{year}") and not _has(whole, "excel|years?_(since|from)"):
            yield Statement("epoch", (EPOCHS[epoch],), quote, side)
    for part, its_side in [(whole, side)] if side else sides(whole):
        for about, allowed in _in_words(part, is_first=part == whole[: len(part)] and not side):
            if with_units or about != "unit":
                yield Statement(about, allowed, quote, its_side)


def about_policy(policy: Policy, name: str) -> Iterator[Statement]:
    words = re.sub(r"on_or_(before|after)", "", "_".join(words_of(name)))
    for pattern, ways in policy.in_name.items():
        if _has(words, pattern):
            yield Statement(policy.name, ways, (f"the name {name}",))


def sides(words: str) -> list[tuple[str, Side | None]]:
    """The parts of a name that speak of each side: `fat_to_unix` has two, and `pack_fat` one."""
    if found := re.fullmatch(r"(?:(.*)_)?to_(.*)", words):
        return [(found[1] or "", "argument"), (found[2], "result")]
    if found := re.fullmatch(r"(?:(.*)_)?from_(.*)", words):
        return [(found[1] or "", "result"), (found[2], "argument")]
    return [(words, None)]


def _in_words(words: str, is_first: bool) -> Iterator[tuple[str, tuple[object, ...]]]:
    for pattern, epochs in _EPOCHS.items():
        if _has(words, pattern):
            yield "epoch", tuple(EPOCHS[each] for each in epochs)
    for word, epoch in _EPOCHS_OR_MODULES.items():
        if _has(words, f"{word}_(seconds|days|epoch|ticks)" if is_first else word):
            yield "epoch", (EPOCHS[epoch],)
    for about, patterns in (("unit", _UNITS), ("order", _ORDERS)):
        yield from ((about, (value,)) for word, value in patterns.items() if _has(words, word))
    if _has(words, "bcd"):
        yield "digits", ("bcd",)
    if _has(words, "iso(weekday|week|dow|calendar|format)?"):
        yield "weekdays", (MONDAY_1,)
        yield "format", iso_formats()


def _has(words: str, pattern: str) -> bool:
    return bool(re.search(f"(?:^|(?<=_))(?:{pattern})(?:$|_)", words))
