"""A convention in words: `(year, month, day) -> days, 2000-01-01 = 0`."""

from collections.abc import Sequence

from dayproof.calendars.dates import WEEKDAY_NAMES
from dayproof.operations import sides
from dayproof.operations.convention import Convention
from dayproof.operations.policies import Policy
from dayproof.operations.roles import IGNORED, STATUS_ROLES, first_dates
from dayproof.operations.spellings.text import TEXT_ROLES
from dayproof.operations.style import Style
from dayproof.subjects.interface import Outcome, Slot

# A calendar page is cut short in an example.
_MAX_VALUE = 40
_CALENDARS = {
    sides.NEITHER: "{} calendar",
    sides.ARGUMENTS: "from the Gregorian calendar to the {}",
    sides.RESULT: "from the {} calendar to the Gregorian",
    sides.BOTH: "{} calendar, on Gregorian dates",
}


def describe(convention: Convention, arguments: Sequence[Slot], result: Sequence[Slot]) -> str:
    style = convention.result_style
    takes = _words(convention, convention, convention.arguments, arguments)
    gives = _words(convention, style, convention.result, result)
    answer = gives[0] if len(gives) == 1 else f"({', '.join(gives)})"
    if convention.operation.name == "against":
        answer = "what the judge gives"
    parts = [f"({', '.join(takes)}) -> {answer}"]
    for its_style, roles, words in (
        (convention, convention.arguments, takes),
        (style, convention.result, gives),
    ):
        if "count" in roles:
            epoch = its_style.epoch
            is_named = epoch.name[0].isalpha()
            parts.append(f"{epoch.meaning} ({epoch.name})" if is_named else epoch.meaning)
        if "weekday" in words:
            first, base = its_style.weekdays
            parts.append(f"{WEEKDAY_NAMES[first].title()} = {base}")
    parts += (
        policy.words(way)
        for policy, way in convention.policies.items()
        if _is_worth_saying(policy, way)
    )
    calendar = convention.calendar
    if calendar.name != "gregorian":
        parts.append(_CALENDARS[convention.gregorian_side].format(calendar.title))
        usual = calendar.variants()[0].ways
        parts += (
            calendar.choices[name][way].meaning
            for name, way in calendar.ways.items()
            if way != usual[name]
        )
    return ", ".join(dict.fromkeys(parts))


def outcome_text(convention: Convention, outcome: Outcome) -> str:
    """To follow a call in a sentence: "= 29", "= 2024-02-29" or "raising an error"."""
    if outcome.kind:
        return f"= {outcome.detail}" if outcome.kind == "wrong" else "raising an error"
    judged = [
        (role, value)
        for role, value in zip(convention.result, outcome.values, strict=False)
        if role not in (IGNORED, *STATUS_ROLES) or role in convention.main_result
    ]
    texts = [repr(value) for _, value in judged]
    texts = [f"{text[:_MAX_VALUE]}..." if len(text) > _MAX_VALUE else text for text in texts]
    return f"= {texts[0]}" if len(texts) == 1 else f"= ({', '.join(texts)})"


def _is_worth_saying(policy: Policy, way: str) -> bool:
    return way != policy.default or not policy.first_is_plain


def _words(
    convention: Convention, style: Style, roles: Sequence[str], slots: Sequence[Slot]
) -> list[str]:
    base, bcd = style.year_base, "BCD " if style.digits == "bcd" else ""
    has_fraction = style.count_fraction and {"fraction_of_day", "second_of_day"}.isdisjoint(roles)
    words = {
        "count": style.unit + (" with their fraction" if has_fraction else ""),
        "year": f"{bcd}year {'-' if base > 0 else '+'} {abs(base)}" if base else f"{bcd}year",
        "month": f"{bcd}month" if style.month_base else "month from 0",
        "day": f"{bcd}day",
        "yday": "day of year" if style.day_of_year_base else "day of year from 0",
        **dict.fromkeys(TEXT_ROLES, f"text {style.format}"),
    }
    as_standard = (base, style.month_base) == (1900, 0)
    found: list[str] = []
    structs: set[tuple[str, bool]] = set()
    for role, slot in zip(roles, slots or [Slot()], strict=True):
        name = first_dates(role)
        word = words.get(name) or convention.role(role).words or name
        is_tm = as_standard and slot.standard == "tm"
        if is_tm and (slot.parameter, slot.written_back) in structs:
            continue
        if is_tm:
            structs.add((slot.parameter, slot.written_back))
            word = "struct tm"
        if role != IGNORED or not (slot.written_back or slot.name == "microsecond") or is_tm:
            found.append(word if role == name or name == "today" else f"{word} 2")
    return found
