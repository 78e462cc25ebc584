"""The forms that a Python function's parameters allow, going by their annotations and names."""

import datetime
import inspect
import re
from collections.abc import Callable, Iterator, Sequence
from inspect import Parameter
from typing import NamedTuple

from msgspec.structs import replace

from dayproof.operations.spellings import DATE, LEAP_MONTH, PARTS_OF_A_SECOND, TIME
from dayproof.subjects.detection.names import roles_named
from dayproof.subjects.interface import Slot
from dayproof.subjects.python.forms import Form, annotations, positional
from dayproof.subjects.python.values import DATE_SLOTS, DATETIME_SLOTS, STRUCT_TIME_SLOTS


class Shape(NamedTuple):
    """One kind of value for a parameter: an expression with a `{}` for each of its slots."""

    slots: tuple[Slot, ...]
    text: str
    is_changeable: bool = False


_FIELDS = tuple(Slot(name, real=False) for name in DATE)
_NUMBER = Shape((Slot(),), "{}")
_LABEL = Shape((), "'x'")
# By the name of the annotation. Those from `date` on are tried for a parameter that has none.
_SHAPES = {
    "timedelta": Shape((Slot("days", "datetime.timedelta", real=False),), "timedelta({})"),
    "float": Shape((Slot(type="float"),), "{}"),
    "int": Shape((Slot(real=False),), "{}"),
    "date": Shape(DATE_SLOTS, "date({}, {}, {})"),
    "datetime": Shape(DATETIME_SLOTS, "datetime({}, {}, {}, {}, {}, {}, {})"),
    "str": Shape((Slot(type="str", real=False, text=True),), "{!r}"),
    "tuple": Shape((Slot(),) * 3, "({}, {}, {})"),
    "struct_time": Shape(STRUCT_TIME_SLOTS[:6], "struct_time(({}, {}, {}, {}, {}, {}, 0, 1, -1))"),
    "list": Shape((Slot(),) * 3, "[{}, {}, {}]", True),
    "dict": Shape(_FIELDS, "dict(year={}, month={}, day={})", True),
    "SimpleNamespace": Shape(_FIELDS, "SimpleNamespace(year={}, month={}, day={})", True),
}
# For a function that refuses a naive `datetime`, and for a parameter that is a time zone.
_AWARE = Shape(DATETIME_SLOTS, "datetime({}, {}, {}, {}, {}, {}, {}, ZoneInfo('UTC'))")
_ZONES = (Shape((), "ZoneInfo('UTC')"), Shape((), "'UTC'"))
_ZONE_NAME = re.compile(r"(.*_)?(tz|tzinfo|(time_?)?zone)(_?(name|id))?")
_QUOTED_ZONE = re.compile(r"(?<=ZoneInfo\()'[^']+'|'UTC'|'\w+/[\w/+-]+'")
_NAIVE = re.compile(r"\b(datetime\((\{[0-9]+\}, ){6}\{[0-9]+\})\)")
_WHOLE_DATES = [*list(_SHAPES.values())[list(_SHAPES).index("date") :], _AWARE]
_TIME_ROLES = {*TIME, *PARTS_OF_A_SECOND}
# Names that suggest a whole date rather than a number, and a text rather than an object.
_OBJECT_NAME = re.compile(
    r"(.*_)?(d[12t]?|dt[12]|date(time)?[12]?|day|when|start|end|born|birth\w*|dob|today|now|on|at"
    r"|as_?of|ref(erence)?|until|other)"
)
_TEXT_NAME = re.compile(r"(.*_)?(s|(date_?)?(text|str(ing)?)|iso|raw|line)")
_DURATION_NAME = re.compile(r"(time_?)?delta|td|duration|interval|span|offset")


def forms_of(function: Callable[..., object], name: str) -> list[Form]:
    """The likeliest first."""
    named = named_parameters(function)
    if not named and _parameters(function):
        only = [Parameter("_", Parameter.POSITIONAL_ONLY)]
        numbers = [Form((Slot(),) * count, positional(count)) for count in (3, 2, 1)]
        return [*numbers, *(_form(only, [shape], only) for shape in _WHOLE_DATES)]
    if not named:
        return [Form((), positional(0))]
    forms = (
        _form(passed, shapes, named)
        for passed in _choices_of_parameters(named)
        for shapes in _choices_of_shapes(passed)
    )
    return list(dict.fromkeys(forms))


def named_parameters(function: Callable[..., object]) -> list[Parameter]:
    """All but `*args` and `**kwargs`, with their annotations looked up."""
    hints = annotations(function)
    if isinstance(function, type):
        hints |= annotations(inspect.getattr_static(function, "__init__"))
    return [
        each.replace(annotation=hints.get(each.name, each.annotation))
        for each in _parameters(function)
        if each.kind not in (each.VAR_POSITIONAL, each.VAR_KEYWORD)
    ]


def _parameters(function: Callable[..., object]) -> list[Parameter]:
    try:
        return list(inspect.signature(function).parameters.values())
    except (TypeError, ValueError):
        return [Parameter("arguments", Parameter.VAR_POSITIONAL)]


