"""Forms: the calls that a function's parameters allow, or the one that `--call` gives."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, product
from pathlib import Path
from typing import NamedTuple

from dayproof.errors import DayproofError
from dayproof.operations.spellings import DATE, TIME
from dayproof.subjects.detection.names import roles_named
from dayproof.subjects.javascript.calling import shapes
from dayproof.subjects.javascript.calling.shapes import BIGINT, DATETIME, NUMBER, TEXT
from dayproof.subjects.javascript.reading import syntax
from dayproof.subjects.javascript.reading.definitions import Definition, constructor_of
from dayproof.subjects.javascript.reading.parameters import Parameter, parameters_of
from dayproof.subjects.javascript.reading.reach import free_names
from dayproof.subjects.javascript.reading.source import Source
from dayproof.subjects.javascript.reading.uses import uses_of
from dayproof.subjects.python.forms import CALL_VARIABLES, MAX_CALL_LENGTH
from dayproof.subjects.runners import trees
from dayproof.subjects.runners.shapes import Shape, call_of, escaped
from dayproof.subjects.runners.trees import descendants, parts_of, text_of

# Each form costs a round of probes.
_MAX_FORMS, _MAX_TRIED = 12, 2000
_FIELDS = {*DATE, *TIME, "millisecond"}
_LEFT_OUT = Shape((), "undefined", "undefined")
_CHANGED = "dayproof_changed"
_BRACKETS = "parenthesized_expression"


class Form(NamedTuple):
    call: Shape
    notes: tuple[str, ...] = ()

    @property
    def dates(self) -> int:
        """How many `Date`s it makes."""
        return self.call.shown.count(shapes.ZONE_MARK)

    @property
    def makes_dates_of_a_library(self) -> bool:
        return shapes.PACKAGE in self.call.make


def forms_of(definition: Definition, source: Source) -> list[Form]:
    """The likeliest first."""
    parameters = parameters_of(definition)
    receivers = _receivers(definition, source)
    forms = (
        _form(definition, receiver, parameters, chosen)
        for receiver in receivers
        for chosen in _arguments(definition, source, receiver)
    )
    return list(dict.fromkeys(islice(forms, _MAX_FORMS)))


def from_call(call: str, subject: str) -> Form:
    """`f` in the call stands for the expression `subject`, if that is not empty."""
    if len(call) > MAX_CALL_LENGTH:
        raise DayproofError(f"--call is over the limit of {MAX_CALL_LENGTH} characters")
    call = call.strip().rstrip(";")
    root = syntax.parse(Path("call.js"), f"({call})")
    kinds = [each.type for statement in parts_of(root) for each in parts_of(statement)]
    if root.has_error or kinds != [_BRACKETS]:
        raise DayproofError("--call is not one JavaScript expression")
    used = [name for name in CALL_VARIABLES if name in free_names(root)]
    new = {name: f"\0{index}\1" for index, name in enumerate(used)}
    new |= {"f": subject} if subject else {}
    edits = [
        (node.start_byte, node.end_byte, prefix + new[text_of(node)])
        for node in descendants(root)
        if node.type in ("identifier", "shorthand_property_identifier") and text_of(node) in new
        for prefix in ["" if node.type == "identifier" else f"{text_of(node)}: "]
    ]
    text = escaped(trees.edited(f"({call})", edits)[1:-1]).replace("\0", "{").replace("\1", "}")
    return Form(call_of({name: TEXT if name == "text" else NUMBER for name in used}, text))


def _receivers(definition: Definition, source: Source) -> Sequence[Shape | None]:
    """The ways to make the object that a method is called on."""
    if not definition.owner:
        return [None]
    if definition.owner == "Date":
        return [DATETIME]
    if not re.search(r"\b(this|super)\b", text_of(definition.function)):
        return [_blank(definition)]
    found = _instances(definition.owner, source)
    has_inputs = any(not each.is_optional for each in parameters_of(definition))
    if not found and not has_inputs:
        raise DayproofError(
            f"dayproof cannot tell how to make a {definition.owner} from a date: --call can say, "
            f"as in 'new {definition.owner}(year, month, day).{definition.short_name}()'"
        )
    made = f"new {escaped(definition.owner)}()"
    return found or [Shape((), made, made)]


def _blank(definition: Definition) -> Shape:
    """For a method that never looks at its object. A private one or a field needs a real one."""
    owner = escaped(definition.owner)
    is_shared = definition.place.type in ("method_definition", "expression_statement", "pair")
    text = f"{owner}.prototype" if is_shared and "#" not in definition.path else f"new {owner}()"
    return Shape((), text, text)


def _instances(owner: str, source: Source) -> list[Shape]:
    """The ways to make an object of a class in the file, if its constructor takes a date."""
    constructor = constructor_of(owner, source.definitions)
    if not constructor:
        is_subclass = re.search(rf"class\s+{re.escape(owner)}\s+extends\s+Date\b", source.text)
        make, shown = (f"new {escaped(owner)}({each})" for each in (DATETIME.make, DATETIME.shown))
        return [Shape(DATETIME.slots, make, shown)] if is_subclass else []
    found = []
    for chosen in _arguments(constructor, source, None, may_make_objects=False):
        named = _by_name(parameters_of(constructor), chosen)
        made = call_of(named, f"new {escaped(owner)}({_places(0, len(named))})")
        is_date = any(slot.standard or roles_named(slot.name) & {*DATE} for slot in made.slots)
        if is_date or any(shapes.is_named_as_a_date(slot.name) for slot in made.slots):
            found.append(made)
    return found


def _arguments(
    definition: Definition, source: Source, receiver: Shape | None, may_make_objects: bool = True
) -> Iterator[list[Shape]]:
    """Each choice is a shape for every parameter, up to the last that is passed."""
    parameters = parameters_of(definition)
    has_date = bool(receiver and receiver.slots)
    for passed in _choices_of_parameters(parameters, has_date):
        last = max((parameters.index(each) for each in passed), default=-1)
        choices = [
            _shapes(each, passed, definition, source, receiver if may_make_objects else None)
            if each in passed
            else [_LEFT_OUT]
            for each in parameters[: last + 1]
        ]
        if may_make_objects:
            choices = [
                (_instances(each.type, source)[:1] if each in passed and each.type else []) or its
                for each, its in zip(parameters, choices, strict=False)
            ]
        yield from _likeliest_first(choices)


def _choices_of_parameters(
    parameters: Sequence[Parameter], has_date: bool
) -> Iterator[list[Parameter]]:
    """Which to pass. An optional one is left out unless it may be an input."""

    def together_with(*extras: Parameter) -> list[Parameter]:
        return [each for each in parameters if not each.is_optional or each in extras]

    optional = [each for each in parameters if each.is_optional]
    dates = [each for each in optional if _is_a_date(each, parameters)]
    parts = [each for each in optional if roles_named(each.name) & _FIELDS and each not in dates]
    amounts = [each for each in optional if "amount" in roles_named(each.name)]
    if dates or amounts:
        yield together_with(*dates, *amounts[:1])
    yield from (together_with(each) for each in (*dates, *amounts))
    plain = together_with(*parts)
    if not (plain or has_date) and parameters:
        yield [parameters[0]]
    yield plain


def _is_a_date(parameter: Parameter, others: Sequence[Parameter]) -> bool:
    is_named = shapes.is_named_as_a_date(parameter.name) and not _is_a_field(parameter, others)
    return bool(re.search(r"\bDate\b", parameter.type)) or (is_named and not parameter.type)


def _is_a_field(parameter: Parameter, others: Sequence[Parameter]) -> bool:
    """As `d` is in `(y, m, d)`."""
    roles = {role for each in others for role in roles_named(each.name)}
    return len(others) > 2 and roles >= {"year", "month"} and bool(roles_named(parameter.name))


def _shapes(
    parameter: Parameter,
    passed: Sequence[Parameter],
    definition: Definition,
    source: Source,
    receiver: Shape | None,
) -> list[Shape]:
    uses = uses_of(parameter.pattern, definition.function, source.callable)
    has_bigints = re.search(r"\b[0-9_]+n\b", text_of(definition.function))
    number = BIGINT if has_bigints and "BigInt" not in uses.passed_to else NUMBER
    typed = shapes.of_type(parameter.type, source) if parameter.type else []
    if len(typed) == 1:
        return typed
    if _is_a_field(parameter, passed) and not (uses.methods or uses.properties):
        return [number]
    likely = shapes.of_uses(uses, source) or shapes.guessed(parameter.name, uses, number)
    # In `a.daysUntil(b)`, `b` is most likely of the same class as `a`.
    is_object = uses.properties or uses.methods or likely[0] not in (number, TEXT)
    own = [receiver] if receiver and receiver.slots and is_object and not typed else []
    return [*own, *([each for each in likely if each in typed] or typed or likely)]


def _likeliest_first(choices: Sequence[Sequence[Shape]]) -> Iterator[list[Shape]]:
    """Two dates are never of two kinds, unless each can only be of its own."""
    ranks = islice(product(*(range(len(each)) for each in choices)), _MAX_TRIED)
    for chosen in sorted(ranks, key=sum):
        picked = [each[rank] for each, rank in zip(choices, chosen, strict=True)]
        free = {shape for shape, each in zip(picked, choices, strict=True) if len(each) > 1}
        if len(free - {NUMBER, BIGINT}) <= 1:
            yield picked


def _by_name(parameters: Sequence[Parameter], chosen: Sequence[Shape]) -> dict[str, Shape]:
    pairs = enumerate(zip(parameters, chosen, strict=False), 1)
    return {each.name or f"argument {place}": shape for place, (each, shape) in pairs}


def _places(first: int, count: int) -> str:
    return ", ".join(f"{{{first + index}}}" for index in range(count))


def _form(
    definition: Definition,
    receiver: Shape | None,
    parameters: Sequence[Parameter],
    chosen: Sequence[Shape],
) -> Form:
    named = _by_name(parameters, chosen)
    if receiver:
        member = f"{{0}}.{escaped(definition.path.rpartition('.')[2])}"
        is_getter = definition.kind == "getter"
        shown = make = member if is_getter else f"{member}({_places(1, len(named))})"
        named = {"this": receiver, **named}
    else:
        make = f"{escaped(definition.path)}({_places(0, len(named))})"
        shown = f"{escaped(definition.name)}({_places(0, len(named))})"
    objects = [index for index, each in enumerate(named.values()) if len(each.slots) > 1]
    if objects and not syntax.returned_by(definition.function):
        # Its answer is what it has made of its first object.
        place = f"{{{objects[0]}}}"
        make = f"(({_CHANGED}) => ({make.replace(place, _CHANGED)}, {_CHANGED}))({place})"
    call = call_of(named, make, shown)
    passed = {name for name, shape in named.items() if shape != _LEFT_OUT}
    unused = [
        each.name
        for each in parameters
        if each.name not in passed and "amount" in roles_named(each.name)
    ]
    notes = (f"Left at their defaults, and not tried: {', '.join(unused)}.",) if unused else ()
    return Form(call, notes)
