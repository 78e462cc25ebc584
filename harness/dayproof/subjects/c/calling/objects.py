"""The statements with which an entry makes an object of a C++ class, as its users would."""

from msgspec.structs import replace

from dayproof.errors import DayproofError
from dayproof.operations.spellings import DATE, TIME
from dayproof.subjects.c.calling import classes
from dayproof.subjects.c.calling.arguments import (
    Argument,
    parameters_to_pass,
    pass_chars,
    pass_fields,
    pass_parameter,
    pass_string,
)
from dayproof.subjects.c.calling.directions import Direction, is_pointer, referent, text_in
from dayproof.subjects.c.calling.entry import Entry, literal, within
from dayproof.subjects.c.calling.slots import Scalar, numbers_in, spelling
from dayproof.subjects.c.reading.syntax import Node, Tree, Type, kind
from dayproof.subjects.detection.names import roles_named

# What an object is made from when its date plays no part.
_ANY_DATE = {"year": 2000, "month": 1, "day": 1}
# A time of a day of a month of a year, each a class of its own, is as deep as real ones go.
_MAX_DEPTH = 3


def pass_argument(
    entry: Entry,
    tree: Tree,
    function: Node,
    parameter: Node,
    direction: Direction,
    outer: tuple[str, ...] = (),
) -> Argument:
    """As `pass_parameter`, but an object is made by a constructor if that is the way to set it.

    `outer` are the classes whose constructors it is for.
    """
    held = referent(parameter.type) or parameter.type
    if entry.language == "c++" and classes.is_users_class(held):
        name = parameter.spelling
        if made := _made(entry, tree, held, name, direction, outer):
            address = "&" if is_pointer(parameter) else ""
            return made._replace(code=address + made.code, shown=address + made.shown)
    return pass_parameter(entry, tree, function, parameter, direction)


def pass_receiver(entry: Entry, tree: Tree, owner: Type, direction: Direction) -> Argument:
    """The object whose method is called. One that is not `in` is given no part of the input."""
    name = spelling(owner)
    if made := _made(entry, tree, owner, "this", direction, ()):
        return made
    if not classes.has_default_constructor(owner):
        raise DayproofError(
            f"no constructor of {name} takes a date: give --call an expression that makes an "
            "object from year, month and day, and calls the method"
        )
    fields = numbers_in(owner, "")
    if direction == "in" and any(roles_named(each.slot.name) for each in fields):
        filled = pass_fields(entry, owner, "this", fields, direction)
        braces = filled.shown if len(fields) > 1 else f"{{{{{filled.shown}}}}}"
        return filled._replace(shown=literal(name) + braces)
    return _declared(entry, owner, f"{name}()", literal(f"{name}()"))


def _made(
    entry: Entry, tree: Tree, ctype: Type, name: str, direction: Direction, outer: tuple[str, ...]
) -> Argument | None:
    """None if its fields are there to be assigned, or if nothing makes one from numbers."""
    own, can_be_empty = spelling(ctype), classes.has_default_constructor(ctype)
    if own in outer or len(outer) >= _MAX_DEPTH:
        raise DayproofError(f"{own} is made from another object of its class")
    is_open = not classes.has_hidden_fields(ctype) and (name != "this" or direction != "in")
    if can_be_empty and is_open:
        return None
    if can_be_empty and direction != "in":
        return _declared(entry, ctype, f"{own}()", name if name != "this" else literal(f"{own}()"))
    if (maker := _best_maker(entry, tree, ctype, (*outer, own))) is None:
        return None
    first = len(entry.arguments)
    code, shown = _call(entry, tree, maker, ctype, (*outer, own))
    numbers = entry.arguments[first:]
    if len(numbers) == 1 and roles_named(plain := own.rpartition("::")[2]) - {"day", "count"}:
        numbers = [_with_slot(numbers[0], name=plain.lower())]
    elif len(numbers) == 1 and outer and not roles_named(numbers[0].slot.name):
        numbers = [_with_slot(numbers[0], name=name if roles_named(name) else plain.lower())]
    entry.arguments[first:] = [_with_slot(each, parameter=name) for each in numbers]
    if direction == "in":
        entry.described_by.append(maker)
        return _declared(entry, ctype, code, shown)
    values = [_any_value(each) for each in entry.arguments[first:]]
    del entry.arguments[first:]
    for index, value in reversed(list(enumerate(values, first))):
        entry.statements[:] = [
            each.replace(f"dayproof_a{index};", f"{value};") for each in entry.statements
        ]
        code = code.replace(f"dayproof_a{index}", str(value))
        shown = shown.replace(f"{{{index}}}", str(value))
    return _declared(entry, ctype, code, shown)


