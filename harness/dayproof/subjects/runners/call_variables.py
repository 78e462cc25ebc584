"""The variables in a `--call` expression of Go or Rust, whose grammars agree on arithmetic.

Neither language converts integers by itself. So each use of a variable is converted to the type
that is wanted where it stands, and the variable is limited to what that type holds.
"""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from msgspec.structs import replace
from tree_sitter import Node

from dayproof.errors import DayproofError
from dayproof.operations.spellings import COUNT, DATE, TIME
from dayproof.spans import Span
from dayproof.subjects.interface import Slot
from dayproof.subjects.runners import shapes
from dayproof.subjects.runners.static_types import Type, slot_of
from dayproof.subjects.runners.trees import descendants, edited, field_text, parts_of, text_of

VARIABLES = (
    *(*DATE, *TIME, *COUNT),
    *("text", "year2", "month2", "day2", "count2", "weekday", "nth", "amount"),
)
# A call is one line that somebody typed.
MAX_CALL_CHARACTERS = 2000

_INTEGERS = ("int_literal", "integer_literal")
_NAMES_OF_OTHER_THINGS = ("scoped_identifier", "scoped_type_identifier", "macro_invocation")


class Use(NamedTuple):
    variable: Node
    # The variable with the arithmetic by constants around it, such as `month - 1`.
    whole: Node
    # What that adds to the variable; None if it does more than add.
    shift: int | None

    @property
    def name(self) -> str:
        return text_of(self.variable)


def one_line(call: str) -> str:
    if len(call) > MAX_CALL_CHARACTERS:
        raise DayproofError(f"--call is over the limit of {MAX_CALL_CHARACTERS} characters")
    return call.replace("\n", " ").strip()


def uses_in(expression: Node) -> list[Use]:
    """`year` is no variable in `date.year`, `year(count)` or `Date{year: 1}`."""
    named = (each for each in descendants(expression) if each.type == "identifier")
    uses = [_use(each) for each in named if text_of(each) in VARIABLES and _is_a_value(each)]
    if not uses:
        raise DayproofError(f"--call uses none of the variables {', '.join(VARIABLES)}")
    return uses


def slots_for(uses: Sequence[Use], wanted: Sequence[Type | None], plain: Type) -> tuple[Slot, ...]:
    """`wanted` is each use's type, if it is known. Otherwise a part of a date is `plain`."""
    slots = []
    for name in (each for each in VARIABLES if any(use.name == each for use in uses)):
        options = [shapes.integer("count", 64) if name.startswith("count") else slot_of(plain)]
        for use, type in zip(uses, wanted, strict=True):
            if use.name == name and type and use.shift is not None and name != "text":
                slot = slot_of(type)
                limits = Span(slot.limits.first - use.shift, slot.limits.last - use.shift)
                options.insert(
                    0, replace(slot, limits=limits, fixes=() if use.shift else slot.fixes)
                )
        narrowest = min(options, key=lambda slot: slot.limits.size)
        slot = shapes.text("text") if name == "text" else narrowest
        slots.append(replace(slot, name=name, parameter=name))
    return tuple(slots)


def template(expression: Node, uses: Iterable[Use], slots: Sequence[Slot]) -> str:
    """The expression as a `Signature` shows it."""
    places = {slot.name: f'"\0{i}\1"' if slot.text else f"\0{i}\1" for i, slot in enumerate(slots)}
    replacements = [(use.variable, with_field_name(use, places[use.name])) for use in uses]
    text = shapes.escaped(rewritten(expression, replacements))
    return text.replace("\0", "{").replace("\1", "}")


def rewritten(expression: Node, replacements: Iterable[tuple[Node, str]]) -> str:
    start = expression.start_byte
    edits = [(node.start_byte - start, node.end_byte - start, new) for node, new in replacements]
    return edited(text_of(expression), edits)


def with_field_name(use: Use, value: str) -> str:
    """What to write in place of a use: in Rust's `Date { year }`, it is also a field's name."""
    parent = use.variable.parent
    is_shorthand = parent and parent.type == "shorthand_field_initializer"
    return f"{use.name}: {value}" if is_shorthand else value


def _is_a_value(node: Node) -> bool:
    parent = node.parent
    assert parent is not None
    if (
        parent.type == "literal_element"
        and (pair := parent.parent)
        and pair.type == "keyed_element"
    ):
        return parts_of(pair)[0] != parent
    if parent.type == "token_tree":  # Among a macro's arguments.
        return text_of(node.prev_sibling) not in (".", "::")
    return (
        parent.type not in _NAMES_OF_OTHER_THINGS and parent.child_by_field_name("function") != node
    )


def _use(variable: Node) -> Use:
    use = Use(variable, variable, 0)
    while (parent := use.whole.parent) and parent.type.startswith(("parenthesized", "binary")):
        shift, others = use.shift, [each for each in parts_of(parent) if each != use.whole]
        operator = field_text(parent, "operator")
        if others and (others[0].type not in _INTEGERS or operator not in "+-*/%"):
            break
        if others:
            constant = text_of(others[0]).replace("_", "")
            is_shift = operator in "+-" and parts_of(parent)[0] == use.whole and constant.isdigit()
            shift = shift + int(operator + constant) if is_shift and shift is not None else None
        use = Use(variable, parent, shift)
    return use
