"""Whether a function looks like calendar arithmetic, by its name, types, comment and constants.

A function that is missed is never checked. One that is chosen in vain costs a second, and is listed
as not recognised. Neither can make a function fail: only detection decides that.
"""

import re
from functools import cache

from dayproof.calendars import CALENDARS
from dayproof.operations.catalog import OPERATIONS
from dayproof.operations.spellings import DATE
from dayproof.subjects.detection.names import words_of
from dayproof.subjects.detection.purpose_words import is_plain
from dayproof.subjects.finding.listed import Listed, Parameter
from dayproof.subjects.interface import Signature

# A date, a time of day and a pointer for the answer, or two dates and that pointer.
_MAX_PARAMETERS = 9
# Such as `jalali` and `hebrew`. "Julian" has its place below.
_OTHER_CALENDAR = re.compile(
    "|".join(
        words
        for name, each in CALENDARS.items()
        for words in (each.words, each.loose_words)
        if words and name != "julian"
    )
)
_CALENDAR_WORD = re.compile(
    r"(day|week|month|year|quarter|date)s?|(week|year|month|birth)days?|datetime|mdays?|[wy]day"
    r"|(is)?leap(year)?|easter|computus|dow|doy|ymd|civil|julian|gregorian|m?jdn?|epoch|ordinal"
    r"|unix(time)?|timegm|gmtime|mktime|tomorrow|yesterday|anniversary|age|eom|iso(week|calendar)"
    r"|(days?(in|of|per|to|from)|(to|from|in|of|add|get|next|is)(days?|date|week|month|year))\w*"
    r"|zeller|tm|rtc|fattime|calendar|8601|3339|excel|[a-z]{1,3}(?<!up)date"
)
# With these in its name a function is about dates only if its parameters or its body say so too.
_WEAK_WORD = re.compile(r"age|ordinal|epoch|unix|rtc|tm|quarters?|civil|calendar|dow|jd|excel")
_DATE_NAME = re.compile(
    rf"{_CALENDAR_WORD.pattern}|yr|yy(yy)?|mon?|mm|dd|dt|dob|born|birth|today|timestamp|yyyymmdd"
    r"|(date|week|month|year)\w+"
)
_PLAIN_NAME = re.compile(
    r"[a-z]{1,2}|hours?|min(ute)?s?|sec(ond)?s?|(milli|micro|nano)(s|seconds?)|time|stamp|tim"
    r"|num(ber)?|count|amount|delta|offset|nth|index|value|val|text|str(ing)?|input|raw|packed"
    r"|start|end|begin|first|last|from|to|other|rhs|lhs|since|until|now|when|moment|on|ref(erence)?"
    r"|tuple|left|right|earlier|later|out|result|buf(fer)?|size|len|serial|source|src|dst|iso|base|regs?"
)
_DATE_TYPE = re.compile(
    r"(?i)date(?<!update)(?<!validate)(?<!candidate)|\btm\b|time_t\b|\btime\.(Time|Month|Weekday)"
    r"|year|month|\bymd|civil|calendar|sys_days|rtc_?time|tmElements|systemtime|\btimestamp|\bday\b"
    r"|time_?(type|struct|info)|gregorian"
)
_NUMBER_OR_TEXT = re.compile(
    r"(?i)\b(u?int\w*|integer|bigint|smallint|long|short|unsigned|byte|[uif](8|16|32|64|size)"
    r"|float\w*|double|number|numeric|size_t|word|dword|char|varchar|text|str|string|timedelta)\b"
)
_GIVES_NO_DATE = re.compile(r"(?i)^\W*(None|Promise|JSX|React|Http|Response|QuerySet|Iterator)")
# Names of functions that work with dates, but compute none of the operations.
_OTHER_JOB = re.compile(
    r"(^|_)(set(?<!get_set)|print|render|draw|handle|go_?to|update|init|use|same|equals?|compare"
    r"|(min|max)(?!_days?)|holidays|month_(name|abbrev\w*|str|short|long))(_|$)"
)
_HOLIDAY = re.compile(r"get_(?!first|last|leap|num|total|year|month|week|easter)\w+_days?")
_USES_FIELDS = re.compile(r"(?i)year|month|day|week|\b(tm_)?(yr|mon)\b|86_?400|[gs]et(UTC)?Date")
_DATE_MEMBER = (
    r"(?i:(year|month|day|(iso)?weekday)\b)|replace\((year|month|day)|tm_(year|mon|mday)|AddDate"
    r"|[gs]et(UTC)?(FullYear|Month|Date|Day)|(plus|minus|with)(Day|Month|Year)"
)
_CONSTANTS = re.compile(
    r"\b(146_?097|719_?(468|162|163|528|499)|36_?524|1_?461|2_?440_?58[78]|1_?721_?(42[456]|119)"
    r"|10_?631|12_?053|1_?948_?(32[01]|439|440)|1_?029_?983|25_?920"
    r"|32_?045|30\.6001?)[uUlL]*\b|%\s*400[uUlL]*\b|\b31\s*,\s*2[89]\s*,\s*31\b|\b31\s*,\s*59\s*,\s*90\b"
    r"|\b0\s*,\s*3\s*,\s*2\s*,\s*5\s*,\s*0\s*,\s*3\b|\b153\s*\*.*/\s*5\b"
)
_COMMENT = re.compile(
    r"(?i)leap[ -]year|day of (the )?(week|year)|days (in|of) (a |the |that )?(given )?(month|year)"
    r"|(days|seconds) since|julian da|week number|iso week|(days|months|years) between"
    r"|(first|last) day of|(adds?|subtracts?) (\w+ ){0,3}(days?|months?|years?)\b|valid date"
)
# Turning a difference of two dates into days, whatever those are called.
_COUNTS_DAYS = re.compile(
    r"\)\.days\b|/\s*\(?\s*(86_?400_?000|8\.?64e[57]|1000\s*\*\s*(60|3600)\s*\*[\s*60]*24"
    r"|24\s*\*\s*(60|3600)\s*\*[\s*60]*1000|\w*(?i:per_?day|one_?day|day_?ms)\b)"
)
# A file with none of these cannot hold a candidate, and is not parsed.
MENTIONS_DATES = re.compile(
    r"(?i)day|week|month|year|quarter|(?<!up)(?<!vali)(?<!candi)date|leap|easter|ymd|julian|epoch"
    r"|timegm|gmtime|mktime|tomorrow|civil|birth|\btm\b|\bdo[wy]\b|unix_?time|\b365\b"
    r"|gregorian|jalaa?li|shamsi|hijri|lunar|hebrew|jewish|ethiopi|coptic|minguo|buddhist"
    rf"|{_CONSTANTS.pattern}|{_COUNTS_DAYS.pattern}"
)


