"""Evaluates Python expressions, in Python's order."""

import ast
import builtins
import inspect
from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from functools import partial
from types import FunctionType, MethodType

from dayproof.compiler.python_source import Unsupported, resolve
from dayproof.compiler.python_to_terms import objects, operators
from dayproof.compiler.python_to_terms.objects import CapturedValues, items, number, truth
from dayproof.compiler.symbolic.machine import SymbolicMachine
from dayproof.compiler.symbolic.terms import Term
from dayproof.compiler.symbolic.values import UNSET, Allocation, Value

_COMPARISONS = {
    ast.Eq: "==",
    ast.NotEq: "!=",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
}
# These read a generator to its end at once, so one that is passed to them can be made a tuple.
_GENERATOR_READERS = (sum, min, max, tuple, list)
_CONSTRUCTS = {
    ast.JoinedStr: "a string",
    ast.Lambda: "a nested function",
    ast.FunctionDef: "a nested function",
    ast.GeneratorExp: "a generator",
    ast.Dict: "a dictionary",
    ast.ImportFrom: "an import",
}


def describe_node(node: ast.AST) -> str:
    """A node's kind, for a message: "a string", "a try statement"."""
    name = type(node).__name__.lower()
    kind = "statement" if isinstance(node, ast.stmt) else "expression"
    return _CONSTRUCTS.get(type(node), f"{'an' if name[0] in 'aeiou' else 'a'} {name} {kind}")


