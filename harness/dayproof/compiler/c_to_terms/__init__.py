"""Translates preprocessed C or C++ into a `Model`, by running libclang's tree on terms."""

from collections.abc import Sequence

from dayproof.compiler.c_to_terms import stack
from dayproof.compiler.c_to_terms.calls import Statics
from dayproof.compiler.c_to_terms.memory import Memory
from dayproof.compiler.c_to_terms.statements import CFrame
from dayproof.compiler.c_to_terms.syntax import TranslationUnit
from dayproof.compiler.c_to_terms.types import Integer, Pointer
from dayproof.compiler.symbolic.machine import SymbolicMachine
from dayproof.compiler.symbolic.model import Model
from dayproof.compiler.symbolic.terms import Term
from dayproof.compiler.symbolic.values import Value

ENTRY = "dayproof_entry"


def model(text: str, clang_arguments: Sequence[str]) -> Model:
    """The model of `ENTRY`, which takes integers and then a pointer for each result.

    Raises `Unsupported` if it, or anything that it calls, is outside the subset.
    """
    entry = TranslationUnit(text, clang_arguments).function(ENTRY)
    inputs: list[Integer] = []
    outputs: list[Integer] = []
    for parameter in entry.parameters:
        match parameter.type:
            case Integer() as kind if not outputs:
                inputs.append(kind)
            case Pointer(Integer() as kind):
                outputs.append(kind)
            case _:
                parameter.refuse("an argument or result that is not an integer")
    statics = Statics()

    def body(machine: SymbolicMachine, arguments: Sequence[Term]) -> Value:
        memory = Memory(machine)
        results = [memory.allocate(kind) for kind in outputs]
        machine.location = entry.location
        with stack.unwrapping_recursion_errors():
            CFrame(memory, statics).enter(entry, [*arguments, *results])
        return tuple(memory.load(result) for result in results)

    return Model(body, tuple((kind.low, kind.high) for kind in inputs))
