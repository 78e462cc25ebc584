"""Failures sorted into those that look like one bug, in bounded memory."""

from msgspec import Struct, field

from dayproof.operations import comparing
from dayproof.operations.convention import Convention
from dayproof.subjects.trials import Trial

_MAX_GROUPS = 10
# Two bugs can look alike, so a group keeps a few of its dates: the nearest on each side.
_EACH_SIDE = 2
# Larger errors than this usually grow with the date, and are one bug whatever their size.
_SMALL = 3


class Group(Struct):
    executions: int = 0
    positions: list[int] = field(default_factory=list)


class Groups:
    def __init__(self, anchor: int) -> None:
        self._anchor = anchor
        self.by_symptom: dict[str, Group] = {}

    def add(self, convention: Convention, trial: Trial) -> None:
        self._enter(_symptom(convention, trial), Group(1, [trial.position]))

    def merge(self, other: "Groups") -> None:
        for symptom, group in other.by_symptom.items():
            self._enter(symptom, group)

    def positions(self) -> list[int]:
        kept = {at for group in self.by_symptom.values() for at in group.positions}
        return sorted(kept, key=lambda at: abs(at - self._anchor))

    def _enter(self, symptom: str, new: Group) -> None:
        if symptom not in self.by_symptom and len(self.by_symptom) >= _MAX_GROUPS:
            symptom = "other failures"
        group = self.by_symptom.setdefault(symptom, Group())
        group.executions += new.executions
        known = sorted({*group.positions, *new.positions})
        below = [at for at in known if at < self._anchor]
        group.positions = below[-_EACH_SIDE:] + known[len(below) :][:_EACH_SIDE]


def _symptom(convention: Convention, trial: Trial) -> str:
    if trial.kind != "wrong":
        return f"{trial.kind}: {trial.detail.partition(':')[0]}"
    off = comparing.error(convention, trial.got, trial.position, trial.variant)
    if not off:
        return "wrong"
    if off.denominator == 1 and abs(off) <= _SMALL:
        return f"wrong by {int(off):+}"
    return f"wrong, too {'high' if off > 0 else 'low'}"
