"""The kinds of value that a parameter may take, going by its type, its uses and its name."""

import re
from collections.abc import Sequence

from msgspec.structs import replace
from tree_sitter import Node

from dayproof.operations.places import EXACT_IN_FLOAT
from dayproof.operations.spellings import DATE, TIME
from dayproof.spans import Span
from dayproof.subjects.detection.names import roles_named, words_of
from dayproof.subjects.interface import Slot
from dayproof.subjects.javascript.calling.results import DATETIME_SLOTS, PLAIN_SLOTS
from dayproof.subjects.javascript.reading import syntax
from dayproof.subjects.javascript.reading.source import Source
from dayproof.subjects.javascript.reading.uses import Uses
from dayproof.subjects.runners import shapes
from dayproof.subjects.runners.shapes import Shape, escaped
from dayproof.subjects.runners.trees import field_text, parts_of, text_of

# It stands at the end of a `Date` as that is shown, for `Z` or for nothing.
ZONE_MARK = "\x01"
# The runner's function that gives a package, as the subject's file has it.
PACKAGE = "dayproof_package"
_SHOWN_DATE = (
    f'new Date("{{0:04}}-{{1:02}}-{{2:02}}T{{3:02}}:{{4:02}}:{{5:02}}.{{6:03}}{ZONE_MARK}")'
)

NUMBER = Shape((Slot(limits=Span(-EXACT_IN_FLOAT, EXACT_IN_FLOAT)),), "{0}", "{0}")
BIGINT = Shape((PLAIN_SLOTS["bigint"],), "BigInt({0})", "{0}n")
TEXT = Shape((PLAIN_SLOTS["string"],), "{0}", '"{0}"')
DATETIME = Shape(DATETIME_SLOTS, "dayproof_date({0}, {1}, {2}, {3}, {4}, {5}, {6})", _SHOWN_DATE)


def _of_library(package: str, maker: str, shown: str) -> Shape:
    made = f'{PACKAGE}("{package}"){maker}({DATETIME.make})'
    return Shape(DATETIME_SLOTS, made, f"{shown}({_SHOWN_DATE})")


_LIBRARIES = {
    "dayjs": _of_library("dayjs", "", "dayjs"),
    "moment": _of_library("moment", "", "moment"),
    "luxon": _of_library("luxon", ".DateTime.fromJSDate", "DateTime.fromJSDate"),
}
# In the order in which the members of a union are tried.
_BY_TYPE = {
    **{"Date": DATETIME, "Dayjs": _LIBRARIES["dayjs"], "Moment": _LIBRARIES["moment"]},
    **{"string": TEXT, "String": TEXT, "number": NUMBER, "Number": NUMBER, "int": NUMBER},
    **{"integer": NUMBER, "bigint": BIGINT, "BigInt": BIGINT},
}
_DATE_METHOD = re.compile(
    r"[gs]et(UTC)?(FullYear|Year|Month|Date|Day|Hours|Minutes|Seconds|Milliseconds|Time)"
    r"|getTimezoneOffset|to(ISO|UTC|Date|LocaleDate)String"
)
_TEXT_METHOD = re.compile(
    r"split|slice|substr(ing)?|match|replace(All)?|trim|charAt|indexOf|startsWith|includes"
)
_LIBRARY_METHOD = re.compile(r"add|subtract|plus|minus|(start|end)Of|diff|clone|year|month|format")
_TEXT_WORDS = {"s", "str", "string", "text", "txt", "iso", "raw", "line", "key"}
_DATE_WORDS = {
    *("d", "dt", "date", "datetime", "day", "when", "start", "end", "from", "to", "born", "birth"),
    *("birthday", "birthdate", "dob", "today", "now", "on", "at", "ref", "reference", "other"),
}
_COUNT_WORDS = {"ts", "timestamp", "ms", "millis", "epoch", "unix", "serial", "jd", "jdn", "number"}
_NUMBER_ROLES = {"year", "month", "amount", "weekday", "nth", "yyyymmdd"}
_FIELD_ROLES = {*DATE, *TIME, "millisecond", "iso_week", "weekday", "yday"}
_MAX_ALIASES = 4


def is_named_as_a_date(name: str) -> bool:
    words = [word for word in words_of(name) if not word.isdigit()]
    is_day = words[-1:] == ["day"] and len(words) > 1
    return not (_DATE_WORDS.isdisjoint(words) or is_day or _is_named_as_a_number(name))


def _is_named_as_a_number(name: str) -> bool:
    return bool(roles_named(name) & _NUMBER_ROLES or _COUNT_WORDS & set(words_of(name)))


