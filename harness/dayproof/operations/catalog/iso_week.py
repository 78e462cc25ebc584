"""The ISO 8601 week: weeks begin on Monday, and belong to the year of their Thursday."""

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.operation import Operation
from dayproof.operations.roles import Role
from dayproof.operations.spellings import ANY_DATE


def truth(calendar: Calendar, date: Date) -> tuple[int, int]:
    """The week's year, and its number in that year."""
    thursday = date.number - (date.number - 1) % 7 + 3
    year, new_year = date.year, calendar.new_year(date.year)
    if thursday < new_year:
        year, new_year = year - 1, calendar.new_year(year - 1)
    elif thursday >= calendar.new_year(year + 1):
        year, new_year = year + 1, calendar.new_year(year + 1)
    return year, (thursday - new_year) // 7 + 1


WEEK = Role(
    "iso_week",
    r"(iso_?)?(week|wk|w)(_?(num(ber)?|no|of_?year))?",
    lambda at: at.answer[1],
    words="ISO week",
)
YEAR = Role(
    "iso_year",
    r"iso_?y(ear)?|week_?(based_?)?year",
    lambda at: at.answer[0],
    words="ISO year",
    grows=True,
)
PACKED = Role("yyyyww", "yyyyww", lambda at: 100 * at.answer[0] + at.answer[1], grows=True)
OPERATION = Operation(
    name="iso-week",
    truth=truth,
    takes=ANY_DATE,
    gives_numbers=(WEEK, YEAR, PACKED),
    other_answers=(("yyyyww",), ("text",)),
    may_give=("iso_year", "weekday"),
    suits=lambda calendar: calendar.name == "gregorian",
    names=r"iso(8601)?(week(number|num|no|ofyear|date)?|calendar|yearweek)|week(number|num|ofyear)",
    hint="iso|week",
    look_alikes="many",
    allows_spare_arguments=True,
    known_from_a_count=True,
    error_unit="week",
    counts_days=True,
)
