"""Compiles expressions. What is not listed here is unsupported."""

import ast
from collections.abc import Callable

from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.python_to_llvm import arithmetic, iterables, values
from dayproof.compiler.python_to_llvm.iterables import Items
from dayproof.compiler.python_to_llvm.machine import INT, IR
from dayproof.compiler.python_to_llvm.scope import Scope
from dayproof.compiler.python_to_llvm.values import Group, Known, Number, Value

# Compiles a call, given the function and its positional and keyword arguments.
Call = Callable[[object, list[Value], dict[str, Value]], Value]


def quote(node: ast.AST) -> str:
    """A node's source, cut short, for a message."""
    text = ast.unparse(node).splitlines()[0]
    return f"`{text[:57]}...`" if len(text) > 60 else f"`{text}`"


class ExpressionCompiler:
    def __init__(self, scope: Scope, call: Call) -> None:
        self._scope, self._machine, self._call = scope, scope.machine, call

    def value(self, node: ast.expr) -> Value:
        machine = self._machine
        match node:
            case ast.Constant(value):
                return values.constant(machine, value)
            case ast.Name(name):
                return self._scope.load(name)
            case ast.NamedExpr(ast.Name(name), source):
                assigned = self.value(source)
                with self._scope.branching():  # It may be in a part that is not always computed.
                    self._scope.store(name, assigned)
                return assigned
            case ast.Attribute(owner, name):
                return self._scope.attribute(self.value(owner), name)
            case ast.Tuple(parts) | ast.List(parts):
                kind = tuple if isinstance(node, ast.Tuple) else list
                return values.as_table_if_possible(
                    machine, Group(kind, tuple(map(self.value, parts)))
                )
            case ast.Subscript(sequence, index):
                return values.item(machine, self.value(sequence), self._integer(index))
            case ast.BinOp(left, operator, right):
                return arithmetic.binary(
                    machine, type(operator), self.value(left), self.value(right)
                )
            case ast.UnaryOp():
                return self._unary(node)
            case ast.BoolOp(operator, parts):
                return self._short_circuit(isinstance(operator, ast.And), parts)
            case ast.Compare(left, operators, others):
                return self._comparison(self.value(left), list(zip(operators, others, strict=True)))
            case ast.IfExp(test, then, other):
                condition = values.truth(machine, self.value(test))
                return values.choose(
                    machine, condition, lambda: self.value(then), lambda: self.value(other)
                )
            case ast.Call(function, [summed], []) if self._is(function, sum):
                return self._sum(summed)
            case ast.Call(function, arguments, keywords) if all(part.arg for part in keywords):
                callee = self.value(function)
                if isinstance(callee, Known):
                    positional = [self.value(argument) for argument in arguments]
                    named = {str(part.arg): self.value(part.value) for part in keywords}
                    return self._call(callee.value, positional, named)
        raise Unsupported(quote(node))

    def items(self, node: ast.expr) -> Items:
        """An expression that is gone through, as by `for`."""
        machine = self._machine
        match node:
            case ast.Call(function, given, []) if self._is(function, range) and 0 < len(given) < 4:
                return iterables.of_range(machine, list(map(self._integer, given)))
            case ast.Call(function, [inner], []) if self._is(function, enumerate):
                return iterables.enumerated(self.items(inner))
            case ast.Subscript(sequence, ast.Slice(start, stop, None)):
                whole = self.value(sequence)
                ends = [self._integer(end) if end else None for end in (start, stop)]
                return iterables.of_slice(machine, whole, *ends)
        return iterables.of_sequence(machine, self.value(node))

    def _integer(self, node: ast.expr) -> IR:
        return values.integer(self.value(node))

    def _is(self, node: ast.expr, function: object) -> bool:
        """It goes by the object and not by the name, which can be rebound."""
        callee = self.value(node) if isinstance(node, ast.Name) else None
        return isinstance(callee, Known) and callee.value is function

    def _sum(self, node: ast.expr) -> Number:
        """Of integers alone, since versions of Python differ in how they add up floats."""
        machine, total = self._machine, self._machine.local(INT)
        machine.code.store(INT(0), total)

        def add(term: Value) -> None:
            so_far = Number(machine.code.load(total))
            added = arithmetic.binary(machine, ast.Add, so_far, term)
            machine.code.store(values.integer(added), total)

        match node:
            case ast.GeneratorExp(term, [ast.comprehension(ast.Name(name), source, tests, 0)]):
                loop = iterables.each(machine, self.items(source))
                with loop as (item, next_turn), self._scope.shadowing(name, item):
                    for test in tests:
                        machine.jump_unless(values.truth(machine, self.value(test)), next_turn)
                    add(self.value(term))
            case _:
                with iterables.each(machine, self.items(node)) as (item, _):
                    add(item)
        return Number(machine.code.load(total))

    def _unary(self, node: ast.UnaryOp) -> Value:
        machine, code, operand = self._machine, self._machine.code, self.value(node.operand)
        match node.op:
            case ast.Not():
                return values.from_truth(machine, code.not_(values.truth(machine, operand)))
            case ast.USub():
                return arithmetic.negative(machine, values.number(operand))
            case ast.Invert():
                bits = values.integer(operand)
                if not (isinstance(node.operand, ast.Constant) and type(node.operand.value) is int):
                    # It could be a bool, whose inversion warns from Python 3.12, and so can raise.
                    machine.require(code.icmp_unsigned(">", bits, INT(1)))
                return Number(code.not_(bits))
        return values.number(operand)

    def _short_circuit(self, is_and: bool, parts: list[ast.expr]) -> Value:
        """`or` gives its first true operand, `and` its first false one, or else the last."""
        first = self.value(parts[0])
        if len(parts) == 1:
            return first
        true = values.truth(self._machine, first)
        decides = self._machine.code.not_(true) if is_and else true
        return values.choose(
            self._machine, decides, lambda: first, lambda: self._short_circuit(is_and, parts[1:])
        )

    def _comparison(self, left: Value, links: list[tuple[ast.cmpop, ast.expr]]) -> Value:
        """One comparison, or a chain such as `a < b <= c`, whose first operand is `left`."""
        (operator, node), *rest = links
        if isinstance(operator, ast.In | ast.NotIn) and not rest:
            found = self._is_in(left, node)
            holds = found if isinstance(operator, ast.In) else self._machine.code.not_(found)
            return values.from_truth(self._machine, holds)
        right = self.value(node)
        holds = arithmetic.compare(self._machine, type(operator), left, right)
        if not rest:
            return values.from_truth(self._machine, holds)
        return values.choose(
            self._machine, holds, lambda: self._comparison(right, rest), lambda: Number(INT(0))
        )

    def _is_in(self, wanted: Value, node: ast.expr) -> IR:
        match node:
            case ast.Call(function, [start, stop], []) if self._is(function, range):
                ends = self._integer(start), self._integer(stop)
                return arithmetic.is_within(self._machine, wanted, *ends)
            case ast.Set(parts):
                # For numbers, `x in {a, b}` is the same as `x in (a, b)`.
                group = Group(tuple, tuple(values.number(self.value(part)) for part in parts))
                return arithmetic.compare(self._machine, ast.In, values.number(wanted), group)
        return arithmetic.compare(self._machine, ast.In, wanted, self.value(node))
