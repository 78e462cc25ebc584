"""What the models of a difference between two dates have in common."""

from collections.abc import Callable
from functools import partial

from dayproof.calendars.dates import Date
from dayproof.runs.diagnosis.variants.calls import Call
from dayproof.runs.diagnosis.variants.model import BugModel

# A faulty function's answer for an earlier date and a later one.
Count = Callable[[Date, Date], float]


def difference_model(sentence: str, count: Count) -> BugModel:
    return BugModel(sentence, partial(_answers, count))


def _answers(count: Count, call: Call) -> list[float]:
    """A model leaves open how the function treats reversed dates and times of day."""
    first, seconds = call.date, [call.other_date]
    if call.given.later:
        seconds += (call.calendar.date(call.other_date.number + step) for step in (-1, 1))
    answers = []
    for second in seconds:
        answers.append(count(first, second) + call.given.ends)
        if second < first:
            swapped = count(second, first) + call.given.ends
            answers += (-count(first, second), swapped, -swapped)
    return answers
