"""Runs the statements of a Python function."""

import ast
import importlib
import inspect
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from types import FunctionType
from typing import NoReturn

from dayproof.calendars.calendar import Calendar
from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.python_to_terms import classes, containers, iteration, objects, operators
from dayproof.compiler.python_to_terms.calls import Closure, Keywords
from dayproof.compiler.python_to_terms.expressions import PythonExpressions, describe_node
from dayproof.compiler.python_to_terms.objects import CapturedValues
from dayproof.compiler.python_to_terms.protocols import METHODS
from dayproof.compiler.symbolic import terms
from dayproof.compiler.symbolic.machine import Action, JumpTarget, PathEnded, SymbolicMachine
from dayproof.compiler.symbolic.terms import Term
from dayproof.compiler.symbolic.values import UNSET, Value, is_number

_AWAITS = inspect.CO_COROUTINE | inspect.CO_ASYNC_GENERATOR
# What a function may import within itself. Importing these has no effect on anything else.
_QUIET_MODULES = ("bisect", "calendar", "datetime", "itertools", "math", "operator")
_OF_CALENDARS = CapturedValues((Calendar,))


class PythonFrame(PythonExpressions):
    """One call of one Python function: its local variables, and where its jumps go."""

    def __init__(
        self, machine: SymbolicMachine, captured: CapturedValues, closure: Closure
    ) -> None:
        super().__init__(machine, captured, closure)
        self._closure = closure
        self._returns: JumpTarget = []
        # In a generator: what its reader does with each item, and how many `try` blocks that is in.
        self._reader: tuple[iteration.Visit, int] | None = None
        # Where `break` and `continue` go, for each loop that is running.
        self._loops: list[tuple[JumpTarget, JumpTarget]] = []
        # The class of the exception of each `except` block that is running.
        self._handled: list[type] = []

    def invoke(self, closure: Closure, positional: Sequence[Value], keywords: Keywords) -> Value:
        return PythonFrame(self.machine, self.captured, closure).enter(positional, keywords)

    @staticmethod
    @lru_cache(maxsize=1024)
    def remembered(method: FunctionType, calendar: Calendar, *arguments: Term) -> Value:
        machine = SymbolicMachine()
        frame = PythonFrame(machine, _OF_CALENDARS, Closure(method, {}))
        with suppress(PathEnded):
            result = frame.enter((calendar, *arguments), {})
        return result if not machine.troubles and is_number(result) else None

    def enter(self, positional: Sequence[Value], keywords: dict[str, Value]) -> Value:
        """Run the function on these arguments, and give what it returns."""
        machine = self.machine
        try:
            tree, signature = self.captured.function(self.function)
        except Unsupported as error:
            machine.refuse(f"{error},")
        if not machine.location:
            self.set_location(tree)
        flags = self.function.__code__.co_flags
        if flags & _AWAITS:
            machine.refuse(f"{self.function.__name__}, which is asynchronous,")
        bound = self.bind(signature, positional, keywords)
        if flags & inspect.CO_VARKEYWORDS:
            *_, name = signature.parameters
            pairs = containers.dictionary(machine, bound[name].items())
            bound[name] = objects.allocated(machine, pairs)
        if flags & inspect.CO_GENERATOR:
            return iteration.new_iterator(machine, partial(self._generate, tree, bound))
        return self._run(tree, bound)

    def _generate(self, tree: Value, bound: Keywords, visit: iteration.Visit) -> None:
        """Run a generator's body. It may be read on several paths, so each has a new frame."""
        frame = PythonFrame(self.machine, self.captured, self._closure)
        frame._reader = visit, len(self.machine.catchers)
        frame._run(tree, bound)

    def _yield(self, item: Value) -> None:
        assert self._reader
        visit, catchers = self._reader
        # Such a `try` would catch the reader's exceptions, and may see the generator being closed.
        if len(self.machine.catchers) > catchers:
            self.machine.refuse("a yield within a try")
        visit(item)

    def _run(self, tree: Value, bound: Keywords) -> Value:
        machine = self.machine
        machine.store.update(
            {(self.locals, name): bound.get(name, UNSET) for name in self.own_names}
        )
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
            case ast.Expr(ast.Yield(item)):
                self._yield(self.value(item) if item else None)
            case ast.Expr(ast.YieldFrom(iterable)):
                iteration.iterate(machine, self.value(iterable), self._yield)
            case ast.Expr(source):
                self.value(source)
            case ast.Assign(targets, source):
                value = self.value(source)
                for target in targets:
                    self.assign(target, value)
            case ast.AnnAssign(target, value=ast.expr() as source):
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
            case ast.Raise(None) if self._handled:
                machine.throw(self._handled[-1])
            case ast.Raise(exception, cause):
                self._raise(partial(self._class_raised, exception, cause))
            case ast.Assert(test, None) if __debug__:
                machine.throw_unless(self.test(test), AssertionError)
            case ast.Assert(test, message):
                if __debug__:
                    fail = partial(self._raise, partial(self._failed_assertion, message))
                    machine.branch(self.test(test), lambda: None, fail)
            case ast.Try(finalbody=[]):
                self._try(node)
            case ast.FunctionDef(name):
                self.assign(ast.Name(name), self.closure(node))
            case ast.Import(names) if all(each.name in _QUIET_MODULES for each in names):
                for each in names:
                    module = importlib.import_module(each.name)
                    self.assign(ast.Name(each.asname or each.name), module)
            case ast.ImportFrom(str(origin), names, 0) if origin in _QUIET_MODULES:
                for each in names:
                    value = self.attribute(importlib.import_module(origin), each.name)
                    self.assign(ast.Name(each.asname or each.name), value)
            case _:
                machine.refuse(describe_node(node))

    def _raise(self, find_class: Action) -> NoReturn:
        """Raise an exception. If making it is outside the subset, this is a fault of no class."""
        machine = self.machine
        guard, location = machine.guard, machine.location
        try:
            kind = find_class()
        except Unsupported:
            if machine.catchers:
                raise
            machine.guard, machine.location = guard, location
            machine.stop("an exception")
        machine.for_each_shape(kind, machine.throw)
        raise PathEnded

    def _class_raised(self, exception: ast.expr | None, cause: ast.expr | None) -> Value:
        machine = self.machine
        if exception is None:
            machine.refuse("a bare raise")
        raised, reason = self.value(exception), self.value(cause) if cause else None
        if classes.is_class(raised):
            raised = self.call(raised, ())
        for each in (raised, reason) if reason is not None else (raised,):
            is_object = type(each) in (classes.Instance, objects.Caught) and each.alive
            if not (is_object and issubclass(each.kind, Exception)):
                machine.refuse(f"raising {objects.describe(each)}")
        if issubclass(raised.kind, StopIteration):  # It ends a `map`, and a generator changes it.
            machine.refuse("raising a StopIteration")
        return raised.kind

    def _failed_assertion(self, message: ast.expr | None) -> type:
        operators.require_printable(self.machine, self.value(message) if message else None)
        return AssertionError

    def _try(self, node: ast.Try) -> None:
        machine = self.machine
        caught: JumpTarget = []
        done: JumpTarget = []

        def attempt() -> None:
            machine.catchers.append(caught)
            try:
                self._block(node.body)
            finally:
                machine.catchers.pop()
            self._block(node.orelse)

        with suppress(PathEnded):
            attempt()
            machine.jump(done)
        handle = partial(self._handle, node.handlers)
        machine.run_and_join(done, lambda: machine.for_each_shape(machine.join(caught), handle))

    def _handle(self, handlers: list[ast.ExceptHandler], kind: type) -> None:
        """Run the first `except` block that takes an exception, or else pass it on."""
        for handler in handlers:
            taken = self.value(handler.type) if handler.type else Exception
            taken = taken if type(taken) is tuple else (taken,)
            if not all(
                classes.is_class(each) and issubclass(each, BaseException) for each in taken
            ):
                self.machine.refuse("an except clause that names no exception")
            if any(each in kind.__mro__ for each in taken):
                exception = objects.Caught(kind=kind)
                if handler.name:
                    self.assign(ast.Name(handler.name), exception)
                self._handled.append(kind)
                try:
                    self._block(handler.body)
                finally:
                    self._handled.pop()
                    exception.alive = False
                if handler.name:
                    self.assign(ast.Name(handler.name), UNSET)
                return
        self.machine.throw(kind)

    def _augmented_assignment(self, node: ast.AugAssign) -> None:
        target = node.target
        store: Callable[[Value], None] = partial(self.assign, target)
        if isinstance(target, ast.Subscript):
            container, index = self.value(target.value), self.value(target.slice)
            old, store = self.item(container, index), partial(self.set_item, container, index)
        elif isinstance(target, ast.Attribute):
            owner, name = self.value(target.value), self.mangled(target.attr)
            old = self.attribute(owner, name)

            def store(value: Value) -> None:
                self.machine.for_each_shape(owner, partial(self.set_attribute, name, value))
        else:
            old = self.value(target)
        change = partial(self._in_place, node.op, self.value(node.value))
        store(self.machine.for_each_shape(old, change))

    def _in_place(self, operation: ast.operator, operand: Value, old: Value) -> Value:
        """The value that `old += operand`, or the like, assigns."""
        if objects.is_list(old) and isinstance(operation, ast.Add):
            containers.extend(self, old, operand)
            return old
        kind = list if objects.is_list(old) else self.class_of(old)
        if kind and any(hasattr(kind, f"__i{each}__") for each in METHODS.values()):
            self.machine.refuse(f"{objects.describe(old)} that an operator changes in place")
        return self.binary(operation, old, operand)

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
                iteration.iterate(machine, self.value(node.iter), partial(visit, node.target))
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
                return self.compare("==", subject, self.value(value))
            case ast.MatchOr(patterns):
                return terms.any_of(*(self._matches(subject, part) for part in patterns))
            case ast.MatchAs(None, None):
                return 1
        self.machine.refuse(f"the pattern {ast.unparse(pattern)}")
