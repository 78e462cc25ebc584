"""Python's classes: which can be followed, and the objects that a call makes of them."""

import abc
import dataclasses
import enum
import sys
from dataclasses import dataclass
from types import FunctionType, MemberDescriptorType, SimpleNamespace, WrapperDescriptorType

from dayproof.compiler.symbolic.machine import SymbolicMachine
from dayproof.compiler.symbolic.values import UNSET, Allocation, Value

_PLAIN_BASES = (object, BaseException, SimpleNamespace)


@dataclass(eq=False)
class Instance(Allocation):
    """An object that the call has made, and so may change.

    Its one cell in the store holds a pair of a name and a value for each attribute. Paths that have
    set different attributes therefore differ in shape, and are not confused.
    """

    kind: type = object
    # For a subclass of `date` or `datetime`, the stand-in for its value, which never changes.
    date: Value = None


@dataclass(frozen=True, eq=False)
class Bound:
    """A function with its first argument, as `date.weekday` is once `date` is known."""

    function: Value
    owner: Value

    @property
    def name(self) -> str:
        return self.function.__name__ if type(self.function) is FunctionType else ""


@dataclass(frozen=True, eq=False)
class Super:
    """What `super()` gives: it looks for methods in the classes that follow `after`."""

    after: type
    owner: Value


def is_class(value: Value) -> bool:
    """Whether it is a class whose metaclass changes neither its attributes nor its calls."""
    return type(value) in (type, abc.ABCMeta)


def is_enum(value: Value) -> bool:
    return type(value) is enum.EnumType


def is_integer_enum(kind: Value) -> bool:
    """Whether a class's members behave just as their integers do."""
    if not (is_enum(kind) and kind.__bases__ == (enum.IntEnum,)):
        return False
    special = (each for name, each in vars(kind).items() if name.startswith("__"))
    return all(each.__module__ == "enum" for each in special if type(each) is FunctionType)


def lookup(kind: type, name: str, after: type | None = None) -> Value:
    """A class's own or inherited attribute, as it is stored; or `UNSET`."""
    bases = kind.__mro__[kind.__mro__.index(after) + 1 :] if after else kind.__mro__
    return next((vars(base)[name] for base in bases if name in vars(base)), UNSET)


def is_standard(kind: type, name: str) -> bool:
    """Whether a class has a special method, such as `__setattr__`, that does the usual thing."""
    found = lookup(kind, name)
    return type(found) is WrapperDescriptorType and (
        found.__objclass__ in _PLAIN_BASES or _is_built_in_exception(found.__objclass__)
    )


def _is_built_in_exception(kind: type) -> bool:
    """Those left out, such as `OSError`, read their arguments."""
    simple = (ValueError, TypeError, LookupError, ArithmeticError, AssertionError, RuntimeError)
    is_simple = kind is Exception or (issubclass(kind, simple) and "Unicode" not in kind.__name__)
    return kind.__module__ == "builtins" and is_simple


def can_be_made(kind: Value) -> bool:
    """Whether a call of a class makes an empty object and then only runs its `__init__`."""
    if not is_class(kind) or getattr(kind, "__abstractmethods__", None):
        return False
    maker = getattr(lookup(kind, "__new__"), "__self__", None)
    is_plain = maker in (object, SimpleNamespace) or (maker and _is_built_in_exception(maker))
    return bool(is_plain) and lookup(kind, "__del__") is UNSET


def generated_fields(kind: type, name: str) -> "tuple[dataclasses.Field[Value], ...] | None":
    """If `@dataclass` wrote a class's method of this name, the fields that it works on."""
    owner = next((base for base in kind.__mro__ if name in vars(base)), object)
    method = getattr(vars(owner).get(name), "__wrapped__", vars(owner).get(name))
    if "__dataclass_fields__" not in vars(owner) or type(method) is not FunctionType:
        return None
    code = method.__code__
    is_generated = code.co_filename == "<string>" and code.co_qualname.startswith("__create_fn__")
    return dataclasses.fields(owner) if is_generated and code.co_name == name else None


def new_instance(machine: SymbolicMachine, kind: type, date: Value = None) -> Instance:
    made = Instance(kind=kind, date=date)
    machine.store[made, 0] = ()
    return made


def own_attribute(machine: SymbolicMachine, owner: Value, name: str) -> Value:
    """What an object itself holds under a name, or `UNSET`."""
    if type(owner) is Instance:
        return machine.for_each_shape(
            machine.store[owner, 0], lambda pairs: _by_name(machine, pairs).get(name, UNSET)
        )
    if type(slot := lookup(type(owner), name)) is MemberDescriptorType:
        try:
            return slot.__get__(owner)
        except AttributeError:
            return UNSET
    return vars(owner).get(name, UNSET) if type(owner).__dictoffset__ else UNSET


def set_own_attribute(machine: SymbolicMachine, owner: Value, name: str, value: Value) -> None:
    if type(owner) is not Instance:
        machine.refuse("a change to an object that is not the call's own")
    found = lookup(owner.kind, name)
    is_slot = type(found) is MemberDescriptorType and owner.kind.__module__ != "builtins"
    is_managed = hasattr(type(found), "__set__") or hasattr(type(found), "__delete__")
    if not is_slot and (is_managed or not owner.kind.__dictoffset__):
        machine.refuse(f"an assignment to the attribute {name}")

    def changed(pairs: Value) -> Value:
        named = _by_name(machine, pairs) | {name: value}
        # Only the very same string merges with itself.
        return tuple((sys.intern(key), named[key]) for key in sorted(named))

    machine.store[owner, 0] = machine.for_each_shape(machine.store[owner, 0], changed)


def _by_name(machine: SymbolicMachine, pairs: Value) -> dict[str, Value]:
    if any(type(name) is not str for name, _ in pairs):
        machine.refuse("an object whose attributes depend on the input")
    return dict(pairs)
