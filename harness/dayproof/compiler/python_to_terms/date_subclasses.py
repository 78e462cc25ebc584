"""Subclasses of `date` and `datetime` that leave the making of their objects to the base class.

Such an object is an `Instance` that holds a stand-in, which answers for what the class inherits.
"""

import datetime
from dataclasses import dataclass

from dayproof.compiler.python_to_terms import classes, standins
from dayproof.compiler.python_to_terms.classes import Instance, lookup
from dayproof.compiler.symbolic.values import UNSET, Value

# What is inherited and reads only the date itself, whatever the subclass redefines.
READERS = (
    *standins.FIELDS[standins.Datetime],
    *("tzinfo", "date", "toordinal", "weekday", "isoweekday", "isocalendar", "timetuple"),
)
# Inherited methods that give an object of the subclass where the base gives one of its own.
MAKERS = ("replace", "__add__", "__radd__", "__sub__")
_COMPARISONS = ("__eq__", "__ne__", "__lt__", "__le__", "__gt__", "__ge__")


@dataclass(frozen=True, eq=False)
class Maker:
    """One of the `MAKERS`, as read from an object."""

    name: str
    owner: Instance


def base_of(kind: Value) -> type | None:
    """`date` or `datetime`, if this is such a subclass of it."""
    if not (classes.is_class(kind) and datetime.date in kind.__mro__[1:]):
        return None
    base = datetime.datetime if datetime.datetime in kind.__mro__ else datetime.date
    is_plain = _inherits(kind, base, ("__new__", "__init__", "__getattribute__"))
    is_simple = lookup(kind, "__del__") is UNSET and not getattr(kind, "__abstractmethods__", None)
    return base if is_plain and is_simple else None


def held_date(value: Value) -> Value:
    """The stand-in that such an object holds. Any other value is left as it is."""
    return value.date if type(value) is Instance and value.date else value


def as_compared(value: Value) -> Value:
    """The same, unless the object's class has a comparison of its own."""
    if held_date(value) is value:
        return value
    is_plain = _inherits(value.kind, standins.REAL_CLASS[type(value.date)], _COMPARISONS)
    return value.date if is_plain else value


def inherited_name(found: Value, owner: Value) -> str:
    """The name of an attribute that an object has from `date` or `datetime`, or else ""."""
    if held_date(owner) is owner or found is UNSET:
        return ""
    base = standins.REAL_CLASS[type(owner.date)]
    return next((name for name in (*READERS, *MAKERS) if lookup(base, name) is found), "")


def _inherits(kind: type, base: type, names: tuple[str, ...]) -> bool:
    return all(lookup(kind, name) is lookup(base, name) for name in names)
