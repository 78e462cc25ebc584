"""Whether a function reads the object behind a pointer, and which of its fields it may write."""

from typing import NamedTuple

from dayproof.subjects.c.reading.parts import FunctionParts, Part
from dayproof.subjects.c.reading.syntax import Node, Tree, kind
from dayproof.subjects.c.reading.uses import Use, cannot_change, receiver_of, uses_through

# A parameter is followed through so many calls. A recursive function would lead on for ever.
MAX_CALL_DEPTH = 4


class Effects(NamedTuple):
    reads: bool
    # The ways to the fields that may be written, such as `.date.day`. "" is the whole object.
    written: frozenset[str] = frozenset()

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
    each = [_of_use(use, depth) for use in uses]
    written = frozenset(field for effects in each for field in effects.written)
    return Effects(any(effects.reads for effects in each), written)


def _of_use(use: Use, depth: int) -> Effects:
    path, exact = _path_to(use.target)
    if use.action == "test":
        return Effects(reads=False)
    if use.action == "write":
        return Effects(reads=False, written=frozenset({path}))
    if use.action == "copy" or (use.action == "read" and use.expression is use.target):
        return Effects(reads=True)
    if use.action == "pass" and cannot_change(use):
        return Effects(reads=True)
    if use.action == "pass" and (receiver := receiver_of(use)):
        inner = _effects(use.target.tree, *receiver, depth - 1)
        fields = (path + field if exact else path for field in inner.written)
        return Effects(inner.reads, frozenset(fields))
    return Effects(reads=True, written=frozenset({path}))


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
