"""Runs the statements of a C or C++ function."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial

from dayproof.compiler.c_to_terms import library
from dayproof.compiler.c_to_terms.calls import Statics
from dayproof.compiler.c_to_terms.constructors import CConstructors
from dayproof.compiler.c_to_terms.expressions import describe_node
from dayproof.compiler.c_to_terms.lvalues import is_lvalue, unwrapped
from dayproof.compiler.c_to_terms.memory import Memory
from dayproof.compiler.c_to_terms.syntax import Node
from dayproof.compiler.c_to_terms.types import BOOL, Array, Reference, Struct, Type, Void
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


class CFrame(CConstructors):
    """One call of one C or C++ function: its local variables, and where its jumps go."""

    def __init__(self, memory: Memory, statics: Statics) -> None:
        super().__init__(memory, statics)
        self._result_type: Type = Void()
        self._returns: JumpTarget = []

    def enter(self, function: Node, arguments: Sequence[Value]) -> Value:
        self._result_type = function.result_type

        def body() -> None:
            with self.memory.scope():
                for parameter, value in zip(function.parameters, arguments, strict=True):
                    kind = parameter.type
                    if not isinstance(kind, Reference):
                        value = self.memory.allocate_with(kind, value, writable=True)
                    self.variables[parameter] = value
                if function.kind == "CONSTRUCTOR":
                    self.initialise_members(function)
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
                    self._block(_statements(node))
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
            case "BREAK_STMT" | "CONTINUE_STMT" if node.kind in self.targets:
                machine.jump(self.targets[node.kind])
            case "GOTO_STMT":
                if (label := f"goto {node.children[0].name}") not in self.targets:
                    node.refuse("a goto backwards or into a block")
                machine.jump(self.targets[label])
            case "CXX_FOR_RANGE_STMT":
                with self.memory.scope(), self._new_target("BREAK_STMT") as breaks:
                    machine.run_and_join(breaks, partial(self._for_each, node))
            case _ if node.unit.cpp and node.is_expression and library.is_output(node):
                machine.stop_at_unread_code("output to a stream")
            case _ if node.is_expression:
                self.full_expression(node, Void())
            case _:
                node.refuse(describe_node(node))

    def _sequence(self, statements: list[Node]) -> None:
        for statement in statements:
            self.execute(statement)

    def _block(self, statements: list[Node]) -> None:
        """Run a block, to whose labels the code before them may jump."""
        if not any(statement.kind == "LABEL_STMT" for statement in statements):
            self._sequence(statements)
            return
        (_, opening), *sections = _labelled_sections(statements)
        outer = self.targets
        ahead = {label: JumpTarget() for label, _ in sections}
        self.targets = outer | ahead
        try:
            before: Action = partial(self._sequence, opening)
            passed = list(opening)
            for label, section in sections:
                with suppress(PathEnded):
                    self.machine.jump(ahead[label], before())
                self._allocate_skipped(passed)
                passed += section
                before = partial(self._resume, ahead[label], section)
                del self.targets[label]
            before()
        finally:
            self.targets = outer

    def _allocate_skipped(self, statements: list[Node]) -> None:
        """A variable exists, with no value, even if every path has jumped past its declaration."""
        parts = (part for each in statements if each.kind == "DECL_STMT" for part in each.children)
        for variable in (part.target for part in parts if part.kind == "VAR_DECL"):
            if variable.is_static or isinstance(variable.type, Reference):
                continue
            if variable not in self.variables or not self.variables[variable].object.alive:
                self.variables[variable] = self.memory.allocate(variable.type)

    def _resume(self, target: JumpTarget, statements: list[Node]) -> None:
        for path in target:
            self.memory.add_skipped_variables(path.store)
        self.machine.join(target)
        self._sequence(statements)

    def _returned(self, node: Node) -> Value:
        if not node.children and self._result_type != Void():
            self.machine.stop("a return with no value", fault=False)
        return self.full_expression(node.children[0], self._result_type) if node.children else None

    def _declare(self, node: Node) -> None:
        if node.kind == "UNEXPOSED_DECL" and node.name.startswith("["):
            self._bind_names(node)
            return
        if node.kind != "VAR_DECL":
            # The size in a typedef of an array can be an expression with effects.
            is_class = node.cursor.type.get_canonical().kind.name == "RECORD" and node.unit.cpp
            may_have_size = node.kind.startswith("TYPE") and node.operands and not is_class
            if node.kind not in _NO_OP_DECLARATIONS or may_have_size:
                node.refuse(describe_node(node))
            return
        if any("cleanup" in part.outline for part in node.children if part.kind.endswith("ATTR")):
            node.refuse("a variable with a cleanup function")
        self._define(node)

    def _define(self, node: Node) -> None:
        kind, source = node.type, node.initialiser
        if node.is_static:
            if source:
                self.variable(node)  # In C++ its initialiser runs here, and may have effects.
        elif isinstance(kind, Reference) and source:
            if not is_lvalue(
                unwrapped(source)
            ):  # A temporary, which lasts as long as the reference.
                value = self.full_expression(source, kind.to)
                self.variables[node] = self.memory.allocate_with(kind.to, value, writable=False)
            else:
                self.variables[node] = self.full_expression(source, kind)
        else:
            address = self.variables[node] = self.memory.allocate(kind)
            if source:
                self.memory.assign(lambda: [address, self.full_expression(source, kind)])
            address.object.writable = not node.is_const

    def _bind_names(self, node: Node) -> None:
        """`auto [year, month] = ...`."""
        kind = node.type.to if isinstance(node.type, Reference) else node.type
        names = [node.unit.node(part.cursor) for part in node.children if part.kind == node.kind]
        members = kind.members if isinstance(kind, Struct) else ()
        # With `tuple_size`, a class can hand out what it likes.
        is_usual = not node.is_static and b"tuple_size" not in node.unit.own_text
        if not is_usual or [each.type for each in members] != [each.type for each in names]:
            node.refuse("such a structured binding")
        self._define(node)
        for name, member in zip(names, members, strict=True):
            self.variables[name] = self.memory.member(self.variables[node], member.name)

    def _if(self, node: Node) -> None:
        start = "(@)" if node.children[0].kind == "DECL_STMT" else "()"
        outline = rf"if(?:constexpr)?\({start}@\)@(;?else@)?"
        count = len(node.require_outline(outline, "an if with a declaration")[1])
        test, *arms = node.children[count:]
        yes, no = partial(self._sequence, arms[:1]), partial(self._sequence, arms[1:])
        with self.memory.scope():
            self._sequence(node.children[:count])
            self.machine.branch(self.full_expression(test, BOOL), yes, no)

    def _for_each(self, node: Node) -> None:
        """`for (int n : table)`, over an array, a `std::array` or a braced list."""
        memory = self.memory
        node.require_outline(r"for\(@:?@\)@", "such a loop over a range")
        declaration, source, body = node.children
        if (listed := unwrapped(source)).kind == "INIT_LIST_EXPR":
            source = listed
        variable, kind, pointer = declaration.target, source.type, self.address(source)
        if isinstance(kind, Struct) and kind.name.startswith("c:@N@std@S@array>"):
            (inner,) = kind.members
            kind, pointer = inner.type, memory.member(pointer, inner.name)
        is_reference = isinstance(variable.type, Reference)
        if not isinstance(kind, Array) or variable.type not in (kind.of, Reference(kind.of)):
            node.refuse("such a loop over a range")
        first = memory.first_element(pointer)
        for index in range(kind.count):
            with memory.scope(), self._new_target("CONTINUE_STMT") as continues:
                element = memory.move(first, index)
                if not is_reference:
                    element = memory.allocate_with(kind.of, memory.load(element), writable=True)
                self.variables[variable] = element
                self.machine.run_and_join(continues, partial(self.execute, body))

    @contextmanager
    def _new_target(self, jump: str) -> Iterator[JumpTarget]:
        """A new target for each `break`, or each `continue`, that is run within this block."""
        outer, target = self.targets, JumpTarget()
        self.targets = {**outer, jump: target}
        try:
            yield target
        finally:
            self.targets = outer

    def _loop(self, node: Node) -> None:
        machine = self.machine
        start, test, advance, body = _loop_parts(node)

        def one_round(number: int) -> None:
            if test and (number > 0 or node.kind != "DO_STMT"):
                machine.jump_if(1 - self.full_expression(test, BOOL), breaks)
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
        value = self.full_expression(test, test.type)
        sections = [(case, statements, JumpTarget()) for case, statements in _sections(body)]

        def dispatch() -> None:
            otherwise = self.targets["BREAK_STMT"]
            for case, _, target in sections:
                if case.kind == "DEFAULT_STMT":
                    otherwise = target
                    continue
                ends = [self.full_expression(end, test.type) for end in case.children[:-1]]
                if len(ends) == 1:
                    machine.jump_if(terms.equal(value, ends[0]), target)
                else:  # A range, as in `case 1 ... 3:`.
                    machine.jump_if(terms.within(value, *ends), target)
            machine.jump(otherwise)

        # A section is entered by the paths that jumped to it, and by the one that falls through
        # from the code before it.
        before: Action = dispatch
        for _, statements, target in sections:
            with suppress(PathEnded):
                machine.jump(target, before())
            before = partial(self._resume, target, statements)
        before()


def _statements(block: Node) -> list[Node]:
    block.require_outline(r"\{(@;?)*\}", _PARTLY_READ)
    return block.children


def _labelled_sections(statements: list[Node]) -> list[tuple[str, list[Node]]]:
    """The statements before a block's first label, and then those of each label."""
    sections: list[tuple[str, list[Node]]] = [("", [])]
    for statement in statements:
        while statement.kind == "LABEL_STMT":
            statement.require_outline(r"\w+:@", _PARTLY_READ)
            sections.append((f"goto {statement.name}", []))
            statement = statement.children[0]
        sections[-1][1].append(statement)
    return sections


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
