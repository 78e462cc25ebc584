"""A `time_t` that holds days or milliseconds, in a function whose words do not say seconds."""

import re

from msgspec.structs import replace

from dayproof.calendars.epochs import UNITS
from dayproof.subjects.detection import ranking
from dayproof.subjects.detection.bindings import BY_TIME_T
from dayproof.subjects.detection.fitting import MOST
from dayproof.subjects.detection.names import words_of
from dayproof.subjects.detection.search import search
from dayproof.subjects.detection.settling import Reading
from dayproof.subjects.interface import Signature

_SECONDS = r"\b(secs?|seconds?|timegm|mktime|gmtime|localtime|timestamp|time t)\b"
# These mean seconds too, unless they are said of days.
_UNIX = r"\b(unix(time)?|posix|epoch)\b"
_DAYS = r"\b(days|(unix|epoch) day|day (number|count))\b"


def second_look(reading: Reading, seconds: float) -> Reading | None:
    """The same with a doubt, if it fits in another unit. That may be a slip, so it is no pass."""
    bindings, convention = reading.reader.bindings, reading.fit.convention
    units = [
        each for _, field, each in bindings.of(convention, reading.fit.result) if field == "unit"
    ]
    is_by_type = any(each and each.quotes == (BY_TIME_T,) for each in units)
    if not is_by_type or _says_seconds(bindings.signature):
        return None
    others = tuple(unit for unit in UNITS if unit != "seconds")
    declared = replace(
        bindings.declared,
        operations=(convention.operation,),
        allowed=bindings.declared.allowed | {"unit": others},
    )
    reader = replace(reading.reader, bindings=replace(bindings, declared=declared))
    for fit in ranking.best(search(reader, seconds)[0], reader.bindings)[:1]:
        if fit.score >= MOST:
            advice = (
                f"only its type time_t says seconds, and it would fit --unit {fit.convention.unit}"
            )
            return reading._replace(doubt=advice)
    return None


def _says_seconds(signature: Signature) -> bool:
    words = " ".join(words_of(f"{signature.name} {signature.comment}"))
    is_unix = re.search(_UNIX, words) and not re.search(_DAYS, words)
    return bool(is_unix or re.search(_SECONDS, words))
