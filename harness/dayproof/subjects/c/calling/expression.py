"""The entry for a `--call` expression."""

import re
from contextlib import suppress
from itertools import pairwise
from typing import NamedTuple

from msgspec import Struct
from msgspec.structs import replace

from dayproof.errors import DayproofError
from dayproof.spans import Span
from dayproof.subjects.c.calling.entry import Entry, literal
from dayproof.subjects.c.calling.slots import Scalar, flatten, scalar, spelling
from dayproof.subjects.c.calling.text import text_scalar, text_slot
from dayproof.subjects.c.reading.lexer import TOKEN
from dayproof.subjects.c.reading.syntax import WRAPPERS, Node, Tree, Type, kind, uses_of
from dayproof.subjects.c.toolchain import Dialect

# These are always variables. The others give way to anything of the subject's with their name.
_RESERVED = ("year", "month", "day", "hour", "minute", "second", "count")
VARIABLES = (*_RESERVED, "text", "year2", "month2", "day2", "count2", "weekday", "nth", "amount")

# A call is one line that somebody typed.
MAX_CALL_CHARACTERS = 2000

_COUNT_TYPES = ("long long", "long", "unsigned long", "unsigned", "int")
_MEMBER_ACCESS = (".", "->", "::")
_TAGS = ("struct", "class", "union", "enum")
# The entry's parameter for `text` is its length, so the text itself has another name.
_TEXT = "dayproof_text"
_CASTS = {"CSTYLE_CAST_EXPR", "CXX_STATIC_CAST_EXPR", "CXX_FUNCTIONAL_CAST_EXPR"}
_RECEIVERS = {"CALL_EXPR", "INIT_LIST_EXPR", *_CASTS}
_ARITHMETIC = {"BINARY_OPERATOR", "CONDITIONAL_OPERATOR"}


class Call(Struct, frozen=True):
    """A parsed `--call` expression, such as `f(year, month - 1)`."""

    variables: tuple[str, ...]
    # As C, with the entry's parameters for the variables; and as a template to show.
    code: str
    template: str


class _Receiver(NamedTuple):
    """The type that a variable is passed as, and the constant that is added to it on the way."""

    number: Scalar
    shift: int


def parse_call(text: str, name: str, callee: str) -> list[Call]:
    """The ways to read an expression, of which the first that compiles is meant.

    `f` in the text is shown as `name` and compiled as `callee`. In `f(year, weekday)`, `weekday`
    is first taken for something of the subject's, and then for a variable.
    """
    text = " ".join(text.split())
    if len(text) > MAX_CALL_CHARACTERS:
        raise DayproofError(f"--call is over the limit of {MAX_CALL_CHARACTERS} characters")
    words = ["", *(token[0] for token in TOKEN.finditer(text)), ""]
    balanced = all(words.count(left) == words.count(right) for left, right in ("()", "[]", "{}"))
    if not balanced or re.search(r"#|//|/\*|\\$", text):
        raise DayproofError(f"--call must be one whole expression, which {text!r} is not")
    # `year` may also be a member, a function or a type: `date.year`, `year(count)`, `year{2000}`.
    free = {
        index: word
        for index, word in enumerate(words)
        if word in VARIABLES
        and words[index - 1] not in (*_MEMBER_ACCESS, *_TAGS)
        and words[index + 1] not in ("(", "{", "::")
        and (words[index - 1], words[index + 1]) != ("<", ">")
    }
    if not free:
        raise DayproofError(f"--call uses none of the variables {', '.join(VARIABLES)}")
    reserved = {index: word for index, word in free.items() if word in _RESERVED}
    choices = [reserved, free] if reserved and reserved != free else [free]
    return [_call(text, choice, name, callee) for choice in choices]


def _call(text: str, free: dict[int, str], name: str, callee: str) -> Call:
    """`free` has the tokens that are variables, by their positions counted from 1."""
    tokens = list(TOKEN.finditer(text))
    words = ["", *(token[0] for token in tokens)]
    variables = tuple(variable for variable in VARIABLES if variable in free.values())
    code, template, done = "", "", 0
    for index, token in enumerate(tokens, 1):
        compiled, shown = token[0], literal(token[0])
        if index in free:
            number = variables.index(token[0])
            compiled, shown = f"dayproof_a{number}", f"{{{number}}}"
            if token[0] == "text":
                compiled, shown = _TEXT, f'"{shown}"'
        elif token[0] == "f" and words[index - 1] in _MEMBER_ACCESS:
            compiled = shown = name.rpartition("::")[2]
        elif token[0] in ("f", name) and words[index - 1] not in _MEMBER_ACCESS:
            compiled, shown = callee, name
        space, done = text[done : token.start()], token.end()
        code, template = code + space + compiled, template + space + shown
    return Call(variables, code, template)


