"""A trial as a failure of the record, in the user's terms."""

import math
from fractions import Fraction
from typing import Any

from dayproof import record
from dayproof.calendars import GREGORIAN
from dayproof.calendars.dates import WEEKDAY_NAMES, format_date
from dayproof.calendars.epochs import EPOCHS, SECONDS_PER_DAY
from dayproof.operations.convention import REFUSED, Convention
from dayproof.operations.impossible import BAD_DAY, BAD_MONTH
from dayproof.operations.roles import ANYTHING, IGNORED, STATUS_ROLES, Row
from dayproof.operations.variants import SECOND, format_time
from dayproof.operations.zoned import Zoned
from dayproof.subjects.interface import ORDINARY_TODAY
from dayproof.subjects.subject import Subject
from dayproof.subjects.trials import Trial


def failure(subject: Subject, trial: Trial, command: str) -> record.Failure:
    convention = subject.convention
    is_unread = trial.kind in (None, "wrong") and not trial.got
    return record.Failure(
        date=convention.scale.format(trial.position),
        kind=trial.kind or "unstable",
        got=trial.detail if is_unread else _value(convention, trial.got),
        expected=trial.judges_answer or _expected(convention, trial),
        time=convention.time_of_day(trial.variant),
        call=subject.program.signature.template.format(*trial.arguments),
        inputs=_other_inputs(convention, trial),
        zone=convention.zone if isinstance(convention, Zoned) else None,
        today=_today(subject, trial),
        detail="" if is_unread else trial.detail,
        engine=trial.engine,
        replay=command,
    )


def _today(subject: Subject, trial: Trial) -> str | None:
    """What the subject's clock showed, and in which zone if that is not the machine's."""
    convention, program = subject.convention, subject.program
    if convention.takes_the_clock:
        plain = convention.in_utc if isinstance(convention, Zoned) else convention
        seconds = plain.arguments_at(trial.position, trial.variant)[-1]
    elif program.today != ORDINARY_TODAY or subject.reads_clock:
        seconds = program.today
    else:
        return None
    days, rest = divmod(seconds, SECONDS_PER_DAY)
    shown = f"{GREGORIAN.format(EPOCHS['unix'].zero + days)} {format_time(rest * SECOND)}"
    if not convention.takes_the_clock:
        return f"{shown} UTC" if isinstance(convention, Zoned) else shown
    is_elsewhere = isinstance(convention, Zoned) and not convention.is_local
    return f"{shown} {program.clock_zone or ('UTC' if is_elsewhere else '')}".rstrip()


def _other_inputs(convention: Convention, trial: Trial) -> dict[str, int | str]:
    position, variant = trial.position, trial.variant
    if variant.impossible in (BAD_DAY, BAD_MONTH):
        return {
            "impossible date": format_date(*convention.argument_context(position, variant).date[:3])
        }
    if convention.takes_second_date:
        return {"second date": convention.calendar.format(convention.other_day(position, variant))}
    values = dict(zip(convention.operation.value_names, variant.values, strict=True))
    return {
        name: WEEKDAY_NAMES[value].title() if name == "weekday" else value
        for name, value in values.items()
        if name in convention.arguments
    }


def _expected(convention: Convention, trial: Trial) -> record.Value:
    if trial.expected == REFUSED:
        return "a refusal"
    if convention.operation.accepts:
        return "a real date" if trial.kind == "wrong" else "some answer"
    if convention.main_result[0] in (*STATUS_ROLES, ANYTHING):
        return "acceptance"
    return _value(convention, trial.expected)


def _value(convention: Convention, row: Row) -> record.Value:
    """The judged parts of a result."""
    if len(row) == len(convention.result):
        row = tuple(
            value
            for role, value in zip(convention.result, row, strict=True)
            if role in convention.main_result or role not in (IGNORED, *STATUS_ROLES)
        )
    gives_text = any(place.write for place in convention.result_places)
    parts = [repr(v) if isinstance(v, str) and not gives_text else _plain(v) for v in row]
    return parts[0] if len(parts) == 1 else parts or None


def _plain(value: Any) -> int | float | str:
    """JSON has no NaN or infinity, and no number for a half day that a float cannot hold."""
    if isinstance(value, Fraction):
        return f"{'-' if value < 0 else ''}{int(abs(value))}.5"
    plain: int | float | str = value
    return str(value) if isinstance(value, float) and not math.isfinite(value) else plain
