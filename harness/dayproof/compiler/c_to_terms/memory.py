"""Objects, pointers into them, and the checks on their use."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import NamedTuple

from dayproof.compiler.c_to_terms import integers
from dayproof.compiler.c_to_terms.types import (
    Array,
    Integer,
    Member,
    Opaque,
    Pointer,
    Struct,
    Type,
    Void,
)
from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.symbolic import terms
from dayproof.compiler.symbolic.machine import Action, Store, SymbolicMachine
from dayproof.compiler.symbolic.terms import Term, all_of, equal, within
from dayproof.compiler.symbolic.values import UNSET, Allocation, Value, merge, select

_UNORDERED = "side effects in no fixed order"
_OUT_OF_BOUNDS = "an index out of bounds"


@dataclass(eq=False)
class Object(Allocation):
    """The memory of one C variable, temporary or string literal."""

    writable: bool = True
    # The cells of an object that never changes, which are kept out of the machine's store.
    constant_cells: tuple[Value, ...] | None = None


class ArrayIndex(NamedTuple):
    """An index `at` into an array of `length` elements, each of `stride` cells.

    As in C, anything that is not in an array counts as an array of one element.
    """

    at: Term
    length: int
    stride: int


@dataclass(frozen=True, eq=False)
class Address:
    """A pointer that is not null. The null pointer is None.

    It points to cell `offset + sum(at * stride)` of its object. The sum is over `indices`, which
    has one entry for the object and one for each array or member entered, as in `s.rows[i][j]`.
    Pointer arithmetic changes only the last, so each array's own bounds can be checked.
    """

    object: Object
    # The type of what is really there.
    type: Type
    indices: tuple[ArrayIndex, ...]
    offset: int = 0
    # The type that a cast has told it to read instead, if any.
    read_as: Integer | None = None

    @staticmethod
    def of(whole: Object, kind: Type) -> "Address":
        return Address(whole, kind, (ArrayIndex(0, 1, kind.cells),))


Cell = tuple[Object, int]


class Effects(NamedTuple):
    """The cells that were read and written while an expression was evaluated."""

    reads: set[Cell]
    writes: set[Cell]

    def include(self, other: "Effects") -> None:
        self.reads.update(other.reads)
        self.writes.update(other.writes)


class Memory:
    """C's objects and pointers for one run. The cells themselves are in the machine's store.

    A `pointer` here is an `Address`, None, or `Alternatives` of those.
    """

    def __init__(self, machine: SymbolicMachine) -> None:
        self.machine = machine
        # The objects made in each scope that is open, outermost first.
        self._scopes: list[list[Object]] = [[]]
        self._effects = Effects(set(), set())
        # Where `errno` is. It has no value until the call gives it one.
        self.errno: Address | None = None

    @contextmanager
    def scope(self) -> Iterator[None]:
        """A block of C. The objects that are allocated within it end when it does."""
        self._scopes.append([])
        try:
            yield
        finally:
            for ended in self._scopes.pop():
                ended.alive = False

    def allocate(self, kind: Type) -> Address:
        """A new object in the innermost scope, with every cell unset."""
        made = Object(kind.cells)
        self._scopes[-1].append(made)
        self.machine.store.update({(made, cell): UNSET for cell in range(kind.cells)})
        return Address.of(made, kind)

    def add_skipped_variables(self, store: Store) -> None:
        """Give a path the variables of this scope whose declarations it has jumped past."""
        for made in self._scopes[-1]:
            for cell in range(made.size):
                store.setdefault((made, cell), UNSET)

    def allocate_with(self, kind: Type, value: Value, *, writable: bool) -> Address:
        address = self.allocate(kind)
        self.store(address, value)
        address.object.writable = writable
        return address

    def _with_effects(self, action: Action) -> tuple[Value, Effects]:
        """Run an action, and give its value and the cells that it read and wrote."""
        outer = self._effects
        own = self._effects = Effects(set(), set())
        try:
            return action(), own
        finally:
            self._effects = outer
            outer.include(own)

    def unordered(self, actions: Sequence[Action]) -> list[Value]:
        """Evaluate operands whose order C leaves open, and refuse them if the order matters.

        It matters if one writes a cell that another reads or writes, as in `a++ + a`.
        """
        values, seen = [], Effects(set(), set())
        for action in actions:
            value, own = self._with_effects(action)
            if own.writes & seen.reads or (own.reads | own.writes) & seen.writes:
                self.machine.refuse(_UNORDERED)
            seen.include(own)
            values.append(value)
        return values

    def assign(self, operands: Callable[[], list[Value]]) -> Value:
        """Store a value, where `operands` gives the pointer and the value. Refuses `a = a++`."""
        (pointer, value), of_operands = self._with_effects(operands)
        _, of_store = self._with_effects(lambda: self.store(pointer, value))
        if of_operands.writes & of_store.writes:
            self.machine.refuse(_UNORDERED)
        return value

    def dereference(self, pointer: Value, action: Callable[[Address], Value]) -> Value:
        """Act on the address in a pointer, which must point to an element and not past the end."""

        def checked(address: Address) -> Value:
            at, count, _ = address.indices[-1]
            self.machine.require(within(at, 0, count - 1), _OUT_OF_BOUNDS)
            return action(address)

        return self._for_each_address(pointer, checked)

    def _for_each_address(self, pointer: Value, action: Callable[[Address], Value]) -> Value:
        """Act on each address that a pointer may hold. Null or a dead object is a trouble."""

        def checked(address: Address | None) -> Value:
            if address is None:
                self.machine.stop("a null pointer")
            if not address.object.alive:
                self.machine.stop("a pointer to an object that has ended", fault=False)
            return action(address)

        return self.machine.for_each_shape(pointer, checked)

    def load(self, pointer: Value) -> Value:
        """`*pointer`: a scalar, or the tuple of a struct's or array's cells, which may be unset."""
        return self.dereference(pointer, self._load)

    def load_cells(self, address: Address) -> Value:
        """The cells of an object of any type, which may be unset."""
        return self.load(replace(address, type=Array(address.type, 1)))

    def store_cells(self, address: Address, cells: tuple[Value, ...]) -> None:
        self.store(replace(address, type=Array(address.type, 1)), cells)

    def _load(self, address: Address) -> Value:
        def gather(offset: int, indices: tuple[ArrayIndex, ...]) -> Value:
            if not indices:
                return self._read(address.object, offset, address.type.cells)
            at, count, stride = indices[0]
            if isinstance(at, int):
                return gather(offset + at * stride, indices[1:])
            first, last = terms.reachable(at, count)
            rows = [gather(offset + n * stride, indices[1:]) for n in range(first, last + 1)]
            return select(at - first, rows)

        cells = gather(address.offset, address.indices)
        if isinstance(address.type, Struct | Array):
            return cells
        value = self.initialised(cells[0])
        return integers.wrap(value, address.read_as) if address.read_as else value

    def _read(self, source: Object, offset: int, size: int) -> tuple[Value, ...]:
        if source.constant_cells is not None:
            return source.constant_cells[offset : offset + size]
        cells = [(source, cell) for cell in range(offset, offset + size)]
        self._effects.reads.update(cells)
        return tuple(self.machine.store[cell] for cell in cells)

    def initialised(self, cell: Value) -> Value:
        """What a cell holds. It is a trouble if that is nothing yet."""

        def checked(value: Value) -> Value:
            if value is UNSET:
                self.machine.stop("an uninitialised read", fault=False)
            return value

        return self.machine.for_each_shape(cell, checked)

    def store(self, pointer: Value, value: Value) -> None:
        def put(address: Address) -> None:
            if not address.object.writable:
                self.machine.refuse("a write to static, constant or temporary storage")
            row = value if isinstance(address.type, Struct | Array) else (value,)
            for condition, offset in _possible_offsets(address):
                for index, new in enumerate(row):
                    cell = address.object, offset + index
                    self._effects.writes.add(cell)
                    self.machine.store[cell] = merge(condition, new, self.machine.store[cell])

        self.dereference(pointer, put)

    def move(self, pointer: Value, distance: Term) -> Value:
        """`pointer + distance`, which may point just past the end of its array but no further."""

        def moved(address: Address) -> Address:
            *outer, last = address.indices
            self.machine.require(within(last.at + distance, 0, last.length), _OUT_OF_BOUNDS)
            return replace(address, indices=(*outer, last._replace(at=last.at + distance)))

        return self._for_each_address(pointer, moved)

    def distance(self, pointer: Value, origin: Value) -> Value:
        """`pointer - origin`, in elements."""

        def between(one: Address, other: Address) -> Term:
            arrays = {(end.object, end.offset, end.indices[:-1], end.type) for end in (one, other)}
            if len(arrays) > 1:
                self.machine.refuse("a comparison of pointers to different arrays")
            return one.indices[-1].at - other.indices[-1].at

        return self._for_each_address(
            pointer, lambda one: self._for_each_address(origin, lambda two: between(one, two))
        )

    def first_element(self, pointer: Value) -> Value:
        """`&(*pointer)[0]`, for a pointer to an array."""

        def element(address: Address) -> Address:
            if not isinstance(array := address.type, Array) or not array.count:
                self.machine.refuse("an array of unknown size")
            indices = (*address.indices, ArrayIndex(0, array.count, array.of.cells))
            return replace(address, type=array.of, indices=indices)

        return self.dereference(pointer, element)

    def member(self, pointer: Value, name: str) -> Value:
        """`&pointer->name`."""

        def field(address: Address) -> Address:
            fields = address.type.members if isinstance(address.type, Struct) else ()
            found: list[Member] = [member for member in fields if member.name == name]
            if not found:
                self.machine.refuse(f"the member {name}")
            if isinstance(found[0].type, Opaque):
                raise Unsupported(found[0].type.reason)
            indices = (*address.indices, ArrayIndex(0, 1, found[0].type.cells))
            return Address(address.object, found[0].type, indices, address.offset + found[0].offset)

        return self.dereference(pointer, field)

    def cast(self, pointer: Value, target: Pointer) -> Value:
        """Convert a pointer to another pointer type, or refuse to.

        It may be cast to `void *` and back. A pointer to a constant integer may also be cast to
        another integer type of the same size, as `pgm_read_word` does.
        """

        def recast(address: Address | None) -> Address | None:
            if address is None or target.to == Void():
                return address
            real, seen = address.type, target.to
            if real == seen:
                return replace(address, read_as=None)
            bits = real.bits if isinstance(real, Integer) and address.object.constant_cells else 0
            if isinstance(seen, Integer) and seen.bits == bits and not seen.valid:
                return replace(address, read_as=seen)
            self.machine.refuse("a cast between pointers to different types")

        return self.machine.for_each_shape(pointer, recast)


def _possible_offsets(address: Address) -> list[tuple[Term, int]]:
    """Each cell number that an address may point to, with the condition on which it does."""
    offsets: list[tuple[Term, int]] = [(1, address.offset)]
    for at, count, stride in address.indices:
        first, last = terms.reachable(at, count)
        offsets = [
            (all_of(condition, equal(at, n)), offset + n * stride)
            for condition, offset in offsets
            for n in range(first, last + 1)
        ]
    return offsets
