"""The standard functions that make iterators or read them. Each takes the calling frame first."""

import ast
import itertools
from collections.abc import Callable
from functools import partial, reduce

from dayproof.compiler.python_to_terms import objects
from dayproof.compiler.python_to_terms.iteration import (
    Iterator,
    Visit,
    collect,
    fold,
    item_or_jump,
    iterate,
    new_iterator,
    started,
)
from dayproof.compiler.python_to_terms.objects import contents, number
from dayproof.compiler.python_to_terms.operators import MAX_COUNT
from dayproof.compiler.python_to_terms.protocols import Function
from dayproof.compiler.python_to_terms.protocols import PythonProtocols as Frame
from dayproof.compiler.symbolic import terms
from dayproof.compiler.symbolic.floats import Real
from dayproof.compiler.symbolic.machine import JumpTarget
from dayproof.compiler.symbolic.terms import Term
from dayproof.compiler.symbolic.values import UNSET, Value, merge, options

# A count that `itertools` takes on any machine.
_MAX_SIZE = 2**31 - 1


def _sum(frame: Frame, iterable: Value, start: Value = 0) -> Value:
    def add(left: Value, right: Value) -> Value:
        total = frame.binary(ast.Add(), left, right)
        parts = (each for value in (left, right, total) for _, each in options(value))
        if any(type(each) is Real and each.error for each in parts):
            frame.machine.refuse("a sum of inexact floats, which depends on Python's version,")
        return total

    if any(type(each) in (str, objects.Message) for _, each in options(start)):
        frame.machine.refuse("a sum of strings")
    return fold(frame.machine, iterable, start, add)


def _min_or_max(is_better: str, frame: Frame, *positional: Value) -> Value:
    """`is_better` is the comparison by which a later item wins."""
    machine = frame.machine

    def better(old: Value, new: Value) -> Value:
        return new if old is UNSET else merge(frame.compare(is_better, new, old), new, old)

    def step(best: Value, new: Value) -> Value:
        return machine.for_each_shape(best, lambda old: better(old, new))

    if len(positional) > 1:
        return reduce(better, positional)
    return machine.for_each_shape(
        fold(machine, positional[0], UNSET, step),
        lambda best: machine.throw(ValueError) if best is UNSET else best,
    )


def _any_or_all(is_any: bool, frame: Frame, iterable: Value) -> Value:
    """They stop at the first item that settles the answer."""
    machine, settled = frame.machine, JumpTarget()

    def take(item: Value) -> None:
        holds = frame.truth(item)
        machine.jump_if(holds if is_any else 1 - holds, settled, int(is_any))

    def read() -> int:
        iterate(machine, iterable, take)
        return int(not is_any)

    return machine.run_and_join(settled, read)


def _next(frame: Frame, iterator: Value, default: Value = UNSET) -> Value:
    machine, found = frame.machine, JumpTarget()
    if type(iterator) is not Iterator:
        machine.refuse(f"next of {objects.describe(iterator)}")

    def read() -> Value:
        iterate(machine, iterator, partial(machine.jump, found))
        if default is UNSET:
            # Where it is caught is not followed, since a generator turns it into another exception.
            machine.stop("a StopIteration", fault=not machine.catchers)
        return default

    return machine.run_and_join(found, read)


def _enumerate(frame: Frame, iterable: Value, start: Value = 0) -> Iterator:
    machine = frame.machine
    source, first = started(machine, iterable), number(machine, start)

    def step(visit: Visit, index: Term, item: Value) -> Term:
        visit((index, item))
        return index + 1

    return new_iterator(machine, lambda visit: fold(machine, source, first, partial(step, visit)))


def _zip(frame: Frame, *iterables: Value) -> Iterator:
    """One source runs the loop and the others are read by index, so only one may be an iterator."""
    machine = frame.machine
    sources = [started(machine, each) for each in iterables]
    leader = next((place for place, each in enumerate(sources) if type(each) is Iterator), 0)

    def produce(visit: Visit) -> None:
        done: JumpTarget = []

        def row(part: list[Value], index: Term) -> tuple[Value, ...]:
            return tuple(item_or_jump(machine, each, index, done) for each in part)

        # The sources on the leader's left are read before it, and may end the loop first.
        def step(state: Value, item: Value) -> Value:
            index, left = state
            visit((*left, item, *row(sources[leader + 1 :], index)))
            return index + 1, row(sources[:leader], index + 1)

        def read() -> None:
            fold(machine, sources[leader], (0, row(sources[:leader], 0)), step)

        machine.run_and_join(done, read)

    return new_iterator(machine, produce)


def _reversed(frame: Frame, source: Value) -> Iterator:
    machine = frame.machine
    if type(source) is objects.Range:
        last = source.start + (source.length - 1) * source.step
        backwards = objects.Range(last, source.start - source.step, -source.step)
        return new_iterator(machine, partial(iterate, machine, backwards))
    held = contents(machine, source)
    turned = machine.for_each_shape(held, lambda one: objects.items(machine, one)[::-1])

    def require_unchanged() -> None:
        if contents(machine, source) is not held:
            machine.refuse("a list that changes while it is read backwards")

    def produce(visit: Visit) -> None:
        def take(item: Value) -> None:
            visit(item)
            require_unchanged()

        require_unchanged()
        iterate(machine, turned, take)

    return new_iterator(machine, produce)


