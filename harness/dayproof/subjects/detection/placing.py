"""Putting roles into slots, going by the slots' names. One whose name says nothing is strange."""

from collections.abc import Sequence
from itertools import islice, product
from string import ascii_lowercase

from msgspec.structs import replace

from dayproof.operations.roles import IGNORED, Layout
from dayproof.operations.spellings import COUNT, DATE, PARTS_OF_A_SECOND, TIME
from dayproof.operations.spellings.text import TEXT_ROLES
from dayproof.subjects.detection.names import roles_named
from dayproof.subjects.interface import Slot

# The orders in which people write a date, as the places of its year, month and day.
ORDERS: dict[str, tuple[int, ...]] = {"ymd": (0, 1, 2), "dmy": (2, 1, 0), "mdy": (2, 0, 1)}
# Enough for every order of the fields in a struct of four that all have strange names.
_MAX_PLACEMENTS = 24
_MAX_TRIED = 5000
_TIME_BESIDE = {
    "fat_date": "fat_time",
    "yyyymmdd": "hhmmss",
    "yymmdd": "hhmmss",
    "ddmmyy": "hhmmss",
}

# The slot of each role.
Placement = dict[str, int]


def is_strange(slot: Slot) -> bool:
    return not (slot.text or slot.standard or roles_named(slot.name))


def with_plain_names(slots: Sequence[Slot]) -> Sequence[Slot]:
    """In `f(a, b, c, d)` the `d` is no day, and in `f(jy, jm, jd)` the `jd` is one."""
    names = [slot.name for slot in slots]
    letters = "".join(names)
    if len(letters) == len(slots) and ascii_lowercase.startswith(letters):
        return [replace(slot, name="") for slot in slots]
    for letter, fields in product({name[:1] for name in names} - {""}, (DATE, "ymd")):
        plain = {letter + field: role for field, role in zip(fields, DATE, strict=True)}
        if plain.keys() <= set(names):
            return [replace(slot, name=plain.get(slot.name, slot.name)) for slot in slots]
    return slots


def placements(slots: Sequence[Slot], roles: Layout, orders: Sequence[str]) -> list[Placement]:
    """Each way to put the roles in different slots that their names allow, plainest first."""
    names = [roles_named(slot.name) for slot in slots]
    numbers = [index for index, slot in enumerate(slots) if not slot.text]
    strange = [index for index in numbers if is_strange(slots[index])]
    # `day` may be a count, and `m` a year, when there is just nothing else for them to be.
    all_needed = len(slots) - sum(slot.maybe_status for slot in slots) <= len(roles)
    counted = roles == COUNT and not any("month" in name for name in names)
    vague = [index for index in numbers if (all_needed or counted) and _is_vague(slots[index])]

    def places_for(role: str, others: list[int]) -> list[int]:
        if role in (*TEXT_ROLES, "grid"):
            texts = (index for index, slot in enumerate(slots) if slot.text)
            return [index for index in texts if (slots[index].name == "grid") == (role == "grid")]
        return [index for index in numbers if role in names[index]] or others

    for others in (strange, vague):
        allowed = [places_for(role, others) for role in roles]
        ways = [way for way in islice(product(*allowed), _MAX_TRIED) if len(set(way)) == len(way)]
        ways = [way for way in ways if _is_in_order(slots, roles, way, orders)]
        if ways:
            ways.sort(key=lambda way: _oddness(slots, way))
            return [dict(zip(roles, way, strict=True)) for way in ways[:_MAX_PLACEMENTS]]
    return []


def laid_out(slots: Sequence[Slot], placement: Placement, extras: Layout) -> list[str]:
    """The role of each slot. One that is left over gets the first extra that it is named for."""
    roles = [IGNORED] * len(slots)
    for role, index in placement.items():
        roles[index] = role
    last = max(placement.values())
    # The fields that follow the date come first: another `m` may lie in a struct further off.
    for index in [*range(last + 1, len(slots)), *range(last)]:
        slot, before = slots[index], roles[index - 1]
        wanted = [role for role in extras if role in roles_named(slot.name) and role not in roles]
        if is_strange(slot) and before in TIME[:2] and not slot.maybe_status:
            wanted = [role for role in TIME[TIME.index(before) + 1 :][:1] if role not in roles]
        if "time" in slot.name.lower() and not slot.text:
            wanted += [time for date, time in _TIME_BESIDE.items() if date in placement]
        if wanted and roles[index] == IGNORED and not slot.text:
            roles[index] = wanted[0]
    return roles


def time_roles_for(roles: Layout) -> Layout:
    """The roles for a time of day that can go with a date in these roles."""
    has_fields = "day" in roles or "yday" in roles or "iso_week" in roles
    return (*TIME, *PARTS_OF_A_SECOND) if has_fields else ()


def order_of(layout: Layout) -> str:
    """Such as `dmy`; empty unless it has a year, a month and a day."""
    letters = "".join(role[0] for role in layout if role in DATE)
    return letters if len(letters) == len(DATE) else ""


def _is_vague(slot: Slot) -> bool:
    is_plain = len(slot.name) >= 3 and roles_named(slot.name) & {"year", "month", "hour", "week"}
    return not (slot.standard or is_plain)


def _ranks(way: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(sorted(way).index(index) for index in way)


def _is_in_order(
    slots: Sequence[Slot], roles: Layout, way: tuple[int, ...], orders: Sequence[str]
) -> bool:
    if roles[:3] != DATE or any(slots[index].name for index in way[:3]):
        return True
    return _ranks(way[:3]) in [ORDERS[order] for order in orders]


def _oddness(slots: Sequence[Slot], way: tuple[int, ...]) -> tuple[int, ...]:
    usual = list(ORDERS.values())
    rank = usual.index(_ranks(way[:3])) if _ranks(way[:3]) in usual else len(usual)
    return sum(slots[index].maybe_status for index in way), max(way) - min(way), rank, *way
