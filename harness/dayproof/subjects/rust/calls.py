"""Finding the functions that a Rust subject names, and the ways to call each."""

from collections.abc import Iterator
from typing import NamedTuple

from dayproof.errors import DayproofError, unknown_name
from dayproof.subjects.runners import shapes
from dayproof.subjects.runners.forms import Form, argument_name, forms_of, value_name
from dayproof.subjects.runners.shapes import Shape, escaped
from dayproof.subjects.runners.static_types import Type
from dayproof.subjects.runners.trees import field_text
from dayproof.subjects.rust import generating, syntax
from dayproof.subjects.rust.flattening import RustFlattener
from dayproof.subjects.rust.modules import Module
from dayproof.subjects.rust.types import Place, TypeReader


class Call(NamedTuple):
    # Its `make` is statements.
    call: Shape
    returned: Type
    result: Shape
    # What the comments on the fields of its structs say.
    comments: tuple[str, ...] = ()


def functions_named(module: Module, name: str) -> list[Place]:
    """Those of a file that `f`, `Type::f` or `module::f` names. Each `From` of a type is one."""
    wanted = tuple(name.replace(".", "::").split("::"))
    named = list(_functions(module, ()))
    names = {path for path, _ in named if path[-len(wanted) :] == wanted}
    names = {wanted} if wanted in names else names
    if len(names) > 1:
        choices = ", ".join(sorted("::".join(each) for each in names))
        raise DayproofError(f"several functions have that name: choose from {choices}")
    if not names:
        raise unknown_name("function", name, dict.fromkeys("::".join(path) for path, _ in named))
    return [place for path, place in named if path in names]


def callee_of(place: Place) -> str:
    """The function's name, as code in its own module would write it."""
    name = place.function_name
    if place.implementation is None:
        return name
    type, trait = (field_text(place.implementation, each) for each in ("type", "trait"))
    return f"<{type} as {trait}>::{name}" if trait else f"<{type}>::{name}"


def of_function(place: Place, reader: TypeReader, *, needs_result: bool) -> list[Call]:
    if "async" in place.modifiers:
        raise DayproofError("it is async: write a call that waits for it with --call")
    flattener = RustFlattener()
    parameters, returned = reader.parameters(place), reader.result(place)
    arguments = [flattener.argument(each.type, each.name) for each in parameters]
    changed = [index for index, each in enumerate(parameters) if each.type.code == "&mut "]
    values = generating.values_of(returned)
    forms = forms_of(flattener, parameters, arguments, values, changed, needs_result=needs_result)
    return [
        Call(_statements(place, each), returned, each.result, tuple(flattener.comments))
        for each in forms
    ]


def of_expression(call: Shape, returned: Type, *, needs_result: bool) -> list[Call]:
    values = generating.values_of(returned)
    (form,) = forms_of(RustFlattener(), (), (), values, (), needs_result=needs_result)
    return [Call(call, returned, form.result)]


def _functions(module: Module, before: syntax.Segments) -> Iterator[tuple[syntax.Segments, Place]]:
    for function, implementation in syntax.functions_in(module.body):
        yield (
            before + syntax.whole_name(function, implementation),
            Place(module, implementation, function),
        )
    for child in module.children:
        if child.file == module.file:
            yield from _functions(child, (*before, child.name))


def _statements(place: Place, form: Form) -> Shape:
    assert place.function is not None
    variables = [argument_name(index) for index in range(len(form.arguments))]
    places = [f"{{{index}}}" for index in range(len(variables))]
    statements = [f"let {each} = {place}" for each, place in zip(variables, places, strict=True)]
    statements.append(f"let {value_name(0)} = {escaped(callee_of(place))}({', '.join(variables)})")
    *_, name = path = syntax.whole_name(place.function, place.implementation)
    arguments, shown = form.arguments, f"{'::'.join(path)}({', '.join(places)})"
    if receiver := arguments.get("self"):
        plain = receiver.shown.removeprefix("&").removeprefix("mut ")
        arguments = arguments | {"self": receiver._replace(shown=plain)}
        shown = f"{{0}}.{name}({', '.join(places[1:])})"
    return shapes.call_of(arguments, "; ".join(statements), shown)
