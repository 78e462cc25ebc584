"""Each subject's answers to the same questions, with its convention removed."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from dayproof import record
from dayproof.calendars.dates import format_date
from dayproof.calendars.samples import notable_days
from dayproof.deadline import Deadline
from dayproof.engines.findings import Findings
from dayproof.operations.convention import Convention
from dayproof.operations.roles import Number, Row
from dayproof.operations.spellings import COUNT, DATE
from dayproof.subjects.subject import Subject
from dayproof.subjects.trials import Trial, attempt

# Of the failures that other subjects kept, so many of each and so many in all are asked about.
_FAILURES_OF_EACH, _FAILURES_IN_ALL = 16, 200
# Subjects that are slow, hang or crash answer fewer questions.
_SECONDS = 2.0


def answers(
    subject: Subject,
    known: Findings,
    everyone: Sequence[tuple[Subject, Findings]],
    deadline: Deadline,
) -> list[record.Answer]:
    """One subject's answers to a fixed sample, and on the inputs where other subjects fail."""
    scale, operation = subject.scale, subject.convention.operation
    sample = (scale.position(day) for day in notable_days(scale.calendar))
    theirs = [
        position
        for other, found in everyone
        if other is not subject and (other.convention.operation, other.scale) == (operation, scale)
        for position in _nearest_first(other, found.failures)[:_FAILURES_OF_EACH]
    ]
    asked = {
        *filter(subject.claim.holds, sample),
        *filter(subject.reachable.holds, theirs[:_FAILURES_IN_ALL]),
    }
    # The nearest go first: far from the present a sound function may be too slow to answer in time.
    fresh = _nearest_first(subject, asked - known.failures.keys())
    trials = known.failures | attempt(subject, fresh, deadline.within(_SECONDS), _SECONDS / 2)
    convention = subject.convention
    return [
        record.Answer(
            scale.format(at), _got(convention, trial), _neutral(convention, trial, trial.expected)
        )
        for at, trial in sorted(trials.items())
    ]


def _nearest_first(subject: Subject, positions: Iterable[int]) -> list[int]:
    return sorted(positions, key=lambda at: abs(at - subject.anchor))


def _got(convention: Convention, trial: Trial) -> str:
    if trial.kind not in (None, "wrong") or len(trial.got) != len(convention.result):
        return f"({trial.kind})"
    got = _neutral(convention, trial, trial.got)
    # The part that is wrong may be one that other subjects do not give, such as the hour.
    hidden = trial.kind and got == _neutral(convention, trial, trial.expected)
    return f"{got} (another part is wrong)" if hidden else got


def _neutral(convention: Convention, trial: Trial, row: Row) -> str:
    """The main answer as the oracle would give it."""
    roles, values = convention.main_result, convention.main_part(row)
    if roles == COUNT:
        off = convention.error(row, trial.position, trial.variant)
        day = convention.answer_at(trial.position, trial.variant).number
        return str(values[0]) if off is None else _number(day + off)
    if any(value % 1 != 0 for value in values):
        return " ".join(map(_number, values))
    neutral = [
        convention.role(role).neutral(int(value), convention.numbering)
        for role, value in zip(roles, values, strict=True)
    ]
    return format_date(*neutral) if roles == DATE else " ".join(map(str, neutral))


def _number(value: Number | Fraction) -> str:
    return str(int(value)) if value % 1 == 0 else str(float(value))
