"""What a function's docstring or comment plainly says about its convention.

A statement that is read wrongly accuses a right function. So these patterns are narrow, and a
sentence that may be about some other convention ("unlike C, where January is 0") says nothing.
"""

import re
from collections.abc import Iterator
from functools import cache

from dayproof.calendars import GREGORIAN
from dayproof.calendars.dates import WEEKDAY_NAMES
from dayproof.calendars.epochs import EPOCHS, Epoch, parse_epoch
from dayproof.operations.policies import Policy
from dayproof.operations.style import MONDAY_1, SUNDAY_0, Weekdays
from dayproof.subjects.detection.choices import WEEKDAYS
from dayproof.subjects.detection.formats import formats_beginning
from dayproof.subjects.detection.statements import Side, Statement

_UNCLEAR = re.compile(
    r"\b(unlike|not|instead|rather|whereas|but|internal(ly)?|formerly|used to|algorithm uses"
    r"|shift(s|ed)?|treat(s|ed)?|todo)\b|n't"
)
_IS = r" ?(?:==?|->|=>|:|\bis\b|\bas\b|\bbeing\b|\bfor\b|\bmeans\b) ?"
_UP_TO = r" ?(?:-|\u2013|\.{2,3}|to|through|,) ?"
# A number that is no part of a date, a range or a longer number.
_BEFORE, _AFTER = r"(?<![\w./-])", r"(?![\w/]|[.:-]\d)"
_MONTH = f"(?:{'|'.join(f'{name[:3]}(?:{name[3:]})?' for name in GREGORIAN.month_names).lower()})"
_WEEKDAY = f"({'|'.join(f'{name[:3]}(?:{name[3:]})?' for name in WEEKDAY_NAMES)})"
_DATE = (
    rf"(\d{{4}}[-/]\d\d?[-/]\d\d?|0?1[-/.]0?1[-/.]\d{{4}}"
    rf"|\d\d?(?:st|th)?[ -]{_MONTH}\.?,?[ -]\d{{4}}|{_MONTH}\.? \d\d?(?:st|th)?,? \d{{4}})"
)
_UNIT = r"\b(days|(?:milli|micro|nano)?seconds)"
_SINCE = r" (?:elapsed )?(?:since|from|after) (?:the )?(?:start of |beginning of )?(?:midnight,? )?"

_BASED = r"\b(0|1|zero|one)[- ](?:based|indexed)"
_NEW_YEAR = r"\b(?:1(?:st)? jan(?:uary)?|jan(?:uary)?\.? 1(?:st)?)"
_COUNTED_FROM = r"(?:since|minus|(?:counts?|counted|offset) from)"
# For each field, patterns whose group is its value.
_BASES = {
    "month_base": (
        rf"(?<!\d )(?<!st )(?<!of )\bjan(?:uary)?{_IS}(?:month )?([01]){_AFTER}",
        rf"{_BEFORE}(?<!day )([01]){_IS}jan(?:uary)?\b(?!\.? ?\d)",
        rf"\bmon(?:th)?s?\b(?:(?!hour|day|year)[^.;]){{0,30}}?{_BASED}",
        rf"{_BASED} months?\b",
        rf"{_BEFORE}(0){_UP_TO}11{_AFTER}(?! (?:months|hours))",
        rf"{_BEFORE}(1){_UP_TO}12{_AFTER}(?! (?:months|hours))",
    ),
    "day_of_year_base": (
        rf"{_NEW_YEAR}{_IS}(?:day )?([01]){_AFTER}",
        rf"{_BEFORE}(0){_UP_TO}365{_AFTER}",
        rf"{_BEFORE}(1){_UP_TO}366{_AFTER}",
    ),
    "year_base": (rf"\byears? (?:is )?{_COUNTED_FROM} (1900|1970|2000)\b(?! ?(?:-|\.\.|to))",),
}
_WORD_VALUES = {"zero": 0, "one": 1}
_WEEKDAY_PAIRS = (
    rf"(?<!is )(?<!a )\b{_WEEKDAY}(?:{_IS}| ?\()([0-7]){_AFTER}(?! ?= ?[a-z])",
    rf"{_BEFORE}(?<!day )(?<!ary )(?<!jan )(?<!= )(?<!=)([0-7])(?:{_IS}| ?\(){_WEEKDAY}\b",
)
_FORMAT = re.compile(r"(?<![\w/.-])(?:(?:yyyy|yy|mm|dd)[-/.]?){2}(?:yyyy|yy|mm|dd)(?![a-su-z/-])")
_DIRECTIVES = {"yyyy": "%Y", "yy": "%y", "mm": "%m", "dd": "%d"}
_YEAR_RANGE = re.compile(
    r"\b([12]\d{3}) ?(?:-|\u2013|\.{2,3}|to|through|and) ?([12-9]\d{3})\b(?!-)"
)


