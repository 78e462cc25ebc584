"""The model of a live Python function."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from math import inf
from types import FunctionType

from dayproof.compiler.python_source import Unsupported, definition
from dayproof.compiler.python_to_terms.objects import Constants, is_sequence, items, number
from dayproof.compiler.python_to_terms.statements import Frame
from dayproof.compiler.symbolic.machine import Ended, Machine, Model
from dayproof.compiler.symbolic.terms import Term
from dayproof.compiler.symbolic.values import Value


def model(function: FunctionType) -> Model:
    """Raises `Unsupported` if the function, or any that it calls, is outside the subset."""
    definition(function)
    constants = Constants()

    def body(machine: Machine, arguments: Sequence[Term]) -> Value:
        frame = Frame(machine, constants, function)
        return machine.each(frame.enter(arguments, {}), partial(_row, machine))

    return Model(body, ((-inf, inf),) * function.__code__.co_argcount)


def run(function: Callable[..., object], arguments: Sequence[Value], stateless: type) -> Value:
    """What one of dayproof's own functions returns when some of its arguments are terms.

    It may call the methods of `stateless` objects. Raises `Unsupported` if it is outside the
    subset, or if it might raise an exception.
    """
    assert isinstance(function, FunctionType)
    machine = Machine()
    with suppress(Ended):
        result = Frame(machine, Constants((stateless,)), function).enter(arguments, {})
    for trouble in machine.troubles:
        raise Unsupported(f"{function.__name__}, which may meet {trouble.reason}")
    return result


def _row(machine: Machine, result: Value) -> tuple[Term, ...] | None:
    if result is None:
        return None
    parts = items(machine, result) if is_sequence(result) else (result,)
    return tuple(number(machine, part) for part in parts)
