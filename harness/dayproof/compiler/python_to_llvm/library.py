"""The standard functions that compiled code may call."""

import ast
import builtins
import inspect
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from types import BuiltinFunctionType

from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.python_to_llvm import arithmetic, values
from dayproof.compiler.python_to_llvm.machine import INT, Machine
from dayproof.compiler.python_to_llvm.values import Group, Number, Value, number


@dataclass(frozen=True)
class Primitive:
    """A function that is compiled by calling `write` with the machine and its arguments."""

    name: str
    write: Callable[..., Value]

    def call(self, machine: Machine, arguments: list[Value], keywords: dict[str, Value]) -> Value:
        try:
            inspect.signature(self.write).bind(machine, *arguments)
        except TypeError:
            raise Unsupported(f"{self.name} with {len(arguments)} arguments") from None
        if keywords:
            raise Unsupported(f"{self.name} with keyword arguments")
        return self.write(machine, *arguments)


def primitive(function: object) -> Primitive | None:
    """Told by what an object is, since any name can be bound to something else."""
    if type(function) is Primitive:
        return function
    for kind, write in _TYPES.items():
        if function is kind:
            return Primitive(kind.__name__, write)
    if type(function) is BuiltinFunctionType:
        for module, writers in _FUNCTIONS.items():
            if function.__self__ is module and function.__name__ in writers:
                return Primitive(function.__name__, writers[function.__name__])
    return None


def _rounded(rounding: str, machine: Machine, value: Value) -> Value:
    return arithmetic.to_integer(machine, number(value), rounding)


def _extreme(better: type[ast.cmpop], machine: Machine, first: Value, *others: Value) -> Value:
    candidates = [first, *others] if others else values.items(machine, first)
    if not candidates:
        raise Unsupported("min or max of an empty sequence")
    best = candidates[0]
    for candidate in candidates[1:]:
        wins = arithmetic.compare(machine, better, candidate, best)
        best = values.select(machine, wins, candidate, best)
    return best


def _abs(machine: Machine, value: Value) -> Value:
    below = arithmetic.compare(machine, ast.Lt, number(value), Number(INT(0)))
    return values.select(machine, below, arithmetic.negative(machine, number(value)), value)


def _divmod(machine: Machine, left: Value, right: Value) -> Value:
    return Group(tuple, arithmetic.divide(machine, number(left), number(right)))


_TYPES: dict[type, Callable[..., Value]] = {
    int: partial(_rounded, "trunc"),
    bool: lambda machine, value: values.from_truth(machine, values.truth(machine, value)),
    float: lambda machine, value: Number(arithmetic.to_float(machine, number(value))),
}
_FUNCTIONS: dict[object, dict[str, Callable[..., Value]]] = {
    builtins: {
        "abs": _abs,
        "divmod": _divmod,
        "len": lambda _, value: Number(INT(values.kind_and_length(value)[1])),
        "max": partial(_extreme, ast.Gt),
        "min": partial(_extreme, ast.Lt),
        "round": partial(_rounded, "rint"),
    },
    math: {name: partial(_rounded, name) for name in ("floor", "ceil", "trunc")},
}