@cache
def about_style(comment: str) -> tuple[Statement, ...]:
    readers = (_bases, _weekdays, _epoch_and_unit, _formats)
    return tuple(
        each for text in clear_sentences(comment) for read in readers for each in read(text)
    )


def about_policy(policy: Policy, comment: str) -> Iterator[Statement]:
    for text in clear_sentences(comment):
        for pattern, ways in policy.in_comment.items():
            if found := re.search(pattern, text, re.IGNORECASE):
                yield Statement(policy.name, ways, _quoted(found))


def epochs_mentioned(comment: str) -> tuple[Statement, ...]:
    """As in "The epoch is 1 January 1970", which does not say if that day counts as 0 or as 1."""
    if "epoch" not in comment.lower() and "relative" not in comment.lower():
        return ()
    leading = r"(?:\bepoch(?: is| of|:| =|,)? \(?|\brelative to )(?:the )?"
    pattern = rf"{leading}(?:{_DATE}(?! ?b\.?c)|(?:unix|posix) epoch)"
    days = [
        (found, _day_number(found[1]) if found[1] else EPOCHS["unix"].zero)
        for text in clear_sentences(comment)
        for found in _find(pattern, text)
    ]
    return tuple(
        Statement("epoch", (_starting(day),), _quoted(found)) for found, day in days if day
    )


def years_mentioned(comment: str) -> tuple[int, int] | None:
    """A range such as "valid for 1970-2099". It binds nothing, and only prompts `--years`."""
    ranges = [(int(first), int(last)) for first, last in _YEAR_RANGE.findall(comment)]
    return next((each for each in ranges if each[0] < each[1]), None)


def clear_sentences(comment: str) -> list[str]:
    """Its sentences, without those that may be about some other convention."""
    sentences = re.split(r"(?<=[^.]\.)\s+(?=[A-Z0-9@])|\n\s*\n|\n\s*(?=[@:\\])", comment)
    return [
        " ".join(each.split()) for each in sentences if each and not _UNCLEAR.search(each.lower())
    ]


def _quoted(found: re.Match[str]) -> tuple[str]:
    return (f'"{found[0].strip()}"',)


def _find(pattern: str, text: str) -> Iterator[re.Match[str]]:
    return re.finditer(pattern, text, re.IGNORECASE)


def _bases(text: str) -> Iterator[Statement]:
    for about, patterns in _BASES.items():
        for found in (each for pattern in patterns for each in _find(pattern, text)):
            if "hour" not in text[max(0, found.start() - 12) : found.start()].lower():
                value = int(_WORD_VALUES.get(found[1].lower(), found[1]))
                yield Statement(about, (value,), _quoted(found))
    for found in _find(r"\byears?\b ?(?::|is|in|is in) ?bcd\b|\bbcd year\b", text):
        yield Statement("digits", ("bcd",), _quoted(found))
    for found in _find(r"\b(full|four-digit|4-digit) year\b", text):
        yield Statement("year_base", (0,), _quoted(found))


