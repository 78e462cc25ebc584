"""The same date in another spelling."""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.operation import Operation
from dayproof.operations.spellings import ANY_DATE, ANY_MONTH, AS_YEAR


def truth(calendar: Calendar, date: Date) -> Date:
    return date


OPERATION = Operation(
    name="convert",
    truth=truth,
    takes=(*ANY_DATE, *ANY_MONTH, AS_YEAR),
    gives_date=(*ANY_DATE, *ANY_MONTH),
    impossible_dates="parsers",
    respells=True,
    names=r"(format|parse|pack|unpack|encode|decode)(iso)?date|(to|from)iso(format|date|string)?",
    hint="format|parse|pack|[de][en]code|convert|(^|_)(to|from|as)_|read|write|str|text|stamp",
)