def sign_of_dates(function: Listed) -> str:
    """What suggests that it is calendar arithmetic, such as "its name"; empty if nothing does."""
    name = re.split(r"\.|::", function.name)[-1]
    needed = [each for each in function.parameters if not each.is_optional]
    if len(needed) > _MAX_PARAMETERS or _is_only_access(function) or _has_another_job(name):
        return ""
    is_on_date = _is_on_a_date(function)
    if not (function.parameters or is_on_date or _reads_clock(function)):
        return ""
    named = [word for word in words_of(name) if _CALENDAR_WORD.fullmatch(word)]
    dates = sum(map(_is_date, function.parameters)) + is_on_date
    is_strong = not all(map(_WEAK_WORD.fullmatch, named))
    uses_fields = bool(_USES_FIELDS.search(function.body))
    has_constants = bool(_CONSTANTS.search(function.body))
    if (dates or is_strong or uses_fields or has_constants) and _is_plain(name):
        return "its name"
    if _GIVES_NO_DATE.match(function.result):
        return ""
    is_of_two = len(needed) == 2 and all(_can_be_given(each, has_any_name=True) for each in needed)
    if is_of_two and _COUNTS_DAYS.search(function.body):
        return "its body"
    takes_fields = _takes_fields(needed)
    has_any_name = takes_fields or has_constants or (len(needed) == 1 and _uses_as_a_date(function))
    if not all(_can_be_given(each, has_any_name=has_any_name) for each in needed):
        return ""
    if has_constants:
        return "its constants"
    has_more = dates or is_strong or len(needed) >= len(DATE) or _converts(name)
    if _names_another_calendar(name) and has_more:
        return "its name and parameters"
    if _COMMENT.search(re.split(r"\.\s|\n\s*\n", function.comment.strip())[0][:300]):
        return "its comment"
    if function.receiver and not is_on_date and not dates:
        return ""
    computes = _does_arithmetic(function) or "to" in words_of(name)[1:-1]
    if named and (dates or (is_strong and computes)):
        return "its name and parameters"
    if dates and uses_fields and _DATE_TYPE.search(function.result):
        return "its types"
    if not _does_arithmetic(function):
        return ""
    if takes_fields or ((is_on_date or dates > 1) and uses_fields):
        return "its parameters"
    return "its body" if _uses_as_a_date(function) else ""


