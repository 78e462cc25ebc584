"""Each subject's answers to the same questions, with its convention removed."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from dayproof import record
from dayproof.calendars.dates import format_date
from dayproof.calendars.samples import notable_days
from dayproof.deadline import Deadline
from dayproof.engines.findings import Findings
from dayproof.operations import comparing
from dayproof.operations.convention import REFUSED, Convention
from dayproof.operations.roles import ANYTHING, STATUS_ROLES, Number, Row
from dayproof.operations.spellings import COUNT, DATE
from dayproof.operations.variants import Input
from dayproof.subjects.subject import Subject
from dayproof.subjects.trials import Trial, attempt, attempt_inputs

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
    if operation.accepts or operation.hidden_roles:
        return []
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
    convention, deadline = subject.convention, deadline.within(_SECONDS)
    if convention.asks_all:
        trials = known.failures | attempt(subject, fresh, deadline, _SECONDS / 2)
    else:
        inputs = _shared_inputs(subject, asked, everyone)
        found = attempt_inputs(subject, inputs, deadline, _SECONDS / 2)
        trials = {each.position: trial for each, trial in found.items()}
    return [
        record.Answer(
            scale.format(at), _got(convention, trial), _neutral(convention, trial, trial.expected)
        )
        for at, trial in sorted(trials.items())
    ]


def _shared_inputs(
    subject: Subject, positions: set[int], everyone: Sequence[tuple[Subject, Findings]]
) -> list[Input]:
    """One variant of each date, the same for all subjects: that of a failure, or else the first."""
    convention = subject.convention
    failed = {
        trial.position: trial.variant
        for other, found in reversed(everyone)
        if (other.convention.operation, other.scale) == (convention.operation, subject.scale)
        for trial in found.failures.values()
    }
    wanted = _nearest_first(subject, positions | set(filter(subject.claim.holds, failed)))
    inputs = (Input(at, failed.get(at, convention.variants[0])) for at in wanted)
    return [
        each for each in inputs if each.variant in convention.variants and convention.asks(*each)
    ]


def _nearest_first(subject: Subject, positions: Iterable[int]) -> list[int]:
    return sorted(positions, key=lambda at: abs(at - subject.anchor))


def _got(convention: Convention, trial: Trial) -> str:
    if not trial.kind:
        return _neutral(convention, trial, trial.expected)
    if trial.kind != "wrong" or len(trial.got) != len(convention.result):
        return f"({trial.kind})"
    got = _neutral(convention, trial, trial.got)
    # The part that is wrong may be one that other subjects do not give, such as the hour.
    hidden = trial.kind and got == _neutral(convention, trial, trial.expected)
    return f"{got} (another part is wrong)" if hidden else got


def _neutral(convention: Convention, trial: Trial, row: Row) -> str:
    """The main answer as the oracle would give it."""
    if row == REFUSED:
        return "(refused)"
    roles, values = convention.main_result, comparing.main_part(convention, row)
    if roles[0] in (*STATUS_ROLES, ANYTHING):
        return "accepted" if bool(values[0]) == (roles[0] == "ok") else "(refused)"
    if any(isinstance(value, str) for value in values):
        return " ".join(map(str, values))
    if roles == COUNT:
        off = comparing.error(convention, row, trial.position, trial.variant)
        day = convention.result_context(trial.position, trial.variant).date.number
        return str(values[0]) if off is None else _number(day + off)
    if any(value % 1 != 0 for value in values):
        return " ".join(map(_number, values))
    numbering = convention.result_style.numbering()
    neutral = [
        convention.role(role).neutral(int(value), numbering)
        for role, value in zip(roles, values, strict=True)
    ]
    return format_date(*neutral) if roles == DATE else " ".join(map(str, neutral))


def _number(value: Number | Fraction) -> str:
    return str(int(value)) if value % 1 == 0 else str(float(value))
