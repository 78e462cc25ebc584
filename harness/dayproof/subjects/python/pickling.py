"""Sending a callable that a worker cannot import: a lambda, a closure or a patched function."""

import contextlib
import decimal
import functools
import io
import linecache
import marshal
import pickle
import sys
from collections.abc import Callable, Iterable
from pathlib import Path
from types import CodeType, FunctionType
from typing import Any, NamedTuple

from dayproof.compiler import python_source
from dayproof.errors import DayproofError
from dayproof.subjects.python import importing
from dayproof.subjects.python.asserts import as_written

_CachedFunction = type(functools.cache(abs))


class _Packed(NamedTuple):
    """A callable, with what a worker needs besides its pickle."""

    pickled: bytes
    # The text of its source files, by name. The proof and the compiled loop read it.
    sources: dict[str, str]
    # Files to import first, for whatever they set up outside their own globals.
    set_up_files: list[str]
    decimal_context: decimal.Context


def pack(
    subject: object, copied_modules: Iterable[str], filenames: Iterable[str], set_up: list[str]
) -> bytes:
    """Pickle a callable. The contents of `copied_modules` are copied; all else is imported."""
    context = decimal.getcontext().copy()
    context.clear_flags()
    sources = {name: "".join(linecache.getlines(name)) for name in sorted(filenames)}
    return pickle.dumps(_Packed(_pickle(subject, copied_modules), sources, set_up, context))


def unpack(data: bytes) -> Any:
    packed: _Packed = pickle.loads(data)
    for file in packed.set_up_files:
        # A test module need not be importable outside its test runner.
        with contextlib.suppress(BaseException):
            importing.import_file(Path(file))
    subject = pickle.loads(packed.pickled)
    for filename, text in packed.sources.items():
        python_source.remember(filename, text)
    decimal.setcontext(packed.decimal_context)
    return subject


def _pickle(subject: object, copied_modules: Iterable[str]) -> bytes:
    import cloudpickle

    class Pickler(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, value: Any) -> Any:
            if type(value) is FunctionType:
                plain_codes[value.__code__] = as_written(value)
            if type(value) is CodeType:
                # cloudpickle would rename its file to `<dynamic-code>`, and so lose its source.
                return marshal.loads, (marshal.dumps(plain_codes.get(value, value), 2),)
            if type(value) is _CachedFunction and value.__module__ in copied:
                # It would be pickled by its name, and so be imported afresh.
                return _cached, (value.__wrapped__, value.cache_parameters())
            return super().reducer_override(value)

    plain_codes: dict[CodeType, CodeType] = {}
    copied = set(copied_modules)
    with contextlib.ExitStack() as stack:
        for name in (copied & sys.modules.keys()) - cloudpickle.list_registry_pickle_by_value():
            cloudpickle.register_pickle_by_value(sys.modules[name])
            stack.callback(cloudpickle.unregister_pickle_by_value, sys.modules[name])
        try:
            Pickler(data := io.BytesIO()).dump(subject)
        except Exception as error:
            raise DayproofError(str(error)) from None
    return data.getvalue()


def _cached(function: Callable[..., object], parameters: dict[str, Any]) -> object:
    return functools.lru_cache(**parameters)(function)
