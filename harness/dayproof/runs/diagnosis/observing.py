"""How far off a call was, for the sentences and the maps."""

import sys
from collections.abc import Iterable
from fractions import Fraction

from dayproof.operations import comparing
from dayproof.operations.convention import Convention
from dayproof.operations.roles import ANYTHING, STATUS_ROLES
from dayproof.record import AmountObservation, Kind, Observation
from dayproof.subjects.trials import Trial

_LARGEST = int(sys.float_info.max)
# Two of these cannot be subtracted: 202501 is not 49 weeks after 202452.
_WITHOUT_SIZE = (*STATUS_ROLES, ANYTHING, "yyyyww")


def error(convention: Convention, trial: Trial) -> Fraction | None:
    """The main answer minus the right one, in days if it is a date. None if it has no size."""
    if convention.main_result[0] in _WITHOUT_SIZE:
        return None
    return comparing.error(convention, trial.got, trial.position, trial.variant, trial.expected)


def by_date(convention: Convention, trials: Iterable[Trial]) -> list[Observation]:
    """One for each date: its first failure, if it has any."""
    chosen = _first_failures((trial.position, 0, trial) for trial in trials)
    return [Observation(*_fields(convention, trial)) for trial in chosen.values()]


def by_date_and_amount(convention: Convention, trials: Iterable[Trial]) -> list[AmountObservation]:
    """One for each date and amount: its first failure, if it has any."""
    chosen = _first_failures((trial.position, trial.variant.values[0], trial) for trial in trials)
    return [
        AmountObservation(*_fields(convention, trial), amount)
        for (_, amount), trial in chosen.items()
    ]


def _first_failures(trials: Iterable[tuple[int, int, Trial]]) -> dict[tuple[int, int], Trial]:
    chosen: dict[tuple[int, int], Trial] = {}
    for position, amount, trial in trials:
        if (position, amount) not in chosen or not chosen[position, amount].kind:
            chosen[position, amount] = trial
    return dict(sorted(chosen.items()))


def _fields(convention: Convention, trial: Trial) -> tuple[str, Kind | None, float | None]:
    off = error(convention, trial) if trial.kind else 0
    size = None if off is None or abs(off.numerator) >= _LARGEST * off.denominator else float(off)
    return convention.scale.format(trial.position), trial.kind, size
