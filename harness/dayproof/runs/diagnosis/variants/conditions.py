"""Where no known bug fits: a description of the inputs on which the function fails."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from dayproof.calendars.dates import Date
from dayproof.operations.convention import Convention
from dayproof.runs.diagnosis import wording
from dayproof.runs.diagnosis.variants.calls import Call

# Words that follow "when", and whether they are true of a call.
_Condition = tuple[str, Callable[[Call], bool]]

# With fewer failures, or fewer right calls that it leaves out, a condition may fit by chance.
_LEAST_FAILURES, _LEAST_LEFT_OUT = 5, 50
# A condition says too little if fewer than one in so many of the calls that meet it fail.
_RAREST = 4


def describe(convention: Convention, failures: Sequence[Call], right: Sequence[Call]) -> str:
    """The narrowest condition that every failure meets; "" if there is none."""
    fitting = [
        (sum(map(holds, right)), words)
        for words, holds in _conditions(convention)
        if all(map(holds, failures))
    ]
    if not fitting or len(failures) < _LEAST_FAILURES:
        return ""
    exceptions, words = min(fitting, key=lambda each: each[0])
    meeting = len(failures) + exceptions
    if len(right) - exceptions < _LEAST_LEFT_OUT or len(failures) * _RAREST < meeting:
        return ""
    effect = wording.effect(convention, [call.trial for call in failures])
    when = "only when" if exceptions else "whenever"
    return f"{effect} {when} {words}, in the {len(failures) + len(right):,} calls tried"


def _conditions(convention: Convention) -> Iterator[_Condition]:
    """Of two that fit equally well, the earlier is said."""
    operation = convention.operation
    if "amount" in convention.arguments:
        yield "the amount is negative", lambda call: call.given.amount < 0
        yield "the amount is positive", lambda call: call.given.amount > 0
        yield "the amount is 0", lambda call: call.given.amount == 0
    if convention.takes_second_date:
        yield "the dates are reversed", _is_reversed
        yield "the dates are the same", lambda call: call.other_date == call.date
    if len(convention.times_of_day) > 1:
        yield "a time of day is given", _has_time
    if operation.name in ("add-months", "add-years"):
        yield "the result's month lacks the day", lambda call: call.other_date.day != call.date.day
    yield from _of_date(convention, "the date", lambda call: call.date, convention.scale.grain)
    if convention.takes_second_date or (operation.gives_date and not operation.accepts):
        other = "the second date" if convention.takes_second_date else "the result"
        spelling = convention.result_spelling or convention.argument_spelling
        yield from _of_date(convention, other, lambda call: call.other_date, spelling.grain)
        yield f"{other} is in another year", lambda call: call.other_date.year != call.date.year
        yield f"{other} is in another month", lambda call: call.other_date[:2] != call.date[:2]


def _is_reversed(call: Call) -> bool:
    return (call.other_date.number, call.given.later) < (call.date.number, 0)


def _has_time(call: Call) -> bool:
    return bool(call.trial.variant.nanoseconds or getattr(call.given, "later", 0))


def _of_date(
    convention: Convention, name: str, date_of: Callable[[Call], Date], grain: str
) -> Iterator[_Condition]:
    calendar = convention.calendar
    leap_month = calendar.leap_month
    leap_day = calendar.month_length(calendar.home_leap_year(), leap_month)

    def is_in(month: int, call: Call) -> bool:
        return date_of(call).month == month

    def is_last_day(call: Call) -> bool:
        year, month, day, _ = date_of(call)
        return day == calendar.month_length(year, month)

    if grain == "day":
        yield (
            f"{name} is {leap_day} {calendar.month_names[leap_month - 1]}",
            lambda call: date_of(call)[1:3] == (leap_month, leap_day),
        )
        yield f"{name} is the last day of its month", is_last_day
        yield f"{name} is the first day of its month", lambda call: date_of(call).day == 1
    if grain != "year":
        for month, month_name in enumerate(calendar.month_names, 1):
            yield f"{name} is in {month_name}", partial(is_in, month)
