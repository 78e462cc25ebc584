"""Months or years between two dates: mistakes about whether an anniversary has been reached."""

from collections.abc import Callable, Iterator
from functools import partial

from dayproof.calendars.calendar import Calendar
from dayproof.calendars.dates import Date
from dayproof.operations.convention import Convention
from dayproof.runs.diagnosis.variants.bugs.counting import Count, difference_model
from dayproof.runs.diagnosis.variants.model import BugModel

# Whether a function takes the second date to fall short of the first's anniversary.
_FallsShort = Callable[[Date, Date], bool]

_BIRTHDAY = "a birthday or anniversary"


def models(convention: Convention) -> Iterator[BugModel]:
    counts = {"years-between": _of_years, "months-between": _of_months}
    if offer := counts.get(convention.operation.name):
        for sentence, count in offer(convention.calendar):
            yield difference_model(sentence, count)


def _of_years(calendar: Calendar) -> list[tuple[str, Count]]:
    def years(falls_short: _FallsShort, first: Date, second: Date) -> int:
        return second.year - first.year - falls_short(first, second)

    def day_of_year(date: Date) -> int:
        return date.number - calendar.new_year(date.year)

    def anniversary(first: Date, second: Date) -> Date:
        return calendar.nearest_real_date(second.year, first.month, first.day)

    late = f"counts {_BIRTHDAY} a day late"
    mistakes: list[tuple[str, _FallsShort]] = [
        (
            f"subtracts the years alone: ignores that {_BIRTHDAY} is not yet reached",
            lambda *_: False,
        ),
        (late, lambda first, second: (second.month, second.day) <= (first.month, first.day)),
        (late, lambda first, second: second <= anniversary(first, second)),
        (
            f"counts {_BIRTHDAY} from the start of its month: the day is ignored",
            lambda first, second: second.month < first.month,
        ),
        (
            "compares the days of the month even where the months differ",
            lambda first, second: second.month < first.month or second.day < first.day,
        ),
        (
            "behaves as if it compared the days of the year, which a leap day shifts",
            lambda first, second: day_of_year(second) < day_of_year(first),
        ),
    ]
    return [(sentence, partial(years, falls_short)) for sentence, falls_short in mistakes]


def _of_months(calendar: Calendar) -> list[tuple[str, Count]]:
    def months(falls_short: _FallsShort, first: Date, second: Date) -> int:
        start, end = (calendar.month_number(date.year, date.month) for date in (first, second))
        return end - start - falls_short(first, second)

    def anniversary(first: Date, second: Date) -> Date:
        return calendar.nearest_real_date(second.year, second.month, first.day)

    late = "counts each whole month a day late"
    mistakes: list[tuple[str, _FallsShort]] = [
        ("subtracts the months alone: ignores that the day is not yet reached", lambda *_: False),
        (late, lambda first, second: second.day <= first.day),
        (late, lambda first, second: second <= anniversary(first, second)),
    ]
    return [(sentence, partial(months, falls_short)) for sentence, falls_short in mistakes]
