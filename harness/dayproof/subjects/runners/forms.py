"""Forms: the ways to call one function of Go or Rust, and to read what it gives.

Generated code keeps each argument and each returned value in a variable, which `argument_name` and
`value_name` name.
"""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from dayproof.errors import DayproofError
from dayproof.subjects.detection.names import roles_named
from dayproof.subjects.interface import Slot
from dayproof.subjects.runners import shapes
from dayproof.subjects.runners.loop_code import cell_of
from dayproof.subjects.runners.shapes import Shape
from dayproof.subjects.runners.static_types import Field, Flattener

# The result of a function that gives nothing, and so can only accept or refuse.
ACCEPTED = Shape((shapes.BOOLEAN,), "", "", ("1",))
# Cells that make a value of any type, such as the date 0001-01-01.
_PLACEHOLDERS = {"whole": "1", "real": "1.0", "text": '""'}


class Form(NamedTuple):
    # By the parameters' names, in their order.
    arguments: dict[str, Shape]
    # Each of its `read` is a whole expression.
    result: Shape


def cell_names(slots: Sequence[Slot]) -> list[str]:
    return [f"dayproof_cell{index}" for index in range(len(slots))]


def argument_name(index: int) -> str:
    return f"dayproof_argument{index}"


def value_name(index: int) -> str:
    return f"dayproof_value{index}"


def forms_of(
    flattener: Flattener,
    parameters: Sequence[Field],
    arguments: Sequence[Shape],
    values: Sequence[Field],
    changed: Collection[int],
    *,
    needs_result: bool,
) -> list[Form]:
    """The likeliest first. `changed` has the index of each parameter that it may write."""
    names = _distinct([each.name for each in parameters])
    taken = dict(zip(names, arguments, strict=True))
    returned = _read(flattener, {value_name(index): each for index, each in enumerate(values)})
    if values and not returned and needs_result:
        raise DayproofError(
            f"it gives {values[0].type.name}, which dayproof cannot read as numbers or text: use "
            "--call with an expression that does the conversion"
        )
    plain = Form(taken, _together(returned) if returned else ACCEPTED)
    written = _read(flattener, {argument_name(index): parameters[index] for index in changed})
    if not written or any(each.slots != (shapes.BOOLEAN,) for _, each in returned):
        return [plain]
    result = _together(returned + written)
    filled = taken | {names[index]: _to_be_filled(arguments[index]) for index in changed}
    forms = [Form(each, result) for each in (taken, filled) if any(x.slots for x in each.values())]
    return [*forms, plain]


def _read(flattener: Flattener, variables: Mapping[str, Field]) -> list[tuple[str, Shape]]:
    """The name and the shape of each variable that holds numbers or text."""
    return [
        (field.name, shape._replace(read=tuple(each.format(variable) for each in shape.read)))
        for variable, field in variables.items()
        if (shape := flattener.shape(field.type, field.name, is_result=True)) and shape.slots
    ]


def _together(parts: Sequence[tuple[str, Shape]]) -> Shape:
    """A `bool` beside an answer may say whether there is one. Such a status comes first."""
    cells = []
    for name, shape in parts:
        for slot, read in zip(shape.slots, shape.read, strict=True):
            its_name = slot.name or (name if len(shape.slots) == 1 else "")
            is_status = (
                len(parts) > 1 and slot == shapes.BOOLEAN and "leap" not in roles_named(name)
            )
            cells.append((replace(slot, name=its_name, maybe_status=is_status), read))
    cells.sort(key=lambda cell: not cell[0].maybe_status)
    return Shape(tuple(slot for slot, _ in cells), "", "", tuple(read for _, read in cells))


def _to_be_filled(shape: Shape) -> Shape:
    cells = [_PLACEHOLDERS[cell_of(slot)] for slot in shape.slots]
    return Shape((), shapes.escaped(shape.make.format(*cells)), "out")


def _distinct(names: Sequence[str]) -> list[str]:
    """A parameter with no name of its own gets its number."""
    return [
        name if name.strip("_") and names.count(name) == 1 else f"_{index}"
        for index, name in enumerate(names)
    ]
