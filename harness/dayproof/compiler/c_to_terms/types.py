"""The types of the subset. An object is a row of cells, each an integer or a pointer."""

from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Integer:
    # Tells apart types of one size, such as `long` and `long long`.
    name: str
    bits: int
    signed: bool
    # The values that a C++ enumeration is sure to hold, if they are fewer than its bits allow.
    valid: tuple[int, int] | None = None
    cells = 1

    @property
    def low(self) -> int:
        return -(1 << self.bits - 1) if self.signed else 0

    @property
    def high(self) -> int:
        return self.low + (1 << self.bits) - 1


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


@dataclass(frozen=True)
class Member:
    name: str
    type: "Type"
    offset: int
    # The node of its default initialiser.
    default: Any = None


@dataclass(frozen=True)
class Struct:
    name: str
    members: tuple[Member, ...] = field(compare=False)
    cells: int


Type = Integer | Void | Pointer | Reference | Array | Struct

BOOL = Integer("BOOL", 1, False)


def members(kind: Array | Struct) -> tuple[Member, ...]:
    if isinstance(kind, Struct):
        return kind.members
    return tuple(Member("", kind.of, index * kind.of.cells) for index in range(kind.count))
