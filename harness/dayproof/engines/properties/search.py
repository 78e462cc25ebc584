"""The Hypothesis search itself, which runs in the worker."""

import contextlib
import math
import time
from collections.abc import Iterator, Sequence

import hypothesis
from hypothesis import strategies as st
from hypothesis.configuration import set_hypothesis_home_dir
from hypothesis.internal.conjecture import providers

from dayproof import strategies
from dayproof.calendars.epochs import UNITS
from dayproof.engines import sampling
from dayproof.engines.properties.laws import LAWS, Law
from dayproof.engines.properties.messages import Search, SearchResult
from dayproof.operations.convention import Convention
from dayproof.spans import Span
from dayproof.subjects.workers.host import Host

# Counts near the limits of integers and floats of these widths are favoured.
_TYPE_BITS = (15, 16, 24, 31, 32, 53, 63, 64)
# A second opinion tries only so many of the amounts of each date that it draws.
_VARIANTS_AN_EFFORT = 4


class _OutOfTime(BaseException):
    """Not an `Exception`, so that Hypothesis lets it through."""


class _Found(BaseException):
    """Ends a search whose failure is not to be shrunk, before Hypothesis writes its report."""


def ignore_local_constants() -> None:
    """Otherwise Hypothesis parses each module that is not in site-packages, to draw its constants.

    That can take seconds, and the fuzzer already tries those of the subject.
    """
    vars(providers)["is_local_module_file"] = lambda _: False


def run_search(host: Host, search: Search) -> Iterator[SearchResult]:
    set_hypothesis_home_dir(search.folder)
    ignore_local_constants()
    caller = _Caller(host, search)
    positions = _positions(search.convention, search.span)
    # Starting Hypothesis costs more than a few examples do, so in a brief search all laws share.
    groups = [LAWS] if search.effort < 1 else [(law,) for law in LAWS]
    for number, laws in enumerate(groups):
        finished, failures = _falsify(caller, laws, positions, search.seed + number, search)
        for law in laws:
            yield SearchResult(law.name, finished, failures.get(law), len(caller.tried))


class _Caller:
    """Calls the subject until the time is up."""

    def __init__(self, host: Host, search: Search) -> None:
        self._host, self._convention, self._span = host, search.convention, search.span
        host.function  # noqa: B018 - Loading it is not part of the time.
        self._deadline = time.monotonic() + search.seconds
        self._most_variants = min(
            sampling.MOST_VARIANTS, _VARIANTS_AN_EFFORT * math.ceil(search.effort)
        )
        self.tried: set[int] = set()

    def first_failure(self, law: Law, one: int, other: int) -> int | None:
        calls = filter(self._span.holds, law.calls(self._convention.scale, one, other))
        return next(filter(self._fails, calls), None)

    def _fails(self, at: int) -> bool:
        if time.monotonic() > self._deadline:
            raise _OutOfTime
        self.tried.add(at)
        convention = self._convention
        for variant in convention.some_variants(at, self._most_variants):
            outcome = self._host.call(at, convention.arguments_at(at, variant))
            if not outcome.gives(convention, convention.expected_at(at, variant)):
                return True
        return False


def _falsify(
    caller: _Caller,
    laws: Sequence[Law],
    positions: st.SearchStrategy[int],
    seed: int,
    search: Search,
) -> tuple[bool, dict[Law, int]]:
    """Whether the search finished in time, and the simplest failing position of each broken law."""
    failures: dict[Law, int] = {}

    @hypothesis.seed(seed)
    @hypothesis.settings(
        max_examples=math.ceil(max(law.examples for law in laws) * search.effort),
        database=None,
        deadline=None,
        derandomize=False,
        phases=(hypothesis.Phase.generate, hypothesis.Phase.shrink),
        report_multiple_bugs=False,
        suppress_health_check=list(hypothesis.HealthCheck),
    )
    @hypothesis.given(positions, positions)
    def holds(one: int, other: int) -> None:
        found = {law: caller.first_failure(law, one, other) for law in laws}
        if broken := {law: at for law, at in found.items() if at is not None}:
            # Hypothesis runs the simplest example last.
            failures.update(broken)
            raise AssertionError if search.shrinks else _Found

    finished = False
    with contextlib.suppress(_OutOfTime):
        with contextlib.suppress(AssertionError, _Found, hypothesis.errors.Flaky):
            holds()
        finished = True
    return finished, failures


def _positions(convention: Convention, span: Span) -> st.SearchStrategy[int]:
    scale, calendar = convention.scale, convention.calendar
    first, last = (calendar.date(day).year for day in scale.days(span))
    spread = strategies.day_numbers(first, last, calendar=calendar.name).map(scale.position)
    per_day = UNITS[convention.unit]
    limits = [
        scale.position(convention.epoch.zero + sign * 2**bits // per_day)
        for bits in _TYPE_BITS
        for sign in (1, -1)
    ]
    marks = [*span, *filter(span.holds, limits if convention.uses("count") else [])]
    near_limits = st.builds(int.__add__, st.sampled_from(marks), st.integers(-1, 1))
    choice = st.tuples(st.integers(0, 9), spread, near_limits)
    return choice.map(lambda drawn: span.nearest(drawn[2] if drawn[0] == 9 else drawn[1]))
