"""Runs the statements of a C or C++ function."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial

from dayproof.compiler.c_to_terms.calls import Calls, Statics
from dayproof.compiler.c_to_terms.categories import core, is_lvalue
from dayproof.compiler.c_to_terms.expressions import construct
from dayproof.compiler.c_to_terms.memory import Memory
from dayproof.compiler.c_to_terms.syntax import Node
from dayproof.compiler.c_to_terms.types import BOOL, Reference, Type, Void
from dayproof.compiler.symbolic import terms
from dayproof.compiler.symbolic.machine import Action, Ended, Label
from dayproof.compiler.symbolic.values import Value

_LOST = "a statement that clang did not read whole"
_LABELS = ("CASE_STMT", "DEFAULT_STMT")
# Declarations that do nothing when they are reached.
_INERT = (
    *("STRUCT_DECL", "CLASS_DECL", "ENUM_DECL", "TYPEDEF_DECL", "TYPE_ALIAS_DECL"),
    *("FUNCTION_DECL", "STATIC_ASSERT", "USING_DECLARATION", "USING_DIRECTIVE"),
)
_FALL_THROUGH = r"(\[\[(gnu::)?fallthrough\]\]|__attribute__\(\(_*fallthrough_*\)\))@"


class Frame(Calls):
    """One call of one function."""

    def __init__(self, memory: Memory, statics: Statics) -> None:
        super().__init__(memory, statics)
        self._result: Type = Void()
        self._returns: Label = []
        self._targets: dict[str, Label] = {}

    def enter(self, function: Node, arguments: Sequence[Value]) -> Value:
        self._result = function.result_type

        def body() -> None:
            with self.memory.scope():
                for parameter, value in zip(function.parameters, arguments, strict=True):
                    kind = parameter.type
                    if not isinstance(kind, Reference):
                        value = self.memory.hold(kind, value, writable=True)
                    self.variables[parameter] = value
                self.execute(function.body)
            if self._result != Void():
                self.machine.place = function.place
                self.machine.stop(f"no return from {function.name}", fault=False)

        return self.machine.call(self._returns, body)

    def execute(self, node: Node) -> None:
        machine = self.machine
        machine.place = node.place
        machine.step()
        match node.kind:
            case "COMPOUND_STMT":
                with self.memory.scope():
                    self._sequence(_statements(node))
            case "NULL_STMT":
                node.written(";", _LOST)
            case "UNEXPOSED_STMT":
                node.written(_FALL_THROUGH, "a statement with an attribute")
            case "DECL_STMT":
                node.written(r"(__extension__)?@([,*&]*@)*;", "a declaration with an attribute")
                for declaration in node.children:
                    self._declare(
                        declaration.target if declaration.kind == "VAR_DECL" else declaration
                    )
            case "RETURN_STMT":
                node.written("return@?", _LOST)
                machine.jump(self._returns, self._returned(node))
            case "IF_STMT":
                self._if(node)
            case "WHILE_STMT" | "DO_STMT" | "FOR_STMT":
                with self.memory.scope():
                    self._loop(node)
            case "SWITCH_STMT":
                with self.memory.scope(), self._target("BREAK_STMT") as breaks:
                    machine.land(breaks, partial(self._switch, node))
            case "BREAK_STMT" | "CONTINUE_STMT" if node.kind in self._targets:
                machine.jump(self._targets[node.kind])
            case _ if node.is_expression:
                self._full(node, Void())
            case _:
                node.refuse(construct(node))

    def _sequence(self, statements: list[Node]) -> None:
        for statement in statements:
            self.execute(statement)

    def _full(self, node: Node, kind: Type) -> Value:
        """A whole expression, at whose end its temporaries end."""
        # Compilers differ on where a `break` within an expression goes, so it has no target.
        outer, self._targets = self._targets, {}
        try:
            with self.memory.scope():
                return self.initial(node, kind)
        finally:
            self._targets = outer

    def _returned(self, node: Node) -> Value:
        if not node.children and self._result != Void():
            self.machine.stop("a return with no value", fault=False)
        return self._full(node.children[0], self._result) if node.children else None

    def _declare(self, node: Node) -> None:
        if node.kind != "VAR_DECL":
            # The size in a typedef of an array can be an expression with effects.
            if node.kind not in _INERT or (node.kind.startswith("TYPE") and node.operands):
                node.refuse(construct(node))
            return
        if any("cleanup" in part.outline for part in node.children if part.kind.endswith("ATTR")):
            node.refuse("a variable with a cleanup function")
        kind, source = node.type, node.initialiser
        if node.is_static:
            if source:
                self.variable(node)  # In C++ its initialiser runs here, and may have effects.
        elif isinstance(kind, Reference) and source:
            if not is_lvalue(core(source)):  # A temporary, which lasts as long as the reference.
                value = self._full(source, kind.to)
                self.variables[node] = self.memory.hold(kind.to, value, writable=False)
            else:
                self.variables[node] = self._full(source, kind)
        else:
            address = self.variables[node] = self.memory.allocate(kind)
            if source:
                self.memory.assign(lambda: [address, self._full(source, kind)])
            address.object.writable = not node.is_const

    def _if(self, node: Node) -> None:
        node.written(r"if(constexpr)?\(@\)@(;?else@)?", "an if with a declaration")
        test, *arms = node.children
        yes, no = (partial(self._sequence, part) for part in (arms[:1], arms[1:]))
        self.machine.branch(self._full(test, BOOL), yes, no)

    @contextmanager
    def _target(self, jump: str) -> Iterator[Label]:
        outer, label = self._targets, Label()
        self._targets = {**outer, jump: label}
        try:
            yield label
        finally:
            self._targets = outer

    def _loop(self, node: Node) -> None:
        machine = self.machine
        start, test, advance, body = _loop_parts(node)

        def one_round(number: int) -> None:
            if test and (number or node.kind != "DO_STMT"):
                machine.jump_if(1 - self._full(test, BOOL), breaks)
            with self._target("CONTINUE_STMT") as continues:
                machine.land(continues, partial(self.execute, body))
            if advance:
                self.execute(advance)

        if start:
            self.execute(start)
        machine.place = node.place
        with self._target("BREAK_STMT") as breaks:
            machine.land(breaks, partial(machine.loop, one_round))

    def _switch(self, node: Node) -> None:
        machine = self.machine
        node.written(r"switch\(@\)@", "a switch with a declaration")
        test, body = node.children
        value = self._full(test, test.type)
        sections = [(case, statements, Label()) for case, statements in _sections(body)]

        def dispatch() -> None:
            otherwise = self._targets["BREAK_STMT"]
            for case, _, label in sections:
                if case.kind == "DEFAULT_STMT":
                    otherwise = label
                    continue
                ends = [self._full(end, test.type) for end in case.children[:-1]]
                fits = terms.within(value, *ends) if ends[1:] else terms.equal(value, ends[0])
                machine.jump_if(fits, label)
            machine.jump(otherwise)

        def resume(label: Label, statements: list[Node]) -> None:
            machine.join(label)
            self._sequence(statements)

        before: Action = dispatch
        for _, statements, label in sections:
            with suppress(Ended):
                machine.jump(label, before())
            before = partial(resume, label, statements)
        before()


def _statements(block: Node) -> list[Node]:
    block.written(r"\{(@;?)*\}", _LOST)
    return block.children


def _loop_parts(node: Node) -> tuple[Node | None, Node | None, Node | None, Node]:
    """What runs first, the test, what runs after each round, and the body."""
    parts = node.children
    if node.kind == "FOR_STMT":
        # A declaration's extent takes in its semicolon.
        start = "(@)" if parts[0].kind == "DECL_STMT" else "(@?);"
        present = node.written(rf"for\({start}(@?);(@?)\)@", "a loop that tests a declaration")
        found = iter(parts)
        first, test, advance = (next(found) if mark else None for mark in present.groups())
        return first, test, advance, parts[-1]
    node.written(r"while\(@\)@|do@;?while\(@\)", "a loop that tests a declaration")
    test, body = parts if node.kind == "WHILE_STMT" else reversed(parts)
    return None, test, None, body


def _sections(body: Node) -> list[tuple[Node, list[Node]]]:
    """Each label of a switch, with the statements up to the next."""
    sections: list[tuple[Node, list[Node]]] = []
    declared = False
    for statement in _statements(body) if body.kind == "COMPOUND_STMT" else [body]:
        while statement.kind in _LABELS:
            statement.written(r"(case@(\.\.\.@)?|default):@", _LOST)
            if declared:
                statement.refuse("a jump past a declaration")
            sections.append((statement, []))
            statement = statement.children[-1]
        if not sections or _hides_label(statement):
            statement.refuse("a switch whose labels are not all at its top level")
        declared |= statement.kind == "DECL_STMT"
        sections[-1][1].append(statement)
    return sections


def _hides_label(node: Node) -> bool:
    if node.kind == "SWITCH_STMT" or node.is_expression:
        return False
    return node.kind in _LABELS or any(map(_hides_label, node.children))
