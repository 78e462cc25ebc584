"""What `for` and `sum` go through: sequences, slices of them, and ranges.

These are no `Value`s, so no variable can hold one. Each is used up where it is written.
"""

import ast
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import NamedTuple

from dayproof.compiler.python_to_llvm import arithmetic, values
from dayproof.compiler.python_to_llvm.machine import INT, IR, Machine
from dayproof.compiler.python_to_llvm.values import Group, Number, Value


class Items(NamedTuple):
    """How many there are, and a function from an index to that item. Below zero counts as none."""

    length: IR
    get: Callable[[IR], Value]


def of_sequence(machine: Machine, sequence: Value) -> Items:
    length = values.kind_and_length(sequence)[1]
    return Items(INT(length), lambda index: values.item(machine, sequence, index))


def of_slice(machine: Machine, sequence: Value, start: IR | None, stop: IR | None) -> Items:
    """`sequence[start:stop]`."""
    code, whole = machine.code, of_sequence(machine, sequence)

    def place(end: IR) -> IR:
        end = code.select(code.icmp_signed("<", end, INT(0)), code.add(end, whole.length), end)
        end = code.select(code.icmp_signed("<", end, INT(0)), INT(0), end)
        return code.select(code.icmp_signed("<", end, whole.length), end, whole.length)

    first = INT(0) if start is None else place(start)
    after = whole.length if stop is None else place(stop)
    return Items(code.sub(after, first), lambda index: whole.get(code.add(first, index)))


def of_range(machine: Machine, arguments: list[IR]) -> Items:
    code = machine.code
    start, stop = arguments[:2] if len(arguments) > 1 else (INT(0), arguments[0])
    step = arguments[2] if len(arguments) > 2 else INT(1)
    # The count is (stop - start) / step rounded up, which is -((start - stop) // step).
    difference = arithmetic.binary(machine, ast.Sub, Number(start), Number(stop))
    steps, _ = arithmetic.divide(machine, difference, Number(step))
    count = arithmetic.negative(machine, steps).ir
    return Items(count, lambda index: Number(code.add(start, code.mul(index, step))))


def enumerated(items: Items) -> Items:
    return Items(items.length, lambda index: Group(tuple, (Number(index), items.get(index))))


def stepper(machine: Machine, items: Items) -> Callable[[IR], Value]:
    """For use in a loop: `step(done)` gives the next item, or jumps to `done`."""
    code, counter = machine.code, machine.local(INT)
    code.store(INT(0), counter)

    def step(done: IR) -> Value:
        index = code.load(counter)
        machine.jump_unless(code.icmp_signed("<", index, items.length), done)
        code.store(code.add(index, INT(1)), counter)
        return items.get(index)

    return step


@contextmanager
def each(machine: Machine, items: Items) -> Iterator[tuple[Value, IR]]:
    """Repeat the `with` block's code for each item. Also yields the block that starts a turn."""
    step, done = stepper(machine, items), machine.block()
    with machine.loop() as top:
        yield step(done), top
    machine.jump(machine.give_up, done)
