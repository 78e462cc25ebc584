"""The named origins and units of day counts."""

import re

from msgspec import Struct

from dayproof.calendars import GREGORIAN
from dayproof.calendars.calendar import Calendar
from dayproof.errors import DayproofError, unknown_name

SECONDS_PER_DAY = 86400

# How many of each unit make a day. A tick is 100 ns, as on Windows and .NET.
UNITS = {
    "days": 1,
    "seconds": SECONDS_PER_DAY,
    "milliseconds": SECONDS_PER_DAY * 10**3,
    "microseconds": SECONDS_PER_DAY * 10**6,
    "ticks": SECONDS_PER_DAY * 10**7,
    "nanoseconds": SECONDS_PER_DAY * 10**9,
}


class Epoch(Struct, frozen=True):
    # What `--epoch` takes to mean this one.
    name: str
    # The day number of the day at whose start the count is 0, or 0.5 if `half`.
    zero: int
    half: bool = False
    # The same in the words that its users know.
    meaning: str = ""
    # If the count takes in a day that never was: the day number that follows it. Earlier days then
    # count one less than `zero` implies.
    gap_before: int | None = None


_DEFINITION = re.compile(r"(.+?)\s*(?:=\s*(-?[0-9]{1,30})(\.5)?)?")


def _define(name: str, definition: str, calendar: Calendar = GREGORIAN) -> Epoch:
    match = _DEFINITION.fullmatch(definition)
    if not match:
        raise DayproofError(f"epoch {definition[:100]!r} is not of the form 2000-01-01=0")
    date, whole, half = match[1], match[2] or "0", match[3] or ""
    value = int(whole) - bool(half and whole.startswith("-"))
    return Epoch(name, calendar.parse(date) - value, bool(half), f"{date} = {whole}{half}")


# Plainest first: among epochs that fit equally, detection takes the earliest.
EPOCHS = {
    name: _define(name, definition)
    for name, definition in {
        "unix": "1970-01-01=0",
        "rd": "0001-01-01=1",
        "jd": "2000-01-01=2451544.5",
        "jdn": "2000-01-01=2451545",
        "mjd": "1858-11-17=0",
        "2000": "2000-01-01=0",
        "1900": "1900-01-01=0",
        "1601": "1601-01-01=0",
        "spreadsheet": "1899-12-30=0",
        "1980": "1980-01-01=1",
        "gps": "1980-01-06=0",
        "dotnet": "0001-01-01=0",
        "dos": "1980-01-01=0",
        "1904": "1904-01-01=0",
        "cocoa": "2001-01-01=0",
        "sas": "1960-01-01=0",
        "tai": "1958-01-01=0",
        "cnes": "1950-01-01=0",
        "cobol": "1601-01-01=1",
        "lilian": "1582-10-15=1",
        "uuid": "1582-10-15=0",
        "mumps": "1841-01-01=1",
        "matlab": "0000-01-01=1",
        "erlang": "0000-01-01=0",
        "march": "0000-03-01=0",
    }.items()
}
# Excel's own numbering, in which serial 60 is a 29 February 1900.
EPOCHS["excel-1900"] = Epoch(
    "excel-1900",
    EPOCHS["spreadsheet"].zero,
    meaning="1900-01-01 = 1, and 60 is no date",
    gap_before=GREGORIAN.day_number(1900, 3, 1),
)
ALIASES = {
    **{"1970": "unix", "posix": "unix", "rata-die": "rd", "ordinal": "rd", "postgres": "2000"},
    **{"ntp": "1900", "windows": "1601", "filetime": "1601", "excel": "spreadsheet"},
}


def parse_epoch(text: str, calendar: Calendar = GREGORIAN) -> Epoch:
    """A name such as `unix`, or a date and its count such as `2000-01-01=0`."""
    text = text.strip().lower()
    name = ALIASES.get(text, text)
    if name in EPOCHS:
        return EPOCHS[name]
    if re.match(r"-?[0-9]+-", text):
        return _define(text, text, calendar)
    raise unknown_name("epoch", text, [*EPOCHS, *ALIASES])


def spell_epoch(zero: int, half: bool, calendar: Calendar) -> str:
    """What to give `--epoch` for a count that is 0 on day `zero`."""
    for epoch in EPOCHS.values():
        if (epoch.zero, epoch.half) == (zero, half):
            return epoch.name
    return f"{calendar.format(zero)}={'0.5' if half else 0}"
