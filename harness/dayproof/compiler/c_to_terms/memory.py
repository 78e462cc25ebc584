"""Objects, pointers into them, and the checks on their use."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import NamedTuple

from dayproof.compiler.c_to_terms import integers
from dayproof.compiler.c_to_terms.types import Array, Integer, Member, Pointer, Struct, Type, Void
from dayproof.compiler.symbolic import terms
from dayproof.compiler.symbolic.machine import Action, Machine
from dayproof.compiler.symbolic.terms import Term, all_of, equal, within
from dayproof.compiler.symbolic.values import UNSET, Block, Value, merge, select

_UNORDERED = "side effects in no fixed order"
_OUT_OF_BOUNDS = "an index out of bounds"


@dataclass(eq=False)
class Object(Block):
    writable: bool = True
    # The cells of an object that never changes, which are kept out of the machine's store.
    fixed: tuple[Value, ...] | None = None


class Step(NamedTuple):
    """A place in an array of `length` elements of `stride` cells."""

    at: Term
    length: int
    stride: int


@dataclass(frozen=True, eq=False)
class Address:
    """A pointer that is not null; the null pointer is None. Its arithmetic moves the last step."""

    object: Object
    # What is really there, and what the pointer was cast to if that differs.
    type: Type
    steps: tuple[Step, ...]
    offset: int = 0
    seen_as: Integer | None = None

    @staticmethod
    def of(whole: Object, kind: Type) -> "Address":
        return Address(whole, kind, (Step(0, 1, kind.cells),))


Cell = tuple[Object, int]


class Effects(NamedTuple):
    reads: set[Cell]
    writes: set[Cell]

    def include(self, other: "Effects") -> None:
        self.reads.update(other.reads)
        self.writes.update(other.writes)


class Memory:
    def __init__(self, machine: Machine) -> None:
        self.machine = machine
        self._scopes: list[list[Object]] = [[]]
        self._effects = Effects(set(), set())

    @contextmanager
    def scope(self) -> Iterator[None]:
        """Objects that are made within this end with it."""
        self._scopes.append([])
        try:
            yield
        finally:
            for ended in self._scopes.pop():
                ended.alive = False

    def allocate(self, kind: Type) -> Address:
        made = Object(kind.cells)
        self._scopes[-1].append(made)
        self.machine.store.update({(made, cell): UNSET for cell in range(kind.cells)})
        return Address.of(made, kind)

    def hold(self, kind: Type, value: Value, *, writable: bool) -> Address:
        address = self.allocate(kind)
        self.store(address, value)
        address.object.writable = writable
        return address

    def _watch(self, action: Action) -> tuple[Value, Effects]:
        outer = self._effects
        own = self._effects = Effects(set(), set())
        try:
            return action(), own
        finally:
            self._effects = outer
            outer.include(own)

    def unordered(self, actions: Sequence[Action]) -> list[Value]:
        """Evaluate operands whose order C leaves open, provided that the order cannot matter."""
        values, seen = [], Effects(set(), set())
        for action in actions:
            value, own = self._watch(action)
            if own.writes & seen.reads or (own.reads | own.writes) & seen.writes:
                self.machine.refuse(_UNORDERED)
            seen.include(own)
            values.append(value)
        return values

    def assign(self, operands: Callable[[], list[Value]]) -> Value:
        """Work out a pointer and a value, and store the value there."""
        (pointer, value), before = self._watch(operands)
        _, after = self._watch(lambda: self.store(pointer, value))
        if before.writes & after.writes:
            self.machine.refuse(_UNORDERED)
        return value

    def follow(self, pointer: Value, action: Callable[[Address], Value]) -> Value:
        """Act on the object that a pointer must point to."""

        def checked(address: Address) -> Value:
            at, count, _ = address.steps[-1]
            self.machine.require(within(at, 0, count - 1), _OUT_OF_BOUNDS)
            return action(address)

        return self._each(pointer, checked)

    def _each(self, pointer: Value, action: Callable[[Address], Value]) -> Value:
        def checked(address: Address | None) -> Value:
            if address is None:
                self.machine.stop("a null pointer")
            if not address.object.alive:
                self.machine.stop("a pointer to an object that has ended", fault=False)
            return action(address)

        return self.machine.each(pointer, checked)

    def load(self, pointer: Value) -> Value:
        """A scalar, or the tuple of a struct's cells, of which some may be unset."""
        return self.follow(pointer, self._load)

    def _load(self, address: Address) -> Value:
        def gather(offset: int, steps: tuple[Step, ...]) -> Value:
            if not steps:
                return self._read(address.object, offset, address.type.cells)
            at, count, stride = steps[0]
            if isinstance(at, int):
                return gather(offset + at * stride, steps[1:])
            first, last = terms.reachable(at, count)
            rows = [gather(offset + n * stride, steps[1:]) for n in range(first, last + 1)]
            return select(at - first, rows)

        cells = gather(address.offset, address.steps)
        if isinstance(address.type, Struct | Array):
            return cells
        value = self.machine.each(cells[0], self._initialised)
        return integers.wrap(value, address.seen_as) if address.seen_as else value

    def _read(self, source: Object, offset: int, size: int) -> tuple[Value, ...]:
        if source.fixed is not None:
            return source.fixed[offset : offset + size]
        cells = [(source, cell) for cell in range(offset, offset + size)]
        self._effects.reads.update(cells)
        return tuple(self.machine.store[cell] for cell in cells)

    def _initialised(self, value: Value) -> Value:
        if value is UNSET:
            self.machine.stop("an uninitialised read", fault=False)
        return value

    def store(self, pointer: Value, value: Value) -> None:
        def put(address: Address) -> None:
            if not address.object.writable:
                self.machine.refuse("a write to static, constant or temporary storage")
            row = value if isinstance(address.type, Struct | Array) else (value,)
            for condition, offset in _places(address):
                for index, new in enumerate(row):
                    cell = address.object, offset + index
                    self._effects.writes.add(cell)
                    self.machine.store[cell] = merge(condition, new, self.machine.store[cell])

        self.follow(pointer, put)

    def move(self, pointer: Value, distance: Term) -> Value:
        def moved(address: Address) -> Address:
            *outer, last = address.steps
            self.machine.require(within(last.at + distance, 0, last.length), _OUT_OF_BOUNDS)
            return replace(address, steps=(*outer, last._replace(at=last.at + distance)))

        return self._each(pointer, moved)

    def distance(self, pointer: Value, origin: Value) -> Value:
        def between(one: Address, other: Address) -> Term:
            arrays = {(end.object, end.offset, end.steps[:-1], end.type) for end in (one, other)}
            if len(arrays) > 1:
                self.machine.refuse("a comparison of pointers to different arrays")
            return one.steps[-1].at - other.steps[-1].at

        return self._each(pointer, lambda one: self._each(origin, lambda two: between(one, two)))

    def first_element(self, pointer: Value) -> Value:
        def element(address: Address) -> Address:
            if not isinstance(array := address.type, Array) or not array.count:
                self.machine.refuse("an array of unknown size")
            steps = (*address.steps, Step(0, array.count, array.of.cells))
            return replace(address, type=array.of, steps=steps)

        return self.follow(pointer, element)

    def member(self, pointer: Value, name: str) -> Value:
        def field(address: Address) -> Address:
            fields = address.type.members if isinstance(address.type, Struct) else ()
            found: list[Member] = [member for member in fields if member.name == name]
            if not found:
                self.machine.refuse(f"the member {name}")
            steps = (*address.steps, Step(0, 1, found[0].type.cells))
            return Address(address.object, found[0].type, steps, address.offset + found[0].offset)

        return self.follow(pointer, field)

    def cast(self, pointer: Value, target: Pointer) -> Value:
        """A pointer may pass through `void *`, and a constant be read as its size of integer."""

        def recast(address: Address | None) -> Address | None:
            if address is None or target.to == Void():
                return address
            real, seen = address.type, target.to
            if real == seen:
                return replace(address, seen_as=None)
            bits = real.bits if isinstance(real, Integer) and address.object.fixed else 0
            if isinstance(seen, Integer) and seen.bits == bits and not seen.valid:
                return replace(address, seen_as=seen)
            self.machine.refuse("a cast between pointers to different types")

        return self.machine.each(pointer, recast)


def _places(address: Address) -> list[tuple[Term, int]]:
    """Each offset that an address may have, with the condition on which it does."""
    places: list[tuple[Term, int]] = [(1, address.offset)]
    for at, count, stride in address.steps:
        first, last = terms.reachable(at, count)
        places = [
            (all_of(condition, equal(at, n)), offset + n * stride)
            for condition, offset in places
            for n in range(first, last + 1)
        ]
    return places
