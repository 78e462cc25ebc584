"""Any function of a date: it must not raise, crash, hang or give an impossible date."""

import re
from collections.abc import Iterator
from typing import Any

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations import amounts
from dayproof.operations.amounts import AMOUNT, Asking
from dayproof.operations.operation import SECOND_DATE, Operation, two_centuries
from dayproof.operations.roles import ANYTHING, Row
from dayproof.operations.spellings import ANY_DATE, ANY_MONTH, AS_FIELDS, AS_YEAR
from dayproof.operations.variants import Variant

_ISO_DATE = re.compile(r"(?<![0-9-])([0-9]{4})-([0-9]{2})-([0-9]{2})(?![0-9-])")


def truth(calendar: Calendar, date: Date, given: Any) -> Date:
    """Never compared with: it only lends a result's fields their calendar."""
    return date


def _accepts(calendar: Calendar, result: Row) -> bool:
    texts = (value for value in result if isinstance(value, str))
    dates = (found for text in texts for found in _ISO_DATE.findall(text))
    return all(calendar.has_date(*map(int, date)) for date in dates)


def _other_date(calendar: Calendar, date: Date, given: Any) -> Date:
    return calendar.date(date.number + given.amount)


def _variants(asking: Asking) -> Iterator[Variant]:
    has_amounts = any(role == "amount" or role.endswith("2") for role in asking.arguments)
    for place, amount in enumerate(asking.amounts if has_amounts else (0,)):
        for time in asking.times if place < 2 else asking.times[:1]:
            yield Variant(time, (amount, 0))


OPERATION = Operation(
    name="survives",
    truth=truth,
    gives_date=(AS_FIELDS,),
    other_answers=((ANYTHING,),),
    accepts=_accepts,
    is_detected=False,
    takes=(*ANY_DATE, *ANY_MONTH, AS_YEAR),
    inputs=((), ("amount",), (SECOND_DATE,)),
    input_roles=(AMOUNT,),
    variants=_variants,
    value_names=("amount", "later"),
    amounts=amounts.DAYS,
    other_date=_other_date,
    default_years=two_centuries,
)
