"""Counting days with a wrong leap rule, or with one wrong entry in a table of months."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.calendars.mistaken import leap_count, mistaken, mistaken_leap_rules
from dayproof.operations.convention import Convention
from dayproof.runs.diagnosis.variants.bugs.counting import difference_model
from dayproof.runs.diagnosis.variants.calls import Call
from dayproof.runs.diagnosis.variants.model import BugModel
from dayproof.runs.diagnosis.wording import amount
from dayproof.spans import Span

# The length that a function gives a month of a year.
_Length = Callable[[int, int], int]
# So many years each way from the home year are searched for those that a leap rule mistakes.
_YEARS = 400


def of_moving(convention: Convention) -> Iterator[BugModel]:
    true = convention.calendar

    def length(wrong_month: int, error: int, year: int, month: int) -> int:
        return true.month_length(year, month) + (error if month == wrong_month else 0)

    for sentence, calendar in _mistaken_calendars(convention):
        if convention.operation.name == "add-days":
            yield BugModel(sentence, partial(_moved_by_days, calendar.month_length))
        elif convention.operation.name != "week-start":
            yield BugModel(sentence, partial(_moved_by_months, calendar))
    if convention.operation.name == "add-days":
        for (month, name), error in product(enumerate(true.month_names, 1), (1, -1)):
            sentence = (
                f"behaves as if every {name} were {amount(error)} too "
                f"{'long' if error > 0 else 'short'}: check its entry in any table of months"
            )
            yield BugModel(sentence, partial(_moved_by_days, partial(length, month, error)))


def of_differences(convention: Convention) -> Iterator[BugModel]:
    def count(calendar: Calendar, first: Date, second: Date) -> int:
        return calendar.day_number(*second[:3]) - calendar.day_number(*first[:3])

    if convention.operation.name == "days-between":
        for sentence, calendar in _mistaken_calendars(convention):
            yield difference_model(sentence, partial(count, calendar))


def _mistaken_calendars(convention: Convention) -> Iterator[tuple[str, Calendar]]:
    """A rule that mistakes just one year of the claim is worded as a mistake about that year."""
    true, leaps = convention.calendar, leap_count(convention.calendar)
    near = Span(true.new_year(true.home_year - _YEARS), true.new_year(true.home_year + _YEARS))
    first, last = (true.date(near.nearest(day)).year for day in convention.limits.dates)
    for belief, believed in mistaken_leap_rules(true).items():
        years = range(first, last + 1)
        wrong = [y for y in years if believed(y) - believed(y - 1) != leaps(y) - leaps(y - 1)]
        sentence = f"behaves as if {belief}"
        if len(wrong) == 1:
            kind = "not a leap year" if true.is_leap(wrong[0]) else "a leap year"
            sentence = f"behaves as if {wrong[0]} were {kind}"
        yield sentence, mistaken(true, believed, true.new_year(true.home_year), {})


def _moved_by_days(length: _Length, call: Call) -> list[Date]:
    """Steps from month to month, as such a function does."""
    calendar, day = call.calendar, call.date.day + call.shift
    number = calendar.month_number(call.date.year, call.date.month)
    while day < 1:
        number -= 1
        day += length(*calendar.month_at(number))
    while day > (days := length(*calendar.month_at(number))):
        number, day = number + 1, day - days
    return [calendar.date_of(*calendar.month_at(number), day)]


def _moved_by_months(calendar: Calendar, call: Call) -> list[Date]:
    year, month, day, _ = call.convention.operation.truth(calendar, call.date, call.given)
    return [call.calendar.date_of(year, month, day)]
