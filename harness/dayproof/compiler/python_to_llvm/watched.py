"""Notices when a value that was compiled in as a constant has since been changed."""

import builtins
from collections.abc import Callable
from operator import is_
from types import FunctionType, ModuleType
from typing import Any

from dayproof.compiler.python_source import Unsupported, resolve

_MISSING = object()


class WatchedValues:
    """The globals, closures, module attributes and defaults that compiled code has copied.

    The subject can rebind any of them, or change a list or a set in one. The compiled code is right
    only for as long as `unchanged()` is true.
    """

    def __init__(self) -> None:
        self._checks: list[Callable[[], bool]] = []
        # The identities of the containers whose contents are checked.
        self._containers: set[int] = set()

    def unchanged(self) -> bool:
        try:
            return all(check() for check in self._checks)
        except Unsupported:  # A name is no longer defined.
            return False

    def name(self, function: FunctionType, name: str) -> object:
        usual_builtins = function.__builtins__ is vars(builtins)
        if type(function.__globals__) is not dict or not usual_builtins:
            raise Unsupported("a function with special globals or builtins")
        return self.watch(lambda: resolve(function, name))

    def attribute(self, module: object, name: str) -> object:
        def read() -> object:
            if type(module) is not ModuleType or name not in vars(module):
                raise Unsupported(f"the attribute .{name}")
            return vars(module)[name]

        return self.watch(read)

    def defaults(self, function: FunctionType) -> dict[str, object]:
        """The default of each parameter that has one, by name."""
        code = function.__code__
        self.watch(lambda: function.__code__)
        self.watch(lambda: function.__defaults__)
        names = code.co_varnames[: code.co_argcount]
        found = dict(zip(reversed(names), reversed(function.__defaults__ or ()), strict=False))
        for name in code.co_varnames[code.co_argcount :][: code.co_kwonlyargcount]:
            if name in (function.__kwdefaults__ or {}):
                found[name] = self._keyword_default(function, name)
        return found

    def cached(self, function: Any) -> object:
        """What a function of no arguments under `functools.cache` gives, each time."""
        if function.cache_info().maxsize == 0:
            raise Unsupported(f"a call of {function.__name__}, whose cache holds nothing")
        function()
        return self.watch(lambda: function() if function.cache_info().currsize == 1 else _MISSING)

    def watch(self, read: Callable[[], object]) -> object:
        """Give `read()`, and have `unchanged` check that it still gives the same object."""
        value = read()
        self._checks.append(lambda: read() is value)
        self._watch_contents(value)
        return value

    def _keyword_default(self, function: FunctionType, name: str) -> object:
        return self.watch(lambda: (function.__kwdefaults__ or {}).get(name, _MISSING))

    def _watch_contents(self, value: Any) -> None:
        if type(value) not in (list, set, tuple) or id(value) in self._containers:
            return
        self._containers.add(id(value))
        if type(value) is list or type(value) is set:
            original = list(value)
            self._checks.append(
                lambda: len(value) == len(original) and all(map(is_, value, original))
            )
        for item in value:
            self._watch_contents(item)
