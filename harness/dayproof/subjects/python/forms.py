"""The ways in which a Python function might take a date, each as a function of plain numbers."""

import ast
import datetime
import inspect
import re
import time
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from dayproof.compiler import python_source
from dayproof.errors import DayproofError
from dayproof.operations.spellings import COUNT, DATE, TIME
from dayproof.subjects.interface import Slot
from dayproof.subjects.python.values import DATE_SLOTS, DATETIME_SLOTS, STRUCT_TIME_SLOTS

CALL_VARIABLES = (*DATE, *TIME, *COUNT)
MAX_CALL_LENGTH = 2000
# An optional parameter is passed only if it is plainly a part of a date.
_DATE_PART = re.compile(r"(year|month|day|hour|minute|min|second|sec)s?|mon|hr|mi|hh|mm|ss|[ymdhs]")


@dataclass(frozen=True)
class Form:
    """One way to call a function with plain numbers, such as `{f}(date({0}, {1}, {2}))`."""

    slots: tuple[Slot, ...]
    # An expression in which `{f}` is the subject and `{0}`, `{1}`... are the slots.
    template: str

    def entry(self, subject: Any, namespace: dict[str, Any]) -> Callable[..., object]:
        """A function of the numbers that makes this call. `namespace` gives it other names."""
        names = [f"_{index}" for index in range(len(self.slots))]
        if self.template == _positional(len(names)):
            return subject  # type: ignore[no-any-return]
        body = self.template.format(*names, f="f")
        scope: dict[str, Any] = {"date": datetime.date, "datetime": datetime.datetime}
        scope |= {"struct_time": time.struct_time, **namespace, "f": subject}
        return python_source.define(
            f"def entry({', '.join(names)}):\n    return {body}", "entry", scope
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
        names = [node for node in ast.walk(tree) if isinstance(node, ast.Name)]
        used = [name for name in CALL_VARIABLES if any(node.id == name for node in names)]
        marks = {name: str(index) for index, name in enumerate(used)} | {"f": "f"}
        for node in names:
            # These names hold the places until the expression's own braces are doubled.
            node.id = f"_dayproof_{marks[node.id]}_" if node.id in marks else node.id
        text = ast.unparse(tree).replace("{", "{{").replace("}", "}}")
    except (SyntaxError, ValueError, RecursionError, MemoryError) as error:
        raise DayproofError(f"--call is not a Python expression: {error}") from None
    if not used:
        raise DayproofError(f"--call uses none of the variables {', '.join(CALL_VARIABLES)}")
    return Form(tuple(map(Slot, used)), re.sub(r"\b_dayproof_([0-6f])_\b", r"{\1}", text))


def from_signature(function: Callable[..., object], name: str) -> list[Form]:
    """The forms that a function's parameters allow, the likeliest first."""
    try:
        parameters = list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        parameters = [inspect.Parameter("arguments", inspect.Parameter.VAR_POSITIONAL)]
    named = [p for p in parameters if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)]
    if not named and parameters:
        unnamed = [Form((Slot(),) * count, _positional(count)) for count in (3, 2, 1)]
        return [*unnamed, *_objects("")]
    wanted = [p for p in named if p.default is p.empty or _DATE_PART.fullmatch(p.name)] or named[:1]
    if not wanted:
        raise DayproofError(f"{name} takes no arguments")
    if len(wanted) > 1:
        return [_integers(wanted, named)]
    (only,) = wanted
    objects = list(_objects(f"{only.name}=" if only.kind is only.KEYWORD_ONLY else ""))
    if only.name == "self":
        return objects[:2]
    annotation = getattr(only.annotation, "__name__", str(only.annotation)).rpartition(".")[2]
    declared = [
        form for form in objects if re.search(rf"[(=]{re.escape(annotation)}\(", form.template)
    ]
    return declared or [_integers(wanted, named), *(() if only.name in DATE[:2] else objects)]


def _integers(wanted: Sequence[inspect.Parameter], named: Sequence[inspect.Parameter]) -> Form:
    places = [
        f"{{{index}}}"
        if parameter.kind is not parameter.KEYWORD_ONLY and parameter is named[index]
        else f"{parameter.name}={{{index}}}"
        for index, parameter in enumerate(wanted)
    ]
    slots = tuple(Slot(p.name, real=p.annotation not in (int, "int")) for p in wanted)
    return Form(slots, f"{{f}}({', '.join(places)})")


def _objects(keyword: str) -> Iterator[Form]:
    """The forms that pass one object: a `date`, a `datetime`, a tuple or a `struct_time`."""
    for slots, text in (
        (DATE_SLOTS, f"date({_places(3)})"),
        (DATETIME_SLOTS, f"datetime({_places(6)})"),
        ((Slot(),) * 3, f"({_places(3)})"),
        (STRUCT_TIME_SLOTS[:6], f"struct_time(({_places(6)}, 0, 1, 0))"),
    ):
        yield Form(slots, f"{{f}}({keyword}{text})")


def _positional(count: int) -> str:
    return f"{{f}}({_places(count)})"


def _places(count: int) -> str:
    return ", ".join(f"{{{index}}}" for index in range(count))
