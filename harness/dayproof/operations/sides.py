"""Which side of a function has Gregorian dates, when its subject is another calendar.

`gregorian_to_hebrew` has them as arguments, and `hebrew_to_gregorian` as its result. A function
that adds Persian months to a `datetime.date` has them on both sides.
"""

from dayproof.operations.operation import Operation

NEITHER, ARGUMENTS, RESULT, BOTH = SIDES = ("neither", "arguments", "result", "both")

# The operations in which the other calendar still decides the answer.
_OPERATIONS = {
    ARGUMENTS: (
        *("convert", "month-length", "leap-year", "day-of-year", "quarter", "year-length"),
        *("week", "months-between", "years-between", "survives", "against"),
    ),
    RESULT: ("convert", "month-start", "month-end", "survives", "against"),
    BOTH: ("add-months", "add-years", "month-start", "month-end"),
}


def suits(operation: Operation, gregorian_side: str) -> bool:
    return gregorian_side == NEITHER or operation.name in _OPERATIONS[gregorian_side]
