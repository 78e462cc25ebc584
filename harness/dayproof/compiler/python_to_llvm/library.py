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
    """A function with no Python source to compile, such as `abs`.

    `write(machine, *arguments)` writes its LLVM code, and gives its result.
    """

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
    """The `Primitive` for a function, or None if it has none.

    It goes by the object and not by the name that was called, since `abs` can be rebound.
    """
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


def _min_or_max(better: type[ast.cmpop], machine: Machine, first: Value, *others: Value) -> Value:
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
        "max": partial(_min_or_max, ast.Gt),
        "min": partial(_min_or_max, ast.Lt),
        "round": partial(_rounded, "rint"),
    },
    math: {name: partial(_rounded, name) for name in ("floor", "ceil", "trunc")},
}
