"""The named conventions that each role can follow. Detection picks among these and no others."""

from collections.abc import Sequence

from dayproof.calendars.epochs import EPOCHS, UNITS
from dayproof.operations.operation import Operation
from dayproof.subjects.detection.declared import Choice
from dayproof.subjects.interface import Slot

_SUNDAY, _MONDAY = 0, 1

# Plainest first.
_CHOICES: dict[str, list[Choice]] = {
    "count": [{"unit": unit, "epoch": epoch} for unit in UNITS for epoch in EPOCHS.values()],
    "year": [{"year_base": base} for base in (0, 1900, 1970, 2000)],
    "month": [{"month_base": base} for base in (1, 0)],
    "yday": [{"day_of_year_base": base} for base in (1, 0)],
    "weekday": [
        {"first_weekday": first, "weekday_base": base}
        for first, base in dict.fromkeys(
            [(_SUNDAY, 0), (_MONDAY, 1), (_MONDAY, 0), *((d, b) for d in range(7) for b in (0, 1))]
        )
    ],
}
_STANDARD: dict[str | None, Choice] = {
    None: {},
    "date": {"year_base": 0, "month_base": 1},
    "tm": {
        **{"year_base": 1900, "month_base": 0, "day_of_year_base": 0},
        **{"first_weekday": _SUNDAY, "weekday_base": 0},
    },
}


def choices(role: str, slot: Slot, declared: Choice, operation: Operation) -> list[Choice]:
    """What is declared holds; then what a standard type fixes; the rest is open."""
    fixed = _STANDARD[slot.standard] | declared
    found: list[Choice] = []
    for open_choice in _CHOICES.get(role, [{}]):
        choice = {field: fixed.get(field, value) for field, value in open_choice.items()}
        if choice not in found and (role != "weekday" or _usual(choice, fixed, operation)):
            found.append(choice)
    return found


def _usual(choice: Choice, fixed: Choice, operation: Operation) -> bool:
    """Only a weekday function may begin its week anywhere. Elsewhere that would hide a slip."""
    if "first_weekday" in fixed or operation.result_roles[0] == ("weekday",):
        return True
    return choice["first_weekday"] in (
        (_MONDAY,) if "iso_week" in operation.result_roles[0] else (_SUNDAY, _MONDAY)
    )


def merged(parts: Sequence[Choice]) -> Choice:
    return {field: value for part in parts for field, value in part.items()}
