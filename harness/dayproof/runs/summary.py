"""One subject's part of the record."""

import math
from functools import cache

from msgspec.structs import asdict

from dayproof import record
from dayproof.deadline import Deadline
from dayproof.engines.findings import Findings
from dayproof.engines.job import Job
from dayproof.operations.claims import DEFAULT_YEARS, parse_years
from dayproof.operations.roles import IGNORED, STATUS_ROLES, Number, Row
from dayproof.operations.scale import Scale
from dayproof.options import Options
from dayproof.runs import replay, verdict
from dayproof.runs.diagnosis import explain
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
        position: failure(subject, trial, trial.engine, replay.command(subject, position, program))
        for position, trial in known.failures.items()
    }
    looked = [engine for engine in engines if engine.name != "saved"]
    sampled = all(e.name == "fuzz" and e.status == "done" and e.inputs for e in looked)
    convention, given = declared.spell(subject.convention), asdict(subject.request.options)
    trials = list(known.failures.values())
    diagnosis, observations = explain(
        subject, trials, known.ledger, Deadline(interrupt=deadline.interrupt)
    )
    shard = subject.shard
    return record.SubjectResult(
        name=subject.request.name,
        operation=subject.convention.operation.name,
        **verdict.judged(scale, subject.claim, known.ledger, failures, sampled and bool(looked)),
        sampled=known.sampled and verdict.dates(scale, known.sampled),
        calendar=scale.calendar.name,
        reading=subject.reading,
        convention=convention,
        detected=[name for name in convention if given[name.replace("-", "_")] is None],
        cut=subject.cut,
        notes=[*subject.notes, *(job.store.notes if job.store else ())],
        diagnosis=diagnosis,
        engines=engines,
        observations=observations,
        shard=shard and record.Shard(shard[0], shard[1], verdict.dates(scale, shard[2])),
        fingerprint=subject.program.fingerprint,
        source=subject.program.source[:_MAX_SOURCE_CHARACTERS],
        build=subject.program.build,
    )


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
    days = scale.years(*DEFAULT_YEARS) if years is None else parse_years(years, calendar)
    return calendar.name, verdict.dates(scale, days or EVERYTHING)


def failure(subject: Subject, trial: Trial, engine: str, command: str) -> record.Failure:
    convention = subject.convention
    not_numbers = trial.kind == "wrong" and not trial.got
    return record.Failure(
        date=convention.scale.format(trial.position),
        kind=trial.kind or "unstable",
        got=trial.detail if not_numbers else _value(convention.result, trial.got),
        expected=_value(convention.result, trial.expected),
        time=convention.time_of_day(trial.variant),
        call=subject.program.signature.template.format(*trial.arguments),
        detail="" if not_numbers else trial.detail,
        engine=engine,
        replay=command,
    )


def _value(roles: tuple[str, ...], row: Row) -> record.Value:
    """The judged parts of a result."""
    if len(row) == len(roles):
        row = tuple(
            v for role, v in zip(roles, row, strict=True) if role not in (IGNORED, *STATUS_ROLES)
        )
    parts = [_plain(value) for value in row]
    return parts[0] if len(parts) == 1 else parts or None


def _plain(value: Number) -> int | float | str:
    """JSON has no NaN or infinity, and its readers would round a very large half."""
    if not isinstance(value, int | float):
        return f"{'-' * (value < 0)}{int(abs(value))}.5"
    return str(value) if isinstance(value, float) and not math.isfinite(value) else value
