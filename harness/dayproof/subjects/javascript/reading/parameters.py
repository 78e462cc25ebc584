"""A function's parameters, with their types from TypeScript or from JSDoc."""

import re
from typing import NamedTuple

from tree_sitter import Node

from dayproof.subjects.javascript.reading.definitions import Definition
from dayproof.subjects.javascript.reading.syntax import child, own_nodes
from dayproof.subjects.runners.trees import field_text, parts_of, text_of

_JSDOC = re.compile(r"@(?:param|arg|argument)\s+\{(.{1,300}?)\}\s+(\[?)([\w$]+)(?![\w$.])")
_SETTINGS = re.compile(r"(?i)_.*|(dirty)?(opt(ion)?s?|config|settings|locale|lang|context)")


class Parameter(NamedTuple):
    # Empty if it is taken apart, as `{ year, month }` is.
    name: str
    pattern: Node
    # As it is written; empty if it is not declared.
    type: str
    is_optional: bool


def parameters_of(definition: Definition) -> list[Parameter]:
    """All but `this` and `...rest`."""
    function = definition.function
    documented = {name: (type, mark) for type, mark, name in _JSDOC.findall(definition.comment)}
    only = child(function, "parameter")
    found: list[Parameter] = []
    for node in [only] if only else parts_of(child(function, "parameters")):
        pattern = child(node, "pattern") or child(node, "left") or node
        if pattern.type in ("this", "rest_pattern"):
            continue
        name = text_of(pattern) if pattern.type == "identifier" else ""
        type, mark = documented.get(name, ("", ""))
        is_optional = (
            node.type in ("optional_parameter", "assignment_pattern")
            or bool(child(node, "value") or mark or type.endswith("="))
            or bool(found and (_SETTINGS.fullmatch(name) or _gets_a_default(name, function)))
        )
        type = field_text(node, "type").lstrip(": ") or type.strip("?!=")
        found.append(Parameter(name, pattern, type, is_optional))
    return found


def _gets_a_default(name: str, function: Node) -> bool:
    """As in `start = start || 0`, which is how older code gives one."""
    pattern = re.compile(rf"{re.escape(name)}\s*(=\s*{re.escape(name)}\s*)?(\|\||\?\?)")
    assignments = (each for each in own_nodes(function) if "assignment_expr" in each.type)
    return bool(name) and any(pattern.match(text_of(each)) for each in assignments)
