"""Loops over anything that Python can iterate.

An iterator is not asked for one item at a time. Its reader hands it what to do with each item, and
it runs from its start until it ends or the reader jumps out. Everything then happens in Python's
order, so an endless generator is no obstacle, but an iterator can be read only once.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from dayproof.compiler.python_to_terms import objects
from dayproof.compiler.python_to_terms.objects import Range, contents, items
from dayproof.compiler.symbolic.machine import JumpTarget, SymbolicMachine
from dayproof.compiler.symbolic.terms import Term, at_most
from dayproof.compiler.symbolic.values import Allocation, Value, each_changed, select

# What a reader does with each item.
Visit = Callable[[Value], object]


@dataclass(eq=False, kw_only=True)
class Iterator(Allocation):
    """A generator, or a `zip` or the like. Its one cell says whether it is still unread."""

    produce: Callable[[Visit], object]


@dataclass(frozen=True, eq=False)
class View:
    """The keys, values or items of a dictionary: `part` takes one of those from each pair."""

    dictionary: Value
    part: Callable[[tuple[Value, Value]], Value]
    # The dictionary's contents when the view was made.
    pairs: Value


def new_iterator(machine: SymbolicMachine, produce: Callable[[Visit], object]) -> Iterator:
    made = Iterator(produce=produce)
    machine.store[made, 0] = 1
    return made


def started(machine: SymbolicMachine, iterable: Value) -> Value:
    """As much of `iter(iterable)` as is done at once, for a loop that will run later or never."""

    def start(source: Value) -> Value:
        if objects.is_dictionary(source):
            return View(source, lambda pair: pair[0], contents(machine, source))
        if not (objects.is_sequence(source) or type(source) in (Range, Iterator, View)):
            items(machine, source)  # This says what is wrong with it.
        return source

    return machine.for_each_shape(iterable, start)


def iterate(machine: SymbolicMachine, iterable: Value, visit: Visit) -> None:
    """Call `visit` on each item, as a `for` loop would."""
    machine.for_each_shape(started(machine, iterable), partial(_iterate, machine, visit))


def _iterate(machine: SymbolicMachine, visit: Visit, source: Value) -> None:
    if type(source) is Iterator:
        machine.require(machine.store[source, 0], "an iterator that is read twice", fault=False)
        machine.store[source, 0] = 0
        source.produce(visit)
        return
    done: JumpTarget = []

    def one_round(count: int) -> None:
        visit(item_or_jump(machine, source, count, done))

    machine.run_and_join(done, partial(machine.loop, one_round))


def item_or_jump(machine: SymbolicMachine, source: Value, index: Term, done: JumpTarget) -> Value:
    """The item of a range, sequence or view at an index from 0. Past the end, a jump to `done`."""

    def item(one: Value) -> Value:
        if type(one) is Range:
            value = one.start + index * one.step
            machine.jump_if(1 - one.is_before_stop(value), done)
            return value
        if type(one) is View:
            if contents(machine, one.dictionary) is not one.pairs:
                machine.refuse("a dictionary that changes while it is read")
            parts = machine.for_each_shape(one.pairs, lambda pairs: tuple(map(one.part, pairs)))
            return item_or_jump(machine, parts, index, done)
        values = items(machine, one)
        machine.jump_if(at_most(len(values), index) if values else 1, done)
        return select(index, values)

    return machine.for_each_shape(contents(machine, source), item)


def fold(
    machine: SymbolicMachine, iterable: Value, state: Value, step: Callable[[Value, Value], Value]
) -> Value:
    """`for item in iterable: state = step(state, item)`, and then the state."""
    # Paths may differ in their state, so it lives in the store, where paths are merged.
    memory = Allocation()
    machine.store[memory, 0] = state

    def visit(item: Value) -> None:
        machine.store[memory, 0] = step(machine.store[memory, 0], item)

    try:
        iterate(machine, iterable, visit)
        return machine.store[memory, 0]
    finally:
        memory.alive = False


def collect(machine: SymbolicMachine, iterable: Value) -> Value:
    """`tuple(iterable)`."""

    def add(kept: Value, item: Value) -> Value:
        return each_changed(kept, lambda earlier: (*earlier, item))

    def of_one_shape(source: Value) -> Value:
        return tuple(source) if objects.is_sequence(source) else fold(machine, source, (), add)

    return machine.for_each_shape(contents(machine, iterable), of_one_shape)