def _uses_as_a_date(function: Listed) -> bool:
    """Whether it works on the fields of a parameter or of today, as in `signed.year + 1`."""
    owners = [re.escape(each.name) for each in function.parameters if each.name]
    owner = r"[\w)]+" if _reads_clock(function) else rf"\b({'|'.join(owners)})"
    return bool(re.search(rf"{owner}(\.|->)({_DATE_MEMBER})", function.body))


def _has_another_job(name: str) -> bool:
    """Such as `__repr__`, `set_date`, `is_same_day` or `get_boxing_day`."""
    words = "_".join(words_of(name))
    is_special = name.startswith("__") and name.endswith("__")
    is_holiday = _HOLIDAY.fullmatch(words) and not _is_plain(name) and "julian" not in words
    return bool(is_special or is_holiday or _OTHER_JOB.search(words))


@cache
def _is_plain(name: str) -> bool:
    signature = Signature(name, (), None, "")
    return any(is_plain.__wrapped__(each, signature) for each in OPERATIONS.values())


def _names_another_calendar(name: str) -> bool:
    return bool(re.search(f"(?<![a-z])({_OTHER_CALENDAR.pattern})(?![a-z])", _joined(name)))


def _converts(name: str) -> bool:
    return bool(re.search(r"gregorian|miladi|solar|jdn?(?![a-z])", _joined(name)))


def _joined(name: str) -> str:
    return "_".join(words_of(name))


def _is_date(parameter: Parameter) -> bool:
    words = words_of(parameter.name)
    is_named = any(_DATE_NAME.fullmatch(word) and word != "age" for word in words)
    return is_named or bool(_DATE_TYPE.search(parameter.type))


def _can_be_given(parameter: Parameter, *, has_any_name: bool = False) -> bool:
    """False of `request` or `User user`, which no date or number could stand for."""
    words = [word for word in words_of(parameter.name) if not word.isdigit()]
    if _is_date(parameter):
        return True
    if parameter.type and not _NUMBER_OR_TEXT.search(parameter.type):
        return False
    return has_any_name or not words or bool(_PLAIN_NAME.fullmatch(words[-1]))


def _takes_fields(parameters: list[Parameter] | tuple[Parameter, ...]) -> bool:
    """Whether a year and a month are among them, or `y`, `m` and `d`."""
    words = {word for each in parameters for word in words_of(each.name)}
    has_year, has_month = words & {"year", "yr"}, words & {"month", "mon", "mo"}
    return bool(has_year and has_month) or words >= {"y", "m", "d"}


def _is_on_a_date(function: Listed) -> bool:
    """Whether it is a method of an object that stands for a date."""
    needed = [each for each in function.fields if not each.is_optional]
    is_named = _DATE_TYPE.search("".join(words_of(function.receiver)[-2:]))
    holds_dates = any(map(_is_date, needed)) and all(map(_can_be_given, needed))
    return bool(function.receiver and (is_named or holds_dates or _takes_fields(function.fields)))


def _is_only_access(function: Listed) -> bool:
    """Whether its body is empty or only gives a field, a constant or an error."""
    body = function.body.strip("{}; \t\n")
    body = re.sub(r"(?m)^\s*(#|//).*", "", body).strip()
    only = r"pass|\.\.\.|(return\s+)?[\w.>-]*|(raise|throw)\b[^\n]*"
    return bool(re.fullmatch(only, body)) and (bool(function.body) or bool(function.receiver))


def _reads_clock(function: Listed) -> bool:
    return bool(re.search(r"(?i)(today|now)\(|new Date\(\)|\btime\((0|NULL)?\)", function.body))


def _does_arithmetic(function: Listed) -> bool:
    return bool(re.search(r"[-+*/%<>]\s*=?\s*\(?\d|\d\s*[-+*/%]|timedelta", function.body))
