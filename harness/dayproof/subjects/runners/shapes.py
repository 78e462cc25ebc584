"""Flattening a language's types into slots."""

import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from dayproof.operations.places import EXACT_IN_FLOAT, FLOAT_32_BITS
from dayproof.spans import EVERYTHING, Span
from dayproof.subjects.interface import Slot


class Shape(NamedTuple):
    """One type, as slots. Its texts are templates for `str.format`."""

    slots: tuple[Slot, ...]
    # An expression for a value of the type, with `{0}`, `{1}`... for the cells of its slots.
    make: str
    # The same as a user would write it, for messages. A text's place is `"{0}"`.
    shown: str
    # For each slot, an expression for its cell, with `{0}` for a value of the type.
    read: tuple[str, ...] = ()


def integer(type: str, bits: int, *, signed: bool = True) -> Slot:
    """A cell has 64 bits and a sign, so that is the most that a slot holds."""
    most = min(2 ** (bits - signed), 2**63) - 1
    return Slot(type=type, limits=Span(-most - 1 if signed else 0, most), real=False)


def floating(type: str, bits: int = 64) -> Slot:
    most = EXACT_IN_FLOAT if bits == 64 else 2**FLOAT_32_BITS
    return Slot(type=type, limits=Span(-most, most))


def text(type: str) -> Slot:
    return Slot(type=type, real=False, text=True)


BOOLEAN = Slot(type="bool", real=False)


def date_slots(type: str, names: Sequence[str], years: Span = EVERYTHING) -> tuple[Slot, ...]:
    """The fields of a standard type that only holds real dates, such as `LocalDate`.

    `names` are roles, `year` first. January is 1, whatever the type itself calls it.
    """
    year = Slot(names[0], type, years, real=False, standard="date", is_always_real_date=True)
    return year, *(Slot(name, real=False, standard="date") for name in names[1:])


def record(fields: Mapping[str, Shape], make: str, read: Sequence[str], shown: str = "") -> Shape:
    """A struct, a tuple or a class, from the shapes of its fields by name.

    `make` has `{0}`, `{1}`... for whole fields, as in `Date {{ y: {0}, m: {1} }}`. `read` has an
    expression for each field, such as `{0}.y`. A name that is a number is left off its slot.
    """
    slots: list[Slot] = []
    reads: list[str] = []
    made, as_shown = [], []
    for index, (name, field) in enumerate(fields.items()):
        made.append(_renumbered(field.make, len(slots), len(field.slots)))
        as_shown.append(_renumbered(field.shown, len(slots), len(field.slots)))
        reads += (_filled(each, [read[index]]) for each in field.read if read)
        slots += (replace(slot, name=_path(name, slot)) for slot in field.slots)
    return Shape(tuple(slots), _filled(make, made), _filled(shown or make, as_shown), tuple(reads))


def call_of(parameters: Mapping[str, Shape], make: str, shown: str = "") -> Shape:
    """A whole call, such as `to_days({0}, {1})`, from the shapes of its parameters by name.

    Its slots are the arguments of a `Signature`, and its `shown` is the template.
    """
    slots = tuple(
        replace(slot, name=slot.name or (name if len(shape.slots) == 1 else ""), parameter=name)
        for name, shape in parameters.items()
        for slot in shape.slots
    )
    return record(parameters, make, (), shown)._replace(slots=slots)


def escaped(code: str) -> str:
    """Code as a part of a template."""
    return code.replace("{", "{{").replace("}", "}}")


def _path(field: str, slot: Slot) -> str:
    if slot.standard or field.isdigit():
        return slot.name
    return f"{field}.{slot.name}" if slot.name else field


def _renumbered(template: str, first: int, count: int) -> str:
    return _filled(template, [f"{{{first + index}}}" for index in range(count)])


def _filled(template: str, parts: Sequence[str]) -> str:
    """A template with other templates in its places. Its own braces stay doubled.

    A place with a layout, such as `{0:02}`, can only be given another place, which then has it.
    """

    def fill(found: re.Match[str]) -> str:
        if not found[1]:
            return found[0]
        part = parts[int(found[1])]
        return f"{part[:-1]}{found[2]}}}" if found[2] else part

    return re.sub(r"{{|}}|{([0-9]+)(:[^{}]*)?}", fill, template)
