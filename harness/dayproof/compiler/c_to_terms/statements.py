"""Runs the statements of a C or C++ function."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial

from dayproof.compiler.c_to_terms.calls import CCalls, Statics
from dayproof.compiler.c_to_terms.expressions import describe_node
from dayproof.compiler.c_to_terms.lvalues import is_lvalue, unwrapped
from dayproof.compiler.c_to_terms.memory import Memory
from dayproof.compiler.c_to_terms.syntax import Node
from dayproof.compiler.c_to_terms.types import BOOL, Reference, Type, Void
from dayproof.compiler.symbolic import terms
from dayproof.compiler.symbolic.machine import Action, JumpTarget, PathEnded
from dayproof.compiler.symbolic.values import Value

_PARTLY_READ = "a statement that clang did not read whole"
_LABELS = ("CASE_STMT", "DEFAULT_STMT")
# Declarations that do nothing when they are reached.
_NO_OP_DECLARATIONS = (
    *("STRUCT_DECL", "CLASS_DECL", "ENUM_DECL", "TYPEDEF_DECL", "TYPE_ALIAS_DECL"),
    *("FUNCTION_DECL", "STATIC_ASSERT", "USING_DECLARATION", "USING_DIRECTIVE"),
)
_FALL_THROUGH = r"(\[\[(gnu::)?fallthrough\]\]|__attribute__\(\(_*fallthrough_*\)\))@"


class CFrame(CCalls):
    """One call of one C or C++ function: its local variables, and where its jumps go."""

    def __init__(self, memory: Memory, statics: Statics) -> None:
        super().__init__(memory, statics)
        self._result_type: Type = Void()
        self._returns: JumpTarget = []
        # Where a "BREAK_STMT" or a "CONTINUE_STMT" would go from here.
        self._targets: dict[str, JumpTarget] = {}

    def enter(self, function: Node, arguments: Sequence[Value]) -> Value:
        self._result_type = function.result_type

        def body() -> None:
            with self.memory.scope():
                for parameter, value in zip(function.parameters, arguments, strict=True):
                    kind = parameter.type
                    if not isinstance(kind, Reference):
                        value = self.memory.allocate_with(kind, value, writable=True)
                    self.variables[parameter] = value
                self.execute(function.body)
            if self._result_type != Void():
                self.machine.location = function.location
                self.machine.stop(f"no return from {function.name}", fault=False)

        return self.machine.call(self._returns, body)

    def execute(self, node: Node) -> None:
        machine = self.machine
        machine.location = node.location
        machine.count_step()
        match node.kind:
            case "COMPOUND_STMT":
                with self.memory.scope():
                    self._sequence(_statements(node))
            case "NULL_STMT":
                node.require_outline(";", _PARTLY_READ)
            case "UNEXPOSED_STMT":
                node.require_outline(_FALL_THROUGH, "a statement with an attribute")
            case "DECL_STMT":
                node.require_outline(
                    r"(__extension__)?@([,*&]*@)*;", "a declaration with an attribute"
                )
                for declaration in node.children:
                    self._declare(
                        declaration.target if declaration.kind == "VAR_DECL" else declaration
                    )
            case "RETURN_STMT":
                node.require_outline("return@?", _PARTLY_READ)
                machine.jump(self._returns, self._returned(node))
            case "IF_STMT":
                self._if(node)
            case "WHILE_STMT" | "DO_STMT" | "FOR_STMT":
                with self.memory.scope():
                    self._loop(node)
            case "SWITCH_STMT":
                with self.memory.scope(), self._new_target("BREAK_STMT") as breaks:
                    machine.run_and_join(breaks, partial(self._switch, node))
            case "BREAK_STMT" | "CONTINUE_STMT" if node.kind in self._targets:
                machine.jump(self._targets[node.kind])
            case _ if node.is_expression:
                self._full_expression(node, Void())
            case _:
                node.refuse(describe_node(node))

    def _sequence(self, statements: list[Node]) -> None:
        for statement in statements:
            self.execute(statement)

    def _full_expression(self, node: Node, kind: Type) -> Value:
        """Evaluate an expression that is not part of another, and then end its temporaries."""
        # Compilers differ on where a `break` within an expression goes, so it has no target.
        outer, self._targets = self._targets, {}
        try:
            with self.memory.scope():
                return self.initial_value(node, kind)
        finally:
            self._targets = outer

    def _returned(self, node: Node) -> Value:
        if not node.children and self._result_type != Void():
            self.machine.stop("a return with no value", fault=False)
        return self._full_expression(node.children[0], self._result_type) if node.children else None

    def _declare(self, node: Node) -> None:
        if node.kind != "VAR_DECL":
            # The size in a typedef of an array can be an expression with effects.
            if node.kind not in _NO_OP_DECLARATIONS or (
                node.kind.startswith("TYPE") and node.operands
            ):
                node.refuse(describe_node(node))
            return
        if any("cleanup" in part.outline for part in node.children if part.kind.endswith("ATTR")):
            node.refuse("a variable with a cleanup function")
        kind, source = node.type, node.initialiser
        if node.is_static:
            if source:
                self.variable(node)  # In C++ its initialiser runs here, and may have effects.
        elif isinstance(kind, Reference) and source:
            if not is_lvalue(
                unwrapped(source)
            ):  # A temporary, which lasts as long as the reference.
                value = self._full_expression(source, kind.to)
                self.variables[node] = self.memory.allocate_with(kind.to, value, writable=False)
            else:
                self.variables[node] = self._full_expression(source, kind)
        else:
            address = self.variables[node] = self.memory.allocate(kind)
            if source:
                self.memory.assign(lambda: [address, self._full_expression(source, kind)])
            address.object.writable = not node.is_const

    def _if(self, node: Node) -> None:
        node.require_outline(r"if(constexpr)?\(@\)@(;?else@)?", "an if with a declaration")
        test, *arms = node.children
        yes, no = partial(self._sequence, arms[:1]), partial(self._sequence, arms[1:])
        self.machine.branch(self._full_expression(test, BOOL), yes, no)

    @contextmanager
    def _new_target(self, jump: str) -> Iterator[JumpTarget]:
        """A new target for each `break`, or each `continue`, that is run within this block."""
        outer, target = self._targets, JumpTarget()
        self._targets = {**outer, jump: target}
        try:
            yield target
        finally:
            self._targets = outer

    def _loop(self, node: Node) -> None:
        machine = self.machine
        start, test, advance, body = _loop_parts(node)

        def one_round(number: int) -> None:
            if test and (number > 0 or node.kind != "DO_STMT"):
                machine.jump_if(1 - self._full_expression(test, BOOL), breaks)
            with self._new_target("CONTINUE_STMT") as continues:
                machine.run_and_join(continues, partial(self.execute, body))
            if advance:
                self.execute(advance)

        if start:
            self.execute(start)
        machine.location = node.location
        with self._new_target("BREAK_STMT") as breaks:
            machine.run_and_join(breaks, partial(machine.loop, one_round))

    def _switch(self, node: Node) -> None:
        machine = self.machine
        node.require_outline(r"switch\(@\)@", "a switch with a declaration")
        test, body = node.children
        value = self._full_expression(test, test.type)
        sections = [(case, statements, JumpTarget()) for case, statements in _sections(body)]

        def dispatch() -> None:
            otherwise = self._targets["BREAK_STMT"]
            for case, _, target in sections:
                if case.kind == "DEFAULT_STMT":
                    otherwise = target
                    continue
                ends = [self._full_expression(end, test.type) for end in case.children[:-1]]
                if len(ends) == 1:
                    machine.jump_if(terms.equal(value, ends[0]), target)
                else:  # A range, as in `case 1 ... 3:`.
                    machine.jump_if(terms.within(value, *ends), target)
            machine.jump(otherwise)

        def resume(target: JumpTarget, statements: list[Node]) -> None:
            machine.join(target)
            self._sequence(statements)

        # A section is entered by the paths that jumped to it, and by the one that falls through
        # from the code before it.
        before: Action = dispatch
        for _, statements, target in sections:
            with suppress(PathEnded):
                machine.jump(target, before())
            before = partial(resume, target, statements)
        before()


def _statements(block: Node) -> list[Node]:
    block.require_outline(r"\{(@;?)*\}", _PARTLY_READ)
    return block.children


def _loop_parts(node: Node) -> tuple[Node | None, Node | None, Node | None, Node]:
    """What runs first, the test, what runs after each round, and the body."""
    parts = node.children
    if node.kind == "FOR_STMT":
        # libclang omits the parts that are missing, so the outline tells which are present.
        # The semicolon after a declaration is part of that child.
        start = "(@)" if parts[0].kind == "DECL_STMT" else "(@?);"
        present = node.require_outline(
            rf"for\({start}(@?);(@?)\)@", "a loop that tests a declaration"
        )
        found = iter(parts)
        first, test, advance = (next(found) if mark else None for mark in present.groups())
        return first, test, advance, parts[-1]
    node.require_outline(r"while\(@\)@|do@;?while\(@\)", "a loop that tests a declaration")
    test, body = parts if node.kind == "WHILE_STMT" else reversed(parts)
    return None, test, None, body


def _sections(body: Node) -> list[tuple[Node, list[Node]]]:
    """Each label of a switch, with the statements up to the next."""
    sections: list[tuple[Node, list[Node]]] = []
    declared = False
    for statement in _statements(body) if body.kind == "COMPOUND_STMT" else [body]:
        while statement.kind in _LABELS:
            statement.require_outline(r"(case@(\.\.\.@)?|default):@", _PARTLY_READ)
            if declared:
                statement.refuse("a jump past a declaration")
            sections.append((statement, []))
            statement = statement.children[-1]
        if not sections or _contains_label(statement):
            statement.refuse("a switch whose labels are not all at its top level")
        if statement.kind == "DECL_STMT":
            declared = True
        sections[-1][1].append(statement)
    return sections


def _contains_label(node: Node) -> bool:
    """Whether a statement has a `case` or `default` of the enclosing switch nested in it."""
    if node.kind == "SWITCH_STMT" or node.is_expression:
        return False
    return node.kind in _LABELS or any(map(_contains_label, node.children))
