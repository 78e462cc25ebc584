"""Runs the statements of a Python function."""

import ast
import inspect
from collections.abc import Callable, Sequence
from functools import partial
from types import FunctionType
from typing import NoReturn

from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.python_to_terms import objects
from dayproof.compiler.python_to_terms.expressions import Expressions, construct
from dayproof.compiler.python_to_terms.objects import Constants
from dayproof.compiler.symbolic import terms
from dayproof.compiler.symbolic.machine import Label, Machine
from dayproof.compiler.symbolic.terms import Term
from dayproof.compiler.symbolic.values import UNSET, Value, options

_SUSPENDS = inspect.CO_GENERATOR | inspect.CO_COROUTINE | inspect.CO_ASYNC_GENERATOR


class Frame(Expressions):
    """One call of one function."""

    def __init__(self, machine: Machine, constants: Constants, function: FunctionType) -> None:
        super().__init__(machine, constants, function)
        self._returns: Label = []
        # Where `break` and `continue` go, for each loop that is running.
        self._loops: list[tuple[Label, Label]] = []

    def invoke(
        self, function: FunctionType, given: Sequence[Value], named: dict[str, Value]
    ) -> Value:
        return Frame(self.machine, self.constants, function).enter(given, named)

    def enter(self, given: Sequence[Value], named: dict[str, Value]) -> Value:
        machine = self.machine
        try:
            tree, signature = self.constants.function(self.function)
        except Unsupported as error:
            machine.refuse(f"{error},")
        if not machine.place:
            self.at(tree)
        if self.function.__code__.co_flags & (_SUSPENDS | inspect.CO_VARKEYWORDS):
            machine.refuse(f"{self.function.__name__}, which yields or takes **,")
        bound = self.bind(signature, given, named)
        machine.store.update({(self.locals, name): bound.get(name, UNSET) for name in self.scope})
        body = self.value if isinstance(tree, ast.Lambda) else self._block

        def run() -> Value:
            try:
                return body(tree.body)
            finally:
                self.locals.alive = False

        return machine.call(self._returns, run)

    def _block(self, statements: list[ast.stmt]) -> None:
        for statement in statements:
            self.at(statement)
            self.machine.step()
            self._execute(statement)

    def _execute(self, node: ast.stmt) -> None:
        machine = self.machine
        match node:
            case ast.Pass() | ast.Expr(ast.Constant()) | ast.AnnAssign(ast.Name(), value=None):
                pass
            case ast.Expr(source):
                self.value(source)
            case ast.Assign(targets, source):
                value = self.value(source)
                for target in targets:
                    self.assign(target, value)
            case ast.AnnAssign(ast.Name() as target, value=ast.expr() as source):
                self.assign(target, self.value(source))
            case ast.AugAssign():
                self._update(node)
            case ast.Return(result):
                machine.jump(self._returns, self.value(result) if result else None)
            case ast.If(test, yes, no):
                machine.branch(self.test(test), partial(self._block, yes), partial(self._block, no))
            case ast.While() | ast.For():
                self._loop(node)
            case ast.Break() | ast.Continue():
                machine.jump(self._loops[-1][isinstance(node, ast.Continue)])
            case ast.Match(subject, cases):
                self._match(self.value(subject), cases)
            case ast.Raise():
                # Nothing in the subset catches it, so what it raises does not matter.
                machine.stop("an exception")
            case ast.Assert(test):
                if __debug__:
                    machine.require(self.test(test), "an AssertionError")
            case _:
                machine.refuse(construct(node))

    def _update(self, node: ast.AugAssign) -> None:
        target = node.target
        store: Callable[[Value], None] = partial(self.assign, target)
        if isinstance(target, ast.Subscript):
            place = self.value(target.value), self.value(target.slice)
            old, store = self.item(*place), partial(self.set_item, *place)
        else:
            old = self.value(target)
        if any(objects.is_list(option) for _, option in options(old)):
            self.machine.refuse("a list that grows")
        store(self.binary(node.op, old, self.value(node.value)))

    def _loop(self, node: ast.While | ast.For) -> None:
        machine = self.machine
        breaks: Label = []
        done: Label = []

        def body() -> None:
            continues: Label = []
            self._loops.append((breaks, continues))
            try:
                machine.land(continues, partial(self._block, node.body))
            finally:
                self._loops.pop()

        def visit(target: ast.expr, item: Value) -> None:
            self.assign(target, item)
            body()

        def one_round(test: ast.expr, _: int) -> None:
            machine.jump_if(1 - self.test(test), done)
            body()

        def whole() -> None:
            if isinstance(node, ast.For):
                objects.iterate(machine, self.value(node.iter), partial(visit, node.target))
            else:
                machine.land(done, partial(machine.loop, partial(one_round, node.test)))
            self._block(node.orelse)

        machine.land(breaks, whole)

    def _match(self, subject: Value, cases: list[ast.match_case]) -> None:
        machine = self.machine
        done: Label = []

        def take(case: ast.match_case) -> NoReturn:
            self._block(case.body)
            machine.jump(done)

        def guarded(case: ast.match_case) -> None:
            holds = self.test(case.guard) if case.guard else 1
            machine.branch(holds, partial(take, case), lambda: None)

        def try_each() -> None:
            for case in cases:
                fits = self._fits(subject, case.pattern)
                machine.branch(fits, partial(guarded, case), lambda: None)

        machine.land(done, try_each)

    def _fits(self, subject: Value, pattern: ast.pattern) -> Term:
        match pattern:
            case ast.MatchValue(value):
                return objects.compare(self.machine, "==", subject, self.value(value))
            case ast.MatchOr(patterns):
                return terms.any_of(*(self._fits(subject, part) for part in patterns))
            case ast.MatchAs(None, None):
                return 1
        self.machine.refuse(f"the pattern {ast.unparse(pattern)}")
