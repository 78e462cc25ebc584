"""Whether a function reads the object behind a pointer, and which of its fields it may write."""

from typing import NamedTuple

from dayproof.subjects.c.reading.parts import FunctionParts, Part
from dayproof.subjects.c.reading.syntax import Node, Tree, kind
from dayproof.subjects.c.reading.uses import Use, cannot_change, receiver_of, uses_through

# A parameter is followed through so many calls. A recursive function would lead on for ever.
MAX_CALL_DEPTH = 4

# These fill their first argument without reading it.
_TEXT_WRITERS = ("sprintf", "snprintf", "strftime", "strcpy", "strncpy", "strlcpy")


class Effects(NamedTuple):
    reads: bool
    # The ways to the fields that may be written, such as `.date.day`. "" is the whole object.
    written: frozenset[str] = frozenset()
    # The fields that it plainly reads before anything may have written them.
    read_first: frozenset[str] = frozenset()
    # Whether it writes beyond the first element, as `p[1] = 0` and `sprintf(p, ...)` do.
    writes_several: bool = False

    def may_write(self, path: str) -> bool:
        """Whether a number such as `.date.day` or `.days[1]` lies in something that is written."""
        ends = (".", "[")
        if not path.startswith(ends):  # The whole object, or an element of a tuple.
            return bool(self.written)
        return any(f"{path}.".startswith(field + end) for field in self.written for end in ends)


_ANYTHING = Effects(reads=True, written=frozenset({""}))


def effects_on(tree: Tree, function: Node, parameter: Node) -> Effects:
    """For `void f(date *d) { d->weekday = d->day % 7; }`: it reads, and writes `.weekday`."""
    index = list(function.get_arguments()).index(parameter)
    return _effects(tree, function, index, MAX_CALL_DEPTH)


def _effects(tree: Tree, definition: Node, index: int, depth: int) -> Effects:
    function = FunctionParts.read(tree, definition) if depth else None
    if function is None or index >= len(function.parameters):
        return _ANYTHING
    uses = uses_through(function.parameters[index], function)
    if uses is None:
        return _ANYTHING
    reads = several = False
    written: set[str] = set()
    read_first: set[str] = set()
    # In `d->day = d->day + 1`, the read ends before the assignment does.
    for use in sorted(uses, key=lambda use: use.expression.extent[1]):
        effects = _of_use(use, depth)
        reads |= effects.reads
        several |= effects.writes_several
        read_first |= {
            field for field in effects.read_first if not any(_overlap(field, w) for w in written)
        }
        written |= effects.written
    return Effects(reads, frozenset(written), frozenset(read_first), several)


def _of_use(use: Use, depth: int) -> Effects:
    path, exact = _path_to(use.target)
    field = frozenset({path})
    if use.action == "test":
        return Effects(reads=False)
    if use.action == "write":
        subscript = use.target.inner.kind == "ARRAY_SUBSCRIPT_EXPR"
        several = subscript and use.target.inner.children[1].text != "0"
        return Effects(reads=False, written=field, writes_several=several)
    if not path and _is_filled_with_text(use):
        return Effects(reads=False, written=field, writes_several=True)
    if use.action == "copy" or (use.action == "read" and use.expression is use.target):
        return Effects(reads=True, read_first=field)
    if use.action == "read":
        return Effects(reads=True, written=field, read_first=field)
    if use.action == "pass" and cannot_change(use):
        return Effects(reads=True, read_first=field)
    if use.action == "pass" and (receiver := receiver_of(use)):
        inner = _effects(use.target.tree, *receiver, depth - 1)
        written, read_first = (
            frozenset(path + each if exact else path for each in fields)
            for fields in (inner.written, inner.read_first)
        )
        return inner._replace(written=written, read_first=read_first)
    return Effects(reads=True, written=field)


def _is_filled_with_text(use: Use) -> bool:
    """As `buffer` is in `sprintf(buffer, ...)`."""
    call = use.expression
    if use.action != "pass" or call.node.spelling not in _TEXT_WRITERS:
        return False
    return call.children[1].inner is use.target.inner


def _overlap(one: str, other: str) -> bool:
    """Whether two fields are the same, or one lies within the other."""
    return f"{one}.".startswith(f"{other}.") or f"{other}.".startswith(f"{one}.")


def _path_to(target: Part) -> tuple[str, bool]:
    """The way to a field, as `.date.day` in `&t->date.day`, and whether it leads all the way.

    It stops at an array or a union, any of whose parts a write may change.
    """
    path, exact = "", True
    part = target.inner
    while part.children:
        if part.kind == "MEMBER_REF_EXPR" and _is_field_of_a_struct(part.node.referenced):
            path = f".{part.node.spelling}{path}"
        elif part.operator not in ("&x", "*x"):
            path, exact = "", False
        part = part.children[0].inner
    return path, exact


def _is_field_of_a_struct(member: Node) -> bool:
    if kind(member) != "FIELD_DECL" or not member.spelling.isidentifier():
        return False
    owner = member.semantic_parent
    return kind(owner) != "UNION_DECL" and not owner.is_anonymous()
