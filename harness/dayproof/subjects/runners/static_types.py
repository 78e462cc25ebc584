"""The types of a language with structs, such as Go or Rust, and the slots that each one is."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from dayproof.calendars import GREGORIAN
from dayproof.calendars.dates import WEEKDAY_NAMES
from dayproof.errors import DayproofError
from dayproof.operations.spellings import DATE, TIME
from dayproof.operations.style import Weekdays
from dayproof.spans import Span
from dayproof.subjects.detection.names import roles_named, words_of
from dayproof.subjects.interface import Slot
from dayproof.subjects.runners import shapes
from dayproof.subjects.runners.shapes import Shape

# A date and a time, with a weekday and a day of the year. A longer array holds something else.
MAX_ARRAY = 9
NUMBERS = ("int", "uint", "float")

_WEEK = 7
_PAGE_CELLS = range(4 * _WEEK, 6 * _WEEK + 1)


class Field(Struct, frozen=True):
    name: str
    type: "Type"
    # For a method that reads like a field: its call, with `{0}` for the object.
    read: str = ""
    comment: str = ""


class Maker(Struct, frozen=True):
    """A function that makes a type, such as `Date::new`."""

    code: str
    name: str
    parameters: tuple[Field, ...] = ()
    results: tuple[Field, ...] = ()


class Constant(Struct, frozen=True):
    name: str
    value: int


class Type(Struct, frozen=True):
    # One of `NUMBERS`, bool, string, struct, tuple, list or pointer; or a kind of the language's.
    kind: str
    # As generated code writes it, and as people do.
    code: str = ""
    name: str = ""
    bits: int = 0
    # What a list holds or a pointer points to. A list's length is 0 unless it is fixed.
    element: "Type | None" = None
    length: int = 0
    # Those that generated code can reach.
    fields: tuple[Field, ...] = ()
    has_hidden_fields: bool = False
    # Its methods that give the parts of a date.
    getters: tuple[Field, ...] = ()
    makers: tuple[Maker, ...] = ()
    # The variants of an enumeration, or the constants of an integer type.
    constants: tuple[Constant, ...] = ()


class Flattener(ABC):
    """Decides which slots a type is. A subclass says how its language writes each choice."""

    def __init__(self) -> None:
        # A line such as `month: 1-12` for each field that became a slot and has a comment.
        self.comments: list[str] = []

    def shape(self, type: Type, name: str = "", *, is_result: bool) -> Shape | None:
        """None if it holds no numbers or text. `name` is that of its parameter or field."""
        if own := self.own_shape(type, name, is_result):
            return own
        if type.kind in (*NUMBERS, "bool", "string"):
            return self.scalar(type, slot_of(type, name))
        if type.kind == "struct":
            return self._struct(type, is_result)
        if is_result and (page := self._page(type)):
            return page
        if type.kind == "list" and type.element and 0 < type.length <= MAX_ARRAY:
            return self._members(type, [Field("", type.element)] * type.length, is_result)
        return self._members(type, type.fields, is_result) if type.kind == "tuple" else None

    def argument(self, type: Type, name: str) -> Shape:
        if found := self.shape(type, name, is_result=False):
            return found
        raise DayproofError(
            f"{name or 'a parameter'} has the type {type.name}, which dayproof cannot make from "
            "numbers or text: use --call with an expression that does the conversion"
        )

    @abstractmethod
    def own_shape(self, type: Type, name: str, is_result: bool) -> Shape | None:
        """For pointers, and the language's own types of date. None for the rest."""

    @abstractmethod
    def scalar(self, type: Type, slot: Slot) -> Shape: ...

    @abstractmethod
    def sequence(self, type: Type, members: Mapping[str, Shape]) -> Shape:
        """A tuple or a short array, from the shapes of its members by index or name."""

    @abstractmethod
    def literal(self, type: Type, fields: Sequence[str]) -> tuple[str, str]:
        """The `make` and the `shown` of a struct, with `{0}`, `{1}`... for these of its fields."""

    @abstractmethod
    def made(self, type: Type, maker: Maker, arguments: str) -> str:
        """The `make` of a type, by a call of its maker. An error of the maker's is a panic."""

    @abstractmethod
    def page(self, cell: Shape, *, has_weeks: bool) -> str:
        """The `read` of a list as a calendar page. A `cell` is a day's number, or a date."""

    def _members(self, type: Type, members: Sequence[Field], is_result: bool) -> Shape | None:
        found = {
            each.name or str(index): shape
            for index, each in enumerate(members)
            if (shape := self.shape(each.type, each.name, is_result=is_result))
        }
        is_enough = found and (is_result or len(found) == len(members))
        return self.sequence(type, found) if is_enough else None

    def _page(self, type: Type) -> Shape | None:
        depth, day = _page_depth(type), type.element
        day = day.element if day and depth == 2 else day
        cell = self.shape(day, is_result=True) if day and depth else None
        if cell is None or any(slot.text or slot.real for slot in cell.slots):
            return None
        if len(cell.slots) > 1 and not _is_date(
            [slot.name for slot in cell.slots[:3]], in_order=True
        ):
            return None
        grid = replace(shapes.text(type.name), name="grid")
        return Shape((grid,), "", "", (self.page(cell, has_weeks=depth == 2),))

    def _struct(self, type: Type, is_result: bool) -> Shape | None:
        """By its fields if they are a date's. Otherwise its own functions know what they mean."""
        fields = {
            each.name: shape
            for each in type.fields
            if each.type.kind != "string" or len(type.fields) == 1
            if (shape := self.shape(each.type, each.name, is_result=is_result))
        }
        whole = self._by_fields(type, fields)
        names = [slot.name for slot in whole.slots]
        # A further field of an argument, such as a day of the year, may be set by its maker.
        has_more = not is_result and any(
            roles_named(name).isdisjoint(DATE + TIME) for name in names
        )
        if has_more or not _is_date(names):
            found = self._by_getters(type) if is_result else self._by_maker(type)
            if found:
                return found
        if not fields and (is_result or type.fields or type.has_hidden_fields):
            return None
        self.comments += (
            f"{f.name}: {f.comment}" for f in type.fields if f.comment and f.name in fields
        )
        return named(whole, plain_name(type)) if list(fields) == ["0"] and names == [""] else whole

    def _by_fields(self, type: Type, fields: Mapping[str, Shape]) -> Shape:
        make, shown = self.literal(type, list(fields))
        return shapes.record(fields, make, [f"{{0}}.{name}" for name in fields], shown)

    def _by_getters(self, type: Type) -> Shape | None:
        found = {
            each.name.lower(): (each, self.shape(each.type, each.name, is_result=True))
            for each in type.getters
        }
        fields = {
            name: shape for name, (_, shape) in found.items() if shape and len(shape.slots) == 1
        }
        if not fields.keys() >= set(DATE):
            return None
        return shapes.record(fields, "", [found[name][0].read for name in fields])

    def _by_maker(self, type: Type) -> Shape | None:
        for maker in sorted(type.makers, key=_preference):
            found = {
                each.name: self.shape(each.type, each.name, is_result=False)
                for each in maker.parameters
            }
            parts = {name: shape for name, shape in found.items() if shape}
            if _is_date(list(parts)[:3]) and len(parts) == len(maker.parameters):
                places = ", ".join(f"{{{index}}}" for index in range(len(parts)))
                shown = f"{shapes.escaped(maker.name)}({places})"
                whole = shapes.record(parts, self.made(type, maker, places), (), shown)
                first, *rest = whole.slots
                return whole._replace(slots=(replace(first, is_always_real_date=True), *rest))
        return None


