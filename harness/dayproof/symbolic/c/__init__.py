"""The model of a preprocessed C or C++ translation unit."""

from collections.abc import Sequence

from dayproof.symbolic.c.calls import Statics
from dayproof.symbolic.c.memory import Memory
from dayproof.symbolic.c.statements import Frame
from dayproof.symbolic.c.syntax import Unit
from dayproof.symbolic.c.types import Integer, Pointer
from dayproof.symbolic.machine import Machine, Model
from dayproof.symbolic.terms import Term
from dayproof.symbolic.values import Value

ENTRY = "dayproof_entry"


def model(text: str, clang_arguments: Sequence[str]) -> Model:
    """The model of `ENTRY`, which takes integers and then a pointer for each result.

    Raises `Unsupported` if it, or anything that it calls, is outside the subset.
    """
    entry = Unit(text, clang_arguments).function(ENTRY)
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

    def body(machine: Machine, arguments: Sequence[Term]) -> Value:
        memory = Memory(machine)
        results = [memory.allocate(kind) for kind in outputs]
        machine.place = entry.place
        Frame(memory, statics).enter(entry, [*arguments, *results])
        return tuple(memory.load(result) for result in results)

    return Model(body, tuple((kind.low, kind.high) for kind in inputs))
