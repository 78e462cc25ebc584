"""A digest of all that a live callable depends on: its code, and the values which that names.

Two processes get the same digest only if they hold the same function. So a function that was
monkeypatched, or whose table or file was changed after import, differs from a fresh import of it.
"""

import contextlib
import copyreg
import dis
import enum
import functools
import importlib.util
import sys
from collections.abc import Collection, Iterable, Iterator
from pathlib import Path
from types import CodeType, FunctionType, MemberDescriptorType, MethodType, ModuleType
from typing import Any

from dayproof import files
from dayproof.compiler.python_source import codes
from dayproof.errors import DayproofError
from dayproof.subjects.python.asserts import as_written
from dayproof.subjects.python.locations import is_own

MAX_OBJECTS = 1_000_000
_SIMPLE = (type(None), bool, float, complex, str, bytes, bytearray, type(...))
_DEFINITIONS = (type, FunctionType, ModuleType)


class State:
    """Walks from a callable through all that its code names, and gives the result as `digest`.

    The user's own code and data are described in full. Of a library, only its name is, and any
    member that seems to have been patched.
    """

    def __init__(self, subject: object, loaded: Collection[str]) -> None:
        """An `import` inside a function is followed only if its module is among `loaded`."""
        self._loaded = loaded
        # The modules that were followed in that way, which the other process must load too.
        self.late_imports: set[str] = set()
        # The user's modules that it reaches, by name.
        self.own_modules: set[str] = set()
        # The text of each of the user's functions comes from one of these.
        self.filenames: set[str] = set()
        # One line for each name that is read, with its value. Their order does not matter.
        self._lines: set[str] = set()
        # By id, with the object itself, which keeps its id from being used again.
        self._described: dict[int, tuple[object, str]] = {}
        self._pending: list[FunctionType] = []
        self._modules: list[ModuleType] = []
        # Whatever the user's code may read from a module, as `isleap` in `calendar.isleap`.
        self._attributes: set[str] = set()
        try:
            self._lines.add(self._describe(subject))
            self._follow_names()
        except RecursionError:
            raise DayproofError("the function's data is nested too deeply") from None
        self.digest = files.digest(*sorted(self._lines))

    def _follow_names(self) -> None:
        """Describe the globals and module attributes that are read, until no new ones turn up."""
        read: set[tuple[int, str]] = set()
        while True:
            while self._pending:
                self._read_globals(self._pending.pop())
            unread = [
                (module, name)
                for module in self._modules
                for name in sorted(self._attributes & vars(module).keys())
                if (id(module), name) not in read
            ]
            if not unread:
                return
            for module, name in unread:
                read.add((id(module), name))
                if _is_users(vars(module)) or isinstance(vars(module)[name], _DEFINITIONS):
                    self._note(vars(module), name)
                else:
                    self._note_if_patched(vars(module), name)

    def _read_globals(self, function: FunctionType) -> None:
        namespace, nested = function.__globals__, list(codes(as_written(function)))
        steps = [step for code in nested for step in dis.get_instructions(code)]
        names = {step.argval for step in steps if step.opname in ("LOAD_GLOBAL", "LOAD_NAME")}
        if not _is_users(namespace):
            for name in sorted(names & namespace.keys()):
                self._note_if_patched(namespace, name)
            return
        self.own_modules.add(namespace.get("__name__", ""))
        self.filenames.add(function.__code__.co_filename)
        # A text can be a name too, as in `getattr(module, "days")` and `globals()["days"]`.
        texts = {text for code in nested for text in code.co_consts if type(text) is str}
        for name in sorted((names | texts if "globals" in names else names) & namespace.keys()):
            self._note(namespace, name)
        self._attributes |= {name for code in nested for name in code.co_names} | texts
        for name in _imported_names(steps, namespace.get("__package__")):
            if name in self._loaded and (module := sys.modules.get(name)):
                self.late_imports.add(name)
                self._describe(module)

    def _note(self, namespace: dict[str, Any], name: str) -> None:
        if not (name.startswith("__") and name.endswith("__")):
            self._lines.add(f"{_place(namespace)} {name} {self._describe(namespace[name])}")

    def _note_if_patched(self, namespace: dict[str, Any], name: str) -> None:
        """A library's caches differ from process to process, so only likely patches count."""
        value = namespace[name]
        if type(value) is FunctionType and value.__globals__ is namespace:
            self._describe(value)
        elif _is_stand_in(value) or (type(value) in (list, tuple) and _are_integers(value)):
            self._note(namespace, name)

    def _describe(self, value: Any) -> str:
        """A text that is the same in two processes if the value is."""
        if type(value) is int:
            return hex(value)
        if type(value) in _SIMPLE:
            return repr(value)
        if id(value) not in self._described:
            if len(self._described) >= MAX_OBJECTS:
                raise DayproofError(f"the function reaches more than {MAX_OBJECTS:,} objects")
            self._described[id(value)] = value, "itself"
            self._described[id(value)] = value, files.digest(*self._parts(value))
        return self._described[id(value)][1]

    def _parts(self, value: Any) -> Iterable[str]:
        kind = type(value)
        if kind in (tuple, list):
            return [kind.__name__, *map(self._describe, value)]
        if kind in (set, frozenset):
            return [kind.__name__, *sorted(map(self._describe, value))]
        if kind is dict:
            return [kind.__name__, *map(self._describe, value.items())]
        if issubclass(kind, ModuleType):
            return self._module(value)
        if issubclass(kind, type):
            return self._class(value)
        if kind is FunctionType:
            return self._function(value)
        return map(self._describe, _contents(value))

    def _module(self, module: ModuleType) -> list[str]:
        self._modules.append(module)
        if _is_users(vars(module)):
            self.own_modules.add(module.__name__)
        return [_place(vars(module))]

    def _function(self, function: FunctionType) -> Iterator[str]:
        self._pending.append(function)
        wrapped = getattr(function, "__wrapped__", None)
        yield f"{_place(function.__globals__)} {function.__qualname__} {self._describe(wrapped)}"
        if _is_users(function.__globals__):
            defaults = function.__defaults__, function.__kwdefaults__
            cells = [_cell_contents(cell) for cell in function.__closure__ or ()]
            attributes = sorted(
                item for item in vars(function).items() if not _is_bookkeeping(*item)
            )
            yield self._describe([as_written(function), defaults, cells, attributes])

    def _class(self, kind: type) -> Iterator[str]:
        yield kind.__name__
        module = sys.modules.get(kind.__module__)
        if module and not _is_users(vars(module)):
            yield kind.__module__
            members = {name: value for name, value in vars(kind).items() if _is_stand_in(value)}
        else:
            self.own_modules.add(kind.__module__)
            yield self._describe(kind.__bases__)
            members = {
                name: value
                for name, value in vars(kind).items()
                if _is_stand_in(value) or not _is_bookkeeping(name, value)
            }
        for name in sorted(members):
            self._lines.add(f"{kind.__name__} {name} {self._describe(members[name])}")


