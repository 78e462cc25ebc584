"""Evaluates Python expressions, in Python's order."""

import ast
import builtins
import time
from collections.abc import Callable, Iterable
from functools import cache, partial
from itertools import pairwise
from operator import attrgetter
from pathlib import PurePath
from types import CellType, FunctionType

from dayproof.compiler.python_source import Unsupported, codes, definition, resolve
from dayproof.compiler.python_to_terms import (
    classes,
    containers,
    iteration,
    iterators,
    objects,
    operators,
)
from dayproof.compiler.python_to_terms.calls import Closure, PythonCalls
from dayproof.compiler.python_to_terms.objects import CapturedValues, contents, number
from dayproof.compiler.python_to_terms.protocols import ZONE_CONSTANTS
from dayproof.compiler.symbolic import floats
from dayproof.compiler.symbolic.machine import Action, SymbolicMachine
from dayproof.compiler.symbolic.terms import Term
from dayproof.compiler.symbolic.values import UNSET, Allocation, Value, is_number

_COMPARISONS = {
    ast.Eq: "==",
    ast.NotEq: "!=",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
}
_CONSTRUCTS = {ast.Yield: "a yield whose value is used", ast.ImportFrom: "an import"}


def describe_node(node: ast.AST) -> str:
    """A node's kind, for a message: "a string", "a try statement"."""
    name = type(node).__name__.lower()
    kind = "statement" if isinstance(node, ast.stmt) else "expression"
    return _CONSTRUCTS.get(type(node), f"{'an' if name[0] in 'aeiou' else 'a'} {name} {kind}")


