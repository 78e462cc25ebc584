"""What the operations that move a date have in common."""

from typing import Any

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.amounts import AMOUNT, each_amount, fixed
from dayproof.operations.operation import two_centuries
from dayproof.operations.policies import CLAMP, NEXT, OVERFLOW, Policy

# The fields of such an `Operation`: it takes an amount, unless that is fixed.
FIELDS: dict[str, Any] = {
    "inputs": (("amount",), ()),
    "input_roles": (AMOUNT,),
    "value_names": ("amount",),
    "variants": each_amount,
    "default_years": two_centuries,
    "default_zones": "world",
}


def month_after(calendar: Calendar, date: Date, months: int) -> tuple[int, int]:
    """The year and month that come so many months after a date's."""
    return calendar.month_at(calendar.month_number(date.year, date.month) + months)


def day_in_month(calendar: Calendar, year: int, month: int, day: int, month_end: int) -> Date:
    """That date, or what the `month_end` policy puts in its place if the month is too short."""
    length = calendar.month_length(year, month)
    last = calendar.date_of(year, month, min(day, length))
    if month_end not in (NEXT, OVERFLOW) or day <= length:
        return last
    lacking = 1 if month_end == NEXT else day - length
    year, month = month_after(calendar, last, 1)
    return Date(year, month, lacking, last.number + lacking)


def clamped_months_after(calendar: Calendar, date: Date, months: int) -> Date:
    year, month = month_after(calendar, date, months)
    return day_in_month(calendar, year, month, date.day, CLAMP)


def refuses_negative(calendar: Calendar, date: Date, given: Any) -> bool:
    refused: bool = given.negative == 1 and given.amount < 0
    return refused


def offset(unit: str) -> Policy:
    """Which period a function means that takes no amount: this one, the next or the last."""
    periods = f"of_{unit}$|^(get_|calc_|find_)?{unit}_(start|begin|end)$|this|current"
    return fixed(unit, (0, 1, -1), {periods: (0,), f"of_last_{unit}": (-1,)})
