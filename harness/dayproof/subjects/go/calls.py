"""The ways to call a Go function that is named, or the expression of a `--call`."""

from collections.abc import Iterator
from typing import NamedTuple

from msgspec import Struct
from tree_sitter import Node

from dayproof.errors import DayproofError
from dayproof.subjects.detection.names import roles_named
from dayproof.subjects.go import expression, generating, locations, syntax
from dayproof.subjects.go.building import View
from dayproof.subjects.go.describing import Description, describe
from dayproof.subjects.go.flattening import GoFlattener
from dayproof.subjects.go.reach import Reach
from dayproof.subjects.runners import shapes
from dayproof.subjects.runners.forms import Form, argument_name, forms_of
from dayproof.subjects.runners.shapes import Shape, escaped
from dayproof.subjects.runners.static_types import NUMBERS, Field, Type


class Call(NamedTuple):
    # Its `make` is statements.
    call: Shape
    result: Shape
    description: Description
    # What the comments on the fields of its structs say.
    comments: tuple[str, ...] = ()
    # That of the times that it is given, if it is given any.
    location: Shape | None = None


class Scope(Struct, frozen=True):
    """Where the call is made."""

    # The package's import path in `reach`, and the name that it is built under.
    import_path: str
    name: str
    reach: Reach
    imports: dict[str, str]
    needs_result: bool


def of_expression(node: Node, view: View, scope: Scope) -> list[Call]:
    call, found = expression.read(node, view, scope.name, scope.imports)
    flattener = GoFlattener(locations.LOCAL)
    # If it has no type at all, the compiler will say why.
    values = [
        each for each in generating.values_of(found.results) if each.type.code != "invalid type"
    ]
    (form,) = forms_of(flattener, (), (), values, (), needs_result=scope.needs_result)
    return [Call(call, form.result, found)]


def of_function(name: str, function: Node, comment: str, view: View, scope: Scope) -> list[Call]:
    found = describe(view, name, {})
    parameters, values = found.parameters, generating.values_of(found.results)
    times = sum(map(_times_in, (each.type for each in (*parameters, *values))))
    location = locations.location_for(
        scope.reach, scope.import_path, comment, has_one_time=times == 1
    )
    flattener = GoFlattener(location)
    is_method = bool(syntax.receiver_of(function))
    arguments = [
        _receiver(each, flattener, scope.reach)
        if is_method and index == 0
        else flattener.argument(each.type, each.name)
        for index, each in enumerate(parameters)
    ]
    assigned = syntax.assigned_names(function)
    changed = [
        index
        for index, each in enumerate(parameters)
        if each.type.kind == "pointer" and (each.name in assigned or not found.results)
    ]
    forms = forms_of(
        flattener, parameters, arguments, values, changed, needs_result=scope.needs_result
    )
    comments, made_in = tuple(flattener.comments), location if flattener.has_made_time else None
    return [
        Call(_statements(name, form, found, is_method), form.result, found, comments, made_in)
        for form in forms
    ]


def _receiver(receiver: Field, flattener: GoFlattener, reach: Reach) -> Shape:
    """An object whose fields the method never uses, such as a service, is left empty."""
    type = receiver.type.element if receiver.type.kind == "pointer" else receiver.type
    assert type is not None
    if type.kind == "struct" and reach.members.isdisjoint(each.name for each in type.fields):
        is_date = any(_times_in(each.type) or roles_named(each.name) for each in type.fields)
        if not is_date:
            return Shape((), f"new({escaped(type.code)})", f"new({escaped(type.name)})")
    shape = flattener.argument(receiver.type, receiver.name)
    if type.kind == "struct" and (unset := set(_unset_fields(type, shape)) & reach.members):
        raise DayproofError(
            f"dayproof cannot fill the field {min(unset)} of {type.name}, which it uses: write the "
            "call with --call"
        )
    return shape


def _unset_fields(type: Type, shape: Shape) -> Iterator[str]:
    """Those that would be nil or empty in an object that is made field by field."""
    if f"{escaped(type.code)}{{{{" in shape.make.removeprefix(f"&[]{escaped(type.code)}"):
        yield from (each.name for each in type.fields if f"{each.name}: " not in shape.make)


def _statements(name: str, form: Form, found: Description, is_method: bool) -> Shape:
    variables = [argument_name(index) for index in range(len(form.arguments))]
    places = [f"{{{index}}}" for index in range(len(variables))]

    def written(words: list[str]) -> str:
        if is_method:
            return f"{words[0]}.{name.partition('.')[2]}({', '.join(words[1:])})"
        return f"{name}({', '.join(words)})"

    statements = [f"{each} := {place}" for each, place in zip(variables, places, strict=True)]
    statements.append(generating.receiving(found.results) + written(variables))
    if is_method and next(iter(form.arguments.values())).shown.startswith("&"):
        places[0] = "({0})"
    elif is_method and found.parameters[0].type.kind in NUMBERS:
        places[0] = f"{found.parameters[0].type.name}({{0}})"
    return shapes.call_of(form.arguments, "; ".join(statements), written(places))


def _times_in(type: Type) -> int:
    inner = [each.type for each in type.fields] + ([type.element] if type.element else [])
    return 1 if type.kind == "time" else sum(map(_times_in, inner))
