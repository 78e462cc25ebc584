"""The roles that the parts of a function's result could have, for one operation."""

from collections.abc import Iterator, Sequence
from itertools import permutations

from dayproof.operations.operation import Operation
from dayproof.operations.roles import ANYTHING, IGNORED, STATUS_ROLES, Layout
from dayproof.operations.spellings import DATE, PARTS_OF_A_SECOND, TIME
from dayproof.subjects.detection import placing
from dayproof.subjects.detection.names import roles_named
from dayproof.subjects.interface import Slot

# A part that is named for one of these is judged, whatever the main answer is.
_BY_NAME = (*DATE, *TIME, *PARTS_OF_A_SECOND, "weekday", "yday", "leap")
_BOOLS = ("bool", "_Bool")


def result_layouts(
    slots: Sequence[Slot], operation: Operation, orders: Sequence[str]
) -> Iterator[Layout]:
    """Plainest first. A status is left as ignored, since only its values can tell what it is."""
    own = [slot for slot in slots if not slot.written_back]
    changed = slots[len(own) :]
    if own and changed:
        extras = tuple(placing.laid_out([Slot(), *changed], {IGNORED: 0}, _BY_NAME)[1:])
        for layout in result_layouts(own, operation, orders):
            yield layout + tuple(IGNORED if role in layout else role for role in extras)
        if all(slot.maybe_status for slot in own):
            status = (IGNORED,) * len(own)
            yield from (status + each for each in result_layouts(changed, operation, orders))
        return
    names = {role for slot in own for role in roles_named(slot.name)}
    if set(DATE) <= names and not operation.gives_date and ("ok",) not in operation.result_roles:
        return
    for roles in operation.result_roles:
        if roles[0] in (*STATUS_ROLES, ANYTHING):
            yield from _answers_to_a_test(slots, roles[0])
        else:
            yield from _with_roles(slots, roles, operation, orders)


def _answers_to_a_test(slots: Sequence[Slot], role: str) -> Iterator[Layout]:
    is_number = bool(slots) and not slots[0].text and (len(slots) == 1 or slots[0].maybe_status)
    if role == ANYTHING or is_number:
        yield (role, *(IGNORED,) * (len(slots) - 1))


def _with_roles(
    slots: Sequence[Slot], roles: Layout, operation: Operation, orders: Sequence[str]
) -> Iterator[Layout]:
    for placement in placing.placements(slots, roles, orders):
        in_a_bool = any(slots[index].type in _BOOLS for index in placement.values())
        if in_a_bool and not operation.is_yes_or_no:
            continue
        layout = placing.laid_out(slots, placement, (*operation.may_give, *_BY_NAME))
        strange = [
            index
            for index, (slot, role) in enumerate(zip(slots, layout, strict=True))
            if role == IGNORED and placing.is_strange(slot) and not slot.maybe_status
        ]
        spare = [role for role in operation.may_give if role not in layout]
        fills: list[Layout] = list(permutations(spare, min(len(spare), len(strange))))
        if roles == DATE and "hour" not in layout and len(strange) >= len(TIME):
            fills = [TIME]
        if roles == ("fat_date",) and len(strange) == 1 and "fat_time" not in layout:
            fills = [("fat_time",)]
        for fill in fills:
            filled = dict(zip(strange, fill, strict=False))
            yield tuple(filled.get(index, role) for index, role in enumerate(layout))
