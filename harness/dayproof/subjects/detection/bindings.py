"""Which conventions are open to a function, before its answers are looked at.

Options come first, then standard types, then names and plain statements in its comment. What those
leave open is any convention in real use.
"""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from dayproof.calendars.epochs import EPOCHS
from dayproof.operations.convention import Convention
from dayproof.operations.policies import Policy
from dayproof.operations.roles import first_dates
from dayproof.operations.spellings.text import parse_pattern
from dayproof.operations.style import MONDAY_0, SUNDAY_0, Style
from dayproof.subjects.detection import choices, said_by_comment, said_by_names
from dayproof.subjects.detection.declared import Declared
from dayproof.subjects.detection.formats import formats_showing, in_calendar
from dayproof.subjects.detection.names import words_of
from dayproof.subjects.detection.statements import Side, Statement, agreed
from dayproof.subjects.interface import Signature, Slot

_FIELDS = {"digits": "binary", "day_fraction": False, "second_fraction": False}
_STANDARD: dict[str | None, dict[str, Any]] = {
    None: {},
    "date": _FIELDS
    | {"year_base": 0, "month_base": 1, "day_of_year_base": 1, "weekdays": MONDAY_0},
    "tm": _FIELDS
    | {"year_base": 1900, "month_base": 0, "day_of_year_base": 0, "weekdays": SUNDAY_0},
}
_CHRONO_UNIT = re.compile(r"std::chrono::.*?(days|(?:milli|micro|nano)?seconds)>?")
# Programs keep other counts in a `time_t` too, so a name or a comment outranks it.
_TIME_T = {"epoch": EPOCHS["unix"], "unit": "seconds"}
BY_TIME_T = "the type time_t"
# Epochs that are so few days apart are told apart only by a slip.
_NEARLY_THE_SAME = 3


class Bindings(Struct, frozen=True, eq=False):
    signature: Signature
    declared: Declared
    # If not, names and comments bind nothing. That shows what a function would be, but for them.
    heeds_statements: bool = True
    # False once calls have shown that it gives none, so that a stated format is the argument's.
    may_give_text: bool = True
    # The amount of a function that takes none, once its words or its answers have shown that.
    fixed_amount: Statement | None = None

    def values(
        self, convention: Convention, side: Side, role: str, slot: Slot, field: str
    ) -> tuple[Any, ...]:
        """What a field of the style may be for a slot, plainest first."""
        bound = self.binding(convention, side, slot, field)
        shows = _shown(convention, side, role)
        if bound and field == "format" and bound.quotes:
            bound = bound._replace(
                allowed=tuple(each for each in bound.allowed if parse_pattern(each).shows == shows)
            )
        if bound and bound.allowed:
            return bound.allowed
        if field == "year_base" and role.startswith("fat_") and self._says_fat():
            return (choices.FAT_YEAR,)
        own = getattr(convention, field)
        is_shared = side == "result" and field in convention.style_fields(convention.arguments)
        if is_shared and not _is_respelled(convention, field):
            is_standard = any(each.standard for each in self.signature.arguments)
            return tuple(dict.fromkeys((own, getattr(Style(), field) if is_standard else own)))
        calendar = (
            convention.argument_calendar if side == "argument" else convention.result_calendar
        )
        if field == "format":
            return in_calendar(formats_showing(shows, is_result=side == "result"), calendar)
        layout = convention.arguments if side == "argument" else convention.result
        return choices.in_use(field, first_dates(role), layout, calendar)

    def binding(
        self, convention: Convention, side: Side, slot: Slot, field: str
    ) -> Statement | None:
        """What binds a field of the style for a slot, if anything does."""
        allowed = self.declared.allowed
        is_shared = side == "result" and field in convention.style_fields(convention.arguments)
        if side == "result" and f"result_{field}" in allowed:
            return Statement(field, allowed[f"result_{field}"])
        standard = _standard(slot)
        if field == "digits" and self.declared.is_pinned:
            # `init` leaves out that digits are binary, as they nearly always are.
            standard = {field: "binary"}
        is_respelled = is_shared and _is_respelled(convention, field)
        if field in allowed and not is_respelled and not (is_shared and field in standard):
            return Statement(field, allowed[field])
        if field in standard:
            return Statement(field, (standard[field],))
        if not self.heeds_statements or (is_shared and not is_respelled):
            return None
        # Where the two sides may differ, a statement must say which it is about.
        is_either = is_respelled or (
            side == "argument" and self._may_be_respelled(convention, field)
        )
        sides = (side,) if is_either else (side, None)
        has_units = not convention.operation.value_names and bool(convention.operation.gives_date)
        # A `--call` such as `f(2400000.5, count)` counts from another day than the name says.
        is_shifted = field == "epoch" and re.search("[0-9]{4}", self.declared.options.call or "")
        signature = replace(self.signature, is_named=False) if is_shifted else self.signature
        said = _statements(signature, slot.name if side == "argument" else "", has_units)
        stated = agreed(each for each in said if each.about == field and each.side in sides)
        if not stated and slot.type == "time_t" and field in _TIME_T:
            stated = Statement(field, (_TIME_T[field],), (BY_TIME_T,))
        if stated and field == "epoch" and not is_either:
            return _with_epochs_mentioned(stated, signature.comment)
        return stated

    def of(
        self, convention: Convention, result: Sequence[Slot]
    ) -> Iterator[tuple[Side, str, Statement | None]]:
        """For each side, each field of the style that it has a say in, and what binds that."""
        seen = set()
        rows: dict[Side, Any] = {
            "argument": zip(convention.arguments, self.signature.arguments, strict=True),
            "result": zip(convention.result, result, strict=False),
        }
        for side, pairs in rows.items():
            for role, slot in pairs:
                for field in convention.role(role).styled_by:
                    is_apart = field in dict(convention.result_changes) or _is_respelled(
                        convention, field
                    )
                    if (key := (field, side if is_apart else "")) not in seen:
                        seen.add(key)
                        yield side, field, self.binding(convention, side, slot, field)

    def _says_fat(self) -> bool:
        """Other code packs its bits as FAT does, but counts its years from elsewhere."""
        words = words_of(f"{self.signature.name} {self.signature.comment}")
        return self.heeds_statements and not {"fat", "dos", "fatfs"}.isdisjoint(words)

    def _may_be_respelled(self, convention: Convention, field: str) -> bool:
        """The same for an argument, whose result is not known yet."""
        if not convention.operation.respells:
            return False
        result = self.signature.result
        if field == "format":
            return self.may_give_text if result is None else any(slot.text for slot in result)
        return not (result and any(slot.text or slot.standard for slot in result))

    def ways(self, convention: Convention, policy: Policy) -> tuple[str, ...]:
        """The ways of a policy that count as right, plainest first."""
        bound = self.policy_binding(convention, policy)
        unusual = policy.unusual_with(convention.arguments)
        usual = tuple(way for way in policy.ways if way not in unusual)
        return bound.allowed if bound else usual

    def policy_binding(self, convention: Convention, policy: Policy) -> Statement | None:
        for way in self.declared.allowed.get(policy.name, ()):
            if policy.is_number or way in policy.ways:
                return Statement(policy.name, (way,))
        if self.fixed_amount and policy.name == self.fixed_amount.about:
            return self.fixed_amount
        if not self.heeds_statements:
            return None
        slots = dict(zip(convention.arguments, self.signature.arguments, strict=True))
        names = [self.signature.name] if self.signature.is_named else []
        names += [slots["amount"].name] if "amount" in slots else []
        said = [each for name in names for each in said_by_names.about_policy(policy, name)]
        return agreed([*said, *said_by_comment.about_policy(policy, self.signature.comment)])

    def order(self, side: Side) -> Statement | None:
        """What the name says of the order of fields that have no names: `ymd`, `dmy` or `mdy`."""
        said = _statements(self.signature, "", False) if self.heeds_statements else ()
        return agreed(each for each in said if each.about == "order" and each.side in (side, None))


