"""The forms of an instance method or a property, each of which makes an object first."""

import ast
import datetime
import inspect
import textwrap
from collections.abc import Iterator
from functools import cached_property
from inspect import Parameter
from itertools import islice
from types import ClassMethodDescriptorType
from typing import Any

from dayproof.errors import DayproofError
from dayproof.subjects.detection.names import roles_named
from dayproof.subjects.python import parameters
from dayproof.subjects.python.forms import Form
from dayproof.subjects.python.parameters import Shape

# Each form costs a round of probes.
MAX_FORMS = 32
# What the object is made from when the method never looks at it.
_ANY_DATE = {"year": 2000, "month": 1, "day": 1}


def real_name(owner: object, name: str) -> str:
    """Python keeps the `__days` of a class `Date` under the name `_Date__days`."""
    is_private = isinstance(owner, type) and name.startswith("__") and not name.endswith("__")
    return f"_{getattr(owner, '__name__', '').lstrip('_')}{name}" if is_private else name


def needs_object(owner: object, name: str) -> bool:
    """Whether it is an instance method or a property of a class other than `date` or `datetime`."""
    if not isinstance(owner, type):
        return False
    member = inspect.getattr_static(owner, name, None)
    if isinstance(member, staticmethod | classmethod) or not hasattr(member, "__get__"):
        return False
    if _is_property(member):
        return True
    if issubclass(datetime.datetime, owner) or not callable(member):
        return False
    first = parameters.named_parameters(member)[:1]
    is_bound = not isinstance(member, ClassMethodDescriptorType)
    # Some people use a class as a mere namespace, and leave out `@staticmethod`.
    return is_bound and all(each.name in ("self", "_self", "this", "s", "_") for each in first)


def function_of(owner: type, name: str) -> Any:
    """The function behind a method or a property, or else the member itself."""
    member = inspect.getattr_static(owner, name, None)
    if isinstance(member, cached_property):
        return member.func
    return getattr(member, "fget", member)


def forms_of(owner: type, name: str) -> list[Form]:
    """The likeliest first. In their templates, `{f}` is the class."""
    is_property = _is_property(inspect.getattr_static(owner, name))
    named = [] if is_property else parameters.named_parameters(function_of(owner, name))[1:]
    objects = parameters.shapes_of_class(owner, "{{f}}")
    uses = set(_uses_of_self(owner, name, set()))
    if objects and uses:
        receivers = [each._replace(is_changeable="write" in uses) for each in objects]
    else:
        receivers = [_any_object(objects)]
    found = (
        _form(name, receiver, passed, shapes, named, is_property)
        for receiver in receivers
        for passed, shapes in _arguments(named, owner, objects[:1], bool(receiver.slots))
    )
    if forms := [form for form in dict.fromkeys(islice(found, MAX_FORMS)) if form.slots]:
        return forms
    raise DayproofError(
        f"neither {owner.__name__} nor its {name} takes a date: "
        "give --call an expression that makes an object from year, month and day, and uses it"
    )


def _is_property(member: object) -> bool:
    return isinstance(member, cached_property) or inspect.isdatadescriptor(member)


def _any_object(objects: list[Shape]) -> Shape:
    if not objects:
        return Shape((), "{{f}}()")
    roles = (roles_named(slot.name) for slot in objects[0].slots)
    values = (next((_ANY_DATE[role] for role in _ANY_DATE if role in each), 1) for each in roles)
    return Shape((), objects[0].text.format(*values).replace("{f}", "{{f}}"))


def _arguments(
    named: list[Parameter], owner: type, own: list[Shape], has_date: bool
) -> Iterator[tuple[list[Parameter], list[Shape]]]:
    """What to pass to the method. Beside an object that holds the date, that may be nothing."""
    choices = list(parameters.choices(named, owner, own)) if named else []
    if has_date and all(each.default is not each.empty for each in named):
        inputs = [each for each in choices if any(map(parameters.may_be_an_input, each[0]))]
        choices = [*inputs[: MAX_FORMS - 1], ([], [])]
    return iter(choices)


def _form(
    name: str,
    receiver: Shape,
    passed: list[Parameter],
    shapes: list[Shape],
    named: list[Parameter],
    is_property: bool,
) -> Form:
    this = Parameter("self", Parameter.POSITIONAL_ONLY)
    slots, (made, *texts), changeable = parameters.arguments(
        [this, *passed], [receiver, *shapes], [this, *named]
    )
    template = f"{made}.{name}" if is_property else f"{made}.{name}({', '.join(texts)})"
    return Form(slots, template, changeable, parameters.notes_on_defaults(passed, named), name)


def _uses_of_self(owner: type, name: str, seen: set[str]) -> Iterator[str]:
    """Gives `read` or `write` for each use of the object's state, also by the methods called."""
    seen.add(name)
    try:
        function = ast.parse(textwrap.dedent(inspect.getsource(function_of(owner, name)))).body[0]
    except Exception:  # It is compiled, or it has no text that parses.
        function = None
    if not isinstance(function, ast.FunctionDef) or not function.args.args:
        yield from ("read", "write")
        return
    this, nodes = function.args.args[0].arg, list(ast.walk(function))
    attributes = {node.value: node for node in nodes if isinstance(node, ast.Attribute)}
    for node in nodes:
        if not isinstance(node, ast.Name) or node.id not in (this, "super"):
            continue
        attribute = attributes.get(node)
        if attribute is None or not isinstance(attribute.ctx, ast.Load):
            yield "write"
        elif inspect.isfunction(function_of(owner, attribute.attr)):
            if attribute.attr not in seen:
                yield from _uses_of_self(owner, attribute.attr, seen)
        elif not _is_of_the_class(owner, attribute.attr):
            yield "read"


def _is_of_the_class(owner: type, name: str) -> bool:
    """Whether it is a static method or a table, rather than the default of a field."""
    member = inspect.getattr_static(owner, name, None)
    return isinstance(member, staticmethod | classmethod | tuple | list | dict) or name.isupper()