def _weekdays(text: str) -> Iterator[Statement]:
    for pattern in _WEEKDAY_PAIRS:
        for found in _find(pattern, text):
            number, name = sorted(part.lower() for part in found.groups())
            day = [each[:3] for each in WEEKDAY_NAMES].index(name[:3])
            stated = [Weekdays(day, int(number))] if number in "01" else []
            allowed = [
                each for each in WEEKDAYS if (day - each.first) % 7 + each.base == int(number)
            ]
            yield Statement("weekdays", tuple(allowed or stated), _quoted(found))
    for found in _find(r"\bdays since sunday\b", text):
        yield Statement("weekdays", (SUNDAY_0,), _quoted(found))
    for found in _find(r"\biso(?:[- ]?8601)? (?:weekday|day of (?:the )?week)", text):
        yield Statement("weekdays", (MONDAY_1,), _quoted(found))


def _epoch_and_unit(text: str) -> Iterator[Statement]:
    date_first = _find(rf"{_DATE}{_IS}(?:day |serial )?(\d+){_AFTER}", text)
    count_first = _find(rf"\b(?:day|serial) ([01]){_IS}{_DATE}", text)
    counted = [(found, found[1], found[2]) for found in date_first]
    counted += ((found, found[2], found[1]) for found in count_first)
    for found, date, count in counted:
        # A small number is more likely to be a weekday, and eight digits a packed date.
        if (day := _day_number(date)) and (int(count) < 2 or len(count) in (5, 6, 7)):
            zero = day - int(count)
            named = tuple(each for each in EPOCHS.values() if _zero_at(each, day) == zero)
            yield Statement("epoch", named or (_starting(zero),), _quoted(found))
    since = rf"{_UNIT}{_SINCE}(?:{_DATE}|(\d{{4}})\b(?![-/.]\d| to \d{{4}})|((?:unix|posix) epoch))"
    for found in _find(since, text):
        yield Statement("unit", (found[1].lower(),), _quoted(found))
        start = EPOCHS["unix"].zero if found[4] else _day_number(found[2] or f"{found[3]}-01-01")
        if (
            start is not None
            and not counted
            and not re.search(r"(?i)noon|12:00|inclusive|excel|spreadsh", text)
        ):
            # "Days since 0001-01-01" is said of counts that begin with 1 as often as with 0.
            named = (EPOCHS["rd"], EPOCHS["dotnet"]) if start == EPOCHS["dotnet"].zero else ()
            yield Statement("epoch", named or (_starting(start),), _quoted(found))
    for found in _find(r"\b(?:unix|posix) (?:time(?:stamp)?|seconds)\b", text):
        yield Statement("epoch", (EPOCHS["unix"],), _quoted(found))


def _zero_at(epoch: Epoch, day: int) -> int:
    """The day on which an epoch's count would be 0, going by its count at noon of another."""
    is_before_gap = epoch.gap_before is not None and day < epoch.gap_before
    return epoch.zero + is_before_gap - epoch.half


def _starting(zero: int) -> Epoch:
    named = (each for each in EPOCHS.values() if each.zero == zero and not each.half)
    return next(named, None) or parse_epoch(f"{GREGORIAN.format(zero)}=0")


def _day_number(text: str) -> int | None:
    numbers = re.findall(r"\d+", text)
    if name := re.search(_MONTH, text.lower()):
        month = [each[:3].lower() for each in GREGORIAN.month_names].index(name[0][:3]) + 1
        date = int(numbers[1]), month, int(numbers[0])
    else:
        year, month, day = map(int, numbers if len(numbers[0]) == 4 else reversed(numbers))
        date = year, month, day
    return GREGORIAN.day_number(*date) if GREGORIAN.has_date(*date) else None


def _formats(text: str) -> Iterator[Statement]:
    """Of two with "to" or "into" between them, the first is the argument's."""
    found = list(_find(_FORMAT.pattern, text))
    between = text[found[0].end() : found[-1].start()] if found else ""
    is_conversion = len(found) == 2 and re.search(r"(?i)\b(in)?to\b|->|\breturn", between)
    sides: list[Side | None] = ["argument", "result"] if is_conversion else [None] * len(found)
    for each, side in zip(found, sides, strict=True):
        pattern = re.sub("yyyy|yy|mm|dd", lambda part: _DIRECTIVES[part[0]], each[0].lower())
        if {"%y", "%m", "%d"} == set(re.findall("%.", pattern.lower())):
            yield Statement("format", formats_beginning(pattern), _quoted(each), side)
