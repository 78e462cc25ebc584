"""The entry for a `--call` expression."""

import re
from dataclasses import dataclass, replace

from dayproof.errors import DayproofError
from dayproof.spans import Span
from dayproof.subjects.native.entry import Entry, literal
from dayproof.subjects.native.lexer import TOKEN
from dayproof.subjects.native.slots import Scalar, scalar
from dayproof.subjects.native.syntax import WRAPPERS, Node, Tree, kind, uses_of
from dayproof.subjects.native.toolchain import Dialect

VARIABLES = ("year", "month", "day", "hour", "minute", "second", "count")

# A call is one line that somebody typed.
MAX_CALL_CHARACTERS = 2000

_MEMBER_ACCESS = (".", "->", "::")
_CASTS = {"CSTYLE_CAST_EXPR", "CXX_STATIC_CAST_EXPR", "CXX_FUNCTIONAL_CAST_EXPR"}
_RECEIVERS = {"CALL_EXPR", "INIT_LIST_EXPR", *_CASTS}


@dataclass(frozen=True)
class Call:
    variables: tuple[str, ...]
    # As C, with the entry's parameters for the variables; and as a template to show.
    code: str
    template: str


def parse_call(text: str, name: str, callee: str) -> Call:
    """`f` in the text is shown as `name` and compiled as `callee`."""
    text = " ".join(text.split())
    if len(text) > MAX_CALL_CHARACTERS:
        raise DayproofError(f"--call is over the limit of {MAX_CALL_CHARACTERS} characters")
    tokens = list(TOKEN.finditer(text))
    words = ["", *(token[0] for token in tokens), ""]
    balanced = all(words.count(left) == words.count(right) for left, right in ("()", "[]", "{}"))
    if not balanced or re.search(r"#|//|/\*|\\$", text):
        raise DayproofError(f"--call must be one whole expression, which {text!r} is not")
    # `year` may also be a member, a function or a type: `date.year`, `year(count)`, `year{2000}`.
    free = {
        index: word
        for index, word in enumerate(words)
        if word in VARIABLES
        and words[index - 1] not in _MEMBER_ACCESS
        and words[index + 1] not in ("(", "{", "::")
    }
    variables = tuple(variable for variable in VARIABLES if variable in free.values())
    if not variables:
        raise DayproofError(f"--call uses none of the variables {', '.join(VARIABLES)}")
    code, template, done = "", "", 0
    for index, token in enumerate(tokens, 1):
        compiled, shown = token[0], literal(token[0])
        if index in free:
            number = variables.index(token[0])
            compiled, shown = f"dayproof_a{number}", f"{{{number}}}"
        elif token[0] == "f" and words[index - 1] in _MEMBER_ACCESS:
            compiled = shown = name.rpartition("::")[2]
        elif token[0] in ("f", name) and words[index - 1] not in _MEMBER_ACCESS:
            compiled, shown = callee, name
        space, done = text[done : token.start()], token.end()
        code, template = code + space + compiled, template + space + shown
    return Call(variables, code, template)


def call_entry(text: str, dialect: Dialect, name: str, call: Call) -> Entry:
    """Each variable takes the type of the parameter that it is passed to, as if there were no
    expression in between. One that goes through arithmetic first is wide enough not to overflow.
    """
    wide = ["long long" if variable == "count" else "int" for variable in call.variables]
    # A count that is as wide as can be may suit none of several overloads.
    counts = ("long long", "long", "unsigned long", "unsigned", "int")
    attempts = dict.fromkeys(tuple(t if w != "int" else w for w in wide) for t in counts)
    errors = []
    for types in attempts:
        try:
            tree, probe = _probe(text, dialect, call, list(types))
            break
        except DayproofError as error:
            errors.append(error)
    else:
        raise errors[0]
    arguments = [
        _argument(tree, probe, parameter, variable)
        for parameter, variable in zip(probe.get_arguments(), call.variables, strict=True)
    ]
    entry = Entry(dialect.language, name, call.template, arguments)
    value = next(node for node in probe.walk_preorder() if node.spelling == "dayproof_value")
    entry.evaluate(f"({call.code})", value.type.get_canonical(), [])
    return entry


def _probe(text: str, dialect: Dialect, call: Call, types: list[str]) -> tuple[Tree, Node]:
    parameters = ", ".join(f"{ctype} dayproof_a{i}" for i, ctype in enumerate(types))
    deduced = "auto" if dialect.language == "c++" else "__auto_type"
    body = f"{deduced} dayproof_value = ({call.code});"
    tree = Tree(f'{text}# 1 "--call"\nvoid dayproof_probe({parameters}) {{ {body} }}\n', dialect)
    if error := tree.error_after(len(text)):
        raise DayproofError(f"--call does not compile: {error}")
    return tree, tree.find("dayproof_probe")


def _argument(tree: Tree, probe: Node, parameter: Node, variable: str) -> Scalar:
    own = scalar(parameter.type, variable)
    assert own
    received = [_receiver(tree, path) for path in uses_of(parameter, probe)]
    known = [found for found in received if found]
    if not known:
        if variable != "year" or tree.dialect.language == "c++":
            return own
        slot = replace(own.slot, type="long long", limits=Span(-(2**63), 2**63 - 1))
        return Scalar(slot, "long long", "signed long long")
    number, shift = min(known, key=lambda found: found[0].slot.limits.size)
    first, last = number.slot.limits
    if number.enum or (shift and not number.slot.real):
        # The variable keeps a type that the expression is known to compile with.
        limits = Span(first - shift, last - shift).cut(own.slot.limits)
        return replace(own, slot=replace(number.slot, name=variable, limits=limits))
    return replace(number, slot=replace(number.slot, name=variable))


def _receiver(tree: Tree, path: tuple[Node, ...]) -> tuple[Scalar, int] | None:
    """The type that a variable is passed as, and the constant that is added to it on the way."""
    shift = 0
    for node, parent in zip(path, path[1:], strict=False):
        if kind(parent) in _RECEIVERS:
            number = scalar(parent.type if kind(parent) in _CASTS else node.type)
            return (number, shift) if number else None
        if kind(parent) == "BINARY_OPERATOR":
            rest = tree.between(node.extent.end.offset, parent.extent.end.offset)
            if not (constant := re.fullmatch(r"\s*([+-])\s*([1-9]\d*)", rest)):
                return None
            shift += int(constant[1] + constant[2])
        elif kind(parent) not in WRAPPERS:
            return None
    return None
