"""The calls that detection makes, of a function that may be wrong, slow, or hang or crash."""

import contextlib
import time
from collections.abc import Sequence

from dayproof.calendars.samples import scattered_days
from dayproof.deadline import Deadline
from dayproof.operations.convention import Convention
from dayproof.operations.roles import Row
from dayproof.operations.variants import Variant
from dayproof.spans import Span
from dayproof.subjects.detection.fitting import Probe
from dayproof.subjects.interface import Outcome, Program
from dayproof.subjects.workers import host
from dayproof.subjects.workers.calls import call_all
from dayproof.subjects.workers.worker import Lost, Worker

# Nearly every function is right in the years after the home year, so its convention shows there.
_YEARS, _FEWEST_YEARS = 28, 8
# A claim that begins within these years of the home year is near the present.
_PRESENT = Span(-30, 70)
# Only the exceptions to the leap rule tell full years from years since 1900.
_EXCEPTION_YEARS = 5
# A wrong guess at the arguments can hang a sound function, so probes are not waited for long.
_PATIENCE = 0.25
_MAX_LOST_SECONDS = 0.6
# The time after which a slow function is asked no more for one guess, if it has answered enough.
_SECONDS_A_GUESS, _ENOUGH = 2.0, 8


def probe_days(guess: Convention, claim: Span) -> list[int]:
    """Dates with every month and weekday, and many leap years.

    They lie in or next to the claim. If that is far from the present, half of them are modern: the
    function may be wrong throughout its claim, or right only there.
    """
    calendar = guess.calendar
    years = Span(calendar.date(claim.first).year, calendar.date(claim.last).year)
    modern = Span(calendar.home_year + 1, calendar.home_year + _YEARS)
    first = max(years.first, min(modern.first, years.last - _YEARS + 1))
    near = Span(first, max(first + _FEWEST_YEARS - 1, min(years.last, first + _YEARS - 1)))
    is_present = _PRESENT.holds(first - calendar.home_year)
    days = scattered_days(calendar, (near, near if is_present else modern))
    # A count is not asked about them: a fault before its epoch would speak for an earlier epoch.
    exceptions = calendar.exception_years[:_EXCEPTION_YEARS] if "year" in guess.arguments else ()
    return days + [
        calendar.nearest_real_date(year, calendar.leap_month, 20).number
        for year in exceptions
        if years.holds(year)
    ]


class Prober:
    def __init__(
        self, worker: Worker, program: Program, deadline: Deadline, longest: float
    ) -> None:
        """`longest` is how long to wait, once, in case the function is just slow."""
        self._worker, self._program, self._deadline = worker, program, deadline
        self._fetched: dict[Row, Outcome] = {}
        self._longest, self._patience = longest, _PATIENCE
        self._paced = False
        self._seconds_a_call = 0.0
        # How long a first call took, with whatever the function sets up when it is first used.
        self.first_call_seconds = 0.0
        self.seconds = 0.0

    def ask(self, convention: Convention, days: Sequence[int]) -> list[Probe]:
        """`convention` counts in days. Days that the arguments cannot hold are left out."""
        if not (questions := self._questions(convention, days)):
            return []
        rows = [row for _, _, row in questions]
        if all(row in self._fetched for row in rows):
            return [Probe(day, variant, self._fetched[row]) for day, variant, row in questions]
        if not self._paced:
            list(self._worker.stream(host.load, deadline=self._deadline))
        start = time.monotonic()
        if not self._paced:
            self._pace(rows)
        # A command can use up its time before any one line of its batch is found to blame.
        outcomes = self._call(rows) or {0: Outcome(kind="hang")}
        self.seconds += time.monotonic() - start
        return [Probe(*questions[index][:2], outcomes[index]) for index in sorted(outcomes)]

    def prefetch(self, guesses: Sequence[tuple[Convention, Sequence[int]]]) -> None:
        """Ask a program that is costly to start about many guesses at once, if it survives that."""
        if not (self._program.batched and self._paced):
            return
        if rows := [row for guess in guesses for _, _, row in self._questions(*guess)]:
            start = time.monotonic()
            with contextlib.suppress(Lost):
                patience = 2 * self._patience
                outcomes = list(
                    self._worker.stream(
                        host.call_rows, rows, deadline=self._deadline, patience=patience
                    )
                )
                self._fetched |= zip(rows, outcomes, strict=True)
            self.seconds += time.monotonic() - start

    def _questions(
        self, convention: Convention, days: Sequence[int]
    ) -> list[tuple[int, Variant, Row]]:
        questions = [
            (day, variant, row)
            for index, day in enumerate(days)
            for variant in [convention.variants[index % len(convention.variants)]]
            if self._holds(row := convention.arguments_at(day, variant))
        ]
        return questions if len(questions) >= len(days) // 3 else []

    def _holds(self, row: Row) -> bool:
        slots = self._program.signature.arguments
        return all(
            slot.limits.holds(value) and (slot.real or type(value) is int)
            for slot, value in zip(slots, row, strict=True)
        )

    def _call(self, rows: Sequence[Row]) -> dict[int, Outcome]:
        affordable = _SECONDS_A_GUESS / max(self._seconds_a_call, 1e-6)
        rows = rows[: max(_ENOUGH, int(affordable))]
        max_lost_seconds = _MAX_LOST_SECONDS + self._patience
        return call_all(self._worker, rows, self._deadline, self._patience, max_lost_seconds)

    def _pace(self, rows: Sequence[Row]) -> None:
        """Tell a function that is slow from one that hangs, by waiting for it once."""
        self._paced = True
        for row, patience in zip(rows, (_PATIENCE, self._longest), strict=False):
            if (first := self._time([row], patience)) is not None:
                self.first_call_seconds = first
                self._patience = max(self._patience, 4 * first)
                # A command takes no longer over two inputs than over one.
                once, twice = (self._time([row] * n, self._patience) or 0.0 for n in (1, 2))
                self._seconds_a_call = twice - once
                return

    def _time(self, rows: Sequence[Row], patience: float) -> float | None:
        start = time.monotonic()
        outcomes = call_all(self._worker, rows, self._deadline, patience)
        hung = any(outcome.kind == "hang" for outcome in outcomes.values())
        return None if hung else time.monotonic() - start
