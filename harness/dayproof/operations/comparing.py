"""Comparing a function's answer with the judge's."""

from collections.abc import Sequence
from fractions import Fraction

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.epochs import UNITS
from dayproof.operations.convention import REFUSED, Convention
from dayproof.operations.places import Place
from dayproof.operations.roles import ANYTHING, STATUS_ROLES, Number, Row
from dayproof.operations.spellings import COUNT
from dayproof.operations.variants import Variant

# A result that is nothing but these says that there is no answer.
SENTINELS = (0, -1)
_IS_SENTINEL = tuple(f"== {sentinel}" for sentinel in SENTINELS)
_ERROR_STATUS = {"status": "!=", "ok": "=="}


def matches(convention: Convention, got: Row, expected: Row) -> bool:
    if expected == REFUSED:
        return refuses_by_value(convention) and _is_refusal(convention, got)
    if accepts := convention.operation.accepts:
        fields = date_fields(convention, got)
        return (not fields or is_real_date(convention.result_calendar, fields)) and accepts(
            convention.result_calendar, got
        )
    if convention.main_result == (ANYTHING,):
        return not (refuses_by_value(convention) and _is_refusal(convention, got))
    if got == expected:
        return True
    places = convention.result_places
    return len(got) == len(expected) and all(map(Place.is_right, places, got, expected))


def refuses_by_value(convention: Convention) -> bool:
    """A validator refuses either by a value or by raising. Any other function may do both."""
    return not getattr(convention.policy_numbers, "refusal", False)


def refuses_by_raising(convention: Convention) -> bool:
    return bool(getattr(convention.policy_numbers, "refusal", True))


def refusal_test(convention: Convention, got: Sequence[str], either: str, both: str) -> str:
    """For a loop in Python or C: a test of whether results of these names are a refusal.

    It is empty if none can be. `either` and `both` are the language's `or` and `and`.
    """
    if not refuses_by_value(convention):
        return ""
    named = dict(zip(convention.result, got, strict=True))
    tests = [f"{named[role]} {test} 0" for role, test in _ERROR_STATUS.items() if role in named]
    if convention.main_result[0] not in (*STATUS_ROLES, ANYTHING):
        sentinels = (
            either.join(f"{named[role]} {test}" for test in (*_IS_SENTINEL, f"!= {named[role]}"))
            for role in convention.main_result
        )
        tests.append(f"({both.join(f'({each})' for each in sentinels)})")
    return either.join(tests)


def main_part(convention: Convention, row: Row) -> Row:
    """The numbers of a result that hold the operation's answer."""
    return tuple(row[convention.result.index(role)] for role in convention.main_result)


def error(
    convention: Convention, got: Row, position: int, variant: Variant, expected: Row | None = None
) -> Fraction | None:
    """The main answer minus the right one, in days if it is a date. None if it has no size."""
    rows = got, convention.expected_at(position, variant) if expected is None else expected
    if convention.operation.accepts or not all(_is_numbers(convention, row) for row in rows):
        return None
    try:
        if convention.result_spelling and convention.main_result == COUNT:
            return _days_apart(convention, *(main_part(convention, row)[0] for row in rows))
        its, right = (_size(convention, row, position, variant) for row in rows)
    except (ValueError, OverflowError):  # No such month, or not a finite number.
        return None
    return its - right


def is_real_date(calendar: Calendar, fields: Row) -> bool:
    return all(each % 1 == 0 for each in fields) and calendar.has_date(*map(int, fields))


def _size(convention: Convention, row: Row, position: int, variant: Variant) -> Fraction:
    main, spelling = main_part(convention, row), convention.result_spelling
    if not spelling:
        return Fraction(bool(main[0]) if convention.operation.is_yes_or_no else main[0])
    context = convention.result_context(position, variant)
    if spelling.fields:
        year, month, day = spelling.fields(context, main)
        if not is_real_date(convention.result_calendar, (year, month, 1)):
            raise ValueError
        return convention.result_calendar.day_number(int(year), int(month), 1) + Fraction(day) - 1
    if not spelling.day_number:
        raise ValueError
    return spelling.day_number(context, main)


def _days_apart(convention: Convention, count: Number, other: Number) -> Fraction:
    difference = (
        count - other if type(count) is type(other) is int else Fraction(count) - Fraction(other)
    )
    return Fraction(difference, UNITS[convention.result_style.unit])


def _is_refusal(convention: Convention, got: Row) -> bool:
    """An error status, or nothing but sentinels; from a parser, also the impossible date itself."""
    if len(got) == len(convention.result):
        for role, value in zip(convention.result, got, strict=True):
            if role in STATUS_ROLES and bool(value) != (role == "ok"):
                return True
        if convention.main_result[0] in STATUS_ROLES:
            return False
        fields = date_fields(convention, got) if convention.tries_impossible_dates else None
        if fields and not is_real_date(convention.result_calendar, fields):
            return True
        got = main_part(convention, got)
    return all(value in (*SENTINELS, "") or value != value for value in got)


def date_fields(convention: Convention, got: Row) -> Row | None:
    """The year, month and day that a result names, if it is numbers that name all three."""
    spelling = convention.result_spelling
    if not (spelling and spelling.fields and _is_numbers(convention, got)):
        return None
    return spelling.fields(convention.home_context, main_part(convention, got))


def _is_numbers(convention: Convention, row: Row) -> bool:
    if len(row) != len(convention.result):
        return False
    return not any(isinstance(value, str) for value in main_part(convention, row))