def choices(
    named: Sequence[Parameter], owner: type, own: list[Shape]
) -> Iterator[tuple[list[Parameter], list[Shape]]]:
    """What to pass to a method, and in which shapes. `own` makes another object of its class."""
    for passed in _choices_of_parameters(named):
        known = [own if _is_own(each, owner) else _annotated(each) for each in passed]
        yield from ((passed, shapes) for shapes in _choices_of_shapes(passed, known, own))


def may_be_an_input(parameter: Parameter) -> bool:
    """Whether an optional parameter of a method is an amount or a second date."""
    is_amount = roles_named(parameter.name) & {"amount", "weekday"}
    return bool(is_amount or _OBJECT_NAME.fullmatch(parameter.name))


def _is_own(parameter: Parameter, owner: type) -> bool:
    names = re.findall(r"\w+", str(parameter.annotation))
    return parameter.annotation is owner or not {"Self", owner.__name__}.isdisjoint(names)


def in_zone(template: str, zone: str) -> str:
    """A call with its `datetime`s, and any zone that it is passed, in another time zone."""
    if not _QUOTED_ZONE.search(template):
        template = _NAIVE.sub(r"\1, ZoneInfo('UTC'))", template)
    return _QUOTED_ZONE.sub(repr(zone), template)


def _choices_of_parameters(named: Sequence[Parameter]) -> Iterator[list[Parameter]]:
    """Which parameters to pass. An optional one is left out unless it may be an input."""

    def together_with(extras: Sequence[Parameter]) -> list[Parameter]:
        return [each for each in named if each.default is each.empty or each in extras]

    optional = [each for each in named if each.default is not each.empty]
    numbers = [
        each for each in optional if each.default is None or type(each.default) in (int, float)
    ]
    parts = [each for each in numbers if roles_named(each.name) & {*DATE, *_TIME_ROLES}]
    first = [each for each in named[:1] if not _ZONE_NAME.fullmatch(each.name)]
    plain = together_with(parts) or first
    # They may be the time of day, whatever they are called.
    zeros = [each for each in numbers if each.default == 0 and each not in plain]
    if any("year" in roles_named(each.name) for each in plain[:3]) and 0 < len(zeros) <= len(TIME):
        yield together_with(parts + zeros)
    for each in optional:
        is_amount = each in numbers and "amount" in roles_named(each.name)
        is_date = _OBJECT_NAME.fullmatch(each.name) and not isinstance(each.default, int | str)
        if is_amount or is_date:
            yield together_with([each])
    yield plain
    if flags := [each for each in optional if LEAP_MONTH in roles_named(each.name)]:
        yield together_with(parts + flags[:1])
    if weekdays := [each for each in numbers if "weekday" in roles_named(each.name)]:
        yield together_with(parts + weekdays[:1])
    # `--arguments` may list fewer.
    yield from filter(None, (together_with(parts[:count]) for count in reversed(range(len(parts)))))
    # Its date may then be today's.
    if optional == list(named) and all(type(each.default) is not int for each in first):
        yield []


def _choices_of_shapes(
    passed: Sequence[Parameter], known: Sequence[list[Shape]] = (), own: Sequence[Shape] = ()
) -> Iterator[list[Shape]]:
    """All that may be dates have one shape, or else just one of them is a date.

    `known` is what their annotations allow, and `own` is tried before Python's own kinds of date.
    """
    known = known or [_annotated(each) for each in passed]
    has_fields = any(
        roles_named(each.name) & {"year", "month"} for each in passed if len(passed) > 2
    )
    unknown = [
        index
        for index, each in enumerate(passed)
        if not known[index] and not has_fields and _may_be_a_date(each.name)
    ]
    plain = [shapes[0] if shapes else _NUMBER for shapes in known]
    names = [passed[index].name for index in unknown]
    whole = _WHOLE_DATES[:2] if names == ["self"] else [*own, *_WHOLE_DATES]
    if any(map(_TEXT_NAME.fullmatch, names)):
        whole = [_SHAPES["str"], *whole]
    places = [unknown, *([index] for index in unknown)] if len(unknown) <= 2 else [unknown[:1]]
    objects = [
        [shape if index in chosen else own for index, own in enumerate(plain)]
        for shape in whole
        for chosen in places
    ]
    is_object = any(_OBJECT_NAME.fullmatch(name) or _TEXT_NAME.fullmatch(name) for name in names)
    is_object = is_object and not any("yyyymmdd" in roles_named(name) for name in names)
    choices = (
        objects if names == ["self"] else [*objects, plain] if is_object else [plain, *objects]
    )
    yield from choices
    # The other members of a union, and a `timedelta` for a name such as `delta`.
    for index, each in enumerate(passed):
        yield from ([*plain[:index], other, *plain[index + 1 :]] for other in known[index][1:])
        if not known[index] and _DURATION_NAME.fullmatch(each.name):
            for shapes in choices:
                yield [*shapes[:index], _SHAPES["timedelta"], *shapes[index + 1 :]]


def _may_be_a_date(name: str) -> bool:
    is_number = roles_named(name) & {"year", "month", "amount", "weekday"}
    return bool(_OBJECT_NAME.fullmatch(name)) or not is_number