def of_type(type: str, source: Source, steps: int = _MAX_ALIASES) -> list[Shape]:
    """Those that a type allows, as far as the project defines it. None if it says nothing."""
    alias = parts_of(syntax.parse(source.path.with_suffix(".ts"), f"type T = {type}"))[:1]
    node = syntax.child(alias[0], "value") if alias and steps else None
    found = _of_type_node(node, source, steps) if node else []
    order = list(_BY_TYPE.values())
    return sorted(dict.fromkeys(found), key=lambda it: order.index(it) if it in order else -1)


def _of_type_node(node: Node, source: Source, steps: int) -> list[Shape]:
    text, parts = text_of(node), parts_of(node)
    if node.type in ("union_type", "parenthesized_type", "readonly_type", "intersection_type"):
        return [shape for each in parts for shape in _of_type_node(each, source, steps)]
    if node.type == "literal_type":
        return [NUMBER] if text.isdigit() else []
    if node.type == "template_literal_type":
        return [TEXT]
    if node.type == "tuple_type" or text == "number[]":
        return [array_of(len(parts) if node.type == "tuple_type" else len(DATE))]
    if node.type == "object_type":
        needed = [each for each in parts if not syntax.has_word(each, "?")]
        names = [field_text(each, "name") for each in needed]
        return [object_of(names)] if _holds_a_date(names) else []
    name = text.partition("<")[0].rpartition(".")[2]
    for statement in (s for each in (source, *source.neighbours) for s in parts_of(each.root)):
        declared = syntax.child(statement, "declaration") or statement
        if field_text(declared, "name") == name:
            if declared.type == "enum_declaration":
                return [NUMBER]
            if declared.type in ("type_alias_declaration", "interface_declaration"):
                body = field_text(declared, "value") or field_text(declared, "body")
                return of_type(body, source, steps - 1)
    if name == "DateTime" and "luxon" in libraries_of(source):
        return [_LIBRARIES["luxon"]]
    return [_BY_TYPE[name]] if name in _BY_TYPE else []


def of_uses(uses: Uses, source: Source) -> list[Shape]:
    """Those for which the function's code would make sense. None if it would for any."""
    names, found = list(uses.properties), []
    if any(map(_DATE_METHOD.fullmatch, uses.methods)):
        found.append(DATETIME)
    if any(map(_LIBRARY_METHOD.fullmatch, uses.methods)):
        found += (_LIBRARIES[each] for each in libraries_of(source))
    if any(map(_TEXT_METHOD.fullmatch, uses.methods)) or uses.passed_to & {"exec", "test"}:
        found.append(TEXT)
    if found:
        return found
    if _holds_a_date(names):
        luxon = [_LIBRARIES["luxon"]] if "luxon" in libraries_of(source) else []
        return [*luxon, object_of([each for each in names if roles_named(each) & _FIELD_ROLES])]
    indexes = [int(each) for each in names if each.isdigit()]
    return [array_of(max(indexes) + 1)] if 0 < max(indexes, default=0) < 7 else []


def guessed(name: str, uses: Uses, number: Shape) -> list[Shape]:
    """For a parameter of which only the name and its passing on say anything."""
    words, is_converted = set(words_of(name)), "Date" in uses.passed_to
    whole = [DATETIME, TEXT, object_of(DATE)]
    is_computed_with = (
        uses.operators & {"*", "%", "+", ">>", "&"} or "Date of fields" in uses.passed_to
    )
    if _is_named_as_a_number(name) and not _TEXT_WORDS & words:
        return [number]
    if is_computed_with and not is_converted:
        return [number, DATETIME]
    if _TEXT_WORDS & words or "${}" in uses.operators or "parse" in uses.passed_to:
        return [TEXT, DATETIME, number]
    return [*whole, number] if is_converted or is_named_as_a_date(name) else [number, *whole]


def libraries_of(source: Source) -> list[str]:
    """The date libraries that a file imports."""
    imported = r"(from\s|require\()\s*['\"]{}(-timezone)?['\"]"
    return [each for each in _LIBRARIES if re.search(imported.format(each), source.text)]


def object_of(names: Sequence[str]) -> Shape:
    members = ", ".join(f"{escaped(name)}: {{{index}}}" for index, name in enumerate(names))
    text = f"{{{{ {members} }}}}"
    return Shape(tuple(replace(NUMBER.slots[0], name=name) for name in names), text, text)


def array_of(count: int) -> Shape:
    places = [str(index) for index in range(count)]
    return shapes.record(dict.fromkeys(places, NUMBER), f"[{{{'}, {'.join(places)}}}]", ())


def _holds_a_date(names: Sequence[str]) -> bool:
    roles = {role for name in names for role in roles_named(name)}
    return bool(roles & {"year", "month"})
