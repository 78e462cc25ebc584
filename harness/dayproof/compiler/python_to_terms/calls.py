"""Calls of Python values: functions, methods and classes."""

import dataclasses
import enum
import functools
import inspect
from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from types import FunctionType, SimpleNamespace

from dayproof.calendars.calendar import Calendar
from dayproof.compiler.python_to_terms import (
    classes,
    containers,
    date_subclasses,
    harmless,
    library,
    objects,
    operators,
    standins,
)
from dayproof.compiler.python_to_terms.classes import Bound, Instance, lookup
from dayproof.compiler.python_to_terms.protocols import Function, PythonProtocols
from dayproof.compiler.symbolic import terms
from dayproof.compiler.symbolic.terms import Term
from dayproof.compiler.symbolic.values import UNSET, Allocation, Value, is_number, options

Keywords = dict[str, Value]

_POSITIONAL_ONLY = inspect.Parameter.POSITIONAL_ONLY
# The methods of calendars that are called again and again on the same terms.
_CALENDAR_BASICS = ("is_leap", "month_length", "new_year", "day_number")
_CACHED_FUNCTION = type(functools.cache(abs))


@dataclass(frozen=True, eq=False)
class Closure:
    """A function that was defined during the call, with where each of its free names is kept."""

    function: FunctionType
    scope: dict[str, Allocation]


