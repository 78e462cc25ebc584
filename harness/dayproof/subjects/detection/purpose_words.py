"""What a function's name, parameters and comment say about what it is for."""

import re
from functools import cache
from itertools import pairwise

from msgspec.structs import replace

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import WEEKDAY_NAMES
from dayproof.operations.convention import Convention
from dayproof.operations.operation import Operation
from dayproof.subjects.detection import calendar_words
from dayproof.subjects.detection.bindings import Bindings
from dayproof.subjects.detection.names import roles_named, words_of
from dayproof.subjects.detection.said_by_names import sides
from dayproof.subjects.detection.statements import Side
from dayproof.subjects.interface import Signature

# Words that can be dropped from a name with no change to what it says.
_NOISE = re.compile(
    r"get|calc(ulate)?|comput(e)?|find|determine|my|the|a|an|rtc|cal|utils?|lib|helpers?|impl|fast"
    r"|simple|quick|safe|naive|new|old|v|utc|gregorian|proleptic|func(tion)?|test|buggy|port|[0-9]"
)
_PREFIXES = ("date", "datetime", "time", "dt", "tm", "calendar")
_VERBS = {"is", "get", "calc", "add", "to", "from", "next", "prev"}
_NOUNS = re.compile(r"(day|week|month|year|quarter|date)s?|weekday|leap|easter|age")
# With those, these are all the words that suggest no rule of their own.
_KNOWN = re.compile(
    r"(date)?time|stamp|timestamp|civil|calendar|unix|epoch|iso|ymd|seconds?|millis|text|str(ing)?"
    r"|add|plus|sub(tract)?|minus|shift|advance|move|inc(rement)?|dec(rement)?|offset|one|many|how"
    r"|next|prev(ious)?|last|first|nth|this|current|same|start|begin(ning)?|end|after|before|ago"
    r"|later|earlier|between|diff(erence)?|delta|since|until|elapsed|whole|full|completed?|total"
    r"|count|num(ber)?|index|for|from|and|with|per|has|check|valid(ate)?|verify|real|exists?|ok"
    r"|format|parse|convert|read|write|pack|unpack|[de][en]code|bcd|fat(time)?|int|clamp(ed)?|in|of|to"
    r"|scan|show|display|print|render|pretty|long|short|fmt"
    r"|looks|like|name|log|regs?|registers?|doy|yday|gps|dos|[ymd]{4,8}"
)
_OTHER_RULES = (
    r"business|work(ing)?[ _]?days?|weekends?|holidays?|trading|banking|fiscal|financial|tax"
    r"|academic|school|retail|broadcast|epi|olympics?|elections?|(30|act(ual)?)[ _/]?36[05]|360"
    r"|no[ _]?leap(?![ _]sec)|30[ _-]day months?|approx\w*|estimated?|rough(ly)?|hash|shards?"
    r"|weekdays[ _](between|in|from|after)|add[ _]weekdays|(next|prev(ious)?)[ _]weekday"
    r"|end[ _-]of[ _-]month (rule|convention)|months?[ _]eom"
    r"|age[ _]nearest|nearest[ _](birthday|year|month)|age next birthday"
    r"|(stays?|remains?|sticks?) (at|on|to) (the |a )?(end|last|month[ -]end)"
    r"|lenient(ly)?|deliberately|intentionally|on purpose|mon(day)?[ -](to[ -])?fri(day)?"
    r"|round(s|ed|ing)?[ _]up|at least (one|1|a) (day|night|week|month|year)"
    r"|(never|no) (earlier|later) than|means unknown"
    r"|capped(?= (at|to) (?![^.]*(last day|month|length)))"
)
# These say so only in a name. In a comment they are ordinary words.
_OTHER_RULE_NAMES = (
    r"partial|bucket|round(ed)?|nearest|within|started|capped|week_(start|begin)_in_month"
    r"|at_(year|month|quarter)_(end|start)|(?<!has_)leap_(month|week|second|day)s?"
    r"|(pre|before)_(gregorian_)?reform|old_style"
)
_OTHER_CALENDARS = (
    r"hebrew|jewish|hijri|islamic|persian|jalali|shamsi|lunar|chinese|coptic|ethiopi\w+|buddhist"
    r"|orthodox|revised[ _]julian|julian[ _](calendar|leap|easter)"
    r"|(leap|easter)[ _](year[ _])?julian"
)
_REFORM = r"gregorian|1582|1752"
_DENIED = r"(?<!not )(?<!no )(?<!including )(?<!includes )(?<!counting )(?<!ignoring )"
# Names of dates that lie some way off, whether or not they say how far.
_DEADLINES = r"\b(expir\w+|due|renew\w*|cut ?off|deadline|maturity|until|remind\w*)\b"
# Words of a name, with the packed spellings that each allows.
_PACKINGS = {
    "fat|dos|fatfs|fattime": ("fat_date", "fat_date_and_time"),
    **{role: (role,) for role in ("yyyymmdd", "yymmdd", "ddmmyy", "yyyymmddhhmmss", "yyyyddd")},
}
_SAYS_YES = re.compile(r"(^|_)(is|valid|ok|exists)($|_)")
_SAYS_NO = re.compile(r"invalid|illegal|bad|err")
_ZERO_IS_YES = re.compile(r"(?i)returns? 0 (if|on|when|for) (?![^.,;]*\b(not|invalid|error|fail))")


