"""The names of one call of a function."""

from collections.abc import Iterator
from contextlib import contextmanager
from types import FunctionType

from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.python_to_llvm import values
from dayproof.compiler.python_to_llvm.machine import BIT, Machine
from dayproof.compiler.python_to_llvm.values import Known, Value, Variable
from dayproof.compiler.python_to_llvm.watched import WatchedValues


class Scope:
    """Reads and assigns the names of one inlined call.

    It must be made where the call begins, since it writes the code that marks every local variable
    as unassigned.
    """

    def __init__(self, machine: Machine, watched: WatchedValues, function: FunctionType) -> None:
        self.machine, self._watched, self._function = machine, watched, function
        names = function.__code__.co_varnames + function.__code__.co_cellvars
        self._variables = {name: Variable(machine) for name in names}
        # For each name, a run-time flag that says whether it has been assigned yet.
        self._bound = {name: machine.local(BIT) for name in names}
        for flag in self._bound.values():
            machine.code.store(BIT(0), flag)
        self._branch_depth = 0

    @contextmanager
    def branching(self) -> Iterator[None]:
        """Marks the statements of a branch or loop, which may not run exactly once."""
        self._branch_depth += 1
        yield
        self._branch_depth -= 1

    def load(self, name: str) -> Value:
        if _unmangled(name) not in self._variables:
            return values.outside_constant(self.machine, self._watched.name(self._function, name))
        self.machine.require(self.machine.code.load(self._bound[name]))
        return self._variables[name].load()

    def store(self, name: str, value: Value) -> None:
        if _unmangled(name) not in self._variables:
            raise Unsupported(f"an assignment to {name}, which is not local")
        # A name can change its shape only outside any branch or loop, where all later code is sure
        # to see the new value.
        if self._branch_depth == 0 and not self._variables[name].fits(value):
            self._variables[name] = Variable(self.machine)
        self._variables[name].store(value)
        self.machine.code.store(BIT(1), self._bound[name])

    def attribute(self, owner: Value, name: str) -> Value:
        known = owner.value if isinstance(owner, Known) else None
        if type(known) is range and name in ("start", "stop", "step"):
            return values.constant(self.machine, getattr(known, name))
        found = self._watched.attribute(known, _unmangled(name))
        return values.outside_constant(self.machine, found)

    @contextmanager
    def shadowing(self, name: str, value: Value) -> Iterator[None]:
        """Gives a name a variable of its own, as a comprehension does."""
        outer = self._variables, self._bound
        self._variables = self._variables | {name: Variable(self.machine)}
        self._bound = self._bound | {name: self.machine.local(BIT)}
        self.store(name, value)
        yield
        self._variables, self._bound = outer


def _unmangled(name: str) -> str:
    """Refuse a name like `__n`, which inside a class `A` stands for `_A__n`."""
    if name.startswith("__"):
        raise Unsupported(f"the name {name}")
    return name
