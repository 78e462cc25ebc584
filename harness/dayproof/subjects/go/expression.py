"""A `--call` in Go, such as `time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix()`."""

from collections.abc import Mapping, Sequence

from tree_sitter import Node

from dayproof.errors import DayproofError
from dayproof.subjects.go import generating, syntax
from dayproof.subjects.go.building import View
from dayproof.subjects.go.describing import Description, describe
from dayproof.subjects.runners import call_variables
from dayproof.subjects.runners.call_variables import Use, rewritten
from dayproof.subjects.runners.forms import cell_names
from dayproof.subjects.runners.shapes import Shape, escaped
from dayproof.subjects.runners.static_types import NUMBERS, Type
from dayproof.subjects.runners.trees import descendants, parts_of, text_of

# These need no import of the file's.
STANDARD_PACKAGES = {name: name for name in ("fmt", "math", "strconv", "strings", "time")}

_INT = Type("int", "int", "int", 64)
_COUNT = Type("int", "int64", "int64", 64)
_ARITHMETIC = ("binary_expression", "parenthesized_expression", "unary_expression")


def parse(call: str, function: str) -> Node:
    """`f` in it stands for the function that the subject names, if it names one."""
    root = syntax.parse(f"package p\nvar _ = {call_variables.one_line(call)}\n").root
    lists = [each for each in descendants(root) if each.type == "expression_list"]
    if root.has_error or len(parts_of(root)) != 2 or not lists or len(parts_of(lists[0])) != 1:
        raise DayproofError("--call is not a Go expression")
    (expression,) = parts_of(lists[0])
    names = [each for each in descendants(expression) if each.type == "identifier"]
    if function and (marks := [(each, function) for each in names if text_of(each) == "f"]):
        return parse(rewritten(expression, marks), "")
    return expression


def read(
    expression: Node, view: View, package: str, imports: Mapping[str, str]
) -> tuple[Shape, Description]:
    """The call, as `generating.entry` takes it, and what Go says of its types."""
    uses = call_variables.uses_in(expression)
    # An untyped constant fits wherever it stands. It takes the room of what it stands for.
    constants = (
        (use.whole, ('""' if use.name == "text" else "1").ljust(len(use.whole.text or b"")))
        for use in uses
    )
    probe = rewritten(expression, constants)
    head = f"package {package}\n{generating.import_lines(imports, probe)}\nfunc dayproofCall() {{\n"
    found = describe(view, "", {"dayproof_call.go": f"{head}{probe}\n}}\n"})
    shift = expression.start_byte - len(head.encode())
    at = {each.start + shift: each.type for each in found.uses if each.type.kind in NUMBERS}
    wanted = [at.get(_arithmetic_around(use).start_byte) for use in uses]
    limiting = [
        type if _arithmetic_around(use) == use.whole else None
        for use, type in zip(uses, wanted, strict=True)
    ]
    slots = call_variables.slots_for(uses, limiting, _INT)
    cells = dict(zip((slot.name for slot in slots), cell_names(slots), strict=True))
    make = generating.receiving(found.results) + rewritten(
        expression, _converted(uses, wanted, cells)
    )
    return Shape(slots, escaped(make), call_variables.template(expression, uses, slots)), found


def _converted(
    uses: Sequence[Use], wanted: Sequence[Type | None], cells: Mapping[str, str]
) -> list[tuple[Node, str]]:
    found = []
    for use, type in zip(uses, wanted, strict=True):
        value = rewritten(use.whole, [(use.variable, cells[use.name])])
        code = (type or (_COUNT if use.name.startswith("count") else _INT)).code
        found.append((use.whole, value if use.name == "text" else f"{code}({value})"))
    return found


def _arithmetic_around(use: Use) -> Node:
    """In Go, all the operands of a sum or a product have the type that is wanted of it."""
    node = use.whole
    while node.parent and node.parent.type in _ARITHMETIC:
        node = node.parent
    return node
