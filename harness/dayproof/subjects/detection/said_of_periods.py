"""What a function's name or comment says about how far it moves a date.

A period is *stated* by words that can only mean the move itself: `next_year`, "in 30 days". Others
just mention one, as `annual_report_due` and "the last day of a 30-day trial" do.
"""

import re
from collections.abc import Iterator
from typing import NamedTuple

from dayproof.subjects.detection.names import words_of
from dayproof.subjects.detection.purpose_words import names_a_deadline
from dayproof.subjects.detection.said_by_comment import clear_sentences
from dayproof.subjects.interface import Signature

_NUMBERS = {
    **{"a": 1, "an": 1, "one": 1, "two": 2, "three": 3, "four": 4, "five": 5, "six": 6},
    **{"seven": 7, "eight": 8, "nine": 9, "ten": 10, "eleven": 11, "twelve": 12},
    **{"fourteen": 14, "fifteen": 15, "eighteen": 18, "twenty": 20, "thirty": 30, "forty": 40},
    **{"fifty": 50, "sixty": 60, "ninety": 90},
}
_UNITS = {
    **{"day": (1, "day"), "week": (7, "day"), "fortnight": (14, "day")},
    **{"month": (1, "month"), "quarter": (3, "month"), "year": (1, "year"), "decade": (10, "year")},
}
# Other words for a period, with the same in plain words.
_SYNONYMS = {
    "day after tomorrow": "in 2 days",
    "day before yesterday": "2 days ago",
    r"(week|month|year) after next": r"in 2 \1s",
    r"(week|month|year) before last": r"2 \1s ago",
    "tomorrow": "in 1 day",
    "yesterday": "1 day ago",
    "half (?:a )?year(?:ly)?|semi ?annual(?:ly)?": "6 months",
    "annual(?:ly)?": "1 year",
    "anniversary|birthday": "years",
    "(week|fortnight|month|quarter|year)ly": r"1 \1",
}
_NUMBER = rf"[0-9]{{1,5}}|(?:(?:twenty|thirty|forty|fifty|sixty) )?(?:{'|'.join(_NUMBERS)})"
_PERIOD = (
    rf"\b(?:(?P<number>{_NUMBER}) (?:calendar |full |whole )?)?"
    rf"(?P<unit>{'|'.join(_UNITS)})(?P<plural>s?)\b"
)
# The words that come just before a period, or just after it, with the way in which each goes.
_BEFORE = {
    "in|adds?|adding|plus|next|following|expires? after": 1,
    "sub|subtracts?|subtracting|minus|last|prev|previous": -1,
}
_AFTER = {"later|ahead|after|from": 1, "ago|earlier|back|before": -1}
_PRESENT = {"now", "today", "current", "given", "it"}
_FILLERS = {"the", "a", "date", "time", "to", "from", "of", "is", "was"}
# In a comment, "next year" is a period only after these words.
_SAME_DAY = r"\bsame (day|date|time) (of )?(next|last)$"
_VAGUE = r"\b(about|around|within|least|most|up to|the last|the next|the past|leap|half|and a)\b"


class Period(NamedTuple):
    # How many days, months or years; 0 for any number of them, as in `months_valid`.
    number: int
    unit: str
    # 1 if it is stated to be forwards, -1 if backwards, and 0 if it is only mentioned.
    direction: int
    quote: str


def periods(signature: Signature) -> list[Period]:
    """Those of its name, and then those of its comment."""
    own_date = _PRESENT.union(*(words_of(s.parameter or s.name) for s in signature.arguments))
    found = list(_periods(_name(signature), own_date, f"the name {signature.name}"))
    for sentence in clear_sentences(signature.comment):
        text = re.sub(r"(?<=[0-9]),(?=[0-9]{3})", "", sentence.lower())
        for phrase in re.split(r"[.,](?![0-9])|[;:()]", text):
            found += _periods(" ".join(re.findall(r"[a-z]+|[0-9][0-9.,]*", phrase)), own_date)
    return found


def stated(mentioned: list[Period]) -> Period | None:
    """The period that is stated to be the move. A name's outranks a comment's."""
    in_name = [each for each in mentioned if each.quote.startswith("the name")]
    for some in (in_name, [each for each in mentioned if each not in in_name]):
        if len({each[:2] for each in some}) == 1 and some[0].direction:
            return some[0]
    return None


def direction_named(signature: Signature) -> int:
    """1 for `next_renewal`, -1 for `previous_renewal`, and 0 if its name does not say."""
    words = set(_name(signature).split())
    is_on = not words.isdisjoint(("next", "add", "plus"))
    is_back = not words.isdisjoint(("prev", "previous", "subtract", "minus", "ago"))
    return is_on - is_back


def names_the_present(signature: Signature) -> bool:
    """Whether it is named for no move at all, as `today` and `current_date` are."""
    is_present = not {"now", "today", "current"}.isdisjoint(_name(signature).split())
    return is_present and not names_a_deadline(signature)


def _name(signature: Signature) -> str:
    """Its words, without those of its class."""
    name = re.split(r"\.|::", signature.plain_name or signature.name)[-1]
    # `words_of` would take the number in `add_2_years` for "to", as in `date2mjd`.
    name = re.sub(r"(?i)(?<![0-9])2(?=_?(day|week|month|year))", "_two_", name)
    return " ".join(words_of(name)) if signature.is_named else ""


def _periods(text: str, own_date: set[str], name_quote: str = "") -> Iterator[Period]:
    for synonym, plain in _SYNONYMS.items():
        text = re.sub(rf"\b(?:{synonym})\b", plain, text)
    for found in re.finditer(_PERIOD, text):
        before, after = text[: found.start()].strip(), text[found.end() :].split()
        size, unit = _UNITS[found["unit"]]
        direction = _direction(before, after, own_date)
        if found["number"] and not re.search("[0-9][.,]$", before):
            number = sum(_NUMBERS.get(word) or int(word) for word in found["number"].split())
        elif found["unit"] == "day" or not (name_quote or re.search(_SAME_DAY, before)):
            # These are mostly the fields of a date: `due_day`, "the year and the month".
            continue
        else:
            number = 0 if found["plural"] else 1
        quote = name_quote or f'"{found[0]}"'
        yield Period(number * size, unit, direction if number else 0, quote)


def _direction(before: str, after: list[str], own_date: set[str]) -> int:
    """0 unless it is counted from the function's own date: "7 days before expiry" may not be."""
    rest = set(after[1:]) - _FILLERS
    ways = [way for words, way in _AFTER.items() if after and re.fullmatch(words, after[0])]
    if not ways:
        rest = set(after) - _FILLERS
    ways = [way for words, way in _BEFORE.items() if re.search(rf"\b({words})$", before)] or ways
    is_from_own_date = not rest or (len(rest) <= 2 and not rest.isdisjoint(own_date))
    return ways[0] if ways and is_from_own_date and not re.search(_VAGUE, before) else 0
