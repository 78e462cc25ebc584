"""Runs the statements of a Python function."""

import ast
import inspect
from collections.abc import Callable, Sequence
from functools import partial
from types import FunctionType
from typing import NoReturn

from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.python_to_terms import objects
from dayproof.compiler.python_to_terms.expressions import PythonExpressions, describe_node
from dayproof.compiler.python_to_terms.objects import CapturedValues
from dayproof.compiler.symbolic import terms
from dayproof.compiler.symbolic.machine import JumpTarget, SymbolicMachine
from dayproof.compiler.symbolic.terms import Term
from dayproof.compiler.symbolic.values import UNSET, Value, options

_YIELDS_OR_AWAITS = inspect.CO_GENERATOR | inspect.CO_COROUTINE | inspect.CO_ASYNC_GENERATOR


class PythonFrame(PythonExpressions):
    """One call of one Python function: its local variables, and where its jumps go."""

    def __init__(
        self, machine: SymbolicMachine, captured: CapturedValues, function: FunctionType
    ) -> None:
        super().__init__(machine, captured, function)
        self._returns: JumpTarget = []
        # Where `break` and `continue` go, for each loop that is running.
        self._loops: list[tuple[JumpTarget, JumpTarget]] = []

    def invoke(
        self, function: FunctionType, positional: Sequence[Value], keywords: dict[str, Value]
    ) -> Value:
        return PythonFrame(self.machine, self.captured, function).enter(positional, keywords)

    def enter(self, positional: Sequence[Value], keywords: dict[str, Value]) -> Value:
        """Run the function on these arguments, and give what it returns."""
        machine = self.machine
        try:
            tree, signature = self.captured.function(self.function)
        except Unsupported as error:
            machine.refuse(f"{error},")
        if not machine.location:
            self.set_location(tree)
        if self.function.__code__.co_flags & (_YIELDS_OR_AWAITS | inspect.CO_VARKEYWORDS):
            machine.refuse(f"{self.function.__name__}, which yields or takes **,")
        bound = self.bind(signature, positional, keywords)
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
            self.set_location(statement)
            self.machine.count_step()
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
                self._augmented_assignment(node)
            case ast.Return(result):
                machine.jump(self._returns, self.value(result) if result else None)
            case ast.If(test, yes, no):
                machine.branch(self.test(test), partial(self._block, yes), partial(self._block, no))
            case ast.While() | ast.For():
                self._loop(node)
            case ast.Break() | ast.Continue():
                breaks, continues = self._loops[-1]
                machine.jump(breaks if isinstance(node, ast.Break) else continues)
            case ast.Match(subject, cases):
                self._match(self.value(subject), cases)
            case ast.Raise():
                # Nothing in the subset catches it, so what it raises does not matter.
                machine.stop("an exception")
            case ast.Assert(test):
                if __debug__:
                    machine.require(self.test(test), "an AssertionError")
            case _:
                machine.refuse(describe_node(node))

    def _augmented_assignment(self, node: ast.AugAssign) -> None:
        target = node.target
        store: Callable[[Value], None] = partial(self.assign, target)
        if isinstance(target, ast.Subscript):
            container, index = self.value(target.value), self.value(target.slice)
            old, store = self.item(container, index), partial(self.set_item, container, index)
        else:
            old = self.value(target)
        if any(objects.is_list(option) for _, option in options(old)):
            self.machine.refuse("a list that grows")
        store(self.binary(node.op, old, self.value(node.value)))

    def _loop(self, node: ast.While | ast.For) -> None:
        machine = self.machine
        # A `break` skips the `else` block, and a false test goes to it.
        breaks: JumpTarget = []
        done: JumpTarget = []

        def body() -> None:
            continues: JumpTarget = []
            self._loops.append((breaks, continues))
            try:
                machine.run_and_join(continues, partial(self._block, node.body))
            finally:
                self._loops.pop()

        def visit(target: ast.expr, item: Value) -> None:
            self.assign(target, item)
            body()

        def one_round(test: ast.expr, _: int) -> None:
            machine.jump_if(1 - self.test(test), done)
            body()

        def loop_and_else() -> None:
            if isinstance(node, ast.For):
                objects.iterate(machine, self.value(node.iter), partial(visit, node.target))
            else:
                machine.run_and_join(done, partial(machine.loop, partial(one_round, node.test)))
            self._block(node.orelse)

        machine.run_and_join(breaks, loop_and_else)

    def _match(self, subject: Value, cases: list[ast.match_case]) -> None:
        machine = self.machine
        done: JumpTarget = []

        def run_case(case: ast.match_case) -> NoReturn:
            self._block(case.body)
            machine.jump(done)

        def run_if_guard_holds(case: ast.match_case) -> None:
            holds = self.test(case.guard) if case.guard else 1
            machine.branch(holds, partial(run_case, case), lambda: None)

        def try_each() -> None:
            for case in cases:
                matches = self._matches(subject, case.pattern)
                machine.branch(matches, partial(run_if_guard_holds, case), lambda: None)

        machine.run_and_join(done, try_each)

    def _matches(self, subject: Value, pattern: ast.pattern) -> Term:
        """The condition that the subject of a `match` matches a pattern."""
        match pattern:
            case ast.MatchValue(value):
                return objects.compare(self.machine, "==", subject, self.value(value))
            case ast.MatchOr(patterns):
                return terms.any_of(*(self._matches(subject, part) for part in patterns))
            case ast.MatchAs(None, None):
                return 1
        self.machine.refuse(f"the pattern {ast.unparse(pattern)}")
