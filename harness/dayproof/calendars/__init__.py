"""The calendars. To add one, write a file like `coptic.py` and list it here."""

from dayproof.calendars import coptic, gregorian, julian
from dayproof.calendars.calendar import Calendar

CALENDARS: dict[str, Calendar] = {
    module.CALENDAR.name: module.CALENDAR for module in (gregorian, julian, coptic)
}
GREGORIAN, JULIAN = gregorian.CALENDAR, julian.CALENDAR
