"""Runs a program along all its paths at once. The Python and C front ends both use this.

A *path* is one way through the program's branches, and its *guard* is the condition on the inputs
under which it is taken. Paths part at a branch and are merged where they meet again, so the work
grows with the length of the program and not with its number of paths. Given plain ints, there is
only one path, and this is an ordinary interpreter.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import partial
from math import inf
from time import monotonic
from types import MappingProxyType
from typing import NamedTuple, NoReturn

from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.symbolic import terms
from dayproof.compiler.symbolic.solver import OutOfTime
from dayproof.compiler.symbolic.terms import Term, all_of, any_of
from dayproof.compiler.symbolic.values import Allocation, Alternatives, Value, merge

# Rounds of one loop: enough for the months or the weeks of a year, but not for the years.
MAX_ROUNDS = 64
# Calls within calls: enough for a recursion over the months, and few enough for Python's stack.
MAX_CALL_DEPTH = 16
# Statements in one run. Nested loops and recursion are given up on here, in about a second.
MAX_STEPS = 20_000

Action = Callable[[], Value]
# The contents of memory on one path, by allocation and then by index or name.
Store = dict[tuple[Allocation, object], Value]
# What to ask in place of a method, by its class and name. If that gives None, the method is run.
KnownCalls = Mapping[tuple[type, str], Callable[..., Value]]
NO_CALLS: KnownCalls = MappingProxyType({})


class Trouble(NamedTuple):
    """A reason why a run gives no answer when `condition` holds, such as a division by zero.

    A run lists its troubles in the order met. If several hold for one input, only the first is
    real, since the function would have stopped there.
    """

    condition: Term
    # True if the function fails there; False if the model cannot tell what it does.
    fault: bool
    reason: str
    # The class of the exception with which it fails, if the model knows that it is one.
    exception: type | None = None
    # Whether it fails by returning None.
    gives_nothing: bool = False
    # Whether it is a loop that a run with more `max_undecided_rounds` would follow further.
    wants_more_rounds: bool = False


class WaitingPath(NamedTuple):
    """A path that has jumped to a target, with its state at the moment of the jump."""

    guard: Term
    store: Store
    # What it brings to the target, such as the value that it returns.
    value: Value


# A point in the program, such as the end of a loop or of a function, held as the list of the paths
# that have jumped there and wait to be joined.
JumpTarget = list[WaitingPath]


class PathEnded(Exception):
    """The present path goes no further, because it jumped or met trouble."""


class SymbolicMachine:
    """The state of one run: the present path's guard and memory, and the troubles met so far.

    It knows no syntax. A front end walks the syntax tree, and calls `branch`, `jump`, `loop` and
    `call` for the control flow.
    """

    def __init__(
        self,
        deadline: float = inf,
        max_undecided_rounds: int = MAX_ROUNDS,
        known_calls: KnownCalls = NO_CALLS,
    ) -> None:
        self.known_calls = known_calls
        # Where an exception goes: a target for each `try` that is running, the innermost last.
        self.catchers: list[JumpTarget] = []
        # The condition on which the present path is taken.
        self.guard: Term = 1
        self.store: Store = {}
        self.troubles: list[Trouble] = []
        # The code being run, for messages: "line 6", or "line 6 of dates.h".
        self.location = ""
        # Whether some path has ended at code that was not read, and so might do anything.
        self.has_unread_code = False
        self._deadline, self._max_undecided_rounds = deadline, max_undecided_rounds
        self._steps = self._depth = 0

    def count_step(self) -> None:
        """Count one statement, round or branch. Gives up if the steps or the time are used up."""
        self._steps += 1
        if self._steps > MAX_STEPS:
            self.refuse(f"more than {MAX_STEPS:,} steps")
        if monotonic() > self._deadline:
            raise OutOfTime

    def refuse(self, construct: str) -> NoReturn:
        """Give up on the whole function, because of a construct such as "a float"."""
        raise Unsupported(f"{construct} at {self.location}")

    def require(self, condition: Term, otherwise: str, *, fault: bool = True) -> None:
        """Record the trouble `otherwise` for the inputs on which a condition is false.

        The path goes on for all inputs, but its later values are meaningless for those.
        """
        if condition == 0:
            self.stop(otherwise, fault=fault)
        if condition != 1:
            broken = all_of(self.guard, 1 - condition)
            self.troubles.append(Trouble(broken, fault, f"{otherwise} at {self.location}"))

    def stop(self, reason: str, *, fault: bool = True) -> NoReturn:
        """Record a trouble for every input on the present path, and end the path."""
        self.troubles.append(Trouble(self.guard, fault, f"{reason} at {self.location}"))
        raise PathEnded

    def stop_at_unread_code(self, construct: str) -> NoReturn:
        """End the path at something like a call of `printf`, which other inputs may never meet."""
        self.has_unread_code = True
        self.stop(construct, fault=False)

    def throw(self, exception: type) -> NoReturn:
        """Raise an exception on the present path: jump to the innermost `try`, or else fail."""
        if self.catchers:
            self.jump(self.catchers[-1], exception)
        self._record_uncaught(self.guard, exception)
        raise PathEnded

    def throw_unless(self, condition: Term, exception: type) -> None:
        """Raise an exception for the inputs on which a condition is false."""
        if condition == 0:
            self.throw(exception)
        if condition != 1 and self.catchers:
            self.jump_if(1 - condition, self.catchers[-1], exception)
        elif condition != 1:
            self._record_uncaught(all_of(self.guard, 1 - condition), exception)

    def _record_uncaught(self, condition: Term, exception: type) -> None:
        name = exception.__name__
        reason = f"{'an' if name[0] in 'AEIOU' else 'a'} {name} at {self.location}"
        self.troubles.append(Trouble(condition, True, reason, exception))

    def branch(self, condition: Term, yes: Action, no: Action) -> Value:
        """`yes() if condition else no()`. If the inputs decide, both are run and then merged."""
        if isinstance(condition, int):
            return yes() if condition else no()
        return self._fork([(condition, yes), (1 - condition, no)])

    def for_each_shape(self, value: Value, action: Callable[[Value], Value]) -> Value:
        """`action(value)`. For `Alternatives`, it is run on each one and the results are merged."""
        if type(value) is not Alternatives:
            return action(value)
        return self._fork((when, partial(action, option)) for when, option in value.options)

    def jump(self, target: JumpTarget, value: Value = None) -> NoReturn:
        """End the present path here, to be resumed when the target is joined."""
        target.append(WaitingPath(self.guard, self.store, value))
        raise PathEnded

    def jump_if(self, condition: Term, target: JumpTarget, value: Value = None) -> None:
        """Jump for the inputs on which a condition holds, and go on with the others."""
        guard = all_of(self.guard, condition)
        if guard != 0:
            target.append(WaitingPath(guard, dict(self.store), value))
        self.guard = all_of(self.guard, 1 - condition)
        if self.guard == 0:
            raise PathEnded

    def run_and_join(self, target: JumpTarget, action: Action) -> Value:
        """Run an action, and then join its path with those that jumped to the target from it.

        For example, the action is a loop, and the target is where its `break`s go.
        """
        with suppress(PathEnded):
            self.jump(target, action())
        return self.join(target)

    def call(self, returns: JumpTarget, body: Action) -> Value:
        """Run a function's body, whose `return`s jump to `returns`, and give what it returns."""
        if self._depth >= MAX_CALL_DEPTH:
            self.stop(f"calls more than {MAX_CALL_DEPTH} deep", fault=False)
        location = self.location
        self._depth += 1
        try:
            return self.run_and_join(returns, body)
        finally:
            self._depth -= 1
            self.location = location

    def loop(self, one_round: Callable[[int], object]) -> NoReturn:
        """Call `one_round` with 0, 1, 2 and so on, until every path has jumped out of it."""
        location, undecided = self.location, 0
        for number in range(MAX_ROUNDS + 1):
            guard = self.guard
            self.count_step()
            one_round(number)
            if self.guard != guard:  # Only some inputs go on to the next round.
                undecided += 1
            if undecided > self._max_undecided_rounds:
                break
        self.location = location
        reason = f"a loop of more than {MAX_ROUNDS} rounds at {location}"
        self.troubles.append(
            Trouble(self.guard, False, reason, wants_more_rounds=number < MAX_ROUNDS)
        )
        raise PathEnded

    def join(self, paths: Sequence[WaitingPath]) -> Value:
        """Merge paths into the present one, and give their merged value.

        Their guards must exclude each other: no input takes two of them.
        """
        if not paths:
            raise PathEnded
        self.guard, self.store, value = paths[-1]
        for path in reversed(paths[:-1]):
            # (s and a) or (s and b) is written as s and (a or b), and a alone selects the values.
            theirs, ours = terms.conjuncts(path.guard), terms.conjuncts(self.guard)
            shared = set(theirs) & set(ours)
            condition = all_of(*(part for part in theirs if part not in shared))
            either = any_of(condition, all_of(*(part for part in ours if part not in shared)))
            self.guard = all_of(*(part for part in ours if part in shared), either)
            # A cell that only one path has is in memory that the other cannot reach.
            self.store = {
                cell: merge(condition, path.store.get(cell, held), held)
                for cell, held in (path.store | self.store).items()
                if cell[0].alive
            }
            value = merge(condition, path.value, value)
        return value

    def _fork(self, choices: Iterable[tuple[Term, Action]]) -> Value:
        """Run each action from the present state, under its own condition, and join the paths.

        One of the conditions must hold for each input on the present path.
        """
        guard, store, location = self.guard, self.store, self.location
        paths: JumpTarget = []
        entered: list[Term] = []
        for condition, action in choices:
            self.count_step()
            self.guard, self.store, self.location = all_of(guard, condition), dict(store), location
            if self.guard != 0:
                entered.append(self.guard)
                with suppress(PathEnded):
                    self.jump(paths, action())
        self.location = location
        value = self.join(paths)
        if [path.guard for path in paths] == entered:  # No input left on the way.
            self.guard = guard
        return value