def slot_of(type: Type, name: str = "") -> Slot:
    """Constants such as `Monday` or `Jan` fix how an integer type numbers weekdays or months."""
    if type.kind == "bool":
        return shapes.BOOLEAN
    if type.kind == "string":
        return shapes.text(type.name)
    if type.kind == "float":
        return shapes.floating(type.name, type.bits)
    slot = shapes.integer(type.name, type.bits or 64, signed=type.kind != "uint")
    if type.kind == "enum":
        values = [each.value for each in type.constants]
        slot = replace(slot, limits=Span(min(values), max(values)))
    role, fixes = _numbering(type.constants)
    # Its own name is kept, unless that is for another role, as in `day time.Weekday`.
    keeps_name = name.strip("0123456789") and not (role == "weekday" and "day" in roles_named(name))
    return replace(slot, name="" if keeps_name else role, fixes=fixes)


def named(shape: Shape, name: str) -> Shape:
    """A shape of one slot, with a name for that."""
    return shape._replace(slots=(replace(shape.slots[0], name=name),))


def plain_name(type: Type) -> str:
    """`unix_time` for `clock::UnixTime`."""
    return "_".join(words_of(type.name.replace("::", ".").rpartition(".")[2]))


def _page_depth(type: Type) -> int:
    """1 for a list that could be the days of a calendar page, 2 for one of weeks, and else 0."""
    if type.kind != "list" or type.element is None:
        return 0
    if type.element.kind == "list":
        return 2 if type.element.length in (0, _WEEK) else 0
    return 1 if not type.length or type.length in _PAGE_CELLS else 0


def _is_date(names: Sequence[str], *, in_order: bool = False) -> bool:
    roles = [roles_named(name) for name in names]
    if in_order:
        return len(roles) == len(DATE) and all(map(frozenset.__contains__, roles, DATE))
    return all(any(role in each for each in roles) for role in DATE)


def _preference(maker: Maker) -> tuple[bool, int]:
    is_plain = {"new", "of", "ymd", "date"} & set(
        words_of(maker.name.replace("::", ".").rpartition(".")[2])
    )
    is_timed = any(roles_named(each.name) & set(TIME) for each in maker.parameters[3:])
    return not is_plain, len(maker.parameters) - len(TIME) * is_timed


def _numbering(constants: Sequence[Constant]) -> tuple[str, tuple[tuple[str, Any], ...]]:
    """The role that these constants are values of, and the parts of a style that they fix."""
    if (days := _values_of(WEEKDAY_NAMES, constants)) and (base := min(days)) in (0, 1):
        first = days.index(base)
        if days[first:] + days[:first] == list(range(base, base + _WEEK)):
            return "weekday", (("weekdays", Weekdays(first, base)),)
    months = _values_of(GREGORIAN.month_names, constants)
    if months in (list(range(12)), list(range(1, 13))):
        return "month", (("month_base", months[0]), ("digits", "binary"))
    return "", ()


def _values_of(names: Sequence[str], constants: Sequence[Constant]) -> list[int]:
    """The value for each name, which may be cut to three letters. Empty if any has none."""
    by_word = {word: each.value for each in constants for word in words_of(each.name)[-1:]}
    found = [
        [
            value
            for word, value in by_word.items()
            if len(word) > 2 and name.lower().startswith(word)
        ]
        for name in names
    ]
    return [values[0] for values in found] if all(found) else []
