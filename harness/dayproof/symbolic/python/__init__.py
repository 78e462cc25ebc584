"""The model of a live Python function."""

from collections.abc import Sequence
from functools import partial
from math import inf
from types import FunctionType

from dayproof.subjects.python.source import definition
from dayproof.symbolic.machine import Machine, Model
from dayproof.symbolic.python.objects import Constants, is_sequence, items, number
from dayproof.symbolic.python.statements import Frame
from dayproof.symbolic.terms import Term
from dayproof.symbolic.values import Value


def model(function: FunctionType) -> Model:
    """Raises `Unsupported` if the function, or any that it calls, is outside the subset."""
    definition(function)
    constants = Constants()

    def body(machine: Machine, arguments: Sequence[Term]) -> Value:
        frame = Frame(machine, constants, function)
        return machine.each(frame.enter(arguments, {}), partial(_row, machine))

    return Model(body, ((-inf, inf),) * function.__code__.co_argcount)


def _row(machine: Machine, result: Value) -> tuple[Term, ...] | None:
    if result is None:
        return None
    parts = items(machine, result) if is_sequence(result) else (result,)
    return tuple(number(machine, part) for part in parts)
