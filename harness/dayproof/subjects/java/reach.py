"""The members of a project's classes that a call may run, going by names and argument counts."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from tree_sitter import Node

from dayproof.subjects.java.sources import Sources
from dayproof.subjects.java.syntax import Class, Member, arguments_of, modifiers_of
from dayproof.subjects.runners.trees import descendants, text_of

# The JDK calls these itself, as in `"" + date`.
_CALLED_UNSEEN = ("toString", "equals", "hashCode", "compareTo")


class _Call(NamedTuple):
    # Empty for a constructor.
    name: str
    # None for a method reference.
    arguments: int | None
    # The classes whose members it may mean; None for any.
    classes: frozenset[Class] | None = None
    is_on_object: bool = False


def reached(sources: Sources, starts: Iterable[Member]) -> list[Member]:
    """`starts`, and what they may call or read."""
    search = _Search(sources)
    found: dict[Member, None] = {}
    new = list(starts)
    while new:
        for member in new:
            found[member] = None
            search.read(member)
        members = (each for owner in search.classes for each in owner.members)
        new = [each for each in members if each not in found and search.reaches(each)]
    return list(found)


class _Search:
    """All that the code which has been read so far mentions."""

    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self.classes: dict[Class, None] = {}
        self._words: set[str] = set()
        self._fields: set[str] = set()
        self._calls: dict[str, set[_Call]] = {}

    def read(self, member: Member) -> None:
        owner = member.owner
        self._add(owner)
        if member.kind == "field":
            self._fields.update(each.name for each in member.variables)
        for node in descendants(member.node):
            if node.type in ("identifier", "type_identifier", "scoped_type_identifier"):
                self._words.add(text_of(node))
                self._add(self._class(node, owner))
            elif call := self._call(node, owner):
                self._calls.setdefault(call.name, set()).add(call)

    def reaches(self, member: Member) -> bool:
        if member.kind == "field":
            return any(each.name in self._words for each in member.variables)
        if member.kind == "initializer":
            return any(text_of(node) in self._fields for node in descendants(member.node))
        if member.kind == "constant" or self._is_called_unseen(member):
            return True
        if member.kind == "constructor" and member.owner.kind == "enum":
            return True
        calls = self._calls.get(member.name if member.kind == "method" else "", ())
        return any(_may_mean(call, member) for call in calls)

    def _is_called_unseen(self, member: Member) -> bool:
        """Whether it overrides a method of a class that is not the project's."""
        owner = member.owner
        is_foreign = (not self._sources.find(each, owner.unit) for each in owner.supertypes)
        overrides = "@Override" in modifiers_of(member.node) and any(is_foreign)
        return overrides or member.name in _CALLED_UNSEEN

    def _call(self, node: Node, owner: Class) -> _Call | None:
        count = len(arguments_of(node))
        if node.type == "explicit_constructor_invocation":
            return _Call("", count, self._family(owner))
        if node.type == "object_creation_expression":
            return _Call(
                "", count, self._family(self._class(node.child_by_field_name("type"), owner))
            )
        if node.type == "method_reference":
            name = text_of(node.children[-1])
            named = self._family(self._class(node.children[0], owner))
            return _Call("", None, named) if name == "new" else _Call(name, None)
        if node.type != "method_invocation":
            return None
        name, target = text_of(node.child_by_field_name("name")), node.child_by_field_name("object")
        if target is None or target.type == "this":
            return _Call(name, count)
        if found := self._class(target, owner):
            self._add(found)
            return _Call(name, count, self._family(found))
        return _Call(name, count, is_on_object=True)

    def _class(self, node: Node | None, owner: Class) -> Class | None:
        return self._sources.find(text_of(node), owner.unit, owner)

    def _family(self, first: Class | None) -> frozenset[Class]:
        """A class and those of the project's that it inherits from."""
        found = [first] if first else []
        for each in found:
            above = (self._sources.find(name, each.unit, each) for name in each.supertypes)
            found += [one for one in above if one and one not in found]
        return frozenset(found)

    def _add(self, new: Class | None) -> None:
        if new and new not in self.classes:
            self.classes[new] = None
            for each in (new.outer, *self._family(new), *self._statically_imported(new)):
                self._add(each)

    def _statically_imported(self, owner: Class) -> Iterator[Class | None]:
        for each in owner.unit.imports:
            yield self._sources.find(each.rpartition(".")[0], owner.unit)


def _may_mean(call: _Call, member: Member) -> bool:
    if call.classes is not None and member.owner not in call.classes:
        return False
    if call.is_on_object and member.is_static:
        return False
    variables = member.variables
    takes_any = bool(variables) and variables[-1].type.endswith("[]")
    # A constructor that takes nothing is also run by those of the classes below it.
    is_implied = member.kind == "constructor" and not variables
    return call.arguments in (None, len(variables)) or takes_any or is_implied
