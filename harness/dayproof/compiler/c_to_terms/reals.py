"""C's floats: conversions, operators and the rounding functions of `math.h`."""

from dayproof.compiler.c_to_terms import integers
from dayproof.compiler.c_to_terms.types import BOOL, Float, Integer, Type
from dayproof.compiler.symbolic import floats
from dayproof.compiler.symbolic.floats import Real
from dayproof.compiler.symbolic.machine import SymbolicMachine
from dayproof.compiler.symbolic.terms import within
from dayproof.compiler.symbolic.values import Value

# The way in which each function rounds.
_ROUNDINGS = {
    **{"floor": "floor", "ceil": "ceil", "trunc": "trunc"},
    **{"round": "away", "lround": "away", "llround": "away"},
}
# Each also has a version for `float`, whose name ends in `f`.
FUNCTIONS = tuple(name + end for name in (*_ROUNDINGS, "fabs", "fmod") for end in ("", "f"))


def convert(machine: SymbolicMachine, value: Value, source: Type, target: Type) -> Value:
    """A number of one arithmetic type as one of another."""
    match source, target:
        case _ if source == target:
            return value
        case Integer() as one, Integer() as other:
            return integers.convert(machine, value, one, other)
        case Integer(), Float(bits):
            return floats.exactly(machine, value, bits)
        case Float(), Float(bits):
            return floats.converted(machine, value, bits)
        case Float(bits), _ if target == BOOL:
            return floats.compare(machine, "!=", value, floats.exactly(machine, 0, bits))
        case Float(), Integer(valid=None) as kind:
            whole = floats.to_integer(machine, value, "trunc")
            machine.require(within(whole, kind.low, kind.high), "a float out of an integer's range")
            return whole
    machine.refuse("a conversion that is not between numbers")


def common(left: Type, right: Type) -> Float | None:
    """The type in which two operands are combined, if either is a float."""
    kinds = [kind for kind in (left, right) if isinstance(kind, Float)]
    return max(kinds, key=lambda kind: kind.bits, default=None)


def call(machine: SymbolicMachine, name: str, arguments: list[Real], result: Type) -> Value:
    """The result of one of the `FUNCTIONS`."""
    name, first = name.removesuffix("f"), arguments[0]
    if name == "fabs":
        return floats.absolute(first)
    if name == "fmod":
        return floats.remainder_towards_zero(machine, first, arguments[1])
    whole = floats.exactly(machine, floats.to_integer(machine, first, _ROUNDINGS[name]), first.bits)
    return convert(machine, whole, Float(first.bits), result)
