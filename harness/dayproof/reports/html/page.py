"""The page's data."""

from dataclasses import dataclass

from dayproof.record import Record
from dayproof.reports import summary, terminal


@dataclass(frozen=True)
class Page:
    headline: str
    accounts: list[str]


def page(record: Record) -> Page:
    accounts = map(terminal.explain, summary.worst_first(record))
    return Page(summary.sentence(record), list(accounts))