def _standard(slot: Slot) -> dict[str, Any]:
    """The fields of the style that a slot's type fixes."""
    if slot.type == "std::chrono::weekday":
        return {"weekdays": SUNDAY_0}
    if slot.type in ("std::chrono::year", "std::chrono::month", "std::chrono::day"):
        return _STANDARD["date"]
    if found := _CHRONO_UNIT.fullmatch(slot.type):
        since_1970 = {"epoch": EPOCHS["unix"]} if re.search("sys_|local_", slot.type) else {}
        return {"unit": found[1], **since_1970}
    return _STANDARD[slot.standard] | dict(slot.fixes)


def _with_epochs_mentioned(stated: Statement, comment: str) -> Statement:
    """Where its comment gives another epoch than its name does, it may count from either."""
    for other in said_by_comment.epochs_mentioned(comment):
        zero = other.allowed[0].zero
        if all(abs(each.zero - zero) > _NEARLY_THE_SAME for each in stated.allowed):
            stated = stated._replace(
                allowed=stated.allowed + other.allowed, quotes=stated.quotes + other.quotes
            )
    return stated


def _is_respelled(convention: Convention, field: str) -> bool:
    """Whether the result need not follow the arguments in a field that both depend on."""
    operation = convention.operation
    return operation.respells or (field == "format" and not operation.gives_date)


def _shown(convention: Convention, side: Side, role: str) -> str:
    """What a text in a role must show: a `day`, a `month`, or the operation's own answer."""
    if side == "result" and convention.operation.gives_numbers:
        return convention.operation.gives_numbers[0].name
    return "month" if role.startswith("month") else "day"


@cache
def _statements(signature: Signature, slot_name: str, has_units: bool) -> tuple[Statement, ...]:
    """`has_units` is whether a unit in the function's name is that of its count."""

    def each() -> Iterator[Statement]:
        if signature.is_named:
            yield from said_by_names.about_style(signature.name, with_units=has_units)
        yield from said_by_names.about_style(slot_name, "argument", with_units=True)
        yield from said_by_comment.about_style(signature.comment)

    return tuple(each())
