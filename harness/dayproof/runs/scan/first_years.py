"""Functions that are only meant for the years from 1980 or from 2000.

Clock chips and file systems count from those. A scan's default claim begins in 1970, and to fail
them for the years before their first would be a false alarm.
"""

import re

from msgspec.structs import replace

from dayproof.calendars import GREGORIAN
from dayproof.deadline import Deadline
from dayproof.files import read_text
from dayproof.record import SubjectResult
from dayproof.runs.scan.planning import DEFAULT_DAYS
from dayproof.spans import Span
from dayproof.subjects.loading import load_all
from dayproof.subjects.subject import Subject

_FIRST_YEARS = (1980, 2000)


def first_year(subject: Subject, result: SubjectResult) -> int | None:
    """A year that its file mentions, if it is right from that year's first day and not before."""
    request = subject.request
    is_default = request.options.years is None and subject.convention.calendar == GREGORIAN
    if not (is_default and result.verdict == "fail" and result.correct):
        return None
    path = request.folder / (request.options.subject or "").partition(":")[0]
    text, first = read_text(path) if path.is_file() else "", result.correct.first or ""
    for year in _FIRST_YEARS:
        if not (result.claim.first or "") < first <= f"{year}-01-01":
            continue
        if first == f"{year}-01-01" and re.search(rf"(?<![0-9]){year}(?![0-9])", text):
            return year
        # A method may be right by luck in earlier years, though its object cannot hold them.
        if subject.program.signature.owner and re.search(
            rf"(?i)years?_?(from|since)_?{year}", text
        ):
            return year
    return None


def claimed_from(year: int, subject: Subject, deadline: Deadline) -> Subject:
    days = Span(GREGORIAN.new_year(year), DEFAULT_DAYS.last)
    (narrower,) = load_all(replace(subject.request, default_days=days), deadline)
    return replace(narrower, cut=narrower.cut or f"cut to begin in {year}, as its answers do")