class PythonExpressions(PythonCalls):
    """The part of `PythonFrame` that evaluates expressions and assigns to names."""

    def __init__(
        self, machine: SymbolicMachine, captured: CapturedValues, closure: Closure
    ) -> None:
        super().__init__(machine, captured, closure.function)
        self.locals = Allocation()
        code = self.function.__code__
        self.own_names = (*code.co_varnames, *code.co_cellvars)
        # The allocation that holds each name. A comprehension's variable has its own.
        self.scope = closure.scope | dict.fromkeys(self.own_names, self.locals)
        self._function_scope = self.scope

    def set_location(self, node: ast.expr | ast.stmt) -> None:
        """Messages give the user's line, and never one of the code that stands in for `date`."""
        is_calendar = str(self.function.__module__).startswith("dayproof.calendars")
        if not (self.is_stand_in or is_calendar):
            self.machine.location = (
                f"line {node.lineno}{_of_file(self.function.__code__.co_filename)}"
            )

    def value(self, node: ast.expr) -> Value:
        outer = self.machine.location
        self.set_location(node)
        result = self._evaluate(node)
        self.machine.location = outer
        return result

    def test(self, node: ast.expr) -> Term:
        """The condition that an expression is true."""
        return self.truth(self.value(node))

    def item(self, container: Value, index: Value) -> Value:
        get = partial(objects.get_item, self.machine)
        return self.machine.for_each_shape(
            contents(self.machine, container), lambda one: get(one, index)
        )

    def assign(self, target: ast.expr, value: Value) -> None:
        machine = self.machine
        match target:
            case ast.Name(name) if name in self.scope:
                machine.store[self.scope[name], name] = value
            case ast.Attribute(owner, name):
                change = partial(self.set_attribute, self.mangled(name), value)
                machine.for_each_shape(self.value(owner), change)
            case ast.Tuple(parts) | ast.List(parts):
                machine.for_each_shape(value, partial(self._unpack, parts))
            case ast.Subscript(container, index):
                self.set_item(self.value(container), self.value(index), value)
            case _:
                machine.refuse(f"an assignment to {ast.unparse(target)}")

    def set_item(self, container: Value, index: Value, value: Value) -> None:
        self.machine.for_each_shape(
            container, partial(containers.set_item, self.machine, index, value)
        )

    def _unpack(self, targets: list[ast.expr], value: Value) -> None:
        machine = self.machine
        if any(isinstance(target, ast.Starred) for target in targets):
            machine.refuse("a starred assignment")
        if not objects.is_sequence(value):  # One item too many is enough to fail.
            value = iterators.islice(self, value, len(targets) + 1)

        def assign_each(values: tuple[Value, ...]) -> None:
            machine.throw_unless(int(len(values) == len(targets)), ValueError)
            for target, item in zip(targets, values, strict=True):
                self.assign(target, item)

        machine.for_each_shape(iteration.collect(machine, value), assign_each)

    def _evaluate(self, node: ast.expr) -> Value:
        machine = self.machine
        match node:
            case ast.Constant(constant):
                return self.captured.value(constant)
            case ast.Name(name):
                return self._read(self.mangled(name))
            case ast.BinOp(left, kind, right):
                return self.binary(kind, self.value(left), self.value(right))
            case ast.UnaryOp(ast.Not(), operand):
                return 1 - self.test(operand)
            case ast.UnaryOp(sign, operand):
                return machine.for_each_shape(self.value(operand), partial(self._signed, sign))
            case ast.BoolOp(junction, operands):
                return self._short_circuit(isinstance(junction, ast.And), operands)
            case ast.Compare(left, comparisons, rights):
                return self._comparison(self.value(left), comparisons, rights)
            case ast.IfExp(test, yes, no):
                branches = partial(self.value, yes), partial(self.value, no)
                return machine.branch(self.test(test), *branches)
            case ast.NamedExpr(target, source):
                result = self.value(source)
                self.assign(target, result)
                return result
            case ast.Tuple(parts):
                return self._values(parts)
            case ast.List(parts):
                return objects.new_list(machine, self._values(parts))
            case ast.GeneratorExp(item, clauses):
                return self._generator(clauses, partial(self.value, item))
            case ast.ListComp(item, clauses):
                generator = self._generator(clauses, partial(self.value, item))
                return objects.new_list(machine, iteration.collect(machine, generator))
            case ast.DictComp(key, item, clauses):
                generator = self._generator(clauses, partial(self._values, [key, item]))
                return self._new_dictionary(iteration.collect(machine, generator))
            case ast.Subscript(source, ast.Slice(lower, upper, step)):
                whole = self.value(source)
                ends = [self.value(end) if end else None for end in (lower, upper, step)]
                part = machine.for_each_shape(
                    contents(machine, whole), lambda one: objects.get_slice(machine, one, ends)
                )
                return objects.allocated(machine, part)
            case ast.Subscript(source, index):
                return self.item(self.value(source), self.value(index))
            case ast.Attribute(source, name):
                return self.attribute(self.value(source), self.mangled(name))
            case ast.Dict(keys, values):
                return self._new_dictionary(self._entries(zip(keys, values, strict=True)))
            case ast.JoinedStr(parts):
                for part in parts:
                    if isinstance(part, ast.FormattedValue):
                        self._format(part)
                return objects.Message()
            case ast.Lambda():
                return self.closure(node)
            case ast.Call(callee):
                return machine.for_each_shape(self.value(callee), partial(self._call_with, node))
        machine.refuse(describe_node(node))

    def _signed(self, sign: ast.unaryop, value: Value) -> Value:
        if isinstance(sign, ast.USub) and self.is_object(value):
            return self.implemented(self.special(value, "__neg__"))
        if type(value) is floats.Real and not isinstance(sign, ast.Invert):
            return floats.negative(value) if isinstance(sign, ast.USub) else value
        term = number(self.machine, value)
        if isinstance(sign, ast.Invert):
            return -term - 1
        return -term if isinstance(sign, ast.USub) else term

    def _entries(self, entries: Iterable[tuple[ast.expr | None, ast.expr]]) -> Value:
        """The pairs of `{key: value, **other}`, where `other` comes with None for its key."""
        pairs: Value = ()
        for key, value in entries:
            more = ((self.value(key), self.value(value)),) if key else self._unpacked(value)
            pairs = self.binary(ast.Add(), pairs, more)
        return pairs

    def _unpacked(self, node: ast.expr) -> Value:
        """The keys and values that `**node` stands for."""

        def pairs(held: Value) -> tuple[Value, ...]:
            if type(held) is not objects.Dictionary:
                self.machine.refuse(f"** on {objects.describe(held)}")
            return tuple(held)

        return self.machine.for_each_shape(contents(self.machine, self.value(node)), pairs)

    def _format(self, part: ast.FormattedValue) -> None:
        """Evaluate one field of an f-string."""
        value = self.value(part.value)
        match part.format_spec:
            case None:
                operators.require_printable(self.machine, value)
            case ast.JoinedStr([ast.Constant(str(spec))]) if part.conversion == -1:
                operators.formatted(self.machine, lambda sample: format(sample, spec), [value])
            case _:
                self.machine.refuse("a string whose format may not fit")

    def _is_same(self, left: Value, right: Value) -> int:
        """`is`. Numbers, tuples and the like are held by value, and have lost their identity."""

        def is_itself(value: Value) -> bool:
            plain = (type(None), object, classes.Instance, objects.OwnList, objects.OwnDictionary)
            is_member = classes.is_enum(type(value)) and not issubclass(type(value), int | tuple)
            return type(value) in plain or classes.is_class(value) or is_member

        is_hidden = object in (type(left), type(right)) and type(left) is type(right)
        if not (is_itself(left) or is_itself(right)) or (is_hidden and left is not right):
            self.machine.refuse("`is` between two numbers or the like")
        return int(left is right)

    def closure(self, node: ast.FunctionDef | ast.Lambda) -> Closure:
        """A function that is defined within this one."""
        parameters = node.args
        defaults = [*parameters.defaults, *filter(None, parameters.kw_defaults)]
        annotations = (getattr(each, "annotation", None) for each in ast.walk(parameters))
        notes = [*annotations, getattr(node, "returns", None)]
        has_calls = any(isinstance(n, ast.Call) for note in notes if note for n in ast.walk(note))
        if not (defaults or has_calls or getattr(node, "decorator_list", None)):
            for code in list(codes(self.function.__code__))[1:]:
                if code.co_firstlineno != node.lineno or code.co_name.endswith(("comp>", "expr>")):
                    continue
                cells = tuple(CellType() for _ in code.co_freevars)
                function = FunctionType(code, self.function.__globals__, closure=cells)
                if definition(function) is node:
                    free = self.scope.keys() & code.co_freevars
                    return Closure(function, {name: self.scope[name] for name in free})
        self.machine.refuse("a nested function with defaults or decorators")

    def mangled(self, name: str) -> str:
        """Within a class `A`, a name like `__n` stands for `_A__n`."""
        if not name.startswith("__") or name.endswith("__"):
            return name
        code = self.function.__code__
        outer = code.co_qualname.split(".")
        owners = [a for a, b in pairwise(outer) if "<locals>" not in (a, b)]
        mangled = f"_{owners[-1].lstrip('_')}{name}" if owners else name
        if not any(mangled in each.co_names for each in codes(code)):
            self.machine.refuse(f"the name {name}")
        return mangled

    def _read(self, name: str) -> Value:
        machine = self.machine
        if name in self.scope:
            if not self.scope[name].alive:
                machine.refuse(f"the name {name} of a call that has ended")
            error = UnboundLocalError if self.scope[name] is self.locals else NameError
            return machine.for_each_shape(
                machine.store.get((self.scope[name], name), UNSET),
                lambda value: machine.throw(error) if value is UNSET else value,
            )
        if attrgetter("__builtins__")(self.function) is not vars(builtins):
            machine.refuse("a function with built-ins of its own")
        try:
            found = resolve(self.function, name)
        except Unsupported as problem:
            machine.refuse(str(problem))
        if name in ZONE_CONSTANTS and found is getattr(time, name):
            machine.refuse(f"the time zone's {name}")
        return self.captured.value(found)

    def _values(self, nodes: list[ast.expr]) -> Value:
        """The tuple of the values of some expressions, with each `*iterable` unpacked."""
        if not any(isinstance(node, ast.Starred) for node in nodes):
            return tuple([self.value(node) for node in nodes])
        values: Value = ()
        for node in nodes:
            if isinstance(node, ast.Starred):
                more = iteration.collect(self.machine, self.value(node.value))
            else:
                more = (self.value(node),)
            values = self.binary(ast.Add(), values, more)
        return values

    def _short_circuit(self, is_and: bool, operands: list[ast.expr]) -> Value:
        """`a and b and ...`, or `a or b or ...`."""
        first = self.value(operands[0])
        if len(operands) == 1:
            return first
        holds = self.truth(first)
        # The result if the chain stops here. A condition can only stop `and` by being 0, and `or`
        # by being 1. Using that constant keeps the result of the whole chain a condition.
        early_result = first
        if is_number(first) and holds == first:
            early_result = 0 if is_and else 1
        rest = partial(self._short_circuit, is_and, operands[1:])
        return self.machine.branch(holds if is_and else 1 - holds, rest, lambda: early_result)

    def _comparison(
        self, left: Value, comparisons: list[ast.cmpop], rights: list[ast.expr]
    ) -> Value:
        """One comparison, or a chain such as `a < b <= c`, whose first operand is `left`."""
        machine, kind, node = self.machine, comparisons[0], rights[0]
        if isinstance(kind, ast.In | ast.NotIn):
            if isinstance(node, ast.Set) and len(comparisons) == 1:
                members = objects.items(machine, self._values(node.elts))
                right: Value = objects.Dictionary((each, None) for each in members)
            else:
                right = self.value(node)
            holds = machine.for_each_shape(contents(machine, right), partial(self.contains, left))
        elif isinstance(kind, ast.Is | ast.IsNot):
            right = self.value(node)
            holds = machine.for_each_shape(
                left, lambda one: machine.for_each_shape(right, partial(self._is_same, one))
            )
        else:
            right = self.value(node)
            holds = self.compare(_COMPARISONS[type(kind)], left, right)
        if isinstance(kind, ast.NotIn | ast.IsNot):
            holds = 1 - holds
        if len(comparisons) == 1:
            return holds
        return machine.branch(
            holds, lambda: self._comparison(right, comparisons[1:], rights[1:]), lambda: 0
        )

    def _generator(self, clauses: list[ast.comprehension], give: Callable[[], Value]) -> Value:
        """A generator expression, whose items `give` works out. Comprehensions read one at once."""
        machine = self.machine
        if any(clause.is_async for clause in clauses):
            machine.refuse("an asynchronous comprehension")
        first = iteration.started(machine, self.value(clauses[0].iter))
        targets = [each for clause in clauses for each in ast.walk(clause.target)]
        names = [t.id for t in targets if isinstance(t, ast.Name) and isinstance(t.ctx, ast.Store)]
        own_scope = self.scope | dict.fromkeys(names, Allocation())

        def produce(visit: iteration.Visit) -> None:
            # The reader may be running in this very frame, with a scope of its own.
            reader_scope = self.scope

            def loop(depth: int) -> None:
                if depth == len(clauses):
                    self._in_scope(reader_scope, partial(visit, give()))
                    return
                source = self.value(clauses[depth].iter) if depth else first
                iteration.iterate(machine, source, partial(take, depth))

            def take(depth: int, item: Value) -> None:
                self._in_scope(own_scope, partial(run_clause, depth, item))

            def run_clause(depth: int, item: Value) -> None:
                clause = clauses[depth]
                self.assign(clause.target, item)
                wanted = self.truth(self._short_circuit(True, clause.ifs)) if clause.ifs else 1
                machine.branch(wanted, partial(loop, depth + 1), lambda: None)

            loop(0)

        return iteration.new_iterator(machine, produce)

    def _in_scope(self, scope: dict[str, Allocation], action: Action) -> None:
        outer, self.scope = self.scope, scope
        try:
            action()
        finally:
            self.scope = outer

    def _new_dictionary(self, pairs: Value) -> Value:
        held = self.machine.for_each_shape(pairs, partial(containers.dictionary, self.machine))
        return objects.allocated(self.machine, held)

    def _call_with(self, node: ast.Call, callee: Value) -> Value:
        machine = self.machine
        if callee is super and not node.args and self.function.__code__.co_argcount:
            if self.scope is not self._function_scope:
                machine.refuse("super() within a comprehension")
            return classes.Super(self._read("__class__"), self._read(self.own_names[0]))
        if node.keywords and len(node.args) == 1 and isinstance(node.args[0], ast.Starred):
            # Python reads a lone `*iterable` only after it has evaluated the keywords.
            source = self.value(node.args[0].value)
            pairs, positional = self._keywords(node), iteration.collect(machine, source)
        else:
            positional, pairs = self._values(node.args), self._keywords(node)

        def call(arguments: tuple[Value, ...], named: tuple[Value, ...]) -> Value:
            if any(type(name) is not str for name, _ in named) or len(dict(named)) < len(named):
                machine.refuse("keywords that repeat or are not constant strings")
            return self.call(callee, arguments, dict(named))

        return machine.for_each_shape(
            positional, lambda arguments: machine.for_each_shape(pairs, partial(call, arguments))
        )

    def _keywords(self, node: ast.Call) -> Value:
        if any(word.arg and word.arg.startswith("__") for word in node.keywords):
            self.machine.refuse("a private keyword")
        if all(word.arg for word in node.keywords):
            return tuple([(word.arg, self.value(word.value)) for word in node.keywords])
        return self._entries(
            (ast.copy_location(ast.Constant(word.arg), word) if word.arg else None, word.value)
            for word in node.keywords
        )


@cache
def _of_file(path: str) -> str:
    """Such as " of dates.py" or " of logging/__init__.py". Nothing for text that is in no file."""
    if path.startswith("<"):
        return ""
    parts = PurePath(path).parts
    return f" of {'/'.join(parts[-2:]) if parts[-1] == '__init__.py' else parts[-1]}"
