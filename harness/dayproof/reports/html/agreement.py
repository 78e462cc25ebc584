"""The agreement matrices: which subjects of one operation give the same answers."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations
from typing import Literal

from msgspec import Struct

from dayproof.record import Answer
from dayproof.reports import text
from dayproof.reports.view import OPEN, SubjectView
from dayproof.spans import Span

ORACLE = "oracle"


class Cell(Struct, frozen=True):
    # `outside`: they differ, but whichever is wrong does not claim those dates.
    state: Literal["agree", "differ", "outside", "apart"]
    compared: int
    differing: int = 0
    # The difference to which it leads.
    day: int | None = None
    title: str = ""


class Group(Struct, frozen=True):
    """Those that gave one answer on one date."""

    answer: str
    right: bool
    # Whether it is wrong within the claim of any of them.
    counts: bool
    names: list[str]


class Difference(Struct, frozen=True):
    date: str
    groups: list[Group]


class Matrix(Struct, frozen=True):
    title: str
    finding: str
    # The oracle is first. The diagonal holds None.
    names: list[str]
    rows: list[list[Cell | None]]
    differences: dict[int, Difference]

    @property
    def compares_subjects(self) -> bool:
        """One subject and the oracle would only repeat the verdict."""
        return len(self.names) > 2


class _Party(Struct, frozen=True):
    name: str
    claim: Span
    answers: dict[int, Answer]
    # Only these are compared as text: two right answers agree even if one has more fields.
    wrong: dict[int, str]

    def fails_claim(self, day: int) -> bool:
        return day in self.wrong and self.claim.holds(day)


def matrices(subjects: Sequence[SubjectView]) -> list[Matrix]:
    alike: dict[tuple[str, str], list[SubjectView]] = defaultdict(list)
    for view in subjects:
        if view.subject.answers:
            alike[view.subject.operation, view.subject.calendar].append(view)
    return [_matrix(group) for group in alike.values()]


def _matrix(subjects: Sequence[SubjectView]) -> Matrix:
    first = subjects[0]
    parties = _parties(subjects)
    home = first.calendar.new_year(first.calendar.home_year)
    rows: list[list[Cell | None]] = [[None] * len(parties) for _ in parties]
    for (row, one), (column, other) in combinations(enumerate(parties), 2):
        rows[row][column] = rows[column][row] = _cell(one, other, home)
    cells = [cell for row in rows for cell in row if cell]
    days = sorted({cell.day for cell in cells if cell.day is not None})
    operation, calendar = first.subject.operation, first.subject.calendar
    return Matrix(
        title=text.clipped(operation if calendar == "gregorian" else f"{operation}, {calendar}"),
        finding=_finding([cell for cell in rows[0] if cell]),
        names=[party.name for party in parties],
        rows=rows,
        differences={day: _difference(parties, day) for day in days},
    )


def _parties(subjects: Sequence[SubjectView]) -> list[_Party]:
    oracle, *names = text.distinct([ORACLE, *(text.clipped(one.subject.name) for one in subjects)])
    parties = list(map(_party, names, subjects))
    truth = {
        day: Answer(answer.date, answer.expected, answer.expected)
        for party in parties
        for day, answer in party.answers.items()
    }
    return [_Party(oracle, Span(-OPEN, OPEN), truth, {}), *parties]


def _party(name: str, view: SubjectView) -> _Party:
    # Wrong ones last, so that they are kept where a date was tried at two instants.
    ordered = sorted(view.subject.answers, key=lambda answer: answer.got != answer.expected)
    answers = {view.calendar.parse(answer.date): answer for answer in ordered}
    wrong = {day: answer.got for day, answer in answers.items() if answer.got != answer.expected}
    return _Party(name, view.claim, answers, wrong)


def _cell(one: _Party, other: _Party, home: int) -> Cell:
    shared = one.answers.keys() & other.answers.keys()
    suspects = (one.wrong.keys() | other.wrong.keys()) & shared
    differing = [day for day in suspects if one.wrong.get(day) != other.wrong.get(day)]
    if not differing:
        return Cell("agree" if shared else "apart", len(shared))
    inside = [day for day in differing if one.fails_claim(day) or other.fails_claim(day)]
    day = min(inside or differing, key=lambda day: (abs(day - home), day))
    gave = (f"{party.name} gives {text.clipped(party.answers[day].got)}" for party in (one, other))
    title = (
        f"Differ on {len(differing):,} of {text.counted(len(shared), 'input')}"
        f"{'' if inside else ', only outside a claim'}. "
        f"On {one.answers[day].date}, {' and '.join(gave)}"
    )
    return Cell("differ" if inside else "outside", len(shared), len(differing), day, title)


def _difference(parties: Sequence[_Party], day: int) -> Difference:
    by_answer: dict[tuple[str, bool], list[_Party]] = defaultdict(list)
    for party in parties:
        if day in party.answers:
            by_answer[party.answers[day].got, day not in party.wrong].append(party)
    groups = [
        Group(
            text.clipped(answer),
            right,
            any(party.fails_claim(day) for party in group),
            [party.name for party in group],
        )
        for (answer, right), group in by_answer.items()
    ]
    return Difference(parties[0].answers[day].date, groups)


def _finding(against_oracle: Sequence[Cell]) -> str:
    states = [cell.state for cell in against_oracle]
    if count := states.count("differ"):
        differ = "differs" if count == 1 else "differ"
        return f"{count:,} of {len(states):,} {differ} from the oracle inside a claim."
    if "outside" in states:
        return "No difference inside a claim. Those marked lie outside, and are not counted."
    return "No difference on the inputs compared."
