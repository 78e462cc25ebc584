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
from dayproof.compiler.python_to_terms.objects import Constants, items, number, truth
from dayproof.compiler.symbolic.machine import Machine
from dayproof.compiler.symbolic.terms import Term
from dayproof.compiler.symbolic.values import UNSET, Block, Value

_ORDERS = {ast.Eq: "==", ast.NotEq: "!=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="}
# These use up a generator at once, so it can be evaluated like a tuple.
_EAGER = (sum, min, max, tuple, list)
_CONSTRUCTS = {
    ast.JoinedStr: "a string",
    ast.Lambda: "a nested function",
    ast.FunctionDef: "a nested function",
    ast.GeneratorExp: "a generator",
    ast.Dict: "a dictionary",
    ast.ImportFrom: "an import",
}


def construct(node: ast.AST) -> str:
    name = type(node).__name__.lower()
    kind = "statement" if isinstance(node, ast.stmt) else "expression"
    return _CONSTRUCTS.get(type(node), f"{'an' if name[0] in 'aeiou' else 'a'} {name} {kind}")


class Expressions(ABC):
    """The names and expressions of one call."""

    def __init__(self, machine: Machine, constants: Constants, function: FunctionType) -> None:
        self.machine, self.constants, self.function = machine, constants, function
        self.locals = Block()
        code = function.__code__
        self.scope = dict.fromkeys((*code.co_varnames, *code.co_cellvars), self.locals)

    @abstractmethod
    def invoke(
        self, function: FunctionType, given: Sequence[Value], named: dict[str, Value]
    ) -> Value:
        """Run another function."""

    def at(self, node: ast.expr | ast.stmt) -> None:
        self.machine.place = f"line {node.lineno}"

    def value(self, node: ast.expr) -> Value:
        outer = self.machine.place
        self.at(node)
        result = self._evaluate(node)
        self.machine.place = outer
        return result

    def test(self, node: ast.expr) -> Term:
        return truth(self.machine, self.value(node))

    def binary(self, kind: ast.operator, left: Value, right: Value) -> Value:
        each, apply = self.machine.each, partial(operators.binary, self.machine, kind)
        return each(left, lambda one: each(right, partial(apply, one)))

    def item(self, container: Value, index: Value) -> Value:
        get = partial(objects.get_item, self.machine, self.constants)
        return self.machine.each(container, lambda one: get(one, index))

    def assign(self, target: ast.expr, value: Value) -> None:
        machine = self.machine
        match target:
            case ast.Name(name) if name in self.scope:
                machine.store[self.scope[name], name] = value
            case ast.Tuple(parts) | ast.List(parts):
                machine.each(value, partial(self._unpack, parts))
            case ast.Subscript(container, index):
                self.set_item(self.value(container), self.value(index), value)
            case _:
                machine.refuse(f"an assignment to {ast.unparse(target)}")

    def set_item(self, container: Value, index: Value, value: Value) -> None:
        self.machine.each(container, lambda one: objects.set_item(self.machine, one, index, value))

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
                return self._read(self._plain(name))
            case ast.BinOp(left, kind, right):
                return self.binary(kind, self.value(left), self.value(right))
            case ast.UnaryOp(ast.Not(), operand):
                return 1 - self.test(operand)
            case ast.UnaryOp(sign, operand):
                term = number(machine, self.value(operand))
                return term if isinstance(sign, ast.UAdd) else -term - isinstance(sign, ast.Invert)
            case ast.BoolOp(junction, operands):
                return self._short_circuit(isinstance(junction, ast.And), operands)
            case ast.Compare(left, kinds, rights):
                return self._chain(self.value(left), kinds, rights)
            case ast.IfExp(test, yes, no):
                branches = partial(self.value, yes), partial(self.value, no)
                return machine.branch(self.test(test), *branches)
            case ast.NamedExpr(target, source):
                self.assign(target, result := self.value(source))
                return result
            case ast.Tuple(parts):
                return self._spread(parts)
            case ast.List(parts):
                return objects.new_list(machine, self._spread(parts))
            case ast.ListComp():
                return machine.each(self._comprehend(node), partial(objects.new_list, machine))
            case ast.Subscript(source, ast.Slice(lower, upper, None)):
                whole = self.value(source)
                ends = [self.value(end) if end else None for end in (lower, upper)]
                return machine.each(whole, lambda one: objects.get_slice(machine, one, ends))
            case ast.Subscript(source, index):
                return self.item(self.value(source), self.value(index))
            case ast.Attribute(source, name):
                get = partial(objects.attribute, machine, self.constants, name=self._plain(name))
                return machine.each(self.value(source), get)
            case ast.Call(callee):
                return machine.each(self.value(callee), partial(self._call, node))
        machine.refuse(construct(node))

    def _plain(self, name: str) -> str:
        """Within a class, Python reads a private name as another one."""
        if name.startswith("__"):
            self.machine.refuse(f"the name {name}")
        return name

    def _read(self, name: str) -> Value:
        machine = self.machine
        if name in self.scope:
            return machine.each(
                machine.store[self.scope[name], name],
                lambda value: machine.stop("an UnboundLocalError") if value is UNSET else value,
            )
        if self.function.__builtins__ is not vars(builtins):
            machine.refuse("a function with built-ins of its own")
        try:
            return self.constants.value(resolve(self.function, name))
        except Unsupported as error:
            machine.refuse(str(error))

    def _spread(self, nodes: list[ast.expr]) -> tuple[Value, ...]:
        values: list[Value] = []
        for node in nodes:
            if isinstance(node, ast.Starred):
                values += items(self.machine, self.value(node.value))
            else:
                values.append(self.value(node))
        return tuple(values)

    def _short_circuit(self, is_and: bool, operands: list[ast.expr]) -> Value:
        first = self.value(operands[0])
        if len(operands) == 1:
            return first
        holds = truth(self.machine, first)
        # Knowing the value that stops the chain keeps a chain of conditions a condition.
        stopper = int(not is_and) if first is not None and holds == first else first
        rest = partial(self._short_circuit, is_and, operands[1:])
        return self.machine.branch(holds if is_and else 1 - holds, rest, lambda: stopper)

    def _chain(self, left: Value, kinds: list[ast.cmpop], rights: list[ast.expr]) -> Value:
        machine, kind, node = self.machine, kinds[0], rights[0]
        if isinstance(kind, ast.In | ast.NotIn):
            if isinstance(node, ast.Set) and len(kinds) == 1:
                right: Value = tuple(number(machine, item) for item in self._spread(node.elts))
            else:
                right = self.value(node)
            holds = machine.each(right, lambda one: objects.contains(machine, one, left))
        elif isinstance(kind, ast.Is | ast.IsNot):
            if (right := self.value(node)) is not None:
                machine.refuse("`is` with something other than None")
            holds = machine.each(left, lambda one: int(one is None))
        else:
            holds = objects.compare(machine, _ORDERS[type(kind)], left, right := self.value(node))
        if isinstance(kind, ast.NotIn | ast.IsNot):
            holds = 1 - holds
        if len(kinds) == 1:
            return holds
        return machine.branch(holds, lambda: self._chain(right, kinds[1:], rights[1:]), lambda: 0)

    def _comprehend(self, node: ast.ListComp | ast.GeneratorExp) -> Value:
        machine, clause = self.machine, node.generators[0]
        if node.generators[1:] or clause.is_async or not isinstance(clause.target, ast.Name):
            machine.refuse("a comprehension with more than one variable")
        source, outer = self.value(clause.iter), self.scope

        def visit(keep: Callable[[Value], None], item: Value) -> None:
            self.assign(clause.target, item)
            wanted = truth(machine, self._short_circuit(True, clause.ifs)) if clause.ifs else 1
            machine.branch(wanted, lambda: keep(self.value(node.elt)), lambda: None)

        self.scope = {**outer, clause.target.id: Block()}
        try:
            return operators.collect(
                machine, lambda keep: objects.iterate(machine, source, partial(visit, keep))
            )
        finally:
            self.scope = outer

    def _call(self, node: ast.Call, callee: Value) -> Value:
        machine = self.machine
        match node.args:
            case [ast.GeneratorExp() as only] if any(callee is eager for eager in _EAGER):
                given: tuple[Value, ...] = (self._comprehend(only),)
            case _:
                given = self._spread(node.args)
        if any(keyword.arg is None for keyword in node.keywords):
            machine.refuse("a call with **")
        named = {self._plain(str(word.arg)): self.value(word.value) for word in node.keywords}
        if type(callee) is MethodType and self._is_followed(callee.__self__):
            callee, given = callee.__func__, (callee.__self__, *given)
        if type(callee) is FunctionType:
            return self.invoke(callee, given, named)
        if objects.is_record(callee):
            signature = inspect.signature(callee.__new__)
            fields = list(self.bind(signature, (callee, *given), named).values())[1:]
            return tuple.__new__(callee, map(self.constants.value, fields))
        action, least, most = operators.BUILTINS.get(id(callee), (None, 0, 0))
        if not action or named or not least <= len(given) <= most:
            machine.refuse(f"a call of {ast.unparse(node.func)}")
        return machine.each(given[0], lambda first: action(machine, first, *given[1:]))

    def _is_followed(self, owner: object) -> bool:
        """Whether a method bound to this object depends on nothing that could change."""
        return type(owner) is type or issubclass(type(owner), self.constants.stateless)

    def bind(
        self, signature: inspect.Signature, given: Sequence[Value], named: dict[str, Value]
    ) -> dict[str, Value]:
        try:
            bound = signature.bind(*given, **named)
        except TypeError:
            self.machine.stop("a TypeError")
        bound.apply_defaults()
        return dict(bound.arguments)