class PythonExpressions(ABC):
    """The half of `PythonFrame` that evaluates expressions and assigns to names."""

    def __init__(
        self, machine: SymbolicMachine, captured: CapturedValues, function: FunctionType
    ) -> None:
        self.machine, self.captured, self.function = machine, captured, function
        self.locals = Allocation()
        code = function.__code__
        # The allocation that holds each local name. A comprehension's variable has its own.
        self.scope = dict.fromkeys((*code.co_varnames, *code.co_cellvars), self.locals)

    @abstractmethod
    def invoke(
        self, function: FunctionType, positional: Sequence[Value], keywords: dict[str, Value]
    ) -> Value:
        """Run another function."""

    def set_location(self, node: ast.expr | ast.stmt) -> None:
        self.machine.location = f"line {node.lineno}"

    def value(self, node: ast.expr) -> Value:
        outer = self.machine.location
        self.set_location(node)
        result = self._evaluate(node)
        self.machine.location = outer
        return result

    def test(self, node: ast.expr) -> Term:
        """The condition that an expression is true."""
        return truth(self.machine, self.value(node))

    def binary(self, kind: ast.operator, left: Value, right: Value) -> Value:
        machine, apply = self.machine, partial(operators.binary, self.machine, kind)
        return machine.for_each_shape(
            left, lambda one: machine.for_each_shape(right, partial(apply, one))
        )

    def item(self, container: Value, index: Value) -> Value:
        get = partial(objects.get_item, self.machine, self.captured)
        return self.machine.for_each_shape(container, lambda one: get(one, index))

    def assign(self, target: ast.expr, value: Value) -> None:
        machine = self.machine
        match target:
            case ast.Name(name) if name in self.scope:
                machine.store[self.scope[name], name] = value
            case ast.Tuple(parts) | ast.List(parts):
                machine.for_each_shape(value, partial(self._unpack, parts))
            case ast.Subscript(container, index):
                self.set_item(self.value(container), self.value(index), value)
            case _:
                machine.refuse(f"an assignment to {ast.unparse(target)}")

    def set_item(self, container: Value, index: Value, value: Value) -> None:
        self.machine.for_each_shape(
            container, lambda one: objects.set_item(self.machine, one, index, value)
        )

    def _unpack(self, targets: list[ast.expr], value: Value) -> None:
        if any(isinstance(target, ast.Starred) for target in targets):
            self.machine.refuse("a starred assignment")
        values = items(self.machine, value)
        self.machine.require(int(len(values) == len(targets)), "a ValueError")
        for target, item in zip(targets, values, strict=True):
            self.assign(target, item)

    def _evaluate(self, node: ast.expr) -> Value:
        machine = self.machine
        match node:
            case ast.Constant(constant):
                return None if constant is None else number(machine, constant)
            case ast.Name(name):
                return self._read(self._unmangled(name))
            case ast.BinOp(left, kind, right):
                return self.binary(kind, self.value(left), self.value(right))
            case ast.UnaryOp(ast.Not(), operand):
                return 1 - self.test(operand)
            case ast.UnaryOp(sign, operand):
                term = number(machine, self.value(operand))
                if isinstance(sign, ast.Invert):
                    return -term - 1
                return -term if isinstance(sign, ast.USub) else term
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
            case ast.ListComp():
                return machine.for_each_shape(
                    self._comprehension(node), partial(objects.new_list, machine)
                )
            case ast.Subscript(source, ast.Slice(lower, upper, None)):
                whole = self.value(source)
                ends = [self.value(end) if end else None for end in (lower, upper)]
                return machine.for_each_shape(
                    whole, lambda one: objects.get_slice(machine, one, ends)
                )
            case ast.Subscript(source, index):
                return self.item(self.value(source), self.value(index))
            case ast.Attribute(source, name):
                get = partial(objects.attribute, machine, self.captured, name=self._unmangled(name))
                return machine.for_each_shape(self.value(source), get)
            case ast.Call(callee):
                return machine.for_each_shape(self.value(callee), partial(self._call, node))
        machine.refuse(describe_node(node))

    def _unmangled(self, name: str) -> str:
        """Refuse a name like `__n`, which inside a class `A` stands for `_A__n`."""
        if name.startswith("__"):
            self.machine.refuse(f"the name {name}")
        return name

    def _read(self, name: str) -> Value:
        machine = self.machine
        if name in self.scope:
            return machine.for_each_shape(
                machine.store[self.scope[name], name],
                lambda value: machine.stop("an UnboundLocalError") if value is UNSET else value,
            )
        if self.function.__builtins__ is not vars(builtins):
            machine.refuse("a function with built-ins of its own")
        try:
            return self.captured.value(resolve(self.function, name))
        except Unsupported as error:
            machine.refuse(str(error))

    def _values(self, nodes: list[ast.expr]) -> tuple[Value, ...]:
        """The values of a list of expressions, with each `*sequence` unpacked."""
        values: list[Value] = []
        for node in nodes:
            if isinstance(node, ast.Starred):
                values += items(self.machine, self.value(node.value))
            else:
                values.append(self.value(node))
        return tuple(values)

    def _short_circuit(self, is_and: bool, operands: list[ast.expr]) -> Value:
        """`a and b and ...`, or `a or b or ...`."""
        first = self.value(operands[0])
        if len(operands) == 1:
            return first
        holds = truth(self.machine, first)
        # The result if the chain stops here. A condition can only stop `and` by being 0, and `or`
        # by being 1. Using that constant keeps the result of the whole chain a condition.
        early_result = first
        if first is not None and holds == first:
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
                right: Value = tuple(number(machine, item) for item in self._values(node.elts))
            else:
                right = self.value(node)
            holds = machine.for_each_shape(right, lambda one: objects.contains(machine, one, left))
        elif isinstance(kind, ast.Is | ast.IsNot):
            right = self.value(node)
            if right is not None:
                machine.refuse("`is` with something other than None")
            holds = machine.for_each_shape(left, lambda one: int(one is None))
        else:
            right = self.value(node)
            holds = objects.compare(machine, _COMPARISONS[type(kind)], left, right)
        if isinstance(kind, ast.NotIn | ast.IsNot):
            holds = 1 - holds
        if len(comparisons) == 1:
            return holds
        return machine.branch(
            holds, lambda: self._comparison(right, comparisons[1:], rights[1:]), lambda: 0
        )

    def _comprehension(self, node: ast.ListComp | ast.GeneratorExp) -> Value:
        """The tuple of the items that a comprehension or generator expression gives."""
        machine, clause = self.machine, node.generators[0]
        if len(node.generators) > 1 or clause.is_async or not isinstance(clause.target, ast.Name):
            machine.refuse("a comprehension with more than one variable")
        source, outer = self.value(clause.iter), self.scope

        def visit(keep: Callable[[Value], None], item: Value) -> None:
            self.assign(clause.target, item)
            wanted = truth(machine, self._short_circuit(True, clause.ifs)) if clause.ifs else 1
            machine.branch(wanted, lambda: keep(self.value(node.elt)), lambda: None)

        self.scope = {**outer, clause.target.id: Allocation()}
        try:
            return operators.collect(
                machine, lambda keep: objects.iterate(machine, source, partial(visit, keep))
            )
        finally:
            self.scope = outer

    def _call(self, node: ast.Call, callee: Value) -> Value:
        machine = self.machine
        match node.args:
            case [ast.GeneratorExp() as only] if any(
                callee is reader for reader in _GENERATOR_READERS
            ):
                positional: tuple[Value, ...] = (self._comprehension(only),)
            case _:
                positional = self._values(node.args)
        if any(keyword.arg is None for keyword in node.keywords):
            machine.refuse("a call with **")
        keywords = {
            self._unmangled(str(word.arg)): self.value(word.value) for word in node.keywords
        }
        if type(callee) is MethodType and self._is_stateless(callee.__self__):
            callee, positional = callee.__func__, (callee.__self__, *positional)
        if type(callee) is FunctionType:
            return self.invoke(callee, positional, keywords)
        if objects.is_named_tuple(callee):
            signature = inspect.signature(callee.__new__)
            fields = list(self.bind(signature, (callee, *positional), keywords).values())[1:]
            return tuple.__new__(callee, map(self.captured.value, fields))
        action, least, most = operators.BUILTINS.get(id(callee), (None, 0, 0))
        if not action or keywords or not least <= len(positional) <= most:
            machine.refuse(f"a call of {ast.unparse(node.func)}")
        return machine.for_each_shape(
            positional[0], lambda first: action(machine, first, *positional[1:])
        )

    def _is_stateless(self, owner: object) -> bool:
        """Whether a method bound to this object depends on nothing that could change."""
        return type(owner) is type or issubclass(type(owner), self.captured.stateless)

    def bind(
        self, signature: inspect.Signature, positional: Sequence[Value], keywords: dict[str, Value]
    ) -> dict[str, Value]:
        """The value of each parameter in a call. Arguments that do not fit are a fault."""
        try:
            bound = signature.bind(*positional, **keywords)
        except TypeError:
            self.machine.stop("a TypeError")
        bound.apply_defaults()
        return dict(bound.arguments)
