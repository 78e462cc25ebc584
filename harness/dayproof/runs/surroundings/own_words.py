"""What a function's name, comment and text format say about time zones."""

import re

from dayproof.subjects.detection.names import words_of
from dayproof.subjects.interface import Signature
from dayproof.subjects.subject import Subject

_UTC = re.compile(r"\b(utc|gmt|zulu|gmtime|timegm|mkgmtime|utcnow)\b")
# A text that ends in one of these marks is in UTC, as `2024-01-01T00:00:00Z` is.
_UTC_FORMAT = re.compile(r"((?<!%)Z|GMT|UTC|\+00:?00)$")
_MAY_MEAN_LOCAL = re.compile(r"\b(local|localtime|mktime|time ?zone|tz|wall)\b")
_GIVES_OR_TAKES_LOCAL = re.compile(r"\b(to|into|in|as|from|returns?|gives?)( \w+){0,3} local\b")
_LOCAL = re.compile(r"\b(local (time|timezone|date|day|today|midnight|zone)|today local)\b")
_DENIAL = (
    r"\b(not|no|never|regardless|independent\w*|ignor\w+|whatever|instead|rather|unlike|without)"
)
# Such as "not local time" and "regardless of the machine's time zone".
_DENIED_LOCAL = re.compile(
    rf"{_DENIAL}(\s+[\w']+){{0,4}}?\s+(local\s*time\s*zone|local(time)?|mktime|time\s*zone|tz)\b",
    re.IGNORECASE,
)
# Java's `LocalDate` and its like.
_TYPES_WITH_NO_ZONE = re.compile(r"LocalDate(Time)?")
# Every timestamp counts from 1970 in UTC, so saying that says nothing of the date's own zone.
_THE_EPOCH = re.compile(r"(1970|epoch)( [0-9a-z]{1,3}){0,8}? (utc|gmt)\b")
_DROPS_THE_ZONE = re.compile(rf"{_DENIAL}\b|\b(strip|drop|discard|remov|wall)")


def says_utc(subject: Subject) -> bool:
    """Whether it says UTC, and nothing that may mean local time as well."""
    convention, signature = subject.convention, subject.program.signature
    for roles, style in (
        (convention.arguments, convention),
        (convention.result, convention.result_style),
    ):
        if "text" in roles and _UTC_FORMAT.search(style.format):
            return True
    if _UTC.search(_words(signature.name)):
        # The comment of such a function often mentions local time only to explain how it works.
        comment = _without_denials(signature.comment)
        may_be_local = _MAY_MEAN_LOCAL.search(_names(signature))
        return not (may_be_local or _GIVES_OR_TAKES_LOCAL.search(comment))
    words = f"{_names(signature)} {_without_denials(signature.comment)}"
    return bool(_UTC.search(words)) and not _MAY_MEAN_LOCAL.search(words)


def says_local(signature: Signature) -> bool:
    """Whether it says local time, and does not mention UTC."""
    words = f"{_names(signature)} {_words(signature.comment)}"
    is_denied = re.search(rf"{_DENIAL}\b", words)
    return bool(_LOCAL.search(words)) and not (is_denied or _UTC.search(words))


def takes_aware_times(signature: Signature) -> bool | None:
    """Whether its comment says that its times carry a zone, or that they do not; else None."""
    words = _words(signature.comment)
    if re.search(r"\baware\b", words):
        return None if _DROPS_THE_ZONE.search(words) else True
    return False if re.search(r"\bnaive\b", words) else None


def _names(signature: Signature) -> str:
    parameters = (slot.parameter or slot.name for slot in signature.arguments)
    return _words(" ".join([signature.name, *parameters]))


def _without_denials(comment: str) -> str:
    return _words(_DENIED_LOCAL.sub("", comment))


def _words(text: str) -> str:
    return _THE_EPOCH.sub("", " ".join(words_of(_TYPES_WITH_NO_ZONE.sub("", text))))
