"""The C types that can be modelled.

Memory is counted in *cells*, not bytes. A cell holds one number or one pointer, so `struct { char
a; long b[2]; }` has three. A type's `cells` is its size. Only `memset` and `memcpy` need `size`,
which is in bytes.
"""

from dataclasses import dataclass, field
from typing import Any

from dayproof.compiler.symbolic.floats import Real
from dayproof.compiler.symbolic.values import UNSET, Value


@dataclass(frozen=True)
class Integer:
    # Tells apart types of one size, such as `long` and `long long`.
    name: str
    bits: int
    signed: bool
    # For a C++ enum, the least and greatest value that it is sure to hold: (0, 1) for `{A, B}`.
    valid: tuple[int, int] | None = None
    cells = 1

    @property
    def low(self) -> int:
        return -(1 << self.bits - 1) if self.signed else 0

    @property
    def high(self) -> int:
        return self.low + (1 << self.bits) - 1

    @property
    def size(self) -> int:
        return max(1, self.bits // 8)


@dataclass(frozen=True)
class Float:
    # Those of the significand: 24 or 53.
    bits: int
    cells = 1


@dataclass(frozen=True)
class Opaque:
    """The type of a field that cannot be modelled, such as a union. It may only be left alone."""

    # Why not, as in "a bit-field at line 3".
    reason: str
    # Whether it is mere bytes, unlike a `std::string`.
    is_plain_data: bool = True
    cells = 1


@dataclass(frozen=True)
class Void:
    cells = 0


@dataclass(frozen=True)
class Pointer:
    to: "Type"
    cells = 1


@dataclass(frozen=True)
class Reference:
    to: "Type"
    cells = 1


@dataclass(frozen=True)
class Array:
    of: "Type"
    count: int

    @property
    def cells(self) -> int:
        return self.of.cells * self.count

    @property
    def size(self) -> int:
        return getattr(self.of, "size", 0) * self.count


@dataclass(frozen=True)
class Member:
    """A field of a struct, or an element of an array, which has no name."""

    name: str
    type: "Type"
    # In cells, from the start of the struct or array.
    offset: int
    # The node of its default initialiser, such as the 7 of `int x = 7;`.
    default: Any = None


@dataclass(frozen=True)
class Struct:
    name: str
    members: tuple[Member, ...] = field(compare=False)
    cells: int
    size: int = 0
    # The constructors that the user wrote, as libclang's cursors. With none, it is an aggregate.
    constructors: tuple[Any, ...] = field(default=(), compare=False)
    # Whether it is a `std::tuple` or a `std::pair`.
    is_tuple: bool = False
    # Whether it is a `std::optional`, whose members are then `has_value` and `value`.
    is_optional: bool = False
    # Whether it is the type of a lambda, whose one cell then holds its `Captures`.
    is_lambda: bool = False


Type = Integer | Float | Opaque | Void | Pointer | Reference | Array | Struct

BOOL = Integer("BOOL", 1, False)


def zero_cells(kind: Type) -> tuple[Value, ...]:
    """The cells of an object whose bytes are all zero."""
    match kind:
        case Array() | Struct():
            return tuple(cell for member in members(kind) for cell in zero_cells(member.type))
        case Integer():
            return (0,)
        case Float(bits):
            return (Real(bits, 0, 1, 0),)
    return (None if isinstance(kind, Pointer) else UNSET,)


def is_plain_data(kind: Type) -> bool:
    """Whether `memset` and `memcpy` may be used on it."""
    match kind:
        case Array():
            return is_plain_data(kind.of)
        case Struct():
            return all(is_plain_data(member.type) for member in kind.members)
    return not isinstance(kind, Opaque) or kind.is_plain_data


def members(kind: Array | Struct) -> tuple[Member, ...]:
    """A struct's fields or an array's elements, in order."""
    if isinstance(kind, Struct):
        return kind.members
    return tuple(Member("", kind.of, index * kind.of.cells) for index in range(kind.count))
