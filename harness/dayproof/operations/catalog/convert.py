"""The same date in another spelling or calendar."""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.operation import Operation
from dayproof.operations.spellings import ANY_DATE, ANY_MONTH, AS_YEAR


def truth(calendar: Calendar, date: Date) -> Date:
    return date


_PACKING = "pack|unpack|encode|decode"
_SPELLINGS = "(doy|yday|dayofyear|isoweek(date)?|gps(week|time)?|yyyymmdd|bcd|fat)"
OPERATION = Operation(
    name="convert",
    truth=truth,
    takes=(*ANY_DATE, *ANY_MONTH, AS_YEAR),
    gives_date=(*ANY_DATE, *ANY_MONTH),
    impossible_dates="parsers",
    respells=True,
    names=(
        rf"(format|parse|{_PACKING})(iso)?date|(to|from)iso(format|date|string)?"
        rf"|(date)?from{_SPELLINGS}|{_SPELLINGS}todate(time)?|({_PACKING})(bcd|fat)(date)?"
        r"|convertcalendars?"
    ),
    hint=(
        "format|parse|pack|[de][en]code|convert|read|write|str|text|stamp"
        "|(^|_)(to|from|as|fat|dos|bcd)_"
    ),
)