def _declared(entry: Entry, ctype: Type, code: str, shown: str) -> Argument:
    variable = f"dayproof_p{len(entry.statements)}"
    entry.statements.append(f"auto {variable} = {code};")
    numbers = classes.getters_of(ctype) or numbers_in(ctype, "")
    return Argument(variable, shown, variable, tuple(within(numbers, variable)), is_made=True)


def _call(
    entry: Entry, tree: Tree, maker: Node, ctype: Type, outer: tuple[str, ...]
) -> tuple[str, str]:
    """A call of a constructor or of a static method: its code, and a template that shows it."""
    arguments = []
    for parameter in parameters_to_pass(tree, maker):
        if (text := text_in(tree, maker, parameter)) is None:
            arguments.append(pass_argument(entry, tree, maker, parameter, "in", outer))
        elif text.string:
            arguments.append(pass_string(entry, parameter, text.string, "in", False))
        else:
            arguments.append(pass_chars(entry, parameter, text.size, "in", 0))
    static = "" if kind(maker) == "CONSTRUCTOR" else f"::{maker.spelling}"
    code = f"{spelling(ctype)}{static}({', '.join(each.code for each in arguments)})"
    name = literal(ctype.get_canonical().get_declaration().spelling + static)
    return code, f"{name}({', '.join(each.shown for each in arguments)})"


def _best_maker(entry: Entry, tree: Tree, ctype: Type, outer: tuple[str, ...]) -> Node | None:
    """The one that takes a date's fields, with as much of a time of day as any does."""
    ranked = []
    for maker in classes.makers_of(ctype):
        trial = Entry(entry.language, entry.name)
        try:
            _call(trial, tree, maker, ctype, outer)
        except DayproofError:
            continue
        if trial.arguments:
            ranked.append((_rank(maker, trial.arguments), maker))
    if not ranked:
        return None
    (date_parts, *_), best = max(ranked, key=lambda each: each[0])
    names = [roles_named(each.slot.name) for each in numbers_in(ctype, "")]
    has_fields = all(any(part in each for each in names) for part in DATE)
    # Fields that hold a date are a plainer way in than a constructor that takes none.
    is_worse = has_fields and date_parts < len(DATE) and not classes.has_hidden_fields(ctype)
    return None if is_worse and classes.has_default_constructor(ctype) else best


def _rank(maker: Node, numbers: list[Scalar]) -> tuple[int, ...]:
    slots = [each.slot for each in numbers]
    roles = [roles_named(slot.name) for slot in slots if not slot.text]
    date_parts = sum(any(part in each for each in roles) for part in DATE)
    if len(slots) in (3, 6) and not any(slot.name for slot in slots):
        date_parts = len(DATE)
    times = min(len(TIME), sum(bool(each & set(TIME)) for each in roles[len(DATE) :]))
    has_text = any(slot.text for slot in slots)
    is_standard = any(slot.standard for slot in slots)
    is_constructor = kind(maker) == "CONSTRUCTOR"
    plainness = not has_text, -len(slots), is_constructor
    # A `struct tm` has a time of day even if the class does not.
    return date_parts, classes.is_public(maker.canonical), not is_standard, times, *plainness


def _any_value(number: Scalar) -> int:
    roles = roles_named(number.slot.name)
    value = next((_ANY_DATE[part] for part in DATE if part in roles), 1)
    return value if number.slot.holds(value) else 1


def _with_slot(number: Scalar, **changes: str) -> Scalar:
    return replace(number, slot=replace(number.slot, **changes))
