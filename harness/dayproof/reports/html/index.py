"""The list that opens a page of several subjects, and what a scan did not check."""

from msgspec import Struct

from dayproof.record import Record
from dayproof.reports import facts, scan, text, urgency
from dayproof.reports.view import SubjectView


class Row(Struct, frozen=True):
    """What the index says of one subject, beside its name and verdict."""

    # Such as "in 14 months", for one that fails.
    wait: str
    words: str
    # Where a scan found it: `billing.py, line 12`.
    place: str


class LeftOut(Struct, frozen=True):
    """The candidates that one kind of obstacle kept from being checked, each with its reason."""

    heading: str
    reasons: list[tuple[str, str]]


def row(record: Record, view: SubjectView, finding: str) -> Row:
    """`finding` is its verdict as a sentence."""
    subject = view.subject
    place = subject.place
    where = f"{text.clipped(place.file)}, line {text.number(place.line)}" if place else ""
    if subject.verdict == "fail" and (ahead := urgency.upcoming(record, subject)):
        return Row(ahead.wait, facts.failure_in_words(view, ahead.failure), where)
    return Row("", finding, where)


def left_out(record: Record) -> list[LeftOut]:
    unchecked = record.scan.unchecked if record.scan else []
    groups = (
        LeftOut(
            heading.capitalize(),
            [
                (text.clipped(each.name), text.clipped(each.reason))
                for each in unchecked
                if each.obstacle == obstacle
            ],
        )
        for obstacle, heading in scan.HEADINGS.items()
    )
    return [group for group in groups if group.reasons]
