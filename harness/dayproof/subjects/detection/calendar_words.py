"""What a function's name, its comment and its file say about its calendar."""

import re
from collections import Counter
from functools import cache
from typing import NamedTuple

from dayproof.calendars import CALENDARS
from dayproof.calendars.calendar import Calendar
from dayproof.operations import sides as gregorian
from dayproof.subjects.detection.names import words_of
from dayproof.subjects.detection.said_by_names import sides
from dayproof.subjects.detection.statements import Statement, agreed
from dayproof.subjects.interface import Signature

_GREGORIAN = r"gregorian|greg|gre|miladi|masehi|western|solar(?!_hijri)|ad|ce"
# Words that only go with a calendar's name.
_FILLERS = "tabular|arithmetic(al)?|era|national|calendar"
# With the names of two calendars, these say that a function converts and nothing more.
_CONVERTING = re.compile(r"to|from|as|date|datetime|ymd|convert|conv|get")
# Calendars that dayproof does not have. Several are close enough to one that it has to pass for it.
_UNKNOWN = (
    r"nepali|bikram|sambat|samvat|bahai|badi|mayan|armenian|tibetan|hindu|bengali|bangla|zoroastrian"
    r"|french_rep\w*|republican|revolutionary|positivist|discordian|revised_julian|milankovic|juche"
    r"|karaite|observational|crescent|(moon_?)?sighting|diyanet|dangi|babylonian|egyptian|myanmar"
    r"|arithmetic(al)?_persian|persian_arithmetic(al)?"
)
# These reckon the Chinese calendar at another meridian.
_OTHER_MERIDIANS = r"korean?|vietnam(ese)?|viet|japan(ese)?|am_?lich"
# A file that names a calendar so many times, within so many characters, is about that calendar.
_AGAIN_AND_AGAIN, _MOST_READ = 8, 50_000


class Mentions(NamedTuple):
    # The calendars that its own words say it works in, and those that are merely near it: in the
    # name of its file or class, or in passing in its comment.
    named: tuple[Calendar, ...]
    nearby: tuple[Calendar, ...]
    # Whether the words that name them may only be a language's, as in `chinese_weekday`.
    is_loose: bool
    # A calendar that dayproof does not have, in its own words or nearby.
    unknown: str
    unknown_nearby: str


@cache
def mentions(signature: Signature, place: str) -> Mentions:
    """`place` is how the user named it, with its file or module."""
    name = _joined(signature.name) if signature.is_named else ""
    own = "_".join([name, *(_joined(f"{s.parameter} {s.name}") for s in signature.arguments)])
    comment, around = _joined(signature.comment), _joined(place).removesuffix(name)
    others = [each for each in CALENDARS.values() if each.words]
    firm = [each for each in others if _find(each.words, own)]
    named = firm or [each for each in others if _find(each.loose_words, own)]
    if not named and not _find("gregorian|1582|1752|not", f"{own}_{comment}"):
        follows = f"(_({_FILLERS}))*_(years?|dates?|months?|leap|calendar)"
        summary = _joined(re.split(r"\.\s|\n\s*\n", signature.comment)[0])
        firm = named = [each for each in others if _find(f"({_all(each)}){follows}", summary)]
    text = f"{around}_{comment}"
    named = _narrowed(named, own, text)
    nearby = _narrowed([each for each in others if _is_near(each, text, around)], text)
    unknown = _UNKNOWN
    if CALENDARS["chinese"] in (*named, *nearby):
        unknown += f"|{_OTHER_MERIDIANS}"
    in_own_words = _find(unknown, own) or _find(unknown, comment) * ("gregorian" not in own)
    return Mentions(tuple(named), tuple(nearby), not firm, in_own_words, _find(unknown, around))


def calendar_of_file(text: str) -> str:
    """The word for another calendar that a file has most often, if it has one again and again."""
    firm = "|".join(
        each.words for name, each in CALENDARS.items() if each.words and name != "julian"
    )
    words = _joined(text[:_MOST_READ])
    found = re.findall(f"(?<![a-z0-9])((?:{firm}|{_UNKNOWN}|persian|hebrew))(?![a-z0-9])", words)
    counted = Counter(each[0] for each in found).most_common(1)
    return next((word for word, count in counted if count >= _AGAIN_AND_AGAIN), "")


