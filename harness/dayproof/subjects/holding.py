"""What a function's types can hold: which dates, amounts and impossible dates can be asked."""

from collections.abc import Iterable, Iterator, Sequence

from dayproof.operations import claims
from dayproof.operations.convention import Convention
from dayproof.operations.differences import BACKWARDS
from dayproof.operations.places import EXACT_IN_FLOAT, FLOAT_32_BITS
from dayproof.operations.spellings.spelling import TWO_DIGITS
from dayproof.spans import EVERYTHING, Span
from dayproof.subjects.interface import CLOCK_TYPE, Slot


def with_limits(
    convention: Convention, arguments: Sequence[Slot], result: Sequence[Slot] = ()
) -> Convention:
    """The convention, asking only for the amounts and impossible dates that the slots hold."""
    taken = dict(zip(convention.arguments, arguments, strict=True))
    given = dict(zip(convention.result, result, strict=False))
    months, days = convention.argument_spelling.month_and_day_limits
    if convention.digits == "bcd":
        months = days = TWO_DIGITS
    elif "month" in taken and "day" in taken:
        months, days = taken["month"].limits, taken["day"].limits
        if not convention.month_base and not months.endless:
            months = Span(months.first + 1, months.last + 1)
    amounts = taken["amount"].limits if "amount" in taken else EVERYTHING
    if "difference" in given:
        amounts = given["difference"].limits
        if convention.policies.get(BACKWARDS, "").startswith(("absolute", "refuse")):
            amounts = Span(-amounts.last, amounts.last)
    has_fraction = "count" in given and convention.result_style.count_fraction
    bits = float_bits(given["count"]) if has_fraction else 0
    return convention.with_limits(months=months, days=days, amounts_held=amounts, float_bits=bits)


def float_bits(slot: Slot) -> int:
    """The precision of a slot that holds a float."""
    return FLOAT_32_BITS if is_float_32(slot) else EXACT_IN_FLOAT.bit_length() - 1


def is_float_32(slot: Slot) -> bool:
    return slot.is_float and slot.limits.last <= 2**FLOAT_32_BITS


def days_held(
    convention: Convention, slots: Sequence[Slot], *, is_result: bool
) -> Iterator[tuple[str, Span]]:
    """Each thing that limits the dates of the arguments or the result, in words, with its days."""
    yield "its way of writing a date", claims.days_spelled(convention, is_result)
    roles = convention.result if is_result else convention.arguments
    unit = (convention.result_style if is_result else convention).unit
    for role, slot in zip(roles, slots, strict=False):
        words = f"{slot.type} {unit if role == 'count' else role}".strip()
        words = slot.type if slot.type == CLOCK_TYPE else words
        yield words, claims.days_held(convention, is_result, role, slot.limits)


def common_days(limits: Iterable[tuple[str, Span]]) -> Span:
    common = EVERYTHING
    for _, days in limits:
        common = common.cut(days)
    return common
