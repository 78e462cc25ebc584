"""Forms: ways to call a Python function, each as a function of plain numbers and texts."""

import ast
import datetime
import re
import time
import typing
from collections.abc import Callable
from types import SimpleNamespace
from typing import Any
from zoneinfo import ZoneInfo

from msgspec import Struct

from dayproof.compiler import python_source
from dayproof.errors import DayproofError
from dayproof.operations.spellings import COUNT, DATE, TIME
from dayproof.subjects.interface import Slot

CALL_VARIABLES = (
    *(*DATE, *TIME, *COUNT),
    *("text", "year2", "month2", "day2", "count2", "weekday", "nth", "amount"),
)
MAX_CALL_LENGTH = 2000
_NAMES = {
    **{kind.__name__: kind for kind in (datetime.date, datetime.datetime, datetime.timedelta)},
    **{"struct_time": time.struct_time, "SimpleNamespace": SimpleNamespace, "ZoneInfo": ZoneInfo},
}


class Form(Struct, frozen=True):
    """One way to call a function with plain values, such as `{f}(date({0}, {1}, {2}))`."""

    slots: tuple[Slot, ...]
    # An expression in which `{f}` is the subject and `{0}`, `{1}`... are the slots.
    template: str
    # The part of that which makes an object that the function may change in place of returning.
    changeable: str = ""
    notes: tuple[str, ...] = ()
    # The method or property that is checked, if `{f}` is its class.
    member: str = ""

    def entry(self, subject: Any, namespace: dict[str, Any]) -> Callable[..., object]:
        """A function of the slots that makes this call. `namespace` gives it other names."""
        names = [f"_{index}" for index in range(len(self.slots))]
        code = self.template.replace("!r}", "}")
        if code == positional(len(names)):
            return subject  # type: ignore[no-any-return]
        if self.changeable:
            code = code.replace(self.changeable, f"(_changed := {self.changeable})", 1)
            code = f"_or_changed({code}, _changed)"
        hints = [*annotations(subject).values()]
        for member in filter(None, ("__init__", self.member)):
            hints += annotations(getattr(subject, member, None)).values()
        classes = [each for each in hints if isinstance(each, type)]
        scope = {each.__name__: each for each in classes} | _NAMES | namespace
        text = f"def entry({', '.join(names)}):\n    return {code.format(*names, f='f')}"
        return python_source.define(
            text, "entry", scope | {"f": subject, "_or_changed": _or_changed}
        )


def from_call(expression: str) -> Form:
    """The form that `--call` gives: `f(month - 1, year)` becomes `{f}({1} - 1, {0})`."""
    try:
        if "_dayproof_" in expression:
            raise SyntaxError("names with _dayproof_ are reserved")
        if len(expression) > MAX_CALL_LENGTH:
            raise SyntaxError(f"it is longer than {MAX_CALL_LENGTH} characters")
        tree = ast.parse(expression.strip(), mode="eval")
        compile(tree, "--call", "eval")
        called = {node.func for node in ast.walk(tree) if isinstance(node, ast.Call)}
        names = [node for node in ast.walk(tree) if isinstance(node, ast.Name)]
        # In `weekday(year, month, day)`, the first name is the module's own.
        names = [node for node in names if node.id == "f" or node not in called]
        used = [name for name in CALL_VARIABLES if any(node.id == name for node in names)]
        marks = {name: str(index) for index, name in enumerate(used)} | {"f": "f"}
        for node in names:
            # These names hold the places until the expression's own braces are doubled.
            node.id = f"_dayproof_{marks[node.id]}_" if node.id in marks else node.id
        text = ast.unparse(tree).replace("{", "{{").replace("}", "}}")
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        raise DayproofError(f"--call is not a Python expression: {error}") from None
    if "text" in used:
        text = text.replace(f"_dayproof_{marks['text']}_", f"{{{marks['text']}!r}}")
    slots = tuple(Slot(name, text=name == "text") for name in used)
    return Form(slots, re.sub(r"\b_dayproof_([0-9]+|f)_\b", r"{\1}", text))


def positional(count: int) -> str:
    """The template that passes each slot as it is."""
    return f"{{f}}({', '.join(f'{{{index}}}' for index in range(count))})"


def annotations(function: object) -> dict[str, Any]:
    """By parameter. Those written as strings are looked up, if they all can be."""
    try:
        return typing.get_type_hints(function)
    except Exception:  # A name in one may exist only for a type checker.
        return dict(getattr(function, "__annotations__", {}))


def _or_changed(result: object, argument: object) -> object:
    return argument if result is None else result
