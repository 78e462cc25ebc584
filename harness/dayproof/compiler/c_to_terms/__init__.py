"""Translates preprocessed C or C++ into a `Model`, by running libclang's tree on terms."""

from collections.abc import Sequence
from math import inf

from dayproof.compiler.c_to_terms import stack
from dayproof.compiler.c_to_terms.calls import Statics
from dayproof.compiler.c_to_terms.memory import Memory
from dayproof.compiler.c_to_terms.statements import CFrame
from dayproof.compiler.c_to_terms.syntax import TranslationUnit
from dayproof.compiler.c_to_terms.types import Float, Integer, Pointer
from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.symbolic import floats
from dayproof.compiler.symbolic.machine import SymbolicMachine
from dayproof.compiler.symbolic.model import Model
from dayproof.compiler.symbolic.terms import Bounds
from dayproof.compiler.symbolic.values import Value

ENTRY = "dayproof_entry"


def model(text: str, clang_arguments: Sequence[str], *, reads_result: bool = True) -> Model:
    if not reads_result:
        raise Unsupported("a C++ function that refuses by throwing")
    return model_of(TranslationUnit(text, clang_arguments), ENTRY)


def model_of(unit: TranslationUnit, name: str) -> Model:
    """The model of a function that takes numbers and then a pointer for each result.

    Raises `Unsupported` if it, or anything that it calls, is outside the subset.
    """
    entry = unit.function(name)
    inputs: list[Integer | Float] = []
    outputs: list[Integer | Float] = []
    for parameter in entry.parameters:
        match parameter.type:
            case Integer() | Float() as kind if not outputs:
                inputs.append(kind)
            case Pointer(Integer() | Float() as kind):
                outputs.append(kind)
            case _:
                parameter.refuse("an argument or result that is not a number")
    statics = Statics(unit)

    def body(machine: SymbolicMachine, arguments: Sequence[Value]) -> Value:
        memory = Memory(machine)
        memory.errno = memory.allocate(unit.int)
        results = [memory.allocate(kind) for kind in outputs]
        machine.location = entry.location
        values = [_argument(machine, *pair) for pair in zip(arguments, inputs, strict=True)]
        with stack.unwrapping_recursion_errors():
            CFrame(memory, statics).enter(entry, [*values, *results])
        return tuple(memory.load(result) for result in results)

    return Model(body, tuple(map(_limits, inputs)))


def _limits(kind: Integer | Float) -> Bounds:
    return (kind.low, kind.high) if isinstance(kind, Integer) else (-inf, inf)


def _argument(machine: SymbolicMachine, value: Value, kind: Integer | Float) -> Value:
    """The caller gives an integer, or else a 64-bit float."""
    if type(value) is not floats.Real:
        return floats.exactly(machine, value, kind.bits) if isinstance(kind, Float) else value
    if isinstance(kind, Integer):
        machine.refuse("a fraction for an integer")
    return floats.converted(machine, value, kind.bits)
