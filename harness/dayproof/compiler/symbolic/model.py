"""A translated function, as the front ends give it to the proof engine."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from math import gcd, inf
from sys import getrecursionlimit
from typing import NamedTuple

from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.symbolic import floats, terms
from dayproof.compiler.symbolic.machine import (
    MAX_ROUNDS,
    NO_CALLS,
    KnownCalls,
    PathEnded,
    SymbolicMachine,
    Trouble,
)
from dayproof.compiler.symbolic.pages import Page
from dayproof.compiler.symbolic.terms import Bounds, Term
from dayproof.compiler.symbolic.values import Value

# When a new model is checked for unsupported code, a loop whose end depends on the inputs is left
# after this many rounds. They are enough to meet every construct in it.
SUBSET_CHECK_ROUNDS = 2
_NO_RESULT = "it returns None"


class Denominators(NamedTuple):
    """What each argument and result is counted in: 2 for the halves of a Julian date.

    It is 0 for a result that nobody reads.
    """

    arguments: Sequence[int]
    results: Sequence[int]
    # Whether the one result must be a calendar page, and not a number.
    is_page: bool = False


class RunResult(NamedTuple):
    # The results are meaningful only for inputs on which no trouble's condition holds.
    results: tuple[Term, ...]
    troubles: list[Trouble]


@dataclass
class Model:
    """A translated function from numbers to numbers, which can be run on terms."""

    # Runs the function. It gives a tuple of terms and floats, or None if the function returns None.
    body: Callable[[SymbolicMachine, Sequence[Value]], Value]
    # The least and greatest value that each argument's type can hold.
    limits: tuple[Bounds, ...]
    # Whether a run so far has come to code that was not read, which could ask for the time zone.
    has_unread_code: bool = False

    def __post_init__(self) -> None:
        """Run on unknown arguments, to raise `Unsupported` now rather than during a proof."""
        unknowns = [terms.variable(*ends) for ends in self.limits]
        machine = SymbolicMachine(max_undecided_rounds=SUBSET_CHECK_ROUNDS)
        with suppress(PathEnded):
            self._execute(machine, unknowns)
        for trouble in machine.troubles:
            if trouble.condition == 1 and not trouble.fault:
                raise Unsupported(trouble.reason)

    def run(
        self,
        arguments: Sequence[Term],
        width: int,
        deadline: float = inf,
        denominators: Denominators | None = None,
        known_calls: KnownCalls = NO_CALLS,
        max_undecided_rounds: int = MAX_ROUNDS,
    ) -> RunResult:
        """Run the function. Giving anything other than `width` numbers is a fault."""
        machine = SymbolicMachine(deadline, max_undecided_rounds, known_calls)
        taken, given, is_page = denominators or Denominators([1] * len(arguments), [1] * width)

        def numerator(value: Value, denominator: int) -> Value:
            if not denominator:
                return 0
            if type(value) is floats.Real:
                return floats.numerator_over(machine, value, denominator)
            return value * denominator

        def checked(row: Value) -> Value:
            if row is None:
                machine.troubles.append(
                    Trouble(machine.guard, True, _NO_RESULT, gives_nothing=True)
                )
                raise PathEnded
            if len(row) != width or (type(row) is Page) != is_page:
                machine.stop("a result of the wrong shape")
            return tuple(
                machine.for_each_shape(value, partial(numerator, denominator=denominator))
                for value, denominator in zip(row, given, strict=True)
            )

        try:
            values = [_argument(machine, *pair) for pair in zip(arguments, taken, strict=True)]
            results = machine.for_each_shape(self._execute(machine, values), checked)
        except PathEnded:  # Every path met trouble.
            results = (0,) * width
        return RunResult(results, machine.troubles)

    def _execute(self, machine: SymbolicMachine, arguments: Sequence[Value]) -> Value:
        try:
            return self.body(machine, arguments)
        except OverflowError:
            machine.refuse("a number of hundreds of digits")
        except RecursionError:  # Each function is within `MAX_NESTING`, but their depths add up.
            machine.refuse(f"code nested too deeply for a stack of {getrecursionlimit():,} calls")
        finally:
            self.has_unread_code |= machine.has_unread_code


def _argument(machine: SymbolicMachine, numerator: Term, denominator: int) -> Value:
    """An integer, or with a denominator the float that is exactly that fraction."""
    if denominator == 1:
        return numerator
    common = gcd(denominator, terms.common_factor(numerator))
    if (denominator // common).bit_count() != 1:
        raise Unsupported("a time of day that no float holds exactly")
    whole = terms.divide(numerator, common)[0]
    return floats.exactly(machine, whole, floats.DOUBLE, denominator // common)
