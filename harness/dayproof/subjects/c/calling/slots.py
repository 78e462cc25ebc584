"""Flattening a C or C++ type into the numbers that it holds."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from dayproof.errors import DayproofError
from dayproof.spans import Span
from dayproof.subjects.c.reading.syntax import Node, Type, kind, qualified_name
from dayproof.subjects.interface import Slot

# A date and a time, with a weekday and a day of the year. A longer array holds something else.
MAX_ARRAY = 9

_TM_FIELDS = ("tm_year", "tm_mon", "tm_mday", "tm_hour", "tm_min", "tm_sec", "tm_wday", "tm_yday")
_SIGNED = {"CHAR_S", "SCHAR", "SHORT", "INT", "LONG", "LONGLONG"}
_UNSIGNED = {"CHAR_U", "UCHAR", "USHORT", "UINT", "ULONG", "ULONGLONG"}
_REAL = {"FLOAT", "DOUBLE", "LONGDOUBLE"}
_HOST_INTEGERS = {1: "char", 2: "short", 4: "int", 8: "long long"}
# std::chrono wraps each part of a date in a class of its name.
_WRAPPED_PARTS = ("year", "month", "day", "weekday")


@dataclass(frozen=True)
class Scalar:
    slot: Slot
    # A built-in type for it in the subject's dialect, and one of the same size on this machine.
    ctype: str
    host: str
    # The expression that reaches it, with `@` for the whole object.
    path: str = "@"
    # The enumeration that it is, if it is one.
    enum: str = ""
    # The declaration of the field that it is, or is an element of.
    field: Node | None = None


def spelling(ctype: Type, *, elaborated: bool = False) -> str:
    """How the entry, at the top level of the file, names a type without its qualifiers."""
    declaration = ctype.get_canonical().get_declaration()
    if kind(declaration) == "NO_DECL_FOUND":
        return re.sub(r"\b(const|volatile) ", "", str(ctype.get_canonical().spelling))
    name = str(declaration.type.get_canonical().spelling).replace("(anonymous namespace)::", "")
    # A function or a parameter may have the same name as a struct.
    tagged = (
        kind(declaration) in ("STRUCT_DECL", "CLASS_DECL") and "@SA@" not in declaration.get_usr()
    )
    return f"struct {name}" if elaborated and tagged and not name.startswith("struct ") else name


def scalar(ctype: Type, name: str = "", bits: int | None = None) -> Scalar | None:
    plain, enum = ctype.get_canonical(), ""
    if kind(plain) == "ENUM":
        plain, enum = plain.get_declaration().enum_type.get_canonical(), spelling(plain)
    size, family = plain.get_size(), kind(plain)
    bits = bits or 8 * size
    if family in _REAL:
        # Wider values cross to Python as doubles.
        exact, host = (2**24, "float") if size == 4 else (2**53, "double")
        limits = Span(-exact, exact)
    elif family == "BOOL":
        limits, host = Span(0, 1), "unsigned char"
    elif family in _SIGNED:
        limits, host = (
            Span(-(2 ** (bits - 1)), 2 ** (bits - 1) - 1),
            f"signed {_HOST_INTEGERS[size]}",
        )
    elif family in _UNSIGNED:
        limits, host = Span(0, 2**bits - 1), f"unsigned {_HOST_INTEGERS[size]}"
    else:
        return None
    declared = re.sub(r"\b(const|volatile) ", "", ctype.spelling) + f":{bits}" * (bits != 8 * size)
    slot = Slot(name, declared, limits, real=family in _REAL)
    return Scalar(slot, spelling(plain), host, enum=enum)


def flatten(ctype: Type, name: str, what: str) -> list[Scalar]:
    """The numbers in a type. `what` names its owner, should it have none."""
    scalars = list(_scalars(ctype, name, "@"))
    if not scalars:
        raise DayproofError(
            f"{what} has the type {ctype.spelling}, which dayproof cannot read as numbers: "
            "use --call with an expression that does the conversion"
        )
    return scalars


def template_name(ctype: Type) -> str:
    """For a standard class template, its name without any versioning namespace."""
    name = qualified_name(ctype.get_canonical().get_declaration())
    return re.sub(r"::_\w+(?=::)", "", name) if name.startswith("std::") else ""


def _scalars(ctype: Type, name: str, path: str, bits: int | None = None) -> Iterator[Scalar]:
    plain = ctype.get_canonical()
    if number := scalar(ctype, name, bits):
        yield replace(number, path=path)
    elif kind(plain) == "CONSTANTARRAY":
        text = kind(plain.element_type) in ("CHAR_S", "CHAR_U")
        for index in range(0 if text or plain.element_count > MAX_ARRAY else plain.element_count):
            yield from _scalars(plain.element_type, "", f"{path}[{index}]")
    elif kind(plain) == "RECORD":
        yield from _record(plain, name, path)


def _record(record: Type, name: str, path: str) -> Iterator[Scalar]:
    standard, declaration = template_name(record), record.get_declaration()
    if standard in ("std::tuple", "std::pair"):
        for index in range(record.get_num_template_arguments()):
            element = record.get_template_argument_type(index)
            yield from _scalars(element, "", f"std::get<{index}>({path})")
        return
    if standard and standard != "std::array" and not standard.startswith("std::chrono::"):
        return
    scalars = list(_fields(record, path))
    by_name = {number.slot.name: number for number in scalars}
    if declaration.spelling == "tm" and by_name.keys() >= set(_TM_FIELDS):
        scalars = [_renamed(by_name[field], standard="tm") for field in _TM_FIELDS]
    elif standard == "std::chrono::year_month_day":
        scalars = [_renamed(number, standard="date") for number in scalars]
    elif len(scalars) == 1 and declaration.spelling.lower() in _WRAPPED_PARTS:
        scalars = [_renamed(scalars[0], name=declaration.spelling.lower())]
    elif len(scalars) == 1 and (standard or name):
        scalars = [_renamed(scalars[0], name=name)]
    yield from scalars


def _fields(record: Type, path: str) -> Iterator[Scalar]:
    declaration = record.get_declaration()
    for child in declaration.get_children():
        if kind(child) == "CXX_BASE_SPECIFIER":
            yield from _fields(child.type.get_canonical(), path)
    members = []
    for field in record.get_fields():
        bits = field.get_bitfield_width() if field.is_bitfield() else None
        if field.spelling.isidentifier():
            numbers = list(_scalars(field.type, field.spelling, f"{path}.{field.spelling}", bits))
            members.append([_of_field(number, field) for number in numbers])
        elif bits is None:
            members.append(list(_fields(field.type.get_canonical(), path)))
    # A union usually pairs a date's fields with one raw word.
    if kind(declaration) == "UNION_DECL" and members:
        members = [max(members, key=lambda found: sum(bool(n.slot.name) for n in found))]
    for member in members:
        yield from member


def _of_field(number: Scalar, field: Node) -> Scalar:
    own = number.field is None or number.slot.name == field.spelling
    return replace(number, field=field) if own else number


def _renamed(number: Scalar, **changes: Any) -> Scalar:
    return replace(number, slot=replace(number.slot, **changes))
