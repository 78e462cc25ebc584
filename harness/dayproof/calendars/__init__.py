"""The calendars. To add one, write a file like `coptic.py` and list it here."""

from collections.abc import Mapping

from dayproof.calendars import (
    buddhist,
    chinese,
    coptic,
    ethiopic,
    gregorian,
    hebrew,
    indian,
    islamic,
    julian,
    persian,
    roc,
    umm_al_qura,
)
from dayproof.calendars.calendar import Calendar

# Where two calendars fit a function equally well, detection takes the earlier.
_FILES = (
    *(gregorian, julian, persian, hebrew, islamic, umm_al_qura),
    *(coptic, ethiopic, indian, buddhist, roc, chinese),
)
CALENDARS: dict[str, Calendar] = {file.CALENDAR.name: file.CALENDAR for file in _FILES}
GREGORIAN, JULIAN = gregorian.CALENDAR, julian.CALENDAR


def variant(name: str, ways: Mapping[str, str]) -> Calendar | None:
    """The first variant of a calendar that has these ways; None if there is no such thing."""
    variants = CALENDARS[name].variants() if name in CALENDARS else []
    return next((each for each in variants if ways.items() <= each.ways.items()), None)
