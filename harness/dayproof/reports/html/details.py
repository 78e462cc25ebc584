"""Everything else about a subject: each failure, each engine, the source and the build."""

from msgspec import Struct

from dayproof.record import EngineRun, Failure
from dayproof.reports import facts, text
from dayproof.reports.facts import Fact
from dayproof.reports.view import SubjectView

# A subject's file may be generated and huge; a calendar function is not.
MAX_SOURCE = 20_000


class Case(Struct, frozen=True):
    """One failure."""

    moment: str
    kind: str
    in_claim: bool
    call: str
    outcome: str
    cause: str
    expected: str
    # Empty unless they matter.
    zone: str
    today: str
    engine: str
    replay: str


class Growth(Struct, frozen=True):
    """Coverage during a fuzzing campaign."""

    # Of an SVG polyline, in a square of 100.
    points: str
    caption: str


class Engine(Struct, frozen=True):
    name: str
    status: str
    summary: str
    figures: str
    details: list[tuple[str, str]]
    growth: Growth | None


class Details(Struct, frozen=True):
    facts: list[Fact]
    cases: list[Case]
    engines: list[Engine]
    source: str
    setup: list[tuple[str, str]]


def details(view: SubjectView) -> Details:
    subject = view.subject
    source = text.listing(subject.source[:MAX_SOURCE].rstrip())
    identity = {"calendar": subject.calendar, "fingerprint": subject.fingerprint}
    return Details(
        facts=[fact for fact in facts.facts(view) if fact.label != "replay"],
        cases=[case(failure) for failure in subject.failures],
        engines=[_engine(run) for run in subject.engines],
        source=source + "\n... (cut short)" * (len(subject.source) > MAX_SOURCE),
        setup=pairs(identity | subject.convention) + pairs(subject.build),
    )


def case(failure: Failure) -> Case:
    return Case(
        moment=facts.moment(failure),
        kind=failure.kind,
        in_claim=failure.in_claim,
        call=text.clipped(failure.call),
        outcome=facts.outcome(failure),
        cause=text.clipped(failure.detail),
        expected=text.value(failure.expected),
        zone=text.clipped(failure.zone or ""),
        today=text.clipped(failure.today or ""),
        engine=text.clipped(failure.engine),
        replay=text.visible(failure.replay),
    )


def pairs(table: dict[str, str]) -> list[tuple[str, str]]:
    return [(text.clipped(key), text.clipped(value)) for key, value in table.items() if value]


def _engine(run: EngineRun) -> Engine:
    figures = (
        text.counted(run.inputs, "input") if run.inputs else "",
        text.duration(run.seconds) if run.status != "skipped" else "",
        text.clipped(run.path),
    )
    return Engine(
        name=text.clipped(run.name),
        status=run.status,
        summary=text.clipped(run.summary),
        figures=" · ".join(filter(None, figures)),
        details=pairs(run.details),
        growth=_growth(run),
    )


def _growth(run: EngineRun) -> Growth | None:
    if len(run.timeline) < 2:
        return None
    last = run.timeline[-1]
    runs = max(1, *(abs(step.executions) for step in run.timeline))
    reach = max(1, *(abs(step.coverage) for step in run.timeline))
    points = (
        f"{100 * step.executions / runs:.1f},{100 - 100 * step.coverage / reach:.1f}"
        for step in run.timeline
    )
    caption = (
        f"coverage reached {text.number(last.coverage)} in"
        f" {text.counted(last.executions, 'execution')},"
        f" with {text.counted(last.corpus, 'input')} kept"
    )
    return Growth(" ".join(points), caption)
