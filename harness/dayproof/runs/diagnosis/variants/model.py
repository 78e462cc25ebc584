"""A model of a bug, and whether a function's calls bear it out."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from dayproof.calendars.dates import Date
from dayproof.runs.diagnosis import wording
from dayproof.runs.diagnosis.variants.calls import Call

# Failures in a single year could have any cause.
LEAST_YEARS = 2


class BugModel(NamedTuple):
    sentence: str
    # What a function with the bug answers: a date, perhaps an impossible one, or a number. There
    # are several answers only where such functions differ, as they do on reversed dates.
    answers: Callable[[Call], Sequence[Date | float]]


def sentence_if_true(model: BugModel, failures: Sequence[Call], right: Sequence[Call]) -> str:
    """The model's sentence if it predicts every call, wrong and right; else ""."""
    if not all(_predicts_failure(model, call) for call in failures):
        return ""
    if not all(call.must_be_refused or any(map(call.gave, model.answers(call))) for call in right):
        return ""
    unanswered = [call.trial for call in failures if call.trial.kind != "wrong"]
    if not unanswered:
        return model.sentence
    how_often = "" if len(unanswered) == len(failures) else " in some calls"
    return f"{model.sentence}, which ends in {wording.no_answer(unanswered)}{how_often}"


def in_several_years(calls: Sequence[Call]) -> bool:
    return len({call.date.year for call in calls}) >= LEAST_YEARS


def _predicts_failure(model: BugModel, call: Call) -> bool:
    """An impossible date may be returned, or may end in an error."""
    if call.must_be_refused:
        return False
    answers = model.answers(call)
    if call.trial.kind in ("raises", "undefined"):
        dates = (answer for answer in answers if isinstance(answer, Date))
        return any(not call.calendar.has_date(*date[:3]) for date in dates)
    # If only another part of the result is wrong, such as the hour, the model does not explain it.
    return any(map(call.gave, answers)) and not call.gave_right_answer
