"""Adding months or years: a month that is carried wrongly into the year, and a day that is kept."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import product

from dayproof.calendars.calendar import MAX_MONTH_LENGTH, Calendar
from dayproof.calendars.dates import Date
from dayproof.operations import moving
from dayproof.operations.convention import Convention
from dayproof.operations.policies import OVERFLOW
from dayproof.runs.diagnosis.variants.calls import Call
from dayproof.runs.diagnosis.variants.model import BugModel

# From the date's month plus the amount, and the months in a year: the years to add, and the month.
_MonthRule = Callable[[int, int], tuple[int, int]]
# From a call, and the year and month of its result: the result.
_DayRule = Callable[[Call, int, int], Date]


def models(convention: Convention) -> Iterator[BugModel]:
    """Each mistake alone, and then each about the month together with each about the day."""
    name = convention.operation.name
    if name not in ("add-months", "add-years", "month-start", "month-end"):
        return
    months = {} if name == "add-years" else _month_rules(convention.calendar)
    days = _day_rules(convention) if name.startswith("add") else []
    for sentence, day_rule in days:
        yield BugModel(sentence, partial(_answers, _right_month, day_rule))
    for month_rule, sentence in months.items():
        yield BugModel(sentence, partial(_answers, month_rule, _right_day))
    for (month_rule, first), (second, day_rule) in product(months.items(), days):
        yield BugModel(f"{first}; also {second}", partial(_answers, month_rule, day_rule))


def _answers(month_rule: _MonthRule, day_rule: _DayRule, call: Call) -> list[Date]:
    calendar, date = call.calendar, call.date
    years, month = call.shift, date.month
    if call.convention.operation.name != "add-years":
        years, month = month_rule(date.month + call.shift, calendar.months_in(date.year))
    year = date.year + years
    if 1 <= month <= calendar.months_in(year):
        return [day_rule(call, year, month)]
    # A month that does not exist may be given any length.
    days = {call.other_date.day, date.day, *range(MAX_MONTH_LENGTH - 3, date.day)}
    return [Date(year, month, day, call.other_date.number) for day in days]


# ---- The month


def _month_rules(calendar: Calendar) -> dict[_MonthRule, str]:
    last, count = calendar.month_names[-1], len(calendar.month_names)
    in_last = f"whenever the result is in {last}"
    forwards_only = "does not carry the month into the year when going back"
    truncated = "behaves as if dividing a negative number of months rounded towards zero"
    return {
        _year_late: f"a year late {in_last}",
        _year_early: f"a year early {in_last}",
        _month_zero: f"month 0 of the next year {in_last}",
        _month_zero_of_right_year: f"month 0 {in_last}",
        _not_carried: f"does not carry into the year: {last} is followed by month {count + 1}",
        _year_kept: "wraps the month around without changing the year",
        _carried_forwards: forwards_only,
        _carried_once: "carries the month into the year only once",
        _carried_once_forwards: "carries the month into the year only once, and never going back",
        _year_truncated: truncated,
        _both_truncated: truncated,
    }


def _right_month(total: int, count: int) -> tuple[int, int]:
    return (total - 1) // count, (total - 1) % count + 1


def _year_late(total: int, count: int) -> tuple[int, int]:
    return total // count, total % count or count


def _year_early(total: int, count: int) -> tuple[int, int]:
    years, month = _right_month(total, count)
    return years - 1 if month == count else years, month


def _month_zero(total: int, count: int) -> tuple[int, int]:
    return divmod(total, count)


def _month_zero_of_right_year(total: int, count: int) -> tuple[int, int]:
    return (total - 1) // count, total % count


def _not_carried(total: int, count: int) -> tuple[int, int]:
    return 0, total


def _year_kept(total: int, count: int) -> tuple[int, int]:
    return 0, _right_month(total, count)[1]


def _carried_forwards(total: int, count: int) -> tuple[int, int]:
    return _right_month(total, count) if total > 0 else (0, total)


def _carried_once(total: int, count: int) -> tuple[int, int]:
    years = max(-1, min(1, (total - 1) // count))
    return years, total - years * count


def _carried_once_forwards(total: int, count: int) -> tuple[int, int]:
    return _carried_once(total, count) if total > 0 else (0, total)


def _year_truncated(total: int, count: int) -> tuple[int, int]:
    return int((total - 1) / count), _right_month(total, count)[1]


def _both_truncated(total: int, count: int) -> tuple[int, int]:
    years = int((total - 1) / count)
    return years, total - years * count


# ---- The day


def _day_rules(convention: Convention) -> list[tuple[str, _DayRule]]:
    calendar = convention.calendar
    leap_month, leap_year = calendar.leap_month, calendar.home_leap_year()
    name, long = calendar.month_names[leap_month - 1], calendar.month_length(leap_year, leap_month)
    kept = "carries over a day that the month lacks"
    if convention.operation.name == "add-years":
        kept = f"carries {long} {name} into a common year"
    return [
        (kept, _day_kept),
        (
            "a day that the month lacks runs over into the next month",
            lambda call, year, month: moving.day_in_month(
                calendar, year, month, call.date.day, OVERFLOW
            ),
        ),
        (
            f"behaves as if every {name} had {long - 1} days",
            lambda call, year, month: _clamped(call, year, month, leap_year + 1),
        ),
        (
            f"takes the length of {name} from the year in which it starts",
            lambda call, year, month: _clamped(call, year, month, call.date.year),
        ),
    ]


def _right_day(call: Call, year: int, month: int) -> Date:
    """What the operation gives if it is moved to this month."""
    calendar, date = call.calendar, call.date
    months = calendar.month_number(year, month) - calendar.month_number(date.year, date.month)
    given = call.given._replace(amount=0, fixed=months)
    answer: Date = call.convention.operation.truth(calendar, date, given)
    return answer


def _day_kept(call: Call, year: int, month: int) -> Date:
    return call.calendar.date_of(year, month, call.date.day)


def _clamped(call: Call, year: int, month: int, year_of_length: int) -> Date:
    length = call.calendar.month_length(year_of_length, month)
    return call.calendar.date_of(year, month, min(call.date.day, length))
