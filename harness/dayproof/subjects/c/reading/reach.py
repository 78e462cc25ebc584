"""Which declarations lead to which, going by their names alone.

This keeps too much rather than too little: all the overloads of a function are kept together.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Set

from dayproof.subjects.c.reading.lexer import IDENTIFIER
from dayproof.subjects.c.reading.units import RECORDS, Unit, split, walk

# These take effect without being named.
_IMPLICIT = {"operator", "virtual", "override"}
_CONSTANT = {"const", "constexpr", "typedef", "using", "enum"}
_ASSIGNMENT = r"(?<![\w.>]){}(\[[^;]*\]|\.\w+)*\s*[-+|]?=[^=]"


class Declarations:
    def __init__(self, text: str, *, cpp: bool) -> None:
        self._text, self._cpp = text, cpp
        self.top = split(text, classes=cpp)
        self.units = list(walk(self.top))
        self.parents = {member: unit for unit in self.units for member in unit.members}
        self.named: dict[str, list[Unit]] = defaultdict(list)
        for unit in self.units:
            for name in unit.declares:
                self.named[name].append(unit)

    def needed_by(self, names: Iterable[str], unused: Set[str]) -> set[Unit]:
        """What the names lead to, other than the functions and variables that are `unused`."""
        roots = [unit for name in names for unit in self.named[name]]
        classes = [c for unit in roots if unit.kind == "function" for c in self._ancestors(unit)]
        return self._reach(roots + [unit for unit in classes if unit.kind == "class"], unused)

    def kept_with(self, needed: set[Unit], unused: Set[str]) -> set[Unit]:
        """The needed declarations, and those that take effect unnamed, such as operators."""
        initialisers = self._reach(self._initialisers(needed))
        return self._reach([*needed, *filter(_is_implicit, self.top), *initialisers], unused)

    def is_variable(self, unit: Unit) -> bool:
        """Whether it is a global that something could change."""
        if unit.kind != "other" or not _CONSTANT.isdisjoint(unit.head) or not self.is_global(unit):
            return False
        only_a_type = unit.head[-1:] == ("{",) and not RECORDS.isdisjoint(unit.head)
        return not only_a_type

    def assigned_by_others(self, needed: set[Unit], kept: set[Unit]) -> list[str]:
        """The needed variables to which some function that is not kept assigns."""
        names = {name for unit in needed if self.is_variable(unit) for name in unit.declares}
        found = {
            name
            for unit in self.units
            if unit.kind == "function" and unit not in kept
            for name in unit.mentions & names
            if re.search(_ASSIGNMENT.format(re.escape(name)), self._text[unit.start : unit.end])
        }
        return sorted(found)

    def function_names(self) -> list[str]:
        """The qualified name of every function that is defined."""
        names = []
        for unit in self.units:
            written = re.search(r"(\w+ :: )*\w+(?= \()", " ".join(unit.head))
            if unit.kind == "function" and unit.body and written:
                scopes = [min(outer.declares) for outer in self._ancestors(unit) if outer.declares]
                names.append("::".join([*reversed(scopes), written[0].replace(" ", "")]))
        return list(dict.fromkeys(names))

    def _ancestors(self, unit: Unit) -> Iterator[Unit]:
        while unit in self.parents:
            unit = self.parents[unit]
            yield unit

    def is_global(self, unit: Unit) -> bool:
        return unit not in self.parents or self.parents[unit].kind == "scope"

    def _reach(self, roots: Iterable[Unit], unused: Set[str] = frozenset()) -> set[Unit]:
        reached: set[Unit] = set()
        # The members that are named, of classes that so far are not.
        waiting: set[Unit] = set()
        # The operators on each class that so far is not named.
        operators: dict[Unit, list[Unit]] = defaultdict(list)
        names: set[str] = set()
        queue = list(roots)
        while queue:
            unit = queue.pop()
            if not self.is_global(unit) and self.parents[unit] not in reached:
                waiting.add(unit)
            elif (operands := self._operand_classes(unit)) and reached.isdisjoint(operands):
                for operand in operands:
                    operators[operand].append(unit)
            elif unit not in reached:
                reached.add(unit)
                queue += operators.pop(unit, [])
                queue += (m for m in unit.members if m in waiting or _goes_with(m, unit))
                for name in unit.mentions - names:
                    names.add(name)
                    queue += (u for u in self.named[name] if not self._is_unused(u, name, unused))
        return reached

    def _operand_classes(self, unit: Unit) -> list[Unit]:
        """For an operator outside any class: the classes of which one is needed to call it.

        It is empty unless that is sure, as it is not for a template or with a `typedef`.
        """
        is_operator = unit.kind == "function" and "operator" in unit.head
        if not is_operator or "template" in unit.head or not self.is_global(unit):
            return []
        before_body = self._text[unit.start : unit.body[0] if unit.body else unit.end]
        found = [each for name in IDENTIFIER.findall(before_body) for each in self.named[name]]
        types = [each for each in found if self.is_global(each) and each.kind in ("class", "other")]
        are_classes = all(each.kind == "class" or RECORDS & set(each.head[:1]) for each in types)
        return types if are_classes else []

    def _is_unused(self, unit: Unit, name: str, unused: Set[str]) -> bool:
        return name in unused and (unit.kind == "function" or self.is_variable(unit))

    def _initialisers(self, needed: set[Unit]) -> Iterator[Unit]:
        """What runs before `main` and may fill a variable that the subject reads."""
        variables = set(filter(self.is_variable, needed))
        for unit in self.units if variables else ():
            at_start = unit.kind == "function" and "constructor" in unit.mentions
            # `Table table(12);` has the form of a prototype, but of no function that is defined.
            function = any(
                u.kind == "function" and u.body for n in unit.declares for u in self.named[n]
            )
            an_object = unit.kind in ("class", "other") or (
                unit.kind == "function" and not function
            )
            constructed = self._cpp and an_object and self.is_global(unit)
            runs = at_start or (constructed and unit not in needed)
            if runs and not variables.isdisjoint(self._reach([unit])):
                yield unit


def _goes_with(member: Unit, container: Unit) -> bool:
    """Whether a member is kept whenever its class is, as a field must be.

    So is every method of a derived class, which may override one without saying so.
    """
    whole = container.kind == "class" and (member.kind != "function" or ":" in container.head)
    return whole or _is_implicit(member)


def _is_implicit(unit: Unit) -> bool:
    using = unit.head[:1] == ("using",) and ("namespace" in unit.head or "::" in unit.head)
    return unit.kind == "scope" or using or not _IMPLICIT.isdisjoint(unit.head)