def _annotated(parameter: Parameter) -> list[Shape]:
    """The shapes that its annotation names; none if it says nothing of use."""
    annotation = parameter.annotation
    if _ZONE_NAME.fullmatch(parameter.name) and annotation not in (int, float):
        return list(_ZONES[::-1] if annotation is str else _ZONES)
    if annotation is parameter.empty:
        return []
    if isinstance(annotation, type) and annotation.__name__ not in _SHAPES:
        return _own_class(annotation)
    text = annotation.__name__ if isinstance(annotation, type) else str(annotation)
    text = re.sub(r"(?i)\b(tuple|list|dict)\[.*", lambda found: found[1].lower(), text)
    names = re.findall(r"\b(\w+)\b(?!\.)", text)
    shapes = [shape for name, shape in _SHAPES.items() if name in names]
    return [*shapes, _AWARE] if "datetime" in names else shapes


def shapes_of_class(kind: type, name: str) -> list[Shape]:
    """The ways to make an object of the user's class, which is written as `name`, from a date.

    Its constructor may take a date's fields, or the date in one piece. It is given a time of day
    too if it takes one.
    """
    named = named_parameters(kind)
    if issubclass(kind, datetime.date) and not any("year" in roles_named(p.name) for p in named):
        shape = _SHAPES["datetime" if issubclass(kind, datetime.datetime) else "date"]
        return [shape._replace(text=name + shape.text[shape.text.index("(") :])]
    passed = [
        each
        for each in named
        if each.default is each.empty or roles_named(each.name) & {*DATE, *_TIME_ROLES}
    ] or [each for each in named[:1] if _OBJECT_NAME.fullmatch(each.name)]
    found = _constructions(name, passed, named)
    flags = [p for p in named if p not in passed and LEAP_MONTH in roles_named(p.name)]
    return found + _constructions(name, passed + flags[:1], named)[:1] if found and flags else found


def _constructions(name: str, passed: list[Parameter], named: list[Parameter]) -> list[Shape]:
    labels = [each for each in passed if _is_label(each, passed)]
    if not (inputs := [each for each in passed if each not in labels]):
        return []
    found = []
    for choice in _choices_of_shapes(inputs):
        given = dict(zip((each.name for each in inputs), choice, strict=True))
        shapes = [given.get(each.name, _LABEL) for each in passed]
        slots, texts, _ = arguments(passed, shapes, named)
        text = re.sub(r"\{\d+", "{", ", ".join(texts))
        whole = tuple(slot if slot.type else replace(slot, real=False) for slot in slots)
        found.append(Shape(whole, f"{name}({text})", True))
    return found


def _is_label(parameter: Parameter, passed: Sequence[Parameter]) -> bool:
    """Whether it is a text beside the date, as in `Person(name, born)`."""
    is_text = parameter.annotation in (str, "str") or parameter.name in ("name", "title", "label")
    is_date = _TEXT_NAME.fullmatch(parameter.name) or _OBJECT_NAME.fullmatch(parameter.name)
    return is_text and len(passed) > 1 and not (is_date or roles_named(parameter.name))


def _own_class(kind: type) -> list[Shape]:
    """A class of the user's, such as a dataclass, that is made from the fields of a date."""
    named = named_parameters(kind)
    has_month = any("month" in roles_named(each.name) for each in named)
    if kind.__name__.isidentifier() and (has_month or issubclass(kind, datetime.date)):
        return shapes_of_class(kind, kind.__name__)[:1]
    return []


def _form(passed: Sequence[Parameter], shapes: Sequence[Shape], named: Sequence[Parameter]) -> Form:
    slots, texts, changeable = arguments(passed, shapes, named)
    return Form(slots, f"{{f}}({', '.join(texts)})", changeable, notes_on_defaults(passed, named))


def arguments(
    passed: Sequence[Parameter], shapes: Sequence[Shape], named: Sequence[Parameter]
) -> tuple[tuple[Slot, ...], list[str], str]:
    """The slots, each argument's template, and the template of the first that may be changed."""
    slots: list[Slot] = []
    texts, changeable = [], ""
    for index, (parameter, shape) in enumerate(zip(passed, shapes, strict=True)):
        places = (f"{{{len(slots) + each}}}" for each in range(len(shape.slots)))
        text = shape.text.replace("{!r}", "{}!r").format(*places).replace("}!r", "!r}")
        changeable = changeable or (text if shape.is_changeable else "")
        is_in_place = parameter.kind is not parameter.KEYWORD_ONLY and parameter is named[index]
        texts.append(text if is_in_place else f"{parameter.name}={text}")
        own_name = parameter.name if len(shape.slots) == 1 else ""
        slots += (
            replace(slot, name=slot.name or own_name, parameter=parameter.name)
            for slot in shape.slots
        )
    return tuple(slots), texts, changeable


def notes_on_defaults(passed: Sequence[Parameter], named: Sequence[Parameter]) -> tuple[str, ...]:
    unused = [
        each.name for each in named if each not in passed and "amount" in roles_named(each.name)
    ]
    return (f"Left at their defaults, and not tried: {', '.join(unused)}.",) if unused else ()
