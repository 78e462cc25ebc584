"""The Python functions and the integers that a callable can reach, going by the names it uses."""

import datetime
import functools
from collections import deque
from collections.abc import Iterator
from itertools import islice
from types import FunctionType, MethodType, ModuleType

from dayproof.compiler.python_source import codes

# Calendar code is small. These keep a call into a large library from taking in all of it.
_MAX_OBJECTS = 5000
_MAX_FUNCTIONS = 200
_MAX_MEMBERS = 500
_MAX_BITS = 128


def functions(entry: object) -> list[FunctionType]:
    found = (item for item in _reachable(entry) if type(item) is FunctionType)
    return list(islice(found, _MAX_FUNCTIONS))


def constants(entry: object) -> set[int]:
    found = list(_reachable(entry))
    years = {item.year for item in found if isinstance(item, datetime.date)}
    return years | {item for item in found if type(item) is int and item.bit_length() < _MAX_BITS}


def _reachable(entry: object) -> Iterator[object]:
    """The objects that a callable refers to, then those that they refer to, and so on."""
    pending: deque[tuple[object, frozenset[str]]] = deque([(entry, frozenset())])
    # Holding each object keeps its id from being used again.
    seen: dict[tuple[int, frozenset[str]], object] = {}
    while pending and len(seen) < _MAX_OBJECTS:
        item, names = pending.popleft()
        if type(item) is FunctionType:
            names = frozenset(name for code in codes(item.__code__) for name in code.co_names)
        if (id(item), names) not in seen:
            seen[id(item), names] = item
            yield item
            pending += ((part, names) for part in islice(_parts(item, names), _MAX_MEMBERS))


def _parts(item: object, names: frozenset[str]) -> Iterator[object]:
    """What one object refers to. Of a module, that is only the `names` that its user mentions."""
    if type(item) is FunctionType:
        yield from (constant for code in codes(item.__code__) for constant in code.co_consts)
        yield from (item.__globals__[name] for name in sorted(names & item.__globals__.keys()))
        yield from item.__defaults__ or ()
        for cell in item.__closure__ or ():
            try:
                yield cell.cell_contents
            except ValueError:  # It is not yet bound.
                continue
    elif isinstance(item, MethodType):
        yield from (item.__func__, item.__self__)
    elif isinstance(item, staticmethod | classmethod):
        yield item.__func__
    elif isinstance(item, property):
        yield item.fget
    elif isinstance(item, functools.partial):
        yield from (item.func, *item.args, *item.keywords.values())
    elif isinstance(item, tuple | list | set | frozenset):
        yield from item
    elif isinstance(item, dict):
        yield from item.items()
    elif isinstance(item, ModuleType):
        yield from (vars(item)[name] for name in sorted(names & vars(item).keys()))
    elif isinstance(item, type):
        yield from (member for kind in item.__mro__[:-1] for member in vars(kind).values())
    elif isinstance(getattr(item, "__dict__", None), dict):
        yield from (type(item), *vars(item).values())
