"""Ordering subjects by how soon they go wrong, counted from the day of the run."""

import datetime
from typing import NamedTuple

from dayproof.record import WORST_FIRST, Dates, Failure, Record, SubjectResult
from dayproof.reports import text
from dayproof.reports.view import OPEN, SubjectView

# A wait is given in the largest of these units of which it holds two.
_DAYS_IN = {"year": 365.2425, "month": 365.2425 / 12, "day": 1}


class Upcoming(NamedTuple):
    """A subject's first known failure inside its claim, on or after the day of the run."""

    failure: Failure
    # 0 if it fails on that very day, or for that month or year.
    days_away: int

    @property
    def wait(self) -> str:
        """Such as "now" or "in 14 months"."""
        if not self.days_away:
            return "now"
        unit = next((u for u, days in _DAYS_IN.items() if self.days_away >= 2 * days), "day")
        return f"in {text.counted(int(self.days_away / _DAYS_IN[unit]), unit)}"


def most_urgent_first(record: Record) -> list[SubjectResult]:
    """The worst verdict first, and failures by their next date. Those with none ahead follow."""

    def rank(subject: SubjectResult) -> tuple[int, int]:
        found = upcoming(record, subject)
        return WORST_FIRST.index(subject.verdict), found.days_away if found else OPEN

    return sorted(record.subjects, key=rank)


def upcoming(record: Record, subject: SubjectResult) -> Upcoming | None:
    """None if no failure is known ahead, or if the record does not say when it was made."""
    try:
        today = datetime.date.fromisoformat(record.started[:10]).toordinal()
    except ValueError:
        return None
    view, ahead = SubjectView(subject), []
    for failure in (*view.counted, *filter(None, [subject.next_failure])):
        days = view.span(Dates(failure.date, failure.date))
        if days.last >= today:
            ahead.append((days.first, failure))
    if not ahead:
        return None
    first, failure = min(ahead, key=lambda each: each[0])
    return Upcoming(failure, max(0, first - today))
