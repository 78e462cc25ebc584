"""The Hypothesis search itself, which runs in the worker."""

import contextlib
import time
from collections.abc import Callable, Iterator
from fractions import Fraction

import hypothesis
from hypothesis import strategies as st
from hypothesis.configuration import set_hypothesis_home_dir

from dayproof import strategies
from dayproof.engines.properties.laws import LAWS, Law
from dayproof.operations.convention import Convention
from dayproof.spans import Span
from dayproof.subjects.trials import judge
from dayproof.subjects.workers.host import Host

_ORACLE_EXAMPLES, _LAW_EXAMPLES = 100, 15
_TYPE_BITS = (15, 16, 24, 31, 32, 53, 63, 64)


class _OutOfTime(BaseException):
    """Not an `Exception`, so that Hypothesis lets it through."""


class _Outside(Exception):
    """A law asked about a date that is not claimed."""


def search(
    host: Host,
    convention: Convention,
    span: Span,
    seed: int,
    effort: int,
    seconds: float,
    home: str,
) -> Iterator[tuple[str, bool, int | None, int]]:
    """For each property: its name, whether there was time for it, its smallest failing position,
    and the number of inputs tried so far."""
    set_hypothesis_home_dir(home)
    asker = _Asker(host, convention, span, seconds)
    positions = _positions(convention, span)
    checks = [("agreement with the oracle", asker.agrees, _ORACLE_EXAMPLES)] + [
        (law.name, asker.keeps(law), _LAW_EXAMPLES)
        for law in LAWS
        if convention.operation.name in law.operations
    ]
    for number, (name, check, examples) in enumerate(checks):
        finished, failure = _falsify(asker, check, positions, seed + number, examples * effort)
        yield name, finished, failure, len(asker.tried)


class _Asker:
    def __init__(self, host: Host, convention: Convention, span: Span, seconds: float) -> None:
        self._host, self._convention, self._span = host, convention, span
        host.function  # noqa: B018 - Loading it is not part of the time.
        self._deadline = time.monotonic() + seconds
        self.tried: set[int] = set()
        # The positions in the present example on which the subject and the oracle differ.
        self.wrong: list[int] = []

    def agrees(self, at: int, _: int) -> bool:
        self._ask(at)
        return not self.wrong

    def keeps(self, law: Law) -> Callable[[int, int], bool]:
        return lambda a, b: law.holds(self._ask, self._convention.scale, a, b)

    def _ask(self, at: int) -> Fraction:
        if not self._span.holds(at):
            raise _Outside
        if time.monotonic() > self._deadline:
            raise _OutOfTime
        convention = self._convention
        self.tried.add(at)
        trials = [
            judge(
                convention, at, instant, self._host.call(at, convention.arguments_at(at, instant))
            )
            for instant in convention.instants
        ]
        self.wrong += [at for trial in trials if trial.kind]
        answer = convention.neutral(trials[0].got, at)
        if answer is None:
            raise AssertionError
        return answer


def _falsify(
    asker: _Asker,
    check: Callable[[int, int], bool],
    positions: st.SearchStrategy[int],
    seed: int,
    examples: int,
) -> tuple[bool, int | None]:
    failures: list[int] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=examples,
        database=None,
        deadline=None,
        derandomize=False,
        phases=(hypothesis.Phase.generate, hypothesis.Phase.shrink),
        report_multiple_bugs=False,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(positions, positions)
    def holds(a: int, b: int) -> None:
        asker.wrong.clear()
        try:
            kept = check(a, b)
        except _Outside:
            return
        except AssertionError:
            kept = False
        if not kept:
            # Hypothesis runs the smallest example last.
            failures.append([*asker.wrong, a][0])
            raise AssertionError

    finished = False
    with contextlib.suppress(_OutOfTime):
        with contextlib.suppress(AssertionError, hypothesis.errors.Flaky):
            holds()
        finished = True
    return finished, failures[-1] if failures else None


def _positions(convention: Convention, span: Span) -> st.SearchStrategy[int]:
    scale, calendar = convention.scale, convention.calendar
    first, last = (calendar.date(day)[0] for day in scale.days(span))
    spread = strategies.day_numbers(first, last, calendar=calendar.name).map(scale.position)
    count = convention.term("count")
    limits = [
        (sign * 2**bits - count.offset) // count.scale for bits in _TYPE_BITS for sign in (1, -1)
    ]
    marks = [*span, *filter(span.holds, limits if convention.uses("count") else [])]
    near_limits = st.builds(int.__add__, st.sampled_from(marks), st.integers(-1, 1))
    choice = st.tuples(st.integers(0, 9), spread, near_limits)
    return choice.map(lambda drawn: span.nearest(drawn[2] if drawn[0] == 9 else drawn[1]))
