"""Compiles calls and statements. Every call is inlined, and what is not listed is unsupported."""

import ast
import inspect
from collections.abc import Callable
from functools import cache
from types import FunctionType

from dayproof.compiler.python_source import Unsupported, definition
from dayproof.compiler.python_to_llvm import iterables, library, standins, values
from dayproof.compiler.python_to_llvm.expressions import ExpressionCompiler, quote
from dayproof.compiler.python_to_llvm.machine import IR, Machine
from dayproof.compiler.python_to_llvm.scope import Scope
from dayproof.compiler.python_to_llvm.values import Known, Value, Variable
from dayproof.compiler.python_to_llvm.watched import WatchedValues

_UNSUPPORTED_FLAGS = (
    inspect.CO_GENERATOR
    | inspect.CO_COROUTINE
    | inspect.CO_ASYNC_GENERATOR
    | inspect.CO_VARARGS
    | inspect.CO_VARKEYWORDS
)
_CACHED = type(cache(abs))


class Translator:
    """Compiles Python functions into the LLVM function that a `Machine` is writing.

    `outside` records what they read from outside themselves, such as globals.
    """

    def __init__(self, machine: Machine) -> None:
        self.machine, self.outside = machine, WatchedValues()
        # The functions that are being inlined, outermost first.
        self._call_stack: list[object] = []

    def call(self, function: object, arguments: list[Value], keywords: dict[str, Value]) -> Value:
        """Write the code of one call, and give its result."""
        if primitive := library.primitive(function):
            return primitive.call(self.machine, arguments, keywords)
        if type(function) is _CACHED and not (arguments or keywords):
            return values.outside_constant(self.machine, self.outside.cached(function))
        function = standins.in_python(function)
        tree = definition(function)
        assert isinstance(function, FunctionType)
        if function.__code__.co_flags & _UNSUPPORTED_FLAGS:
            raise Unsupported(f"{function.__name__}, which yields or takes *args or **kwargs")
        if function in self._call_stack:
            raise Unsupported(f"{function.__name__}, which calls itself")
        scope = Scope(self.machine, self.outside, function)
        given = _bind(function, tree.args, arguments, keywords)
        for name, default in self.outside.defaults(function).items():
            if name not in given:
                given[name] = values.outside_constant(self.machine, default)
        if len(given) < function.__code__.co_argcount + function.__code__.co_kwonlyargcount:
            raise Unsupported(f"a call of {function.__name__} with too few arguments")
        for name, value in given.items():
            scope.store(name, value)
        self._call_stack.append(function)
        body: list[ast.stmt] = (
            [ast.Return(tree.body)] if isinstance(tree, ast.Lambda) else tree.body
        )
        result = _StatementCompiler(scope, ExpressionCompiler(scope, self.call)).compile(body)
        self._call_stack.pop()
        return result


def _bind(
    function: FunctionType, tree: ast.arguments, arguments: list[Value], keywords: dict[str, Value]
) -> dict[str, Value]:
    """The value of each parameter for which a call gives an argument."""
    positional = [parameter.arg for parameter in tree.posonlyargs + tree.args]
    given = dict(zip(positional, arguments, strict=False))
    unfilled = {parameter.arg for parameter in tree.args + tree.kwonlyargs} - given.keys()
    if len(arguments) > len(positional) or keywords.keys() - unfilled:
        raise Unsupported(f"a call of {function.__name__} with arguments that it does not take")
    return given | keywords


class _StatementCompiler:
    """Compiles the statements of one inlined call."""

    def __init__(self, scope: Scope, expressions: ExpressionCompiler) -> None:
        self._scope, self._machine, self._value = scope, scope.machine, expressions.value
        self._items = expressions.items
        self._result = Variable(self._machine)
        self._returned, self._returned_none = self._machine.block(), self._machine.block()
        # Where `continue` and `break` go, for each enclosing loop.
        self._loops: list[tuple[IR, IR]] = []

    def compile(self, body: list[ast.stmt]) -> Value:
        machine = self._machine
        self._block(body)
        machine.enter(self._returned_none)
        # A result has one shape. So if the function can return anything else, None gives up.
        machine.jump(machine.give_up if self._result.used else self._returned, self._returned)
        return self._result.load() if self._result.used else Known(None)

    def _block(self, body: list[ast.stmt]) -> None:
        for node in body:
            self._statement(node)

    def _statement(self, node: ast.stmt) -> None:
        machine = self._machine
        match node:
            case ast.Assign(targets, source):
                value = self._value(source)
                for target in targets:
                    self._assign(target, value)
            case ast.AnnAssign(ast.Name() as target, _, source):
                if source:
                    self._assign(target, self._value(source))
            case ast.AugAssign(ast.Name() as target, operator, source):
                self._assign(target, self._value(ast.BinOp(target, operator, source)))
            case ast.Expr(source):
                self._value(source)
            case ast.Return(source):
                self._return(self._value(source) if source else Known(None))
            case ast.If(test, then, other):
                with self._scope.branching():
                    machine.if_else(
                        self._test(test), lambda: self._block(then), lambda: self._block(other)
                    )
            case ast.While(test):
                self._loop(node, lambda done: machine.jump_unless(self._test(test), done))
            case ast.For():
                self._for(node)
            case ast.Continue() | ast.Break():
                next_turn, after_loop = self._loops[-1]
                machine.jump(after_loop if isinstance(node, ast.Break) else next_turn)
            case ast.Assert(test):
                machine.require(self._test(test))
            case ast.Raise():
                machine.jump(machine.give_up)
            case ast.Pass():
                pass
            case _:
                raise Unsupported(quote(node))

    def _test(self, node: ast.expr) -> IR:
        return values.truth(self._machine, self._value(node))

    def _assign(self, target: ast.expr, value: Value) -> None:
        match target:
            case ast.Name(name):
                self._scope.store(name, value)
            case ast.Tuple(parts) | ast.List(parts) if (
                len(parts) == values.kind_and_length(value)[1]
            ):
                for part, item in zip(parts, values.items(self._machine, value), strict=True):
                    self._assign(part, item)
            case _:
                raise Unsupported(f"an assignment to {quote(target)}")

    def _return(self, value: Value) -> None:
        if isinstance(value, Known) and value.value is None:
            self._machine.jump(self._returned_none)
        else:
            self._result.store(value)
            self._machine.jump(self._returned)

    def _loop(self, node: ast.While | ast.For, advance: Callable[[IR], None]) -> None:
        """Write a loop. `advance(done)` writes the start of a turn, or a jump to `done`."""
        machine = self._machine
        done, after = machine.block(), machine.block()
        with self._scope.branching():
            with machine.loop() as top:
                advance(done)
                self._loops.append((top, after))
                self._block(node.body)
                self._loops.pop()
            machine.jump(machine.give_up, done)
            self._block(node.orelse)
        machine.enter(after)

    def _for(self, node: ast.For) -> None:
        step = iterables.stepper(self._machine, self._items(node.iter))
        self._loop(node, lambda done: self._assign(node.target, step(done)))
