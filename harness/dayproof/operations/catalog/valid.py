"""Whether a year, a month and a day make a date."""

from typing import Any

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.operation import Operation
from dayproof.operations.policies import Policy
from dayproof.operations.roles import ANYTHING
from dayproof.operations.spellings import BY_MONTH_AND_DAY


def truth(calendar: Calendar, date: Date, given: Any) -> int:
    """Every real date is accepted. The impossible ones are variants, which must be refused."""
    return 1


REFUSAL = Policy(
    "refusal",
    {"value": 0, "exception": 1},
    words=lambda way: "refusing by raising" if way == "exception" else "refusing by a value",
)
OPERATION = Operation(
    name="valid",
    truth=truth,
    takes=BY_MONTH_AND_DAY,
    other_answers=(("ok",), ("status",), (ANYTHING,)),
    policies=(REFUSAL,),
    impossible_dates="all",
    names=(
        r"(is)?(valid|validate|real|legal|check|verify)(iso|calendar|gregorian)?(date|ymd|datetime)"
        r"(str|string|text)?|(date|ymd)(is)?(valid|ok|exists)|isdate(str|string|text)?"
        r"|(is)?valid|validate"
    ),
    hint="valid|check|verif|exist|assert|ensure|require|legal|real|(^|_)ok($|_)|(is|like)_date",
    look_alikes="many",
)
