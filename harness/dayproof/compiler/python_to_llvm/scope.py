"""The names of one call of a function."""

from collections.abc import Iterator
from contextlib import contextmanager
from types import FunctionType

from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.python_to_llvm import values
from dayproof.compiler.python_to_llvm.machine import BIT, Machine
from dayproof.compiler.python_to_llvm.outside import Outside
from dayproof.compiler.python_to_llvm.values import Known, Value, Variable


class Scope:
    """Made at the point where the call begins, so each call starts with its locals unbound."""

    def __init__(self, machine: Machine, outside: Outside, function: FunctionType) -> None:
        self.machine, self._outside, self._function = machine, outside, function
        names = function.__code__.co_varnames + function.__code__.co_cellvars
        self._variables = {name: Variable(machine) for name in names}
        self._bound = {name: machine.local(BIT) for name in names}
        for flag in self._bound.values():
            machine.code.store(BIT(0), flag)
        self._depth = 0

    @contextmanager
    def branching(self) -> Iterator[None]:
        """Around statements that may run any number of times."""
        self._depth += 1
        yield
        self._depth -= 1

    def load(self, name: str) -> Value:
        if _unmangled(name) not in self._variables:
            return self.constant(self._outside.name(self._function, name))
        self.machine.require(self.machine.code.load(self._bound[name]))
        return self._variables[name].load()

    def store(self, name: str, value: Value) -> None:
        if _unmangled(name) not in self._variables:
            raise Unsupported(f"an assignment to {name}, which is not local")
        # A name can change its type only where all that follows is sure to see the new value.
        if not self._depth and not self._variables[name].fits(value):
            self._variables[name] = Variable(self.machine)
        self._variables[name].store(value)
        self.machine.code.store(BIT(1), self._bound[name])

    def attribute(self, owner: Value, name: str) -> Value:
        module = owner.value if isinstance(owner, Known) else None
        return self.constant(self._outside.attribute(module, _unmangled(name)))

    def constant(self, value: object) -> Value:
        return values.packed(self.machine, values.constant(self.machine, value))


def _unmangled(name: str) -> str:
    """Inside a class, such a name stands for another."""
    if name.startswith("__"):
        raise Unsupported(f"the name {name}")
    return name