@cache
def is_plain(operation: Operation, signature: Signature) -> bool:
    """Whether its name says this operation and nothing else: `get_days_in_month`."""
    words = _name(signature)
    readings = [words]
    # The first word may be that of its module, unless it could make it another rule.
    if len(words) > 1 and (
        words[0] in _PREFIXES or words[1] in _VERBS or operation.look_alikes == "none"
    ):
        readings.append(words[1:])
    joined = ("".join(word for word in each if not _NOISE.fullmatch(word)) for each in readings)
    return bool(operation.names) and any(re.fullmatch(operation.names, each) for each in joined)


@cache
def is_hinted_by_name(operation: Operation, signature: Signature) -> bool:
    return is_plain(operation, signature) or _hints(operation, _name(signature))


@cache
def is_hinted(operation: Operation, signature: Signature) -> bool:
    """Whether its name, the name of an amount or its comment suggests the operation."""
    amounts = [s.name for s in signature.arguments if s.is_loose or "timedelta" in s.type]
    amounts = [name for name in amounts if operation.amounts and "amount" in roles_named(name)]
    amounts += (s.type for s in signature.arguments if re.fullmatch(r"std::chrono::\w+s", s.type))
    summary = re.split(r"\.\s|\n\s*\n", signature.comment)[0]
    others = any(_hints(operation, words_of(text)) for text in (*amounts, summary))
    return is_hinted_by_name(operation, signature) or others


def foreign_words(signature: Signature) -> list[str]:
    """The words of its name that are not about calendars in general: `payroll`, `ring`."""
    patterns = (_NOISE, _NOUNS, _KNOWN)
    words = (word for word in _name(signature) if len(word) > 2 and not word.isdigit())
    return [word for word in words if not any(each.fullmatch(word) for each in patterns)]


def foreign_class(signature: Signature, calendar: Calendar) -> str:
    """A word of its class's name that may make it another kind of date: `NepaliDate`."""
    owner = calendar_words.without_calendar(signature.owner, calendar)
    return next(iter(foreign_words(replace(signature, name=owner, plain_name=""))), "")


def periods_named(signature: Signature) -> list[str]:
    return [word for word in _name(signature) if re.fullmatch("(week|month|quarter|year)s?", word)]


def names_a_deadline(signature: Signature) -> bool:
    return bool(re.search(_DEADLINES, " ".join(_name(signature))))


def missing_input(convention: Convention, signature: Signature) -> str:
    """An input that it is named for but not given, as in `last_weekday(year, month)`."""
    inputs = {role.name for role in convention.operation.input_roles} - set(convention.arguments)
    return next((word for word in _name(signature) if word in inputs), "")


def qualifier(signature: Signature) -> str:
    """A foreign word before one such as "days", which may make them special: `shipping_days`."""
    foreign, pairs = foreign_words(signature), pairwise(_name(signature))
    special = (f"{a} {b}" for a, b in pairs if a in foreign and _NOUNS.fullmatch(b))
    return next((each for each in special if each.split()[0] not in WEEKDAY_NAMES), "")


def other_rule(signature: Signature, calendar_name: str) -> str:
    """Words of its name or comment that suggest a rule which is not the calendar's own."""
    name, comment = "_".join(_name(signature)), " ".join(signature.comment.lower().split())
    name = "_".join([*words_of(signature.owner), name])
    # A `JulianDate` may be a day count, but its `is_leap` is of that calendar.
    name = re.sub(r"julian_\w+_(?=leap)", "julian_", name) if signature.owner else name
    patterns = [_OTHER_RULES, _OTHER_RULE_NAMES]
    if calendar_name == "gregorian" and "gregorian" not in name:
        patterns.append(_OTHER_CALENDARS)
    for pattern in patterns:
        # A comment that names two calendars, or the reform, may well say that it is Gregorian.
        is_unclear = pattern == _OTHER_CALENDARS and re.search(_REFORM, comment)
        for text in (name,) if is_unclear or pattern == _OTHER_RULE_NAMES else (name, comment):
            if found := re.search(rf"(?<![a-z0-9]){_DENIED}({pattern})(?![a-z0-9])", text):
                return found[0].replace("_", " ")
    return ""


def allows_role(role: str, side: Side, bindings: Bindings) -> bool:
    """Whether the function's words leave it open that its date or its answer is in this role."""
    return _allows_packing(role, side, bindings) and _allows_answer(role, bindings)


def packings_named(signature: Signature, side: Side) -> tuple[str, ...]:
    """The packed spellings that its name allows on one side; none if it names none."""
    parts = (part for part, its in sides("_".join(_name(signature))) if its in (side, None))
    words = " ".join(parts).replace("_", " ")
    named = (roles for word, roles in _PACKINGS.items() if re.search(rf"\b({word})\b", words))
    return tuple(role for roles in named for role in roles)


def _allows_packing(role: str, side: Side, bindings: Bindings) -> bool:
    """`pack_fat` packs in no other way. `fat_to_int` says nothing of how its result is packed."""
    named = packings_named(bindings.signature, side)
    is_packed = any(role in roles for roles in _PACKINGS.values())
    return role in named or not (named and is_packed and bindings.heeds_statements)


def _allows_answer(role: str, bindings: Bindings) -> bool:
    """`is_valid` cannot say yes with 0, nor can one whose comment says "returns 0 if" with 1."""
    signature = bindings.signature
    name = "_".join(_name(signature))
    if not bindings.heeds_statements or role not in ("ok", "status"):
        return True
    if _SAYS_NO.search(name) or _ZERO_IS_YES.search(signature.comment):
        return role == "status"
    return role == "ok" or not _SAYS_YES.search(name)


def _name(signature: Signature) -> list[str]:
    return words_of(signature.plain_name or signature.name) if signature.is_named else []


def _hints(operation: Operation, words: list[str]) -> bool:
    return bool(operation.hint and re.search(operation.hint, "_".join(words)))