def _narrowed(calendars: list[Calendar], *texts: str) -> list[Calendar]:
    """ "Hijri" could be any of three, unless a text goes on to say "tabular" or the like."""
    singled_out = ([each for each in calendars if _find(each.only_words, text)] for text in texts)
    return next(filter(None, singled_out), calendars)


def _is_near(calendar: Calendar, text: str, around: str) -> bool:
    """The name of a module may run its words together, as `hijridate` does."""
    run_together = re.search(calendar.words, around)
    return bool(
        _find(_all(calendar), text)
        or _find(calendar.name, around)
        or (run_together and len(run_together[0]) > 4)
    )


def gregorian_sides(signature: Signature, calendar: Calendar) -> list[str]:
    """Which sides its name allows to be Gregorian: only the result, for `hijri_to_gregorian`."""
    allowed = list(gregorian.SIDES)
    for part, side in sides(_joined(signature.name)) if signature.is_named else ():
        this = gregorian.ARGUMENTS if side == "argument" else gregorian.RESULT
        is_own, is_gregorian = _find(_any(calendar), part), _find(_GREGORIAN, part)
        if side and bool(is_own) != bool(is_gregorian):
            on_this_side = (this, gregorian.BOTH)
            allowed = [each for each in allowed if (each in on_this_side) == bool(is_gregorian)]
    return allowed


def plain_name(signature: Signature, calendar: Calendar, gregorian_side: str) -> str:
    """Its name without the calendar's: `is_leap`, `date_to_jdn` or `convert_calendar`."""
    name, pattern = _joined(signature.name), _words_for(calendar)
    rest = words_of(without_calendar(name, calendar))
    is_conversion = gregorian_side in (gregorian.ARGUMENTS, gregorian.RESULT)
    if is_conversion and rest != words_of(name) and all(map(_CONVERTING.fullmatch, rest)):
        return "convert_calendar"
    if {"to", "from"} & set(rest[:1] + rest[-1:]):
        return re.sub(r"(date_)+date", "date", re.sub(pattern, "date", name))
    return "_".join(rest) or name


def without_calendar(name: str, calendar: Calendar) -> str:
    return re.sub(_words_for(calendar), "", _joined(name)) if calendar.words else name


def _words_for(calendar: Calendar) -> str:
    return rf"(?<![a-z])({_any(calendar)}|{_GREGORIAN}|{_FILLERS})(?![a-z])"


def stated_way(signature: Signature, calendar: Calendar, choice: str) -> Statement | None:
    """The ways of one of a calendar's choices that its name and comment leave open."""
    name = " ".join(words_of(signature.name)) if signature.is_named else ""
    text = f"{name}. {' '.join(signature.comment.split())}"
    ways = calendar.choices[choice]
    return agreed(
        Statement(
            choice,
            tuple(each for each, way in ways.items() if way.stated_by == pattern),
            (f'"{found[0]}"',),
        )
        for pattern in dict.fromkeys(way.stated_by for way in ways.values())
        if pattern and (found := re.search(pattern, text, re.IGNORECASE))
    )


def says_gregorian_only(signature: Signature) -> bool:
    """Whether it is like `is_gregorian_leap`, and not like `to_gregorian`."""
    return any(
        not side and _find("gregorian", part) for part, side in sides(_joined(signature.name))
    )


def may_convert(signature: Signature) -> bool:
    """Whether its name is like `to_gregorian` or `g2j`, without saying from what."""
    name = _joined(signature.name)
    is_short = re.fullmatch(r"[a-z]_?to_?[a-z]|convert(_date)?", name)
    return bool(is_short or (_find(_GREGORIAN, name) and _find("to|from", name)))


def _all(calendar: Calendar) -> str:
    return "|".join(filter(None, (calendar.words, calendar.loose_words)))


def _any(calendar: Calendar) -> str:
    """Once it is the calendar in question, its bare name stands for it too."""
    return f"{_all(calendar)}|{calendar.name}"


def _joined(text: str) -> str:
    return "_".join(words_of(text))


def _find(pattern: str, words: str) -> str:
    found = re.search(f"(?<![a-z0-9])({pattern})(?![a-z0-9])", words) if pattern and words else None
    return found[0].replace("_", " ") if found else ""
