"""Follows every path of a program at once. Both languages run on this.

Paths part at a branch and are merged where they meet again, so the work grows with the length of
the program and not with its number of paths. On plain ints it is an ordinary interpreter.
"""

from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from math import inf
from time import monotonic
from typing import NamedTuple, NoReturn

from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.symbolic import terms
from dayproof.compiler.symbolic.solver import OutOfTime
from dayproof.compiler.symbolic.terms import Bounds, Term, all_of, any_of
from dayproof.compiler.symbolic.values import Block, Mixed, Value, merge

# Enough for a loop over the months or the weeks of a year, and too few for one over the years.
MAX_ROUNDS = 64
# Enough for a recursion over the months, within Python's own limit on the evaluator's stack.
MAX_DEPTH = 16
# Statements in one run. Nested loops and recursion are given up on here, in about a second.
MAX_STEPS = 20_000
# To meet a loop's constructs it is enough to go round twice where the inputs decide.
SURVEY_ROUNDS = 2

Action = Callable[[], Value]
Store = dict[tuple[Block, object], Value]


class Trouble(NamedTuple):
    """A way for a run to give no answer. Only the first whose condition holds is real."""

    condition: Term
    # True if the function fails there; False if the model cannot tell what it does.
    fault: bool
    reason: str


class Path(NamedTuple):
    guard: Term
    store: Store
    value: Value


# The paths that have jumped to one place, and wait for the machine to get there.
Label = list[Path]


class Ended(Exception):
    """The present path goes no further: it jumped, or met trouble."""


class Machine:
    def __init__(self, deadline: float = inf, open_rounds: int = MAX_ROUNDS) -> None:
        # The condition on which the present path is taken.
        self.guard: Term = 1
        self.store: Store = {}
        self.troubles: list[Trouble] = []
        # Where the evaluator is, in words.
        self.place = ""
        self._deadline, self._open_rounds = deadline, open_rounds
        self._steps = self._depth = 0

    def step(self) -> None:
        self._steps += 1
        if self._steps > MAX_STEPS:
            self.refuse(f"more than {MAX_STEPS:,} steps")
        if monotonic() > self._deadline:
            raise OutOfTime

    def refuse(self, construct: str) -> NoReturn:
        raise Unsupported(f"{construct} at {self.place}")

    def require(self, condition: Term, otherwise: str, *, fault: bool = True) -> None:
        """Note trouble where a condition is false. The values that follow it mean nothing there."""
        if condition == 0:
            self.stop(otherwise, fault=fault)
        if condition != 1:
            broken = all_of(self.guard, 1 - condition)
            self.troubles.append(Trouble(broken, fault, f"{otherwise} at {self.place}"))

    def stop(self, reason: str, *, fault: bool = True) -> NoReturn:
        self.troubles.append(Trouble(self.guard, fault, f"{reason} at {self.place}"))
        raise Ended

    def branch(self, condition: Term, yes: Action, no: Action) -> Value:
        if isinstance(condition, int):
            return yes() if condition else no()
        return self._fork([(condition, yes), (1 - condition, no)])

    def each(self, value: Value, action: Callable[[Value], Value]) -> Value:
        """Act on a value in each of the shapes that it may have."""
        if type(value) is not Mixed:
            return action(value)
        return self._fork((when, partial(action, option)) for when, option in value.options)

    def jump(self, label: Label, value: Value = None) -> NoReturn:
        label.append(Path(self.guard, self.store, value))
        raise Ended

    def jump_if(self, condition: Term, label: Label) -> None:
        guard = all_of(self.guard, condition)
        if guard != 0:
            label.append(Path(guard, dict(self.store), None))
        self.guard = all_of(self.guard, 1 - condition)
        if self.guard == 0:
            raise Ended

    def land(self, label: Label, action: Action) -> Value:
        """Do something, and then go on together with the paths that jumped out of it."""
        with suppress(Ended):
            self.jump(label, action())
        return self.join(label)

    def call(self, returns: Label, body: Action) -> Value:
        if self._depth >= MAX_DEPTH:
            self.stop(f"calls more than {MAX_DEPTH} deep", fault=False)
        place = self.place
        self._depth += 1
        try:
            return self.land(returns, body)
        finally:
            self._depth -= 1
            self.place = place

    def loop(self, one_round: Callable[[int], object]) -> NoReturn:
        """Go round until every path has jumped out."""
        place, undecided = self.place, 0
        for number in range(MAX_ROUNDS + 1):
            guard = self.guard
            self.step()
            one_round(number)
            undecided += self.guard != guard
            if undecided > self._open_rounds:
                break
        self.place = place
        self.stop(f"a loop of more than {MAX_ROUNDS} rounds", fault=False)

    def join(self, paths: Sequence[Path]) -> Value:
        """Go on as one path from several, of which no input takes more than one."""
        if not paths:
            raise Ended
        self.guard, self.store, value = paths[-1]
        for path in reversed(paths[:-1]):
            theirs, ours = terms.conjuncts(path.guard), terms.conjuncts(self.guard)
            shared = set(theirs) & set(ours)
            condition = all_of(*(part for part in theirs if part not in shared))
            either = any_of(condition, all_of(*(part for part in ours if part not in shared)))
            self.guard = all_of(*(part for part in ours if part in shared), either)
            # A cell that only one path has is in a block that the other cannot reach.
            self.store = {
                cell: merge(condition, path.store.get(cell, held), held)
                for cell, held in (path.store | self.store).items()
                if cell[0].alive
            }
            value = merge(condition, path.value, value)
        return value

    def _fork(self, choices: Iterable[tuple[Term, Action]]) -> Value:
        guard, store, place = self.guard, self.store, self.place
        paths: Label = []
        for condition, action in choices:
            self.step()
            self.guard, self.store, self.place = all_of(guard, condition), dict(store), place
            if self.guard != 0:
                with suppress(Ended):
                    self.jump(paths, action())
        self.place = place
        return self.join(paths)


class Run(NamedTuple):
    # They mean something only where there is no trouble.
    results: tuple[Term, ...]
    troubles: list[Trouble]


@dataclass(frozen=True)
class Model:
    """A function from integers to integers that can be run on terms."""

    # Gives a tuple of terms, or None for a result that is not numbers.
    body: Callable[[Machine, Sequence[Term]], Value]
    # What each argument's type can hold.
    limits: tuple[Bounds, ...]

    def __post_init__(self) -> None:
        """Run on unknown arguments, to raise `Unsupported` now rather than during a proof."""
        unknowns = [terms.variable(*ends) for ends in self.limits]
        machine = Machine(open_rounds=SURVEY_ROUNDS)
        with suppress(Ended):
            self._execute(machine, unknowns)
        for condition, fault, reason in machine.troubles:
            if condition == 1 and not fault:
                raise Unsupported(reason)

    def run(self, arguments: Sequence[Term], width: int, deadline: float = inf) -> Run:
        """What the function does, where it ought to give `width` numbers."""
        machine = Machine(deadline)

        def checked(row: Value) -> Value:
            if row is None or len(row) != width:
                machine.stop("a result of the wrong shape")
            return row

        try:
            return Run(machine.each(self._execute(machine, arguments), checked), machine.troubles)
        except Ended:
            return Run((0,) * width, machine.troubles)

    def _execute(self, machine: Machine, arguments: Sequence[Term]) -> Value:
        try:
            return self.body(machine, arguments)
        except OverflowError:
            machine.refuse("a number of hundreds of digits")
        except RecursionError:
            machine.refuse("code that is nested too deeply")