def _contents(value: Any) -> list[object]:
    """What makes an object what it is. For most, that is what pickle would keep."""
    kind = type(value)
    if kind is CodeType:
        names = value.co_names, value.co_varnames, value.co_freevars
        return [value.co_code, value.co_consts, names, value.co_exceptiontable]
    if kind is MethodType:
        return [value.__func__, value.__self__]
    if kind in (staticmethod, classmethod):
        return [kind, value.__func__]
    if kind is property:
        return [value.fget]
    if issubclass(kind, enum.Enum):
        return [kind, value.name, value.value]
    if _is_mock(value):
        return ["a mock"]
    attributes = getattr(value, "__dict__", {})
    if "__wrapped__" in attributes:
        return [kind, attributes["__wrapped__"]]
    try:
        reducer = copyreg.dispatch_table.get(kind)
        reduced = reducer(value) if reducer else value.__reduce_ex__(4)
    except Exception:  # Such as a lock or an open file.
        return [kind, dict(attributes)]
    if isinstance(reduced, str):
        return [kind, reduced]
    return [kind, *(list(part) if isinstance(part, Iterator) else part for part in reduced[1:])]


def _is_users(namespace: dict[str, Any]) -> bool:
    """Whether a module is the user's. One with no file, as in a notebook, is unless Python's."""
    if file := namespace.get("__file__"):
        return is_own(Path(file))
    name = str(namespace.get("__name__"))
    return name.partition(".")[0] not in sys.stdlib_module_names and not name.startswith(
        "namedtuple_"
    )


def _place(namespace: dict[str, Any]) -> str:
    """A library module's name, or the file name of a user's, which may also be `__main__`."""
    if not _is_users(namespace):
        return str(namespace.get("__name__"))
    return Path(namespace.get("__file__") or "").name


def _is_stand_in(value: object) -> bool:
    """Whether it is the user's own function or callable object, or a mock."""
    if type(value) is FunctionType:
        return _is_own_function(value)
    if type(value) is MethodType:
        return _is_stand_in(value.__func__)
    if type(value) is functools.partial:
        return _is_stand_in(value.func)
    return _is_mock(value) or (callable(value) and _is_own_function(type(value).__call__))


def _is_own_function(value: object) -> bool:
    return type(value) is FunctionType and _is_users(value.__globals__)


def _is_mock(value: object) -> bool:
    return any(kind.__module__ == "unittest.mock" for kind in type(value).__mro__)


def _is_bookkeeping(name: str, value: object) -> bool:
    """Whether Python made an attribute, as it does `__module__`, `_member_map_` and slots."""
    special = name.startswith("_") and name.endswith("_")
    return special or name == "_abc_impl" or type(value) is MemberDescriptorType


def _are_integers(items: Iterable[object]) -> bool:
    return {type(item) for item in items} == {int}


def _imported_names(steps: list[dis.Instruction], package: str | None) -> Iterator[str]:
    """The modules that the imports in some code can mean: `a` and `a.b` for `from a import b`."""
    steps = [step for step in steps if step.opname != "EXTENDED_ARG"]
    for level, members, step in zip(steps, steps[1:], steps[2:], strict=False):
        if step.opname == "IMPORT_NAME":
            with contextlib.suppress(ImportError):
                name = importlib.util.resolve_name("." * level.argval + step.argval, package)
                yield from (name, *(f"{name}.{member}" for member in members.argval or ()))


def _cell_contents(cell: Any) -> object:
    try:
        return cell.cell_contents
    except ValueError:  # It is not yet bound.
        return None
