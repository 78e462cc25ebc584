"""One subject's part of the record."""

import datetime
from collections.abc import Iterator
from functools import cache
from typing import Any

from msgspec.structs import asdict, replace

from dayproof import record
from dayproof.deadline import Deadline
from dayproof.engines.findings import Findings
from dayproof.engines.job import Job
from dayproof.operations.claims import parse_years
from dayproof.operations.operation import ALL_YEARS
from dayproof.operations.scale import Scale
from dayproof.options import Options
from dayproof.runs import coverage, replay, verdict
from dayproof.runs.diagnosis import explain
from dayproof.runs.failures import failure
from dayproof.runs.next_failure import next_failure
from dayproof.spans import EVERYTHING
from dayproof.subjects.detection import declared
from dayproof.subjects.subject import Request, Subject
from dayproof.subjects.trials import Trial

_MAX_SOURCE_CHARACTERS = 20_000


def summarise(
    job: Job, known: Findings, engines: list[record.EngineRun], program: str, deadline: Deadline
) -> record.SubjectResult:
    subject, scale = job.subject, job.subject.scale
    failures = {
        position: failure(subject, trial, replay.command(subject, trial, program))
        for position, trial in known.failures.items()
    }
    looked = [engine for engine in engines if engine.name != "saved"]
    sampled = all(e.name == "fuzz" and e.status == "done" and e.inputs for e in looked)
    convention, given = declared.spell(subject.convention), asdict(subject.request.options)
    trials = list(known.failures.values())
    explanation = explain(subject, trials, known.ledger, Deadline(interrupt=deadline.interrupt))
    shard = subject.shard
    sampled = sampled and bool(looked) and not subject.wider_claim
    judged = verdict.judged(scale, subject.whole_claim, known.ledger, failures, sampled)
    edges = [*judged.pop("failures"), *_beyond(subject, known.beyond, program)]
    today = datetime.datetime.now(datetime.UTC).toordinal()
    ahead = next_failure(subject, known, today, deadline, job.idle_loops)
    return record.SubjectResult(
        name=subject.request.name,
        operation=subject.convention.operation.name,
        **judged,
        failures=sorted(edges, key=lambda each: scale.parse(each.date)),
        next_failure=failure(subject, ahead, replay.command(subject, ahead, program))
        if ahead
        else None,
        assumed=list(subject.assumed),
        stated=list(subject.stated),
        grain=scale.grain,
        covers=coverage.covers(subject.convention),
        sampled=known.sampled and verdict.dates(scale, known.sampled),
        calendar=scale.calendar.name,
        calendar_ways=scale.calendar.ways,
        reading=subject.reading,
        convention=convention,
        detected=[name for name in convention if given[name.replace("-", "_")] is None],
        cut=subject.cut,
        notes=[*subject.notes, *known.notes, *(job.store.notes if job.store else ())],
        diagnosis=explanation.sentence,
        engines=engines,
        observations=explanation.observations,
        amount_observations=explanation.amount_observations,
        shard=shard and record.Shard(shard[0], shard[1], verdict.dates(scale, shard[2])),
        fingerprint=subject.program.fingerprint,
        source=subject.program.source[:_MAX_SOURCE_CHARACTERS],
        build=subject.program.build,
    )


def _beyond(subject: Subject, trials: list[Trial], program: str) -> Iterator[record.Failure]:
    """Of the failures past a claim with two dates, the nearest on each side of the anchor."""
    nearest = sorted(trials, key=lambda trial: abs(trial.position - subject.anchor))
    sides: dict[Any, Trial] = {}
    for trial in nearest:
        sides.setdefault("below" if trial.position < subject.anchor else "above", trial)
    for side, trial in sides.items():
        found = failure(subject, trial, replay.command(subject, trial, program))
        yield replace(found, in_claim=False, edge=side)


def not_run(request: Request, mode: str, reason: Exception) -> record.SubjectResult:
    calendar, claim = _stated_claim(request.options.calendar, request.options.years)
    return record.SubjectResult(
        name=request.name,
        operation=request.options.operation or "",
        verdict="unknown",
        claim=claim,
        correct=None,
        failures=[],
        unexamined=[claim],
        calendar=calendar,
        engines=[record.EngineRun(name=mode, status="skipped", summary=str(reason))],
    )


@cache
def _stated_claim(calendar_name: str | None, years: str | None) -> tuple[str, record.Dates]:
    """The calendar's name and the claim. It is cached, since thousands of subjects may share it."""
    calendar = declared.read(Options(calendar=calendar_name)).calendar
    scale = Scale(calendar, "day")
    days = scale.years(*ALL_YEARS) if years is None else parse_years(years, calendar)
    return calendar.name, verdict.dates(scale, days or EVERYTHING)