class PythonCalls(PythonProtocols):
    """The part of `PythonFrame` that makes calls."""

    @abstractmethod
    def invoke(self, closure: Closure, positional: Sequence[Value], keywords: Keywords) -> Value:
        """Run another function in a frame of its own."""

    @staticmethod
    @abstractmethod
    def remembered(method: FunctionType, calendar: Calendar, *arguments: Term) -> Value:
        """What a calendar's method gives on any path, or None if it may meet trouble."""

    def call(
        self, callee: Value, positional: Sequence[Value], keywords: Keywords | None = None
    ) -> Value:
        return self.machine.for_each_shape(callee, partial(self._call, positional, keywords or {}))

    def built_in_method(self, owner: Value, name: str) -> Value:
        if type(owner) is str and name == "format":
            return Bound(str.format, owner)
        method = containers.METHODS.get(type(owner), {}).get(name) or harmless.method(owner, name)
        return Bound(method, owner) if method else UNSET

    def _call(self, positional: Sequence[Value], keywords: Keywords, callee: Value) -> Value:
        machine = self.machine
        if type(callee) is Bound:
            if callee.owner is standins.CALENDAR and all(type(each) is int for each in positional):
                return callee.function(callee.owner, *positional)
            known = machine.known_calls.get((type(callee.owner), callee.name))
            is_plain = known and not keywords and all(map(is_number, positional))
            if known and is_plain and (result := known(*positional)) is not None:
                return result
            is_basic = callee.name in _CALENDAR_BASICS and issubclass(
                type(callee.owner), self.captured.stateless
            )
            if is_basic and not keywords and all(map(is_number, positional)):
                result = self.remembered(callee.function, callee.owner, *positional)
                if result is not None:
                    return result
            return self.call(callee.function, (callee.owner, *positional), keywords)
        if type(callee) is Function or id(callee) in library.FUNCTIONS:
            return self._call_model(callee, positional, keywords)
        if type(callee) is date_subclasses.Maker:
            return self._call_maker(callee, positional, keywords)
        is_copy = callee is dataclasses.replace or callee is dataclasses.astuple
        if is_copy and len(positional) == 1:
            return machine.for_each_shape(positional[0], partial(self._copy, callee, keywords))
        if type(callee) is FunctionType:
            return self.invoke(Closure(callee, {}), positional, keywords)
        if type(callee) is Closure:
            return self.invoke(callee, positional, keywords)
        if type(callee) is _CACHED_FUNCTION:
            return self._call_cached(callee.__wrapped__, positional, keywords)
        if classes.is_class(callee) or classes.is_enum(callee):
            return self._construct(callee, positional, keywords)
        is_named = inspect.isroutine(callee)
        machine.refuse(f"a call of {callee.__name__ if is_named else objects.describe(callee)}")

    def _call_model(self, callee: Value, positional: Sequence[Value], keywords: Keywords) -> Value:
        function: Function = library.FUNCTIONS.get(id(callee)) or callee
        unfilled = function.keywords[len(positional) - function.least :]
        if not (
            function.least <= len(positional) <= function.most and keywords.keys() <= {*unfilled}
        ):
            name = getattr(callee, "__name__", "a method")
            self.machine.refuse(f"a call of {name} with such arguments")
        if not positional:
            return function.model(self, **keywords)
        return self.machine.for_each_shape(
            positional[0], lambda first: function.model(self, first, *positional[1:], **keywords)
        )

    def _call_maker(
        self, maker: date_subclasses.Maker, positional: Sequence[Value], keywords: Keywords
    ) -> Value:
        machine, owner = self.machine, maker.owner

        def of_the_subclass(result: Value) -> Value:
            is_date = type(result) is type(owner.date)
            return classes.new_instance(machine, owner.kind, result) if is_date else result

        plain = [machine.for_each_shape(each, date_subclasses.held_date) for each in positional]
        result = self.call(self.attribute(owner.date, maker.name), plain, keywords)
        return machine.for_each_shape(result, of_the_subclass)

    def _call_cached(
        self, function: Value, positional: Sequence[Value], keywords: Keywords
    ) -> Value:
        """A cache changes nothing, so long as nobody can change what it holds."""

        def require_constant(value: Value) -> None:
            for _, option in options(value):
                if type(option) is tuple:
                    for item in option:
                        require_constant(item)
                elif not (is_number(option) or type(option) in standins.REAL_CLASS):
                    self.machine.refuse(f"a cache of {objects.describe(option)}")

        result = self.call(function, positional, keywords)
        require_constant((*positional, *keywords.values(), result))
        return result

    def _construct(self, kind: Value, positional: Sequence[Value], keywords: Keywords) -> Value:
        machine = self.machine
        if kind in standins.CONSTRUCTORS:
            return self.call(self.captured.value(standins.CONSTRUCTORS[kind]), positional, keywords)
        if kind in standins.REAL_CLASS:
            return kind(*(objects.number(machine, each) for each in positional))
        if objects.is_named_tuple(kind):
            _, *fields = self.bind(_signature(kind.__new__), (kind, *positional), keywords).values()
            return tuple.__new__(kind, map(self.captured.value, fields))
        takes_members_only = lookup(kind, "_missing_") is lookup(enum.Enum, "_missing_")
        is_one_value = len(positional) == 1 and not keywords
        if classes.is_integer_enum(kind) and takes_members_only and is_one_value:
            value = objects.number(machine, positional[0])
            members = (terms.equal(value, int(member)) for member in kind)
            machine.throw_unless(terms.any_of(*members), ValueError)
            return value
        if kind is dict and not positional:
            return objects.allocated(machine, containers.dictionary(machine, keywords.items()))
        if base := date_subclasses.base_of(kind):
            return classes.new_instance(machine, kind, self.call(base, positional, keywords))
        if not classes.can_be_made(kind):
            machine.refuse(f"a call of {kind.__name__}")
        made = classes.new_instance(machine, kind)
        self._initialise(made, positional, keywords)
        return made

    def _initialise(self, made: Instance, positional: Sequence[Value], keywords: Keywords) -> None:
        machine, kind = self.machine, made.kind
        initialiser = lookup(kind, "__init__")
        if (fields := classes.generated_fields(kind, "__init__")) is not None:
            _, *given = self.bind(_signature(initialiser), (made, *positional), keywords).items()
            self._fill_dataclass(made, fields, dict(given))
        elif type(initialiser) is FunctionType:
            if self.call(initialiser, (made, *positional), keywords) is not None:
                machine.refuse("an __init__ that returns something")
        elif kind is SimpleNamespace and not positional:
            for name, value in keywords.items():
                classes.set_own_attribute(machine, made, name, value)
        elif issubclass(kind, Exception) and classes.is_standard(kind, "__init__") and not keywords:
            operators.require_printable(machine, tuple(positional))
        elif positional or keywords or initialiser is not object.__init__:
            machine.refuse(f"a call of {kind.__name__}")

    def _fill_dataclass(
        self, made: Instance, fields: Sequence["dataclasses.Field[Value]"], given: Keywords
    ) -> None:
        """What the `__init__` that `@dataclass` writes does."""
        machine, kind = self.machine, made.kind
        has_factory = any(field.default_factory is not dataclasses.MISSING for field in fields)
        has_defaults_apart = any(
            not f.init and f.default is not dataclasses.MISSING for f in fields
        )
        if has_factory or has_defaults_apart or set(given) != {f.name for f in fields if f.init}:
            machine.refuse(f"{kind.__name__}, a dataclass with unusual fields,")
        owner = next(base for base in kind.__mro__ if "__init__" in vars(base))
        for name in (field.name for field in fields if field.init):
            value = self.captured.value(given[name])
            if vars(owner)["__dataclass_params__"].frozen:
                classes.set_own_attribute(machine, made, name, value)
            else:
                self.set_attribute(name, value, made)
        if "__post_init__" in vars(owner)["__init__"].__code__.co_names:
            self.call(self.attribute(made, "__post_init__"), ())

    def _copy(self, function: Value, changes: Keywords, source: Value) -> Value:
        """`replace` or `astuple` of a dataclass, or the `_replace` of a named tuple."""
        kind = self.class_of(source)
        names: Sequence[str] = ()
        if objects.is_named_tuple(kind):
            names = source._fields
        elif kind not in standins.REAL_CLASS and dataclasses.is_dataclass(kind):
            fields = dataclasses.fields(kind)
            names = [field.name for field in fields] if all(f.init for f in fields) else ()
        is_tuple = function is dataclasses.astuple
        if not names or not changes.keys() <= set(() if is_tuple else names):
            self.machine.refuse(f"{function.__name__} of {objects.describe(source)}")
        values = {n: changes[n] if n in changes else self.attribute(source, n) for n in names}
        if is_tuple:
            return tuple(objects.number(self.machine, value) for value in values.values())
        return self.call(kind, (), values)

    def bind(
        self, signature: inspect.Signature, positional: Sequence[Value], keywords: Keywords
    ) -> Keywords:
        """The value of each parameter in a call. Arguments that do not fit are a fault."""
        parameters = signature.parameters
        if any(parameters[n].kind is _POSITIONAL_ONLY for n in keywords if n in parameters):
            self.machine.refuse("a keyword that is named like a positional-only parameter")
        try:
            bound = signature.bind(*positional, **keywords)
        except TypeError:
            if self.is_stand_in:  # The real one may take more, such as `tzinfo`.
                self.machine.refuse("a date or time with such arguments")
            self.machine.throw(TypeError)
        bound.apply_defaults()
        return dict(bound.arguments)


_signature = functools.lru_cache(maxsize=256)(inspect.signature)
