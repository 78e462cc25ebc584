"""What Python does with any object: reading attributes, truth, comparisons and operators.

Each may run a method of the user's, which is why they belong to the frame.
"""

import ast
import dataclasses
import functools
import time
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import partial
from types import FunctionType, MemberDescriptorType, ModuleType

from dayproof.compiler.python_to_terms import classes, date_subclasses, objects, operators, standins
from dayproof.compiler.python_to_terms.classes import Bound, Instance, Super, lookup
from dayproof.compiler.python_to_terms.objects import (
    CapturedValues,
    contents,
    describe,
    items,
    number,
)
from dayproof.compiler.symbolic import floats, terms
from dayproof.compiler.symbolic.machine import SymbolicMachine
from dayproof.compiler.symbolic.terms import Term
from dayproof.compiler.symbolic.values import UNSET, Value, is_number

# The constants of the module `time` that come from the machine's time zone.
ZONE_CONSTANTS = ("timezone", "altzone", "daylight", "tzname")

METHODS = {
    **{ast.Add: "add", ast.Sub: "sub", ast.Mult: "mul", ast.Div: "truediv", ast.Mod: "mod"},
    ast.FloorDiv: "floordiv",
}
COMPARING = {"==": "eq", "!=": "ne", "<": "lt", "<=": "le", ">": "gt", ">=": "ge"}
_REFLECTED = {"==": "==", "!=": "!=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}


@dataclasses.dataclass(frozen=True)
class Function:
    """The model of a function that is written in C. It is given the calling frame first."""

    model: Callable[..., Value]
    # The fewest and the most arguments that it takes.
    least: int = 1
    most: int = 1
    # The names of those that follow the `least`, if they may be passed by keyword.
    keywords: tuple[str, ...] = ()


class PythonProtocols(ABC):
    """The first part of `PythonFrame`."""

    def __init__(
        self, machine: SymbolicMachine, captured: CapturedValues, function: FunctionType
    ) -> None:
        self.machine, self.captured, self.function = machine, captured, function
        # Whether the function is one of those that stand in for `datetime`'s.
        self.is_stand_in = function.__globals__ is vars(standins)

    @abstractmethod
    def call(
        self, callee: Value, positional: Sequence[Value], keywords: dict[str, Value] | None = None
    ) -> Value:
        """What a call of any value returns."""

    @abstractmethod
    def built_in_method(self, owner: Value, name: str) -> Value:
        """A method of a list, tuple, dictionary, string or logger, or else `UNSET`."""

    def class_of(self, value: Value) -> type | None:
        """The class of an object whose methods can be followed. None for any other value."""
        kind = value.kind if type(value) is Instance else type(value)
        if kind in standins.REAL_CLASS or objects.is_named_tuple(kind):
            return kind
        if date_subclasses.held_date(value) is not value:
            return kind
        is_ours = type(value) is not Instance and kind.__module__.startswith("dayproof.compiler.")
        is_plain = classes.is_class(kind) and classes.is_standard(kind, "__getattribute__")
        is_built_in = kind.__module__ == "builtins" and type(value) is not Instance
        return kind if is_plain and not is_ours and not is_built_in else None

    def attribute(self, owner: Value, name: str) -> Value:
        return self.machine.for_each_shape(owner, partial(self._attribute, name))

    def _attribute(self, name: str, owner: Value) -> Value:
        found = UNSET
        if type(owner) is ModuleType:
            is_zone = owner is time and name in ZONE_CONSTANTS
            found = UNSET if is_zone else self.captured.value(vars(owner).get(name, UNSET))
        elif issubclass(type(owner), self.captured.stateless):
            found = self.captured.value(getattr(owner, name))
        elif type(owner) is Super and (kind := self.class_of(owner.owner)):
            found = self._bound(lookup(kind, name, owner.after), owner.owner, kind)
        elif classes.is_class(owner) or classes.is_enum(owner):
            found = self._class_attribute(owner, name)
        elif (found := self.built_in_method(owner, name)) is UNSET and (
            kind := self.class_of(owner)
        ):
            found = self._object_attribute(owner, kind, name)
        if found is UNSET:
            self.machine.refuse(f"the attribute {name} of {describe(owner)}")
        return found

    def _class_attribute(self, owner: type, name: str) -> Value:
        if classes.is_enum(owner):
            return self.captured.value(vars(owner)["_member_map_"].get(name, UNSET))
        if hasattr(type(owner), name) and name not in ("__init__", "__setattr__"):
            return UNSET
        if owner in standins.OF_CLASS:
            if name in ("min", "max", "resolution"):
                return self.captured.value(getattr(owner, name))
            if not name.startswith("from"):
                return UNSET
            owner = standins.OF_CLASS[owner]
        found = lookup(owner, name)
        if type(found) is FunctionType or found is object.__setattr__:
            return found
        return self._bound(found, UNSET, owner)

    def _object_attribute(self, owner: Value, kind: type, name: str) -> Value:
        if name == "__class__" and lookup(kind, name) is vars(object)[name]:
            return standins.REAL_CLASS.get(kind, kind)
        found = lookup(kind, name)
        if kind in standins.REAL_CLASS:
            if not (self.is_stand_in or hasattr(standins.REAL_CLASS[kind], name)):
                return UNSET
            return vars(owner)[name] if name in vars(owner) else self._bound(found, owner, kind)
        if issubclass(kind, tuple):
            if name in vars(kind)["_fields"]:
                return getattr(owner, name)
            return (
                Bound(dataclasses.replace, owner)
                if name == "_replace"
                else self._bound(found, owner, kind)
            )
        is_managed = hasattr(type(found), "__set__") or hasattr(type(found), "__delete__")
        if is_managed and type(found) is not MemberDescriptorType:
            return self._bound(found, owner, kind)

        def own_or_inherited(own: Value) -> Value:
            if own is not UNSET:
                return own if type(owner) is Instance else self.captured.value(own)
            if (inherited := self._bound(found, owner, kind)) is UNSET:
                self.machine.stop(f"the attribute {name}, which is not set,", fault=False)
            return inherited

        own = classes.own_attribute(self.machine, owner, name)
        return self.machine.for_each_shape(own, own_or_inherited)

    def _bound(self, found: Value, owner: Value, kind: type) -> Value:
        """A class's attribute as read through an object, or with `UNSET` through the class."""
        if type(found) is staticmethod:
            return found.__func__
        if type(found) is classmethod:
            return Bound(found.__func__, kind)
        if not hasattr(type(found), "__get__"):
            return self.captured.value(found)
        if owner is UNSET:
            return UNSET
        if inherited := date_subclasses.inherited_name(found, owner):
            if inherited in date_subclasses.MAKERS:
                return date_subclasses.Maker(inherited, owner)
            return self.attribute(owner.date, inherited)
        if type(found) is property:
            return self.call(found.fget, [owner])
        if type(found) is functools.cached_property and type(owner) is Instance:
            value = self.call(found.func, [owner])
            classes.set_own_attribute(self.machine, owner, str(found.attrname), value)
            return value
        is_plain_init = found in (object.__init__, Exception.__init__, ValueError.__init__)
        return Bound(found, owner) if type(found) is FunctionType or is_plain_init else UNSET

    def set_attribute(self, name: str, value: Value, owner: Value) -> None:
        if type(owner) is Instance:
            if not classes.is_standard(owner.kind, "__setattr__"):
                self.machine.refuse(f"an assignment to the attribute {name}")
            if type(found := lookup(owner.kind, name)) is property:
                self.call(found.fset, [owner, value])
                return
        classes.set_own_attribute(self.machine, owner, name, value)

    def special(self, owner: Value, name: str, *others: Value) -> Value:
        """Call a method such as `__add__`. Gives `NotImplemented` if the object has none."""
        kind = self.class_of(owner)
        found = lookup(kind, name) if kind else UNSET
        if not kind or found is UNSET or found is vars(object).get(name):
            return NotImplemented
        if date_subclasses.inherited_name(found, owner):
            return self.call(self._bound(found, owner, kind), others)
        if type(found) is not FunctionType:
            self.machine.refuse(f"{name} of {describe(owner)}")
        return self.call(found, [owner, *others])

    def is_object(self, value: Value) -> bool:
        """Whether operators on a value are those that its class defines."""
        if is_number(value) or issubclass(type(value), tuple):
            return False
        return self.class_of(value) is not None

    def truth(self, value: Value) -> Term:
        """`bool(value)`, as a condition."""
        result: Term = self.machine.for_each_shape(contents(self.machine, value), self._truth)
        return result

    def _truth(self, value: Value) -> Term:
        if is_number(value):
            return terms.truth(value + 0)
        if value is None or type(value) in (str, objects.Dictionary):
            return int(bool(value))
        if objects.is_sequence(value):
            return int(len(items(self.machine, value)) > 0)
        if kind := self.class_of(value):
            if lookup(kind, "__bool__") is lookup(kind, "__len__") is UNSET:
                return 1
            if kind is standins.Timedelta:
                return self.truth(self.special(value, "__bool__"))
        return operators.compare_numbers(self.machine, "!=", value, 0)

    def binary(self, operation: ast.operator, left: Value, right: Value) -> Value:
        if is_number(left) and is_number(right):
            return operators.binary(self.machine, operation, left, right)
        return self._for_each_pair(left, right, partial(self._binary, operation))

    def _for_each_pair(
        self, left: Value, right: Value, action: Callable[[Value, Value], Value]
    ) -> Value:
        machine = self.machine
        ones, others = contents(machine, left), contents(machine, right)
        return machine.for_each_shape(
            ones, lambda one: machine.for_each_shape(others, partial(action, one))
        )

    def _binary(self, operation: ast.operator, left: Value, right: Value) -> Value:
        if type(left) is str or not (self.is_object(left) or self.is_object(right)):
            return operators.binary(self.machine, operation, left, right)
        if type(operation) not in METHODS:
            self.machine.refuse("an unusual operator on an object")
        name = METHODS[type(operation)]
        self._require_left_first(left, right)

        def or_reflected(result: Value) -> Value:
            if result is NotImplemented and self.class_of(left) is not self.class_of(right):
                return self.special(right, f"__r{name}__", left)
            return result

        result = self.machine.for_each_shape(self.special(left, f"__{name}__", right), or_reflected)
        return self.implemented(result)

    def _require_left_first(self, left: Value, right: Value) -> None:
        """Python asks the right operand first if its class is a subclass of the left one's."""
        one, other = self.class_of(left), self.class_of(right)
        is_known = all(
            self.is_object(each) or is_number(each) or each is None or type(each) is floats.Real
            for each in (left, right)
        )
        if not is_known or (one and other and one is not other and one in other.__mro__):
            self.machine.refuse(f"an operator on {describe(left)} and {describe(right)}")

    def implemented(self, result: Value) -> Value:
        def checked(option: Value) -> Value:
            if option is NotImplemented:
                self.machine.stop("an operator that its operands lack", fault=False)
            return option

        return self.machine.for_each_shape(result, checked)

    def compare(self, symbol: str, left: Value, right: Value) -> Term:
        result: Term = self._for_each_pair(left, right, partial(self._compare, symbol))
        return result

    def _compare(self, symbol: str, left: Value, right: Value) -> Term:
        machine = self.machine
        if self.is_object(left) or self.is_object(right):
            return self._compare_objects(symbol, *map(date_subclasses.as_compared, (left, right)))
        are_sequences = objects.is_sequence(left) and objects.is_sequence(right)
        if are_sequences and objects.is_list(left) == objects.is_list(right):
            return self._compare_items(symbol, items(machine, left), items(machine, right))
        kinds = {type(left), type(right)}
        is_plain = kinds <= {
            str,
            type(None),
            int,
            bool,
            terms.Sum,
            floats.Real,
            tuple,
            objects.ConstantList,
        }
        if symbol in ("==", "!=") and is_plain and kinds & {str, type(None)}:
            return int((len(kinds) == 1 and left == right) == (symbol == "=="))
        return operators.compare_numbers(machine, symbol, left, right)

    def _compare_items(self, symbol: str, ones: Sequence[Value], others: Sequence[Value]) -> Term:
        """The first items that differ decide, or else the lengths."""
        result = operators.compare_numbers(self.machine, symbol, len(ones), len(others))
        for a, b in reversed(list(zip(ones, others, strict=False))):
            a, b = number(self.machine, a), number(self.machine, b)
            result = terms.choose(terms.equal(a, b), result, self._compare(symbol, a, b))
        return result

    def _compare_objects(self, symbol: str, left: Value, right: Value) -> Term:
        self._require_left_first(left, right)
        kind, name = self.class_of(left), f"__{COMPARING[symbol]}__"
        if kind in standins.REAL_CLASS and type(right) is kind:
            return self.compare(symbol, *(self._key(each) for each in (left, right)))
        if not kind or kind is not self.class_of(right):
            if kind in standins.REAL_CLASS and right is None and symbol in ("==", "!="):
                return int(symbol == "!=")
            self.machine.refuse(f"a comparison of {describe(left)} with {describe(right)}")
        if symbol == "!=" and lookup(kind, name) is object.__ne__:
            return 1 - self._compare_objects("==", left, right)
        if (fields := classes.generated_fields(kind, name)) is not None:
            names = [field.name for field in fields if field.compare]
            ones, others = ([self.attribute(each, n) for n in names] for each in (left, right))
            return self._compare_items(symbol, ones, others)
        if lookup(kind, name) is vars(object)[name]:
            left, right, name = right, left, f"__{COMPARING[_REFLECTED[symbol]]}__"
        result = self.implemented(self.special(left, name, right))
        if not is_number(result) or terms.within(result + 0, 0, 1) != 1:
            self.machine.refuse(f"{name}, which may give more than true or false,")
        return result + 0

    def _key(self, value: Value) -> Value:
        """What a date, datetime or timedelta is ordered by."""
        if isinstance(value, standins.Date):
            return value.number if type(value) is standins.Date else (value.number, value.clock)
        return vars(value)["key"]

    def contains(self, item: Value, container: Value) -> Term:
        machine = self.machine
        if type(container) is objects.Range:
            return objects.is_in_range(container, number(machine, item))
        if type(container) in (set, frozenset, objects.Dictionary):
            is_set = type(container) is not objects.Dictionary
            keys = [self.captured.value(each) if is_set else each[0] for each in container]
            return terms.any_of(*objects.key_matches(machine, keys, item))
        return terms.any_of(*self.matches(item, items(machine, container)))

    def matches(self, item: Value, members: Sequence[Value]) -> list[Term]:
        """For each member of a sequence, the condition that it equals an item."""
        # A user's `__eq__` would be called on some members only, and may have effects.
        for each in (item, *members):
            operators.require_printable(self.machine, each)
        return [self.compare("==", item, member) for member in members]
