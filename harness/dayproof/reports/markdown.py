"""A Markdown summary, for a step of GitHub Actions.

Text from the record appears only as code. Backslashes would not do: GitHub makes links, mentions
and emoji out of text after it has removed them.
"""

import re
from collections.abc import Iterator

from dayproof.record import Record, SubjectResult, Verdict
from dayproof.reports import scan, summary, terminal, text
from dayproof.reports.view import SubjectView

# GitHub drops a step summary of more than 1 MiB, and the step may write to it too.
MAX_BYTES = 900_000

_MARKS: dict[Verdict, str] = {"fail": "❌", "unknown": "⚠️", "sampled": "🎲", "pass": "✅"}
_TABLE_HEAD = """
| verdict | subject | operation | right | how | edges outside the claim | remarks |
|---|---|---|---|---|---|---|"""


def render(record: Record) -> str:
    kept, size = [], 0
    for block in _blocks(record):
        size += len(block.encode()) + 1
        if size > MAX_BYTES:
            kept.append("\nThe rest does not fit here: see the HTML report.")
            break
        kept.append(block)
    return "\n".join(kept) + "\n"


def _blocks(record: Record) -> Iterator[str]:
    yield f"## {_MARKS[record.verdict]} dayproof: {summary.sentence(record)}"
    if record.unconfigured:
        yield f"\n**{summary.UNCONFIGURED}**"
    subjects, not_begun = summary.set_apart_not_begun(summary.worst_first(record))
    for fact in summary.not_begun(not_begun):
        yield f"\nNot begun: {_code(fact.text)} {_code(fact.aside)}"
    passing = [subject for subject in subjects if subject.verdict in ("pass", "sampled")]
    for subject in subjects[: len(subjects) - len(passing)]:
        account = terminal.explain(subject)
        fence = _fence(account, shortest=3)
        heading = f"### {_MARKS[subject.verdict]} {_code(summary.title(subject))}"
        yield f"\n{heading}\n\n{fence}text\n{account}\n{fence}"
    if passing:
        yield _TABLE_HEAD
        yield from map(_row, passing)
    if record.scan and record.scan.unchecked:
        yield "\n### Not checked\n"
        for each in record.scan.unchecked:
            yield f"- {_code(text.clipped(each.name))} {_code(scan.why_not(each))}"
    for status in ("skipped", "stopped"):
        for fact in summary.setbacks(passing, status):
            yield f"\n{status.title()}: {_code(fact.text)} {_code(fact.aside)}"


def _row(subject: SubjectResult) -> str:
    view = SubjectView(subject)
    span, how = summary.standing(view)
    remarks = [
        f"{fact.label} {_code(fact.text + (f' ({fact.aside})' if fact.aside else ''))}"
        for fact in summary.caveats(view)
    ]
    cells = (
        f"{_MARKS[subject.verdict]} {subject.verdict}",
        _code(text.clipped(subject.name)),
        _code(text.clipped(subject.operation)),
        span,
        how,
        _code(summary.edges(view)),
        "; ".join(remarks),
    )
    # A bar ends a cell even inside code.
    return "| " + " | ".join(cell.replace("|", r"\|") for cell in cells) + " |"


def _code(words: str) -> str:
    fence = _fence(words, shortest=1)
    return f"{fence} {words} {fence}" if words else ""


def _fence(words: str, shortest: int) -> str:
    """More backticks than any run of them in the text, so that it cannot close its own fence."""
    return "`" * max([shortest, *(len(run) + 1 for run in re.findall("`+", words))])
