"""Translates functions, writing each call out in place. What is not listed is unsupported."""

import ast
import inspect
from collections.abc import Callable
from types import FunctionType

from dayproof.compiler.python_source import Unsupported, definition
from dayproof.compiler.python_to_llvm import arithmetic, library, values
from dayproof.compiler.python_to_llvm.expressions import Expressions, construct
from dayproof.compiler.python_to_llvm.machine import INT, IR, Machine
from dayproof.compiler.python_to_llvm.outside import Outside
from dayproof.compiler.python_to_llvm.scope import Scope
from dayproof.compiler.python_to_llvm.values import Group, Known, Number, Value, Variable

_NOT_PLAIN = (
    inspect.CO_GENERATOR
    | inspect.CO_COROUTINE
    | inspect.CO_ASYNC_GENERATOR
    | inspect.CO_VARARGS
    | inspect.CO_VARKEYWORDS
)

# What a `for` goes through: how many items there are, and how to get one by its place.
_Series = tuple[IR, Callable[[IR], Value]]


class Translator:
    def __init__(self, machine: Machine) -> None:
        self.machine, self.outside = machine, Outside()
        self._active: list[object] = []

    def call(self, function: object, arguments: list[Value], keywords: dict[str, Value]) -> Value:
        if primitive := library.primitive(function):
            return primitive.call(self.machine, arguments, keywords)
        tree = definition(function)
        assert isinstance(function, FunctionType)
        if function.__code__.co_flags & _NOT_PLAIN:
            raise Unsupported(f"{function.__name__}, which yields or takes *args or **kwargs")
        if function in self._active:
            raise Unsupported(f"{function.__name__}, which calls itself")
        scope = Scope(self.machine, self.outside, function)
        given = _bind(function, tree.args, arguments, keywords)
        for name, default in self.outside.defaults(function).items():
            if name not in given:
                given[name] = scope.constant(default)
        if len(given) < function.__code__.co_argcount + function.__code__.co_kwonlyargcount:
            raise Unsupported(f"a call of {function.__name__} with too few arguments")
        for name, value in given.items():
            scope.store(name, value)
        self._active.append(function)
        body: list[ast.stmt] = (
            [ast.Return(tree.body)] if isinstance(tree, ast.Lambda) else tree.body
        )
        result = _Body(scope, Expressions(scope, self.call)).run(body)
        self._active.pop()
        return result


def _bind(
    function: FunctionType, tree: ast.arguments, arguments: list[Value], keywords: dict[str, Value]
) -> dict[str, Value]:
    positional = [parameter.arg for parameter in tree.posonlyargs + tree.args]
    given = dict(zip(positional, arguments, strict=False))
    open_names = {parameter.arg for parameter in tree.args + tree.kwonlyargs} - given.keys()
    if len(arguments) > len(positional) or keywords.keys() - open_names:
        raise Unsupported(f"a call of {function.__name__} with arguments that it does not take")
    return given | keywords


class _Body:
    """The statements of one call."""

    def __init__(self, scope: Scope, expressions: Expressions) -> None:
        self._scope, self._machine, self._value = scope, scope.machine, expressions.value
        self._result = Variable(self._machine)
        self._returned, self._returned_none = self._machine.block(), self._machine.block()
        # Where `continue` and `break` go, for each enclosing loop.
        self._loops: list[tuple[IR, IR]] = []

    def run(self, body: list[ast.stmt]) -> Value:
        machine = self._machine
        self._block(body)
        machine.enter(self._returned_none)
        # None is the result only of a function that gives nothing else.
        machine.jump(machine.doubt if self._result.used else self._returned, self._returned)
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
                    machine.either(
                        self._test(test), lambda: self._block(then), lambda: self._block(other)
                    )
            case ast.While(test):
                self._loop(node, lambda done: machine.leave_unless(self._test(test), done))
            case ast.For():
                self._for(node)
            case ast.Continue() | ast.Break():
                machine.jump(self._loops[-1][isinstance(node, ast.Break)])
            case ast.Assert(test):
                machine.require(self._test(test))
            case ast.Raise():
                machine.jump(machine.doubt)
            case ast.Pass():
                pass
            case _:
                raise Unsupported(construct(node))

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
                raise Unsupported(f"an assignment to {construct(target)}")

    def _return(self, value: Value) -> None:
        if isinstance(value, Known) and value.value is None:
            self._machine.jump(self._returned_none)
        else:
            self._result.store(value)
            self._machine.jump(self._returned)

    def _loop(self, node: ast.While | ast.For, advance: Callable[[IR], None]) -> None:
        """`advance` begins a turn, or goes to the block that it is given if there is none left."""
        machine = self._machine
        done, after = machine.block(), machine.block()
        with self._scope.branching():
            with machine.loop() as top:
                advance(done)
                self._loops.append((top, after))
                self._block(node.body)
                self._loops.pop()
            machine.jump(machine.doubt, done)
            self._block(node.orelse)
        machine.enter(after)

    def _for(self, node: ast.For) -> None:
        machine, code = self._machine, self._machine.code
        count, get = self._series(node.iter)
        counter = machine.local(INT)
        code.store(INT(0), counter)

        def advance(done: IR) -> None:
            place = code.load(counter)
            machine.leave_unless(code.icmp_signed("<", place, count), done)
            code.store(code.add(place, INT(1)), counter)
            self._assign(node.target, get(place))

        self._loop(node, advance)

    def _series(self, node: ast.expr) -> _Series:
        if isinstance(node, ast.Call) and not node.keywords:
            function = self._value(node.func)
            callee = function.value if isinstance(function, Known) else None
            if callee is range and 1 <= len(node.args) <= 3:
                return self._range([values.integer(self._value(part)) for part in node.args])
            if callee is enumerate and len(node.args) == 1:
                count, get = self._series(node.args[0])
                return count, lambda place: Group(tuple, (Number(place), get(place)))
        sequence = self._value(node)
        length = values.kind_and_length(sequence)[1]
        return INT(length), lambda place: values.item(self._machine, sequence, place)

    def _range(self, arguments: list[IR]) -> _Series:
        machine, code = self._machine, self._machine.code
        start, stop = arguments[:2] if len(arguments) > 1 else (INT(0), arguments[0])
        step = arguments[2] if len(arguments) > 2 else INT(1)
        behind = arithmetic.binary(machine, ast.Sub, Number(start), Number(stop))
        steps, _ = arithmetic.divide(machine, behind, Number(step))
        count = arithmetic.negative(machine, steps).ir
        return count, lambda place: Number(code.add(start, code.mul(place, step)))
