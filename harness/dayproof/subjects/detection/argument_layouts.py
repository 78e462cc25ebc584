"""The roles that a function's arguments could have, for one operation."""

import re
from collections.abc import Iterator, Sequence
from itertools import islice

from dayproof.operations.lookup import roles_of
from dayproof.operations.operation import SECOND_DATE, Operation
from dayproof.operations.roles import IGNORED, Layout, first_dates
from dayproof.operations.spellings import DATE, TIME
from dayproof.operations.spellings.today import TODAY
from dayproof.subjects.detection import placing
from dayproof.subjects.detection.names import roles_named, words_of
from dayproof.subjects.interface import CLOCK_TYPE, DATE_TYPE, Slot

_EARLIER = re.compile(r"start|begin|from|since|born|birth\w*|dob|earlier|older")
_LATER = re.compile(r"end|to|until|today|now|later|newer")


def argument_layouts(
    slots: Sequence[Slot], operation: Operation, orders: Sequence[str]
) -> Iterator[Layout]:
    """Plainest first. A slot that is left over is passed 0."""
    is_real_date = any(slot.type == DATE_TYPE or slot.is_always_real_date for slot in slots)
    if operation.impossible_dates == "all" and is_real_date:
        return
    if slots and slots[-1].type == CLOCK_TYPE:
        yield from _with_clock(placing.with_plain_names(slots[:-1]), operation, orders)
        return
    slots = placing.with_plain_names(slots)
    for others in operation.inputs:
        for spelling in operation.takes:
            if others == (SECOND_DATE,):
                yield from _two_dates(slots, spelling.roles, operation, orders)
            else:
                yield from _one_date(slots, spelling.roles + others, operation, orders)


def takes(operation: Operation, arguments: Layout) -> bool:
    """Whether the roles give an operation all its inputs, and nothing that it does not know."""
    known = roles_of(operation).keys()
    ways = (*operation.argument_roles, *_ways_with_clock(operation))
    has_all = any(set(way) <= set(arguments) for way in ways)
    return has_all and set(arguments) <= known


def spare(layout: Layout, slots: Sequence[Slot]) -> list[int]:
    """The parameters of their own that have no role."""
    return [i for i, slot in enumerate(slots) if layout[i] == IGNORED and slot.is_loose]


def misnamed(layout: Layout, slots: Sequence[Slot]) -> int:
    """How many slots are named for other roles than they have."""
    named = (roles_named(slot.name) for slot in placing.with_plain_names(slots))
    pairs = zip(map(first_dates, layout), named, slots, strict=True)
    return sum(
        bool(names) and role not in (*names, IGNORED) and not slot.text
        for role, names, slot in pairs
    )


def _one_date(
    slots: Sequence[Slot], roles: Layout, operation: Operation, orders: Sequence[str]
) -> Iterator[Layout]:
    # Only a result that can show it makes a standard type's microsecond worth trying.
    extras = tuple(
        role
        for role in placing.time_roles_for(roles)
        if role != "microsecond" or not any(slot.type == DATE_TYPE for slot in slots)
    )
    for placement in placing.placements(slots, roles, orders):
        layout = placing.laid_out(slots, placement, extras)
        left = [index for index, role in enumerate(layout) if role == IGNORED]
        if any(_needs_a_role(slots[index]) for index in left):
            continue
        if roles == DATE and len(left) == len(TIME) and not any(slots[i].name for i in left):
            for index, role in zip(left, TIME, strict=True):
                layout[index] = role
        # A `struct tm` comes with its weekday and day of the year, unless they are the question.
        own = {role.name for role in (*operation.gives_numbers, *operation.input_roles)}
        for index in left:
            offered = roles_named(slots[index].name) & {"weekday", "yday"} - own - set(layout)
            if slots[index].standard == "tm" and offered:
                (layout[index],) = offered
        yield tuple(layout)


def _ways_with_clock(operation: Operation) -> Iterator[Layout]:
    """Each set of roles that gives an operation its inputs, with the clock for a date."""
    if operation.impossible_dates == "all":
        return
    for others in operation.inputs:
        if others != (SECOND_DATE,):
            yield (*others, TODAY)
            continue
        for spelling in operation.takes:
            yield (*spelling.roles, f"{TODAY}2")
            yield (*(f"{role}2" for role in spelling.roles), TODAY)


def _with_clock(
    slots: Sequence[Slot], operation: Operation, orders: Sequence[str]
) -> Iterator[Layout]:
    """The layouts of a function's own slots, each followed by the clock's role."""
    for *roles, clock in _ways_with_clock(operation):
        is_later = any(role.endswith("2") for role in roles)
        if not roles and not slots:
            yield (clock,)
        elif roles and slots:
            for layout in _one_date(slots, tuple(map(first_dates, roles)), operation, orders):
                own = (f"{role}2" if is_later and role != IGNORED else role for role in layout)
                yield (*own, clock)


def _needs_a_role(slot: Slot) -> bool:
    is_flag = not slot.is_loose and slot.name.startswith(("have_", "has_", "is_"))
    is_part_of_date = roles_named(slot.name) & set(DATE) and "." not in slot.name and not is_flag
    return slot.text or bool(is_part_of_date and (slot.is_loose or len(slot.name) > 1))


def _two_dates(
    slots: Sequence[Slot], roles: Layout, operation: Operation, orders: Sequence[str]
) -> Iterator[Layout]:
    """One date after the other, or their fields by turns; and the later of them first."""
    count = len(slots)
    if count % 2:
        return
    halves = range(count // 2), range(count // 2, count)
    by_turns = range(0, count, 2), range(1, count, 2)
    for groups in (
        (halves, by_turns) if all(slot.is_loose and slot.name for slot in slots) else (halves,)
    ):
        parts = [[slots[index] for index in group] for group in groups]
        found = (_one_date(part, roles, operation, orders) for part in parts)
        # With names that say nothing, only the usual orders are worth the time.
        for pair in islice(zip(*found, strict=False), len(placing.ORDERS)):
            if sorted(pair[0]) != sorted(pair[1]):
                continue
            for second in _places_of_second_date(parts):
                layout = [IGNORED] * count
                for which, group in enumerate(groups):
                    for index, role in zip(group, pair[which], strict=True):
                        layout[index] = f"{role}2" if which == second and role != IGNORED else role
                yield tuple(layout)


def _places_of_second_date(parts: Sequence[Sequence[Slot]]) -> tuple[int, ...]:
    """Either may be the later date, unless they are called `start` and `end` or the like."""
    words = [words_of(part[0].parameter or part[0].name) for part in parts]
    for second in (1, 0):
        if any(map(_EARLIER.fullmatch, words[1 - second])) and any(
            map(_LATER.fullmatch, words[second])
        ):
            return (second,)
    return 1, 0


def is_order_open(convention_arguments: Layout, slots: Sequence[Slot]) -> bool:
    """Whether the names of two dates leave open which of them is the earlier."""
    if slots[-1].type == CLOCK_TYPE:
        return False
    pairs = list(zip(convention_arguments, slots, strict=True))
    parts = [
        [slot for role, slot in pairs if role.endswith("2") == which] for which in (False, True)
    ]
    return len(_places_of_second_date(parts)) > 1
