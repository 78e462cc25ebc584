"""Spellings: the ways in which a date can be written, as an argument or as a result."""

from dayproof.operations.spellings import counts, fields, packed, text, today
from dayproof.operations.spellings.counts import AS_COUNT, AS_GPS, COUNT
from dayproof.operations.spellings.fields import (
    AS_DAY,
    AS_FIELDS,
    AS_ISO_WEEK_DATE,
    AS_MONTH,
    AS_MONTH_AND_DAY,
    AS_YEAR,
    AS_YEAR_AND_DAY,
    DATE,
    LEAP_MONTH,
    PARTS_OF_A_SECOND,
    TIME,
)
from dayproof.operations.spellings.spelling import Grain, Spelling

__all__ = [
    "AS_COUNT",
    "AS_DAY",
    "AS_FIELDS",
    "AS_ISO_WEEK_DATE",
    "AS_MONTH",
    "AS_MONTH_AND_DAY",
    "AS_YEAR",
    "AS_YEAR_AND_DAY",
    "COUNT",
    "DATE",
    "LEAP_MONTH",
    "PARTS_OF_A_SECOND",
    "TIME",
    "Grain",
    "Spelling",
]

DATE_ROLES = (*fields.ROLES, *counts.ROLES, *packed.ROLES, *text.ROLES, *today.ROLES)
# The spellings of a whole date that name its month and its day, and all others but a count.
BY_MONTH_AND_DAY = (AS_FIELDS, *packed.WHOLE_DATES, text.AS_TEXT)
NOT_A_COUNT = (*BY_MONTH_AND_DAY, AS_ISO_WEEK_DATE, AS_YEAR_AND_DAY, packed.AS_YYYYDDD, AS_GPS)
ANY_DATE = (AS_FIELDS, AS_COUNT, *NOT_A_COUNT[1:])
ANY_MONTH = (AS_MONTH, packed.AS_YYYYMM, text.AS_MONTH_TEXT)
