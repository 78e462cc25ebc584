"""Results that a scan does not count as a pass or as a failure."""

import re

from dayproof.record import Obstacle, SubjectResult
from dayproof.reports import facts
from dayproof.reports.view import SubjectView
from dayproof.subjects.subject import Subject

# What a function says when confinement has stopped it. That is no fault of its arithmetic.
_WAS_STOPPED = re.compile(
    r"(?i)read-only file system|permission ?(denied|error)|operation not permitted|access ?denied"
    r"|network is unreachable|name resolution|\b(EROFS|EACCES|EPERM)\b|unable to open database"
)
_LACKS_A_PART = re.compile(r"\b(ModuleNotFound|Import|NoClassDefFound|NotImplemented)Error\b")


def excuse(
    subject: Subject, result: SubjectResult, *, is_configured: bool
) -> tuple[Obstacle, str] | None:
    if result.verdict == "unknown":
        stopped = (run.summary for run in result.engines if run.status != "done")
        return "out of time", next(stopped, result.unsettled or "its claim was not covered")
    if result.verdict != "fail":
        return None
    failures = [failure for failure in result.failures if failure.in_claim]
    for pattern, obstacle in _SIGNS:
        if failures and all(pattern.search(failure.detail) for failure in failures):
            return obstacle, f"{failures[0].call}: {failures[0].detail}"
    never_answers = failures and all(failure.kind != "wrong" for failure in failures)
    is_undefined = any(failure.kind == "undefined" for failure in failures)
    is_ever_right = result.correct or result.longest
    if never_answers and not (is_ever_right or is_undefined or is_configured):
        # It may need something that a scan does not give it, such as a setting or a device.
        return "unloadable", f"no call gives an answer. {failures[0].call}: {failures[0].detail}"
    if subject.is_unexplained and failures and not is_configured:
        # Code in use is seldom wrong every time. Far more often its name means something else.
        example = facts.failed(SubjectView(result), failures[0]).text
        return "unrecognised", f"It is named like {result.operation}, but never fits: {example}"
    return None


_SIGNS: tuple[tuple[re.Pattern[str], Obstacle], ...] = (
    (_WAS_STOPPED, "effects"),
    (_LACKS_A_PART, "unloadable"),
)
