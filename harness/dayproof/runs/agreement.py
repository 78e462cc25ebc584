"""Each subject's answers to the same questions, with its convention removed."""

from collections.abc import Sequence
from fractions import Fraction

from msgspec.structs import replace

from dayproof import record
from dayproof.calendars.dates import WEEKDAY_NAMES, format_date
from dayproof.deadline import Deadline
from dayproof.engines.job import Job
from dayproof.operations.convention import Convention, Number, Row
from dayproof.operations.operation import COUNT, DATE
from dayproof.subjects.trials import Trial, attempt

# The fixed sample: landmark days of ordinary, leap and century years on both sides of year 0.
_YEARS = (-4713, -400, -1, 0, 1, 100, 1582, 1600, 1900, 1970, 1999, 2000, 2024, 2038, 2100, 9999)
_DAYS = ((1, 1), (2, 28), (3, 1), (6, 30), (9, 15), (12, 31))
# Of the failures that other subjects kept, so many of each and so many in all are asked about.
_EACH, _MOST = 16, 200
# Subjects that are slow, hang or crash answer fewer questions.
_SECONDS = 2.0


def answer(
    job: Job, result: record.Subject, jobs: Sequence[Job], deadline: Deadline
) -> record.Subject:
    subject, scale = job.subject, job.subject.scale
    sample = (scale.position(scale.calendar.days(y, m, d)) for y in _YEARS for m, d in _DAYS)
    kept = [
        position
        for other in jobs
        if other is not job and other.subject.convention.operation == subject.convention.operation
        if other.subject.scale == scale
        for position in sorted(other.findings, key=lambda at: abs(at - other.ledger.anchor))[:_EACH]
    ]
    asked = [*filter(subject.claim.holds, sample), *filter(subject.reachable.holds, kept[:_MOST])]
    trials = {position: finding.trial for position, finding in job.findings.items()}
    # The nearest go first: far from home a sound function may be too slow to answer in time.
    fresh = sorted(set(asked) - set(trials), key=lambda at: abs(at - subject.anchor))
    trials |= attempt(subject, fresh, deadline.within(_SECONDS), max_lost_seconds=_SECONDS / 2)
    answers = [
        record.Answer(
            scale.format(at),
            _got(subject.convention, trials[at]),
            _neutral(subject.convention, trials[at], trials[at].expected),
        )
        for at in sorted(trials)
    ]
    return replace(result, answers=answers)


def _got(convention: Convention, trial: Trial) -> str:
    if trial.kind not in (None, "wrong") or len(trial.got) != len(convention.result):
        return f"({trial.kind})"
    got = _neutral(convention, trial, trial.got)
    # The part that is wrong may be one that other subjects do not give, such as the hour.
    hidden = trial.kind and got == _neutral(convention, trial, trial.expected)
    return f"{got} (another part is wrong)" if hidden else got


def _neutral(convention: Convention, trial: Trial, row: Row) -> str:
    """The main answer as the oracle would give it."""
    parts = dict(zip(convention.result, row, strict=True))
    gives = convention.operation.gives
    if gives == COUNT:
        count = convention.neutral(row, trial.position, trial.instant)
        return str(parts["count"]) if count is None else _number(count)
    if gives == ("leap",):
        return "leap" if parts["leap"] else "common"
    values = [parts[role] - convention.term(role).offset for role in gives]
    if gives == ("weekday",) and values[0] in range(7):
        return WEEKDAY_NAMES[(int(values[0]) + convention.first_weekday) % 7].title()
    if gives == DATE and all(value % 1 == 0 for value in values):
        year, month, day = map(int, values)
        return format_date((year, month, day))
    return " ".join(map(_number, values))


def _number(value: Number | Fraction) -> str:
    return str(int(value)) if value % 1 == 0 else str(float(value))
