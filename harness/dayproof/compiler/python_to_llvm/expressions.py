"""Compiles expressions. What is not listed here is unsupported."""

import ast
from collections.abc import Callable

from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.python_to_llvm import arithmetic, values
from dayproof.compiler.python_to_llvm.machine import INT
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
            case ast.Attribute(owner, name):
                return self._scope.attribute(self.value(owner), name)
            case ast.Tuple(parts) | ast.List(parts):
                kind = tuple if isinstance(node, ast.Tuple) else list
                return values.as_table_if_possible(
                    machine, Group(kind, tuple(map(self.value, parts)))
                )
            case ast.Subscript(sequence, index):
                return values.item(machine, self.value(sequence), values.integer(self.value(index)))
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
            case ast.Call(function, arguments, keywords) if all(part.arg for part in keywords):
                callee = self.value(function)
                if isinstance(callee, Known):
                    positional = [self.value(argument) for argument in arguments]
                    named = {str(part.arg): self.value(part.value) for part in keywords}
                    return self._call(callee.value, positional, named)
        raise Unsupported(quote(node))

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
        if isinstance(node, ast.Set) and isinstance(operator, ast.In | ast.NotIn) and not rest:
            # For numbers, `x in {a, b}` is the same as `x in (a, b)`.
            left = values.number(left)
            right: Value = Group(tuple, tuple(values.number(self.value(e)) for e in node.elts))
        else:
            right = self.value(node)
        holds = arithmetic.compare(self._machine, type(operator), left, right)
        if not rest:
            return values.from_truth(self._machine, holds)
        return values.choose(
            self._machine, holds, lambda: self._comparison(right, rest), lambda: Number(INT(0))
        )
