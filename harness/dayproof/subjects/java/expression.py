"""`--call`: a Java expression in variables such as `year`, which is read as a method of its own."""

from typing import NamedTuple

from msgspec.structs import replace
from tree_sitter import Node

from dayproof.errors import DayproofError
from dayproof.subjects.java import standard_types
from dayproof.subjects.java.syntax import Member, Unit, parse_expression
from dayproof.subjects.python.forms import CALL_VARIABLES, MAX_CALL_LENGTH
from dayproof.subjects.runners import shapes
from dayproof.subjects.runners.shapes import Shape
from dayproof.subjects.runners.trees import descendants, text_of

_TYPES = {"count": "long", "count2": "long", "text": "String"}
# The JDK's classes that need no import, unless the file has another meaning for the name.
_PACKAGES = {
    "java.time": "Clock DayOfWeek Duration Instant LocalDate LocalDateTime LocalTime Month "
    "MonthDay OffsetDateTime Period Year YearMonth ZoneId ZoneOffset ZonedDateTime",
    "java.time.temporal": "ChronoField ChronoUnit IsoFields JulianFields TemporalAdjusters "
    "WeekFields",
    "java.time.format": "DateTimeFormatter ResolverStyle",
    "java.time.chrono": "HijrahDate IsoChronology JapaneseDate MinguoDate ThaiBuddhistDate",
    "java.util": "Arrays Calendar Date GregorianCalendar List Locale Optional TimeZone",
    "java.text": "SimpleDateFormat",
    "java.math": "BigDecimal BigInteger",
}
_PACKAGE_OF = {name: package for package, names in _PACKAGES.items() for name in names.split()}


class Expression(NamedTuple):
    call: Shape
    # The same as a method, for finding what it uses.
    method: str


def read(text: str, unit: Unit, named: Member | None) -> Expression:
    """`unit` is the file that it will stand in, and `named` the method that `f` stands for."""
    if len(text) > MAX_CALL_LENGTH:
        raise DayproofError(f"--call is longer than {MAX_CALL_LENGTH} characters")
    root = parse_expression(text)
    if root is None:
        raise DayproofError("--call is not a Java expression")
    names = [each for each in descendants(root) if each.type in ("identifier", "type_identifier")]
    used = [n for n in CALL_VARIABLES if any(text_of(e) == n and _stands_alone(e) for e in names)]
    if not used:
        raise DayproofError(f"--call uses none of the variables {', '.join(CALL_VARIABLES)}")
    own_words = set(map(text_of, (e for e in descendants(unit.root) if not e.child_count)))
    values = {name: _variable(name) for name in used}
    source, done, make, shown = text.encode(errors="replace"), root.start_byte, "", ""
    for node in names:
        word, between = text_of(node), shapes.escaped(source[done : node.start_byte].decode())
        code = as_shown = word
        if word in used and _stands_alone(node):
            as_shown = f"{{{used.index(word)}}}"
            code = f"({as_shown})"
        elif word == "f" and named and _is_method_name(node):
            code, as_shown = _method_name(named, node), named.name
        elif word in _PACKAGE_OF and word not in own_words and _stands_alone(node):
            is_neighbour = unit.path.with_name(f"{word}.java").is_file() and bool(
                unit.path.parent.name
            )
            code = word if is_neighbour else f"{_PACKAGE_OF[word]}.{word}"
        make, shown, done = make + between + code, shown + between + as_shown, node.end_byte
    rest = shapes.escaped(source[done : root.end_byte].decode())
    call = shapes.call_of(values, make + rest, shown + rest)
    method = f"static Object dayproofCall() {{ return {(make + rest).format(*used)}; }}"
    return Expression(call, method)


def _variable(name: str) -> Shape:
    shape = standard_types.argument(_TYPES.get(name, "int"), "")
    assert shape is not None
    return shape._replace(slots=(replace(shape.slots[0], name=name),))


def _stands_alone(node: Node) -> bool:
    """Not so the second name of `date.year` or `java.sql.Date`, nor that of a method."""
    before = node.prev_sibling
    return not (before and before.type in (".", "::")) and not _is_method_name(node)


def _is_method_name(node: Node) -> bool:
    call = node.parent
    is_call = call is not None and call.type == "method_invocation"
    return is_call and call is not None and call.child_by_field_name("name") == node


def _method_name(method: Member, node: Node) -> str:
    """With no object before it, `f` is called on its class, or on a new object of that."""
    if node.prev_sibling:
        return method.name
    owner = method.owner.full_name
    if method.kind == "constructor":
        return f"new {owner}"
    return f"{owner}.{method.name}" if method.is_static else f"new {owner}().{method.name}"
