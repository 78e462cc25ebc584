"""The Thai solar calendar: Gregorian dates, with years of the Buddhist era.

As in ICU and Java, years before 2484 (1941) also begin on 1 January, though they then did not.
"""

from dayproof.calendars.renumbered import Renumbered


class Buddhist(Renumbered):
    name = "buddhist"
    words = "(thai_)?buddhist(_era)?|thai_solar|be_year|year_be"
    loose_words = "thai"
    years_ahead = 543


CALENDAR = Buddhist()
