"""A scan's result in a terminal. It leads with the bug that will bite soonest."""

from collections.abc import Iterator
from typing import TextIO

from dayproof.record import Failure, Obstacle, Record, SubjectResult, Unchecked
from dayproof.reports import facts, summary, terminal, text, urgency
from dayproof.reports.facts import Fact
from dayproof.reports.terminal import MAX_COLUMN, Line
from dayproof.reports.view import SubjectView

HEADINGS: dict[Obstacle, str] = {
    "unloadable": "could not be loaded",
    "out of time": "ran out of time",
    "unrecognised": "not recognised",
    "effects": "left out for its effects",
    "unread": "could not be read",
    "not run": "not run",
}
_ADVICE: dict[Obstacle, str] = {
    "unrecognised": "To have one judged, give it an entry: dayproof init SUBJECT --operation NAME",
}
# Of a failing function's full account, what is needed to understand it and to act.
_SHOWN = ("read as", "stated", "assumed", "each date", "failing", "pattern", "observed", "note")
_LONGEST_REASON = 240


def show(record: Record, file: TextIO) -> None:
    terminal.write(_lines(record), file)


def why_not(unchecked: Unchecked) -> str:
    return f"{HEADINGS[unchecked.obstacle]}: {text.clipped(unchecked.reason)}"


def leading_failure(record: Record, subject: SubjectResult) -> tuple[Failure | None, str]:
    """The failure to show, which is the next if there is one; and words such as "in 14 months"."""
    if ahead := urgency.upcoming(record, subject):
        return ahead.failure, ahead.wait
    return SubjectView(subject).lead, "on past dates"


def _lines(record: Record) -> Iterator[Line]:
    assert record.scan is not None
    subjects = urgency.most_urgent_first(record)
    failing = [each for each in subjects if each.verdict == "fail"]
    blocks = [
        *(list(_failure(record, subject)) for subject in failing),
        list(_passes(subjects[len(failing) :])),
        *(list(_unchecked(record.scan.unchecked, obstacle)) for obstacle in HEADINGS),
    ]
    for block in filter(None, blocks):
        yield from block
        yield []
    if not (subjects or record.scan.unchecked):
        read = text.counted(record.scan.files, "source file")
        yield [(f"No calendar function was found in {read}.", "")]
    yield [terminal.coloured(record.verdict), (f"  {summary.sentence(record)}", "")]
    # After a long list, this is what is left on the screen.
    if failing and (ahead := urgency.upcoming(record, failing[0])):
        name, date = text.clipped(failing[0].name), text.clipped(ahead.failure.date)
        yield [("Soonest: ", ""), (name, "bold"), (f", {ahead.wait} ({date})", "")]


def _failure(record: Record, subject: SubjectResult) -> Iterator[Line]:
    view = SubjectView(subject)
    failure, wait = leading_failure(record, subject)
    line = f"   (line {text.number(subject.place.line)})" if subject.place else ""
    name = text.clipped(subject.name)
    yield [(name, "bold"), ("   ", ""), terminal.coloured("fail"), (f" {wait}", ""), (line, "dim")]
    said = [fact for fact in facts.facts(view) if fact.label in _SHOWN]
    if failure:
        shown = facts.failed(view, failure)
        said.insert(0, Fact(shown.label, shown.text, tone="bad"))
        if failure.replay:
            said.append(Fact("replay", text.visible(failure.replay), tone="command"))
    yield from map(terminal.fact_line, said)


def _passes(subjects: list[SubjectResult]) -> Iterator[Line]:
    names = [text.clipped(each.name) for each in subjects]
    width = max((len(name) for name in names if len(name) <= MAX_COLUMN), default=0)
    for subject, name in zip(subjects, names, strict=True):
        view = SubjectView(subject)
        claim = f"  {text.clipped(subject.operation)}, {view.words(view.claim)}"
        yield [(f"{name:{width}}  ", "bold"), terminal.coloured(subject.verdict), (claim, "")]
        said = [fact for fact in facts.facts(view) if fact.label in ("assumed", "strict", "note")]
        if limits := "; ".join(filter(None, (text.clipped(subject.cut), summary.edges(view)))):
            said.append(Fact("limits", limits))
        yield from map(terminal.fact_line, said)


def _unchecked(everything: list[Unchecked], obstacle: Obstacle) -> Iterator[Line]:
    """Those that share a reason are listed above it."""
    by_reason: dict[str, list[str]] = {}
    for each in everything:
        if each.obstacle == obstacle:
            by_reason.setdefault(each.reason, []).append(text.clipped(each.name))
    if not by_reason:
        return
    count = text.number(sum(map(len, by_reason.values())))
    yield [(f"{HEADINGS[obstacle].capitalize()}: {count}", "bold yellow")]
    for reason, names in by_reason.items():
        yield from ([(f"  {name}", "")] for name in names)
        more = "..." if len(reason) > _LONGEST_REASON else ""
        yield [(f"      {text.visible(reason[:_LONGEST_REASON])}{more}", "dim")]
    if obstacle in _ADVICE:
        yield [(f"  {_ADVICE[obstacle]}", "")]
