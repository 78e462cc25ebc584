"""How far a function stays right, beyond a cycle of the calendar that has been swept.

An input is right if the one a cycle nearer is right, it meets no fault, and each result moves as
the oracle's does. So the nearest input that breaks this is the nearest failure.
"""

from collections.abc import Callable
from math import inf, isqrt
from time import monotonic
from typing import NamedTuple

from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.symbolic.machine import Trouble
from dayproof.compiler.symbolic.model import Model
from dayproof.compiler.symbolic.solver import OutOfTime, evaluate
from dayproof.engines.proof.step import Step
from dayproof.engines.proof.window import Window, denominators, finished, obstacle
from dayproof.errors import InternalError
from dayproof.operations import comparing
from dayproof.operations.convention import Convention
from dayproof.operations.recipe import argument_row
from dayproof.spans import ENDLESS, Span

# Swept inputs on which the model must agree with the oracle. A prime spreads them over the months.
SAMPLES = 13
# The part of the time left that one question may take, so that an easier one can follow it.
SHARE = 0.4
# The seconds that z3 first gets where the terms do not cancel. Cutting the span is often quicker.
PATIENCE = 0.2
# So few inputs are run one by one sooner than z3 answers a hard question about them.
FEW = 32
# Spans grow no longer than this, which is past every 64-bit year, before they take in all the rest.
_FAR = 2**80

_TIMEOUT = "the solver ran out of time"


class Reach(NamedTuple):
    # Every position from the swept span to this one is right.
    proved: int
    # The position after `proved`, if the model fails there.
    suspect: int | None = None
    # Why the proof stopped short of its limit with no suspect.
    reason: str = ""


def reach(model: Model, convention: Convention, right: Span, limit: int, seconds: float) -> Reach:
    """Prove from `right`, on which the real function was swept clean, towards `limit`."""
    if right.size < convention.scale.cycle:
        raise InternalError("a proof needs a swept cycle")
    if right.holds(limit):
        return Reach(limit)
    if reason := obstacle(convention):
        return Reach(right.nearest(limit), None, reason)
    search = _Search(model, convention, right, limit, monotonic() + seconds)
    try:
        return search.run()
    except OutOfTime:
        return search.stopped(_TIMEOUT)
    except Unsupported as error:
        return search.stopped(str(error))
    except _Contradiction as error:
        return Reach(right.nearest(limit), None, str(error))


def _halfway(low: int, high: int) -> int:
    return (low + high) // 2


def _middle(low: int, high: int) -> int:
    """Halfway; but while the ends differ greatly in size, halfway in their numbers of digits."""
    return isqrt(high * (low + 1)) if high > 4 * (low + 1) else _halfway(low, high)


def _first_that(holds: Callable[[int], bool], high: int, between: Callable[[int, int], int]) -> int:
    """By bisection, where a test turns true. It is taken to be false at 0 and true at `high`."""
    low = 0
    while high - low > 1:
        middle = between(low, high)
        low, high = (low, middle) if holds(middle) else (middle, high)
    return high


class _Contradiction(Exception):
    """The model is not right where the real function is, so it proves nothing."""


