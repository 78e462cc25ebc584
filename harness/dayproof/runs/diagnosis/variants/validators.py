"""Which kinds of date a validator or a parser gets wrong."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import NamedTuple

from dayproof.calendars.calendar import MAX_MONTH_LENGTH, Calendar
from dayproof.calendars.dates import Date
from dayproof.operations import comparing
from dayproof.runs.diagnosis import wording
from dayproof.runs.diagnosis.variants.calls import Call

# A longer list of mistakes explains nothing.
_MAX_KINDS = 4


class _Kind(NamedTuple):
    """A kind of date, such as "day 0"."""

    words: str
    holds: Callable[[Date], bool]


def diagnose(calls: Sequence[Call]) -> str:
    """Kinds of date on all of which it fails alike, if together they hold every failure."""
    calendar = calls[0].calendar
    real = [call for call in calls if not call.must_be_refused]
    impossible = [call for call in calls if call.must_be_refused]
    bad_day = [call for call in impossible if _has_month(calendar, call.date)]
    bad_month = [call for call in impossible if not _has_month(calendar, call.date)]
    clauses = [
        *_clauses(bad_day, _impossible_days(calendar)),
        *_clauses(bad_month, _impossible_months(calendar)),
        *_clauses(real, _real_dates(calendar)),
    ]
    return "; ".join(clauses) if all(clauses) and len(clauses) <= _MAX_KINDS else ""


def _clauses(calls: Sequence[Call], kinds: Iterator[_Kind]) -> Iterator[str]:
    """One for each kind that explains more failures, and then "" if some are left."""
    left = [call for call in calls if call.failed]
    for words, holds in kinds:
        if any(holds(call.date) for call in left):
            of_kind = [call for call in calls if holds(call.date)]
            if clause := _clause(words, of_kind):
                left = [call for call in left if not holds(call.date)]
                yield clause
    if left:
        yield ""


def _clause(words: str, calls: Sequence[Call]) -> str:
    # A month that does not exist has no certain length, so its last days may go either way.
    certain = [
        call
        for call in calls
        if call.failed or _has_month(call.calendar, call.date) or call.date.day < MAX_MONTH_LENGTH
    ]
    verbs = {_what_it_does(call) for call in certain}
    return verbs.pop().format(words) if len(verbs) == 1 else ""


def _what_it_does(call: Call) -> str:
    """With a place for the kind of date; "" if the call was right, or is hard to word."""
    convention, trial = call.convention, call.trial
    is_validator = convention.operation.name == "valid"
    if not call.failed:
        return ""
    if trial.kind == "raises" and not comparing.refuses_by_value(convention):
        return "an error on {}" if call.must_be_refused else "refuses {}"
    if trial.kind != "wrong":
        return f"{wording.no_answer([trial])} on {{}}"
    if not is_validator:
        return "turns {} into another date" if call.must_be_refused and trial.got else ""
    if not call.must_be_refused:
        return "refuses {}" if trial.got else ""
    acceptance = convention.expected_at(trial.position)
    return "accepts {}" if comparing.matches(convention, trial.got, acceptance) else ""


def _has_month(calendar: Calendar, date: Date) -> bool:
    return 1 <= date.month <= calendar.months_in(date.year)


def _length(calendar: Calendar, date: Date) -> int:
    return calendar.month_length(date.year, date.month)


def _leap_day(calendar: Calendar) -> tuple[int, str]:
    """Such as 29, and "29 February"."""
    day = calendar.month_length(calendar.home_leap_year(), calendar.leap_month)
    return day, f"{day} {calendar.month_names[calendar.leap_month - 1]}"


def _is_day(month: int, day: int, date: Date) -> bool:
    return (date.month, date.day) == (month, day)


# In each of these lists the wider kinds come first.


def _impossible_days(calendar: Calendar) -> Iterator[_Kind]:
    leap_month, (leap_day, leap_words) = calendar.leap_month, _leap_day(calendar)
    is_leap_day = partial(_is_day, leap_month, leap_day)
    lengths = [
        calendar.month_length(calendar.home_year, month + 1)
        for month in range(len(calendar.month_names))
    ]
    longest = max(lengths)
    yield _Kind("days below 1", lambda date: date.day < 1)
    yield _Kind("day 0", lambda date: date.day == 0)
    yield _Kind("negative days", lambda date: date.day < 0)
    yield _Kind("any day past the end of the month", lambda date: date.day > 0)
    yield _Kind(f"days up to {longest} in every month", lambda date: 0 < date.day <= longest)
    yield _Kind(
        "the day after the last of each month", lambda date: date.day == _length(calendar, date) + 1
    )
    yield _Kind(
        f"day {longest} in months of {longest - 1} days",
        lambda date: date.day == longest and _length(calendar, date) == longest - 1,
    )
    yield _Kind(f"{leap_words} in common years", is_leap_day)
    yield _Kind(
        f"{leap_words} in century years that are not leap years",
        lambda date: is_leap_day(date) and date.year % 100 == 0,
    )
    for month, (name, length) in enumerate(zip(calendar.month_names, lengths, strict=True), 1):
        day = leap_day + 1 if month == leap_month else length + 1
        yield _Kind(f"{day} {name}", partial(_is_day, month, day))


def _impossible_months(calendar: Calendar) -> Iterator[_Kind]:
    count = len(calendar.month_names)
    yield _Kind("months below 1", lambda date: date.month < 1)
    yield _Kind("month 0", lambda date: date.month == 0)
    yield _Kind("negative months", lambda date: date.month < 0)
    yield _Kind(f"months above {count}", lambda date: date.month > count)
    yield _Kind(f"month {count + 1}", lambda date: date.month == count + 1)


def _real_dates(calendar: Calendar) -> Iterator[_Kind]:
    leap_day, leap_words = _leap_day(calendar)
    is_leap_day = partial(_is_day, calendar.leap_month, leap_day)

    def is_in(month: int, date: Date) -> bool:
        return date.month == month

    def is_last_of(month: int, date: Date) -> bool:
        return _is_day(month, _length(calendar, date), date)

    yield _Kind("the last day of each month", lambda date: date.day == _length(calendar, date))
    yield _Kind("the first day of each month", lambda date: date.day == 1)
    yield _Kind(f"{leap_words} in leap years", is_leap_day)
    yield _Kind(
        f"{leap_words} in century years that are leap years",
        lambda date: is_leap_day(date) and date.year % 100 == 0,
    )
    for month, name in enumerate(calendar.month_names, 1):
        yield _Kind(f"every day of {name}", partial(is_in, month))
        yield _Kind(f"the last day of {name}", partial(is_last_of, month))