def _map(frame: Frame, function: Value, *iterables: Value) -> Iterator:
    machine, rows = frame.machine, _zip(frame, *iterables)
    return new_iterator(
        machine, lambda visit: iterate(machine, rows, lambda row: visit(frame.call(function, row)))
    )


def _filter(stops: bool, frame: Frame, test: Value, iterable: Value) -> Iterator:
    """`filter`, or if it `stops` at the first item that fails the test, `takewhile`."""
    machine, source = frame.machine, started(frame.machine, iterable)

    def produce(visit: Visit) -> None:
        done: JumpTarget = []

        def take(item: Value) -> None:
            holds = frame.truth(item if test is None and not stops else frame.call(test, [item]))
            machine.branch(holds, lambda: visit(item), lambda: stops and machine.jump(done))

        machine.run_and_join(done, partial(iterate, machine, source, take))

    return new_iterator(machine, produce)


def _size(frame: Frame, value: Value, least: int) -> Term:
    size = number(frame.machine, value)
    frame.machine.require(terms.within(size, least, _MAX_SIZE), "an unusual count", fault=False)
    return size


def _count(frame: Frame, start: Value = 0, step: Value = 1) -> Iterator:
    machine = frame.machine
    first, gap = number(machine, start), number(machine, step)
    return new_iterator(machine, lambda visit: machine.loop(lambda n: visit(first + gap * n)))


def _repeat(frame: Frame, item: Value, times: Value = UNSET) -> Iterator:
    machine = frame.machine
    rounds = (
        _count(frame) if times is UNSET else objects.Range(0, _size(frame, times, -_MAX_SIZE), 1)
    )
    return new_iterator(machine, lambda visit: iterate(machine, rounds, lambda _: visit(item)))


def _chain(frame: Frame, *iterables: Value) -> Iterator:
    def produce(visit: Visit) -> None:
        for each in iterables:
            iterate(frame.machine, each, visit)

    return new_iterator(frame.machine, produce)


def _accumulate(frame: Frame, iterable: Value) -> Iterator:
    machine, source = frame.machine, started(frame.machine, iterable)

    def step(visit: Visit, before: Value, item: Value) -> Value:
        total = machine.for_each_shape(
            before, lambda old: item if old is UNSET else frame.binary(ast.Add(), old, item)
        )
        visit(total)
        return total

    return new_iterator(machine, lambda visit: fold(machine, source, UNSET, partial(step, visit)))


def islice(frame: Frame, iterable: Value, *ends: Value) -> Iterator:
    """With a stop, or with a start and a stop, which may be None."""
    machine, (*starts, stop) = frame.machine, ends
    start = _size(frame, starts[0], 0) if starts else 0
    if stop is None:
        pairs = _enumerate(frame, iterable)
    else:
        last = _size(frame, stop, 0)
        # The items before the start are read even if the stop comes first.
        places = objects.Range(0, terms.choose(terms.less(last, start), start, last), 1)
        pairs = _zip(frame, places, iterable)

    def take(visit: Visit, pair: Value) -> None:
        machine.branch(terms.at_most(start, pair[0]), lambda: visit(pair[1]), lambda: None)

    return new_iterator(machine, lambda visit: iterate(machine, pairs, partial(take, visit)))


def _list(frame: Frame, iterable: Value = ()) -> Value:
    return objects.new_list(frame.machine, collect(frame.machine, iterable))


_MODELS: dict[Callable[..., object], Function] = {
    all: Function(partial(_any_or_all, False)),
    any: Function(partial(_any_or_all, True)),
    enumerate: Function(_enumerate, 1, 2, ("start",)),
    filter: Function(partial(_filter, False), 2, 2),
    list: Function(_list, 0, 1),
    map: Function(_map, 2, MAX_COUNT),
    max: Function(partial(_min_or_max, ">"), 1, MAX_COUNT),
    min: Function(partial(_min_or_max, "<"), 1, MAX_COUNT),
    next: Function(_next, 1, 2),
    reversed: Function(_reversed),
    sum: Function(_sum, 1, 2),
    tuple: Function(lambda frame, iterable=(): collect(frame.machine, iterable), 0, 1),
    zip: Function(_zip, 1, MAX_COUNT),
    itertools.accumulate: Function(_accumulate),
    itertools.chain: Function(_chain, 0, MAX_COUNT),
    itertools.count: Function(_count, 0, 2),
    itertools.islice: Function(islice, 2, 3),
    itertools.repeat: Function(_repeat, 1, 2),
    itertools.takewhile: Function(partial(_filter, True), 2, 2),
}
FUNCTIONS = {id(real): function for real, function in _MODELS.items()}