class _Search:
    """Works in distances from the edge of the swept span, so that both directions are alike."""

    def __init__(
        self, model: Model, convention: Convention, right: Span, limit: int, deadline: float
    ) -> None:
        self.model, self.convention, self.deadline = model, convention, deadline
        self.cycle = convention.scale.cycle
        self.edge = right.nearest(limit)
        self.sign = 1 if limit > self.edge else -1
        self.limit = limit
        self.proved = 0
        # The furthest distance that may still be proved, and what lies just past it.
        self.end: float = inf if abs(limit) >= ENDLESS else abs(limit - self.edge)
        self.beyond: Trouble | None = None
        self.patience = PATIENCE
        # The latest step whose terms could not follow an input that a plain run can.
        self.doubting: Step | None = None

    def run(self) -> Reach:
        for sample in range(SAMPLES + 1):
            self._is_bad(-((self.cycle - 1) * sample // SAMPLES))
        stride: float = inf
        halve = False
        while self.proved < self.end:
            left, first = self.end - self.proved, self.beyond is None
            size = min(stride, (left + 1) // 2 if halve else left)
            try:
                bad = self._find_bad(self.proved + size)
            except OutOfTime:
                if size == 1 or monotonic() >= self.deadline:
                    raise
                stride = self._easier(int(min(size, _FAR)))
                continue
            if bad is not None:
                self._close_in(bad)
            elif size == self.end == inf:
                return Reach(self.limit)
            else:
                self.proved = int(min(self.proved + size, self.end))
                stride = (stride + 1) ** 2 if stride < _FAR else inf
            # A bad input is often the nearest. Halving every other time bounds the cost if not.
            halve = bad is not None and not halve and not first
        if self.beyond and self.beyond.fault:
            return Reach(self._position(self.proved), self._position(self.proved + 1))
        return self.stopped(self.beyond.reason if self.beyond else "")

    def stopped(self, reason: str) -> Reach:
        return Reach(self._position(self.proved), None, reason)

    def _position(self, distance: float) -> int:
        return self.sign * ENDLESS if distance == inf else self.edge + self.sign * int(distance)

    def _step(self, far: float) -> Step:
        span = Span(*sorted((self._position(self.proved + 1), self._position(far))))
        return Step(self.model, Window(self.convention, span, self.sign), self.deadline)

    def _easier(self, size: int) -> int:
        """How many inputs to ask about next, when so many were too hard.

        The hard place is mostly where a sign changes or a type wraps. Up to there the terms cancel.
        """
        if self._step(self.proved + size).cancels:
            return isqrt(size)
        easy = self._cancelling(size, self.cycle) or self._cancelling(min(size, self.cycle), 1)
        if easy <= FEW:
            self.patience *= 3
        return max(easy, FEW)

    def _cancelling(self, size: int, unit: int) -> int:
        """The most whole units, short of `size`, over which the terms cancel."""

        def is_too_far(units: int) -> bool:
            return not self._step(self.proved + units * unit).cancels

        return (_first_that(is_too_far, -(-size // unit), _middle) - 1) * unit

    def _find_bad(self, far: float) -> int | None:
        """Some bad input past what is proved and up to `far`, or None if all of those are right."""
        if far != inf and self._is_bad(int(far)):
            return int(far)
        step = self._step(far)
        if far - self.proved <= FEW and not step.cancels:
            return next(filter(self._is_bad, range(self.proved + 1, int(far))), None)
        share = SHARE * (self.deadline - monotonic())
        position = step.breach(self.deadline, share if step.cancels else min(share, self.patience))
        if position is None:
            return None
        if abs(position) >= ENDLESS:
            self.end = abs(self.sign * (ENDLESS - 1) - self.edge)
            self.beyond = Trouble(1, False, "a failure at a year of about a hundred digits or more")
            return self._find_bad(self.end)
        distance = abs(position - self.edge)
        for candidate in (distance - self.cycle, distance):
            if self._is_bad(candidate):
                return candidate
        if step.doubt_at(position):
            self.doubting = step
            return distance
        raise InternalError("the solver's counterexample does not hold in its own model")

    def _close_in(self, bad: int) -> None:
        """Move the end nearer by plain runs. This only saves questions: it proves nothing."""
        same_in_proved_cycle = self.proved - (self.proved - bad) % self.cycle
        bad = self._bisect(same_in_proved_cycle, bad, self.cycle, _middle)
        bad = self._bisect(max(self.proved, bad - self.cycle), bad, 1, _halfway)
        self.end, self.beyond = bad - 1, self._trouble(bad)

    def _bisect(self, good: int, bad: int, unit: int, between: Callable[[int, int], int]) -> int:
        """A bad input that is one unit past a good one, between two that are whole units apart."""
        units = _first_that(lambda n: self._is_bad(good + n * unit), (bad - good) // unit, between)
        return good + units * unit

    def _is_bad(self, distance: int) -> bool:
        trouble = self._trouble(distance)
        if trouble and distance <= self.proved:
            date = self.convention.scale.format(self._position(distance))
            clash = f"the model finds {trouble.reason} on {date}, where the real function is right"
            raise _Contradiction(clash if trouble.fault else trouble.reason)
        return trouble is not None

    def _trouble(self, distance: int) -> Trouble | None:
        """Run the model on one input, and judge it by the oracle."""
        convention, position = self.convention, self._position(distance)
        date, units = convention.scale.date(position), denominators(convention)
        for variant in convention.variants:
            arguments = argument_row(convention.recipe, convention.calendar, date, variant)
            results, troubles = self.model.run(
                list(map(int, arguments)), len(convention.result), self.deadline, units
            )
            if troubles:
                return troubles[0]
            row = finished(convention.result_places, evaluate(results, {}))
            if not comparing.matches(convention, row, convention.expected_at(position, variant)):
                return Trouble(1, True, "a wrong result")
        if self.doubting and distance > self.proved and self.doubting.window.span.holds(position):
            return self.doubting.doubt_at(position)
        return None
