"""The roles that a row of slots could have, going by their names."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice, permutations, product
from string import ascii_lowercase

from dayproof.operations.lookup import every_role
from dayproof.operations.operation import Operation
from dayproof.operations.roles import IGNORED
from dayproof.operations.spellings import COUNT, DATE, TIME
from dayproof.subjects.interface import Slot

Layout = tuple[str, ...]

# The orders in which people write a date; the other three come after them.
_ORDERS = ((0, 1, 2), (2, 1, 0), (2, 0, 1))
# Enough for every order of the fields in a struct of four that all have strange names.
_MAX_LAYOUTS = 24
_MAX_TRIED = 5000


def argument_layouts(slots: Sequence[Slot], takes: Layout) -> Iterator[Layout]:
    """Plainest first. The slots that `takes` leaves over get what their names ask for, or 0."""
    slots = _without_mere_letters(slots)
    for places in _placements(slots, takes):
        roles = _with_named(slots, places, (*DATE, *TIME) if "year" in takes else ())
        strangers = [
            i for i, role in enumerate(roles) if role == IGNORED and not meanings(slots[i])
        ]
        if takes == DATE and len(strangers) == len(TIME) and "hour" not in roles:
            for index, role in zip(strangers, TIME, strict=True):
                roles[index] = role
        # A `struct tm` comes with its weekday and day of the year, unless they are the question.
        for withheld in ("", "weekday", "yday"):
            offered = {"weekday", "yday"} - {withheld}
            yield tuple(
                next(iter(meanings(slot) & offered), role) if slot.standard == "tm" else role
                for slot, role in zip(slots, roles, strict=True)
            )


def result_layouts(slots: Sequence[Slot], operation: Operation) -> Iterator[Layout]:
    """Plainest first. A status is left as ignored, since only its values can tell what it is."""
    main = [slot for slot in slots if not slot.written_back]
    if 0 < len(main) < len(slots):
        unjudged = (IGNORED,) * (len(slots) - len(main))
        yield from (layout + unjudged for layout in result_layouts(main, operation))
        return
    for places in _placements(slots, operation.result_roles[0]):
        roles = _with_named(slots, places, operation.may_give)
        strangers = [
            index
            for index, (slot, role) in enumerate(zip(slots, roles, strict=True))
            if role == IGNORED and not meanings(slot) and not slot.maybe_status
        ]
        spare = [role for role in operation.may_give if role not in roles]
        fills: list[Layout]
        if spare[: len(TIME)] == list(TIME):
            fills = [TIME if len(strangers) >= len(TIME) else ()]
        elif set(TIME).isdisjoint(operation.may_give):
            fills = list(permutations(spare, min(len(spare), len(strangers))))
        else:
            fills = [()]
        for fill in fills:
            filled = dict(zip(strangers, fill, strict=False))
            yield tuple(filled.get(index, role) for index, role in enumerate(roles))


@cache
def meanings(slot: Slot) -> set[str]:
    """The roles that a slot's name suggests; none if it is a strange one."""
    own_name = slot.name.rpartition(".")[2]
    words = re.sub(r"(?<=[a-z])(?=[A-Z])", "_", own_name).lower().strip("_").split("_")
    tails = ["_".join(words[start:]) for start in range(len(words))]
    for name in (*tails, *(word for word in reversed(words) if len(word) > 2)):
        if found := {r.name for r in every_role() if r.names and re.fullmatch(r.names, name)}:
            return found | {"iso_year"} if "year" in found else found
    return set()


def _without_mere_letters(slots: Sequence[Slot]) -> Sequence[Slot]:
    """In `f(a, b, c, d)`, the `d` is no day."""
    names = "".join(slot.name for slot in slots)
    lettered = len(names) == len(slots) and ascii_lowercase.startswith(names)
    return [replace(slot, name="") for slot in slots] if lettered else slots


def _placements(slots: Sequence[Slot], roles: Layout) -> list[dict[str, int]]:
    """Each way to put the roles in different slots that their names allow."""
    names = [meanings(slot) for slot in slots]
    free = [index for index, slot in enumerate(slots) if not slot.standard]
    strangers = [index for index in free if not names[index]]
    by_name = [[index for index, name in enumerate(names) if role in name] for role in roles]
    # `day` may be a count, and `m` a year, when there is just nothing else for them to be.
    all_needed = len(slots) - sum(slot.maybe_status for slot in slots) <= len(roles)
    counted = roles == COUNT and not any("month" in name for name in names)
    last_resort = [index for index in free if (all_needed or counted) and _vague(slots[index])]
    for allowed in ([named or strangers for named in by_name], [last_resort] * len(roles)):
        ways = [way for way in islice(product(*allowed), _MAX_TRIED) if len(set(way)) == len(way)]
        if ways:
            ways.sort(key=lambda way: _oddness(slots, way))
            return [dict(zip(roles, way, strict=True)) for way in ways[:_MAX_LAYOUTS]]
    return []


def _vague(slot: Slot) -> bool:
    return len(slot.name) < 3 or meanings(slot).isdisjoint({"year", "month"})


def _oddness(slots: Sequence[Slot], way: tuple[int, ...]) -> tuple[int, ...]:
    order = tuple(sorted(way).index(index) for index in way)
    rank = _ORDERS.index(order) if order in _ORDERS else len(_ORDERS)
    return sum(slots[index].maybe_status for index in way), max(way) - min(way), rank, *way


def _with_named(slots: Sequence[Slot], places: dict[str, int], extras: Layout) -> list[str]:
    roles = [IGNORED] * len(slots)
    for role, index in places.items():
        roles[index] = role
    for index, slot in enumerate(slots):
        wanted = [role for role in extras if role in meanings(slot) and role not in roles]
        if wanted and roles[index] == IGNORED:
            roles[index] = wanted[0]
    return roles
