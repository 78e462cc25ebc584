"""Translates a Python function into a `Model`, by running its syntax tree on terms."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from math import inf
from types import FunctionType

from dayproof.compiler.python_source import Unsupported, definition
from dayproof.compiler.python_to_terms.objects import CapturedValues, is_sequence, items, number
from dayproof.compiler.python_to_terms.statements import PythonFrame
from dayproof.compiler.symbolic.machine import Model, PathEnded, SymbolicMachine
from dayproof.compiler.symbolic.terms import Term
from dayproof.compiler.symbolic.values import Value


def model(function: FunctionType) -> Model:
    """Raises `Unsupported` if the function, or any that it calls, is outside the subset."""
    definition(function)
    captured = CapturedValues()

    def body(machine: SymbolicMachine, arguments: Sequence[Term]) -> Value:
        frame = PythonFrame(machine, captured, function)
        return machine.for_each_shape(frame.enter(arguments, {}), partial(_result_terms, machine))

    return Model(body, ((-inf, inf),) * function.__code__.co_argcount)


def run(function: Callable[..., object], arguments: Sequence[Value], stateless: type) -> Value:
    """What one of dayproof's own functions returns when some of its arguments are terms.

    It may call the methods of `stateless` objects. Raises `Unsupported` if it is outside the
    subset, or if it might raise an exception.
    """
    assert isinstance(function, FunctionType)
    machine = SymbolicMachine()
    with suppress(PathEnded):
        result = PythonFrame(machine, CapturedValues((stateless,)), function).enter(arguments, {})
    for trouble in machine.troubles:
        raise Unsupported(f"{function.__name__}, which may meet {trouble.reason}")
    return result


def _result_terms(machine: SymbolicMachine, result: Value) -> tuple[Term, ...] | None:
    """A returned value as a tuple of terms: 5 becomes `(5,)`, and None stays None."""
    if result is None:
        return None
    parts = items(machine, result) if is_sequence(result) else (result,)
    return tuple(number(machine, part) for part in parts)
