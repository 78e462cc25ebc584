"""A date's week of the year, by a rule other than ISO's."""

from typing import Any

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.operation import Operation
from dayproof.operations.policies import WEEK_START, Policy
from dayproof.operations.roles import Role
from dayproof.operations.spellings import ANY_DATE

# Week 1 begins on the year's first week start, and the days before it are week 0: C's %U and %W.
# Week 1 holds 1 January, and the year cuts weeks short: a spreadsheet's WEEKNUM.
# Week 1 holds 1 January, or 4 January, and is whole, so it can begin in December.
# Week 1 is the first seven days.
FROM_ZERO, FROM_ONE, HOLDS_FIRST_DAY, HOLDS_FOURTH_DAY, BY_SEVENS = range(5)
_RULE_WORDS = {
    "from-zero": "the days before the first whole week being week 0",
    "from-one": "week 1 beginning on 1 January, however short it is",
    "first-day": "week 1 being the whole week that holds 1 January",
    "fourth-day": "week 1 being the whole week that holds 4 January",
    "sevens": "week 1 being the year's first seven days",
}
RULE = Policy(
    "week_rule",
    dict(zip(_RULE_WORDS, range(5), strict=True)),
    first_is_plain=False,
    in_comment={r"%[uw]\b|\bweek (0|zero)\b": ("from-zero",)},
    words=_RULE_WORDS.__getitem__,
)


def truth(calendar: Calendar, date: Date, given: Any) -> int:
    new_year = calendar.new_year(date.year)
    if given.week_rule == BY_SEVENS:
        return (date.number - new_year) // 7 + 1
    start: int = date.number - (date.number - given.week_start) % 7
    if given.week_rule == FROM_ZERO:
        return (start - new_year) // 7 + 1
    if given.week_rule == FROM_ONE:
        return (start + 6 - new_year) // 7 + 1
    # The week belongs to the year of this day.
    deciding = start + (6 if given.week_rule == HOLDS_FIRST_DAY else 3)
    if deciding < new_year:
        new_year = calendar.new_year(date.year - 1)
    elif deciding >= calendar.new_year(date.year + 1):
        new_year = calendar.new_year(date.year + 1)
    return (deciding - new_year) // 7 + 1


OPERATION = Operation(
    name="week",
    truth=truth,
    takes=ANY_DATE,
    gives_numbers=(Role("week", r"(week|wk|w)(_?(num(ber)?|no|of_?year))?"),),
    policies=(RULE, WEEK_START),
    names=r"(us|sunday|monday|simple)?week(number|num|ofyear)",
    hint="week",
    look_alikes="many",
    error_unit="week",
    counts_days=True,
    looks_at_other_years=True,
)
