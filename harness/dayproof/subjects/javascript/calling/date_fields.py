"""Whether a function's `Date`s stand for the dates in their local fields, or in their UTC ones.

A `Date` is an instant, and has both. They differ on every machine that is not in UTC. The nearest
code that prefers one kind decides: what is called on the value itself, then the function's name
and comment, then all that it uses, then the rest of its files. Failing that they are local.
"""

import re
from collections.abc import Iterable
from typing import Literal, NamedTuple

from tree_sitter import Node

from dayproof.subjects.detection.names import words_of
from dayproof.subjects.javascript.calling.forms import Form
from dayproof.subjects.javascript.reading.definitions import Definition
from dayproof.subjects.javascript.reading.parameters import parameters_of
from dayproof.subjects.javascript.reading.reach import Reach, without_comments
from dayproof.subjects.javascript.reading.source import Source
from dayproof.subjects.javascript.reading.syntax import child, own_nodes, returned_by, unwrapped
from dayproof.subjects.javascript.reading.uses import uses_of
from dayproof.subjects.runners.trees import field_text, parts_of, text_of

Fields = Literal["local", "utc"]

_LOCAL = re.compile(
    r"\b([gs]et(FullYear|Year|Month|Date|Day|Hours|Minutes)|getTimezoneOffset|toDateString)\b"
)
_UTC = re.compile(r"\b([gs]etUTC\w+|toISOString|toUTCString|toJSON|utc)\b|['\"]UTC['\"]")
_LOCAL_TEXT = re.compile(r"T[0-9]{2}:[0-9:.]*['\"`]| 00:00|replace")


class Reading(NamedTuple):
    arguments: Fields
    result: Fields
    # Whether nothing said which its arguments are.
    is_assumed: bool = False


def reading_of(definition: Definition, source: Source, reach: Reach | None, form: Form) -> Reading:
    reached, dates = reach.text if reach else text_of(definition.function), form.dates
    methods: set[str] = set()
    for parameter in parameters_of(definition):
        uses = uses_of(parameter.pattern, definition.function, source.callable)
        methods |= uses.methods | uses.methods_of_copies
    if form.makes_dates_of_a_library:  # Those keep their own fields, which are local at first.
        return Reading("utc" if "utc" in methods else "local", "local")
    said: Fields | None = "utc" if _says_utc(definition) else None
    taken = _preferred(methods) or said or _preferred([reached])
    # A function of one instant that makes no date, such as a day number, sees only UTC.
    is_of_an_instant = dates == 1 and reach and reach.is_pure and methods <= {"getTime", "valueOf"}
    taken = taken or ("utc" if is_of_an_instant else _only_kind([source, *source.neighbours]))
    arguments = taken or "local"
    given = said or _kind_returned(definition, source, arguments if dates else None, steps=4)
    given = given or (arguments if dates else _preferred([reached]))
    return Reading(arguments, given or "local", bool(dates) and not taken)


def result_of_call(call: str) -> Fields | None:
    """For the text of a `--call`, where that makes dates itself."""
    return "utc" if "Date.UTC" in call else _preferred([call])


def _says_utc(definition: Definition) -> bool:
    """In its name or in the first paragraph of its comment."""
    opening = re.split(r"\n\s*\n|@\w", definition.comment)[0]
    words = [*words_of(definition.short_name), *re.findall(r"\w+", opening.lower())]
    return "utc" in words and "local" not in words


def _preferred(texts: Iterable[str]) -> Fields | None:
    """Code that reads local fields may still write its answer with `toISOString`."""
    text = " ".join(texts)
    return "local" if _LOCAL.search(text) else "utc" if _UTC.search(text) else None


def _only_kind(sources: Iterable[Source]) -> Fields | None:
    text = "\n".join(without_comments(each.root) for each in sources)
    return "utc" if re.search(r"\b[gs]etUTC", text) and not _LOCAL.search(text) else None


def _kind_returned(
    definition: Definition, source: Source, taken: Fields | None, steps: int
) -> Fields | None:
    returned = returned_by(definition.function)
    kinds = (_kind_made(each, definition, source, taken, steps) for each in returned[::-1])
    return next(filter(None, kinds), None)


def _kind_made(
    value: Node | None, definition: Definition, source: Source, taken: Fields | None, steps: int
) -> Fields | None:
    """By which fields an expression's `Date` was made. `taken` is the kind of any argument."""
    value, function = unwrapped(value), definition.function
    if not value or not steps:
        return None
    if value.type == "identifier":
        uses = uses_of(value, function, source.callable)
        if by_setters := _preferred(each for each in uses.methods if each.startswith("set")):
            return by_setters
        declared = (each for each in own_nodes(function) if each.type == "variable_declarator")
        values = [child(each, "value") for each in declared if each.children[0].text == value.text]
        return _kind_made(values[0], definition, source, taken, steps - 1) if values else None
    if value.type == "call_expression":
        callee = field_text(value, "function").removeprefix("this.")
        if callee == "Date.UTC":
            return "utc"
        own = next((each for each in source.callable if callee == each.short_name), None)
        return _kind_returned(own, source, taken, steps - 1) if own else None
    if value.type != "new_expression" or field_text(value, "constructor") != "Date":
        parts = parts_of(value)[1:] if value.type == "ternary_expression" else parts_of(value)
        is_choice = value.type in ("ternary_expression", "binary_expression")
        kinds = (_kind_made(each, definition, source, taken, steps - 1) for each in parts)
        return next(filter(None, kinds), None) if is_choice else None
    given = parts_of(child(value, "arguments"))
    if len(given) != 1:
        return "local" if given else None
    within = _kind_made(given[0], definition, source, taken, steps - 1)
    if within or taken:
        return within or taken
    # A number counts from 1970 in UTC, and so does a text of a date alone.
    text = text_of(function)
    return _preferred([text]) or ("local" if _LOCAL_TEXT.search(text) else "utc")
