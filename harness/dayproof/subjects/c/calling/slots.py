"""Flattening a C or C++ type into the numbers that it holds."""

import re
from collections.abc import Iterator
from typing import Any

from msgspec import Struct
from msgspec.structs import replace

from dayproof.errors import DayproofError
from dayproof.spans import Span
from dayproof.subjects.c.calling.standard_types import (
    DATE_PARTS,
    chrono_spelling,
    is_unix_time_t,
    standard_name,
)
from dayproof.subjects.c.reading.syntax import Node, Type, kind
from dayproof.subjects.interface import Slot

# A date and a time, with a weekday and a day of the year. A longer array holds something else.
MAX_ARRAY = 9

_TM_FIELDS = ("tm_year", "tm_mon", "tm_mday", "tm_hour", "tm_min", "tm_sec", "tm_wday", "tm_yday")
_SIGNED = {"CHAR_S", "SCHAR", "SHORT", "INT", "LONG", "LONGLONG"}
_UNSIGNED = {"CHAR_U", "UCHAR", "USHORT", "UINT", "ULONG", "ULONGLONG"}
_REAL = {"FLOAT", "DOUBLE", "LONGDOUBLE"}
_HOST_INTEGERS = {1: "char", 2: "short", 4: "int", 8: "long long"}


class Scalar(Struct, frozen=True):
    """One number in a C type: its slot, and how the entry reads or writes it."""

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
    """A type as one number, or None if it is no number. `bits` is the width of a bit-field."""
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
    declared = _declared_type(ctype) if bits == 8 * size else f"{_declared_type(ctype)}:{bits}"
    slot = Slot(name, declared, limits, real=family in _REAL)
    return Scalar(slot, spelling(plain), host, enum=enum)


def flatten(ctype: Type, name: str, what: str) -> list[Scalar]:
    """The numbers in a type. If it has none, the error calls it `what`, such as "the result"."""
    scalars = numbers_in(ctype, name)
    if not scalars:
        raise unreadable(ctype, what)
    return scalars


def numbers_in(ctype: Type, name: str) -> list[Scalar]:
    return list(_scalars(ctype, name, "@"))


def unreadable(ctype: Type, what: str) -> DayproofError:
    return DayproofError(
        f"{what} has the type {ctype.spelling}, which dayproof cannot read as numbers or text: "
        "use --call with an expression that does the conversion"
    )


def _declared_type(ctype: Type) -> str:
    """The type as it is written, except that only the standard `time_t` is called so."""
    if is_unix_time_t(ctype):
        return "time_t"
    written = re.sub(r"\b(const|volatile) ", "", ctype.spelling)
    return spelling(ctype) if written.rpartition("::")[2] == "time_t" else written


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
    standard, declaration = standard_name(record), record.get_declaration()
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
        scalars = [_with_slot(by_name[field], standard="tm") for field in _TM_FIELDS]
    elif standard == "std::chrono::year_month_day":
        scalars = [_with_slot(number, standard="date") for number in scalars]
    elif len(scalars) == 1 and declaration.spelling.lower() in DATE_PARTS:
        scalars = [_with_slot(scalars[0], name=declaration.spelling.lower())]
    elif len(scalars) == 1 and (standard or name):
        scalars = [_with_slot(scalars[0], name=name)]
    if chrono_type := chrono_spelling(record):
        scalars = [_with_slot(number, type=chrono_type) for number in scalars]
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
            numbers = [_of_field(number, field) for number in numbers]
            if len(numbers) > 1 and not standard_name(record):
                numbers = [_with_prefix(number, field.spelling) for number in numbers]
            members.append(numbers)
        elif bits is None:
            members.append(list(_fields(field.type.get_canonical(), path)))
    # A union usually pairs a date's fields with one raw word.
    if kind(declaration) == "UNION_DECL" and members:
        members = [max(members, key=lambda found: sum(bool(n.slot.name) for n in found))]
    for member in members:
        yield from member


def _of_field(number: Scalar, field: Node) -> Scalar:
    """The number with the field whose comment describes it, which is the one that names it."""
    own = number.field is None or number.slot.name == field.spelling
    return replace(number, field=field) if own else number


def _with_prefix(number: Scalar, field: str) -> Scalar:
    """`m` in the field `pending` becomes `pending.m`. The name in a standard type stays."""
    if number.slot.standard or not number.slot.name:
        return number
    return _with_slot(number, name=f"{field}.{number.slot.name}")


def _with_slot(number: Scalar, **changes: Any) -> Scalar:
    return replace(number, slot=replace(number.slot, **changes))
