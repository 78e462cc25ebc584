"""A convention in words: `(year, month, day) -> days, 2000-01-01 = 0`."""

from collections.abc import Sequence

from dayproof.calendars.dates import WEEKDAY_NAMES
from dayproof.operations.convention import Convention
from dayproof.subjects.interface import Slot


def describe(convention: Convention, arguments: Sequence[Slot], result: Sequence[Slot]) -> str:
    takes = _words(convention, convention.arguments, arguments)
    gives = _words(convention, convention.result, result)
    answer = gives[0] if len(gives) == 1 else f"({', '.join(gives)})"
    parts = [f"({', '.join(takes)}) -> {answer}"]
    if convention.uses("count"):
        epoch = convention.epoch
        parts.append(f"{epoch.meaning} ({epoch.name})" if epoch.name.isalpha() else epoch.meaning)
    if "weekday" in (*takes, *gives):
        first = WEEKDAY_NAMES[convention.first_weekday].title()
        parts.append(f"{first} = {convention.weekday_base}")
    if convention.calendar.name != "gregorian":
        parts.append(f"{convention.calendar.name.title()} calendar")
    return ", ".join(parts)


def _words(convention: Convention, roles: Sequence[str], slots: Sequence[Slot]) -> list[str]:
    base = convention.year_base
    words = {role: convention.role(role).words or role for role in roles} | {
        "count": convention.unit,
        "year": f"year {'-' if base > 0 else '+'} {abs(base)}" if base else "year",
        "month": "month" if convention.month_base else "month from 0",
        "yday": "day of year" if convention.day_of_year_base else "day of year from 0",
    }
    as_standard = (base, convention.month_base) == (1900, 0)
    found: list[str] = []
    for role, slot in zip(roles, slots, strict=True):
        if not (as_standard and slot.standard == "tm"):
            found.append(words.get(role, role))
        elif "struct tm" not in found:
            found.append("struct tm")
    return found
