"""The location in which a function's `time.Time` arguments are made.

It is the machine's, as that of `time.Now()` is, unless the function means a time to be read in
another.
"""

import re

from dayproof.subjects.go.reach import Reach
from dayproof.subjects.runners.shapes import Shape
from dayproof.subjects.runners.trees import text_of

LOCAL = Shape((), "dayproof_time.Local", "time.Local")
UTC = Shape((), "dayproof_time.UTC", "time.UTC")

_MOVED_TO = re.compile(r"\.In\(\s*([\w.]+)\s*\)")
_LOADED = re.compile(r'LoadLocation\(\s*("[\w/+-]+")\s*\)')
_READS_ITS_OWN_LOCATION = re.compile(
    r"\.(Year|Month|Day|Date|Weekday|YearDay|ISOWeek|Hour|Clock|Format|Zone|AddDate|Location)\("
)


def location_for(reach: Reach, package: str, comment: str, *, has_one_time: bool) -> Shape:
    """`has_one_time` is whether there is just one time among its parameters and results."""
    code = "\n".join(text_of(node) for node in reach.reached_in(package))
    moved_to = set(_MOVED_TO.findall(code))
    if "time.Local" in moved_to or ".Local()" in code:
        return LOCAL
    if "time.UTC" in moved_to or ".UTC()" in code or re.search(r"\bUTC\b", comment):
        return UTC
    if len(moved_to) == 1 and reach.declares(package, name := moved_to.pop()):
        return Shape((), name, name)
    if ".In(" in code and len(loaded := set(_LOADED.findall(code))) == 1:
        return Shape((), f"dayproofZone({min(loaded)})", min(loaded).strip('"'))
    # Code that only counts from 1970 gives the date in UTC.
    if has_one_time and ".Unix" in code and not _READS_ITS_OWN_LOCATION.search(code):
        return UTC
    return LOCAL