def call_entry(text: str, dialect: Dialect, name: str, call: Call, *, widen: bool = True) -> Entry:
    """Each variable takes the type and limits of the parameter that it is passed to.

    With `widen`, one that goes through arithmetic first is wide enough not to overflow there. The
    arithmetic of a macro is the subject's own, and is done in `int`.
    """
    tree, probe = _first_probe(text, dialect, call)
    receivers = [_narrowest_receiver(tree, probe, each) for each in probe.get_arguments()]
    first_types = [spelling(parameter.type) for parameter in probe.get_arguments()]
    types = [
        ctype if variable == "text" else _type_for(receiver, ctype, widen)
        for variable, receiver, ctype in zip(call.variables, receivers, first_types, strict=True)
    ]
    if types != first_types:
        with suppress(DayproofError):  # The wider types may suit no overload.
            tree, probe = _probe(text, dialect, call, types)
    triples = zip(probe.get_arguments(), call.variables, receivers, strict=True)
    entry = Entry(dialect.language, name, call.template, [_argument(*each) for each in triples])
    if "text" in call.variables:
        length = f"dayproof_a{call.variables.index('text')}"
        entry.statements.append(f"const char *{_TEXT} = dayproof_take_text({length}, 0);")
    value = next(node for node in probe.walk_preorder() if node.spelling == "dayproof_value")
    entry.evaluate(f"({call.code})", value.type.get_canonical(), [])
    entry.described_by = _called_plainly(value)
    return entry


def _called_plainly(value: Node) -> list[Node]:
    """The functions that the expression calls, or none if it also does arithmetic.

    In `f(year, month - 1, day)`, a comment on `f` that says "months from 0" is untrue of `month`.
    """
    nodes = list(value.walk_preorder())
    if any(kind(node) in _ARITHMETIC for node in nodes):
        return []
    called = (node.referenced for node in nodes if kind(node) == "CALL_EXPR")
    return [function for function in called if function is not None]


def _first_probe(text: str, dialect: Dialect, call: Call) -> tuple[Tree, Node]:
    """The expression with `int` for a date's parts, and the widest count that compiles."""
    errors = []
    counts = {"count", "count2"}.intersection(call.variables)
    for count in _COUNT_TYPES if counts else ("",):
        types = [count if variable in counts else "int" for variable in call.variables]
        try:
            return _probe(text, dialect, call, types)
        except DayproofError as error:
            errors.append(error)
    raise errors[0]


def _probe(text: str, dialect: Dialect, call: Call, types: list[str]) -> tuple[Tree, Node]:
    """Parse the expression in a function whose parameters have these types, to learn its own."""
    parameters = ", ".join(
        f"const char *{_TEXT}" if variable == "text" else f"{ctype} dayproof_a{i}"
        for i, (variable, ctype) in enumerate(zip(call.variables, types, strict=True))
    )
    deduced = "auto" if dialect.language == "c++" else "__auto_type"
    body = f"{deduced} dayproof_value = ({call.code});"
    tree = Tree(f'{text}# 1 "--call"\nvoid dayproof_probe({parameters}) {{ {body} }}\n', dialect)
    if error := tree.error_after(len(text)):
        raise DayproofError(f"--call does not compile: {error}")
    return tree, tree.find("dayproof_probe")


def _type_for(receiver: _Receiver | None, first_type: str, widen: bool) -> str:
    """The type to declare a variable with in the entry."""
    if receiver is None or receiver.shift:
        return "long long" if widen else first_type
    return first_type if receiver.number.enum else receiver.number.ctype


def _argument(parameter: Node, variable: str, receiver: _Receiver | None) -> Scalar:
    if variable == "text":
        return text_scalar(replace(text_slot(variable, parameter.type), parameter=variable))
    (own,) = flatten(parameter.type, variable, variable)
    own = replace(own, slot=replace(own.slot, parameter=variable))
    if receiver is None:
        return own
    slot, shift = receiver.number.slot, receiver.shift
    limits = Span(slot.limits.first - shift, slot.limits.last - shift).cut(own.slot.limits)
    # In `(time_t)count * 86400`, the type says nothing of what `count` means.
    declared = receiver.number.ctype if slot.type == "time_t" else slot.type
    return replace(own, slot=replace(own.slot, type=declared, limits=limits))


def _narrowest_receiver(tree: Tree, probe: Node, parameter: Node) -> _Receiver | None:
    found = filter(None, (_receiver(tree, path) for path in uses_of(parameter, probe)))
    return min(found, key=lambda receiver: receiver.number.slot.limits.size, default=None)


def _receiver(tree: Tree, path: tuple[Node, ...]) -> _Receiver | None:
    """Where one use of a variable goes: for `f(year - 2000)`, `f`'s parameter and -2000."""
    shift = 0
    for node, parent in pairwise(path):
        if kind(parent) in _RECEIVERS:
            number = scalar(_received_type(tree, node, parent))
            return _Receiver(number, shift) if number else None
        if kind(parent) == "BINARY_OPERATOR":
            rest = tree.between(node.extent.end.offset, parent.extent.end.offset)
            if not (constant := re.fullmatch(r"\s*([+-])\s*([1-9]\d*)", rest)):
                return None
            shift += int(constant[1] + constant[2])
        elif kind(parent) not in WRAPPERS:
            return None
    return None


def _received_type(tree: Tree, value: Node, receiver: Node) -> Type:
    if kind(receiver) in _CASTS:
        return receiver.type
    record = receiver.type.get_canonical()
    if kind(receiver) == "INIT_LIST_EXPR" and kind(record) == "RECORD":
        # Between braces, libclang does not show the conversion to the field's type.
        fields = list(record.get_fields())
        written = tree.between(value.extent.start.offset, value.extent.end.offset)
        if designated := re.match(r"\.(\w+)", written):
            return next((f.type for f in fields if f.spelling == designated[1]), value.type)
        index = [child.extent for child in receiver.get_children()].index(value.extent)
        return fields[index].type if index < len(fields) else value.type
    return value.type
