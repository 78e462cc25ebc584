"""Looks up C and C++ variables, initialises objects, and calls functions."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import partial
from math import inf
from typing import Self

from dayproof.compiler.c_to_terms import (
    initialisers,
    lambdas,
    library,
    optionals,
    read_only,
    tuples,
)
from dayproof.compiler.c_to_terms.expressions import CExpressions
from dayproof.compiler.c_to_terms.initialisers import Part
from dayproof.compiler.c_to_terms.lvalues import unwrapped
from dayproof.compiler.c_to_terms.memory import Address, Memory, Object
from dayproof.compiler.c_to_terms.syntax import Node, TranslationUnit
from dayproof.compiler.c_to_terms.types import (
    Array,
    Integer,
    Opaque,
    Reference,
    Struct,
    Type,
    zero_cells,
)
from dayproof.compiler.python_source import Unsupported
from dayproof.compiler.symbolic.machine import Action, JumpTarget, PathEnded, SymbolicMachine
from dayproof.compiler.symbolic.values import UNSET, Value

_FUNCTIONS = ("FUNCTION_DECL", "CXX_METHOD", "CONVERSION_FUNCTION")


@dataclass
class Statics:
    """The global and static constants of a unit, each evaluated once for all runs of a model."""

    unit: TranslationUnit
    known: dict[Node, Address] = field(default_factory=dict)
    # The offset in the text of the one that is being initialised, if any. It may not use those
    # from there on, since C++ may not have initialised them yet.
    initialising_at: float = inf


class CCalls(CExpressions):
    """The part of `CFrame` that deals with variables, initialisers and calls."""

    def __init__(self, memory: Memory, statics: Statics) -> None:
        super().__init__(memory)
        self.statics = statics
        # The address of each local variable, by its declaration. The key None is for `*this`.
        self.variables: dict[Node | None, Value] = {}
        # Where a "BREAK_STMT", a "CONTINUE_STMT" or a "goto LABEL" would go from here.
        self.targets: dict[str, JumpTarget] = {}

    @abstractmethod
    def enter(self, function: Node, arguments: Sequence[Value]) -> Value:
        """Run a function's body in this frame."""

    @abstractmethod
    def construct(self, node: Node) -> Value:
        """The cells of the object that a call of a constructor makes."""

    @abstractmethod
    def run_constructor(self, kind: Type, constructor: Node, arguments: list[Value]) -> Value:
        """The cells of an object that is made from these arguments."""

    def new_frame(self, memory: Memory | None = None) -> Self:
        """A new frame, which has no local variables."""
        return type(self)(memory or self.memory, self.statics)

    def variable(self, declaration: Node | None) -> Value:
        if declaration in self.variables:
            return self.variables[declaration]
        if declaration is None or not declaration.is_static:
            self.machine.refuse("a variable of another function")
        defined = declaration.definition
        variable = defined if defined and defined.initialiser else declaration
        if variable.extent[0] >= self.statics.initialising_at:
            self.machine.refuse(f"{variable.name}, used before it is initialised,")
        if variable not in self.statics.known:
            self.statics.known[variable] = self._evaluate_static(variable)
        return self.statics.known[variable]

    def _evaluate_static(self, variable: Node) -> Address:
        """Evaluate a global or static variable, which is refused unless it never changes."""
        kind, source = variable.type, variable.initialiser
        volatile = "volatile" in variable.cursor.type.get_canonical().spelling
        if not source or volatile or not (variable.is_const or read_only.is_only_read(variable)):
            self.machine.refuse(f"the mutable or external variable {variable.name}")
        machine, initialising_at = SymbolicMachine(), self.statics.initialising_at
        self.statics.initialising_at = variable.extent[0]
        try:
            frame = self.new_frame(Memory(machine))
            with frame.memory.scope():
                value = frame.initial_value(source, kind)
        except PathEnded:
            variable.refuse(
                f"{variable.name}, whose initialiser meets {machine.troubles[0].reason},"
            )
        finally:
            self.statics.initialising_at = initialising_at
        if isinstance(kind, Reference):
            variable.refuse("a static reference")
        cells = value if isinstance(kind, Array | Struct) else (value,)
        return Address.of(Object(writable=False, constant_cells=cells), kind)

    def constant(self, node: Node) -> int:
        value = self.value(node)
        if not isinstance(value, int):
            node.refuse("a label that is not constant")
        return value

    def initial_value(self, node: Node, kind: Type) -> Value:
        if isinstance(kind, Opaque):
            if not initialisers.is_empty_or_text(node):
                raise Unsupported(kind.reason)
            return UNSET
        if isinstance(kind, Reference):
            if node.type != kind.to or node.kind == "INIT_LIST_EXPR":
                node.refuse("a reference to a converted value")
            return self.memory.dereference(self.address(node), lambda address: address)
        if node.kind != "INIT_LIST_EXPR":
            if isinstance(kind, Integer) and isinstance(node.type, Struct):
                return self._converted_by_its_operator(node, kind)
            return self.converted(node, kind)
        if len(node.children) == 1 and _is_chrono(kind) and node.children[0].kind != node.kind:
            (only,) = node.children
            if _is_chrono(only.type) and only.type != kind:
                return self._converted_by_its_operator(only, kind)
        return self.assemble(kind, initialisers.listed(kind, node, self.constant), zeroed=True)

    def _converted_by_its_operator(self, node: Node, kind: Type) -> Value:
        """libclang does not show the call in `unsigned{month}` or in `sys_days{date}`."""
        parts = node.cursor.type.get_canonical().get_declaration().get_children()
        found = [node.unit.node(part) for part in parts if part.spelling.startswith("operator ")]
        if _is_chrono(node.type):
            found = [each for each in found if each.result_type == kind]
        function = found[0].definition if len(found) == 1 else None
        if not (function and function.kind in _FUNCTIONS and function.result_type == kind):
            node.refuse("a conversion that is not between numbers")
        frame = self.new_frame()
        frame.variables[None] = self.address(node)
        return frame.enter(function, [])

    def assemble(self, kind: Type, parts: list[Part], *, zeroed: bool) -> Value:
        def evaluate(part: Part) -> Value:
            if part.source:
                frame = self.new_frame() if part.default else self
                return frame.initial_value(part.source, part.type)
            if isinstance(part.type, Struct):
                return self._made_by_default(part.type)
            return zero_cells(part.type)[0] if zeroed or part.zeroed else UNSET

        values = self.memory.unordered([partial(evaluate, part) for part in parts])
        if not isinstance(kind, Array | Struct):
            return values[0]
        cells: list[Value] = []
        for part, value in zip(parts, values, strict=True):
            cells += value if isinstance(part.type, Array | Struct) else (value,)
        return tuple(cells)

    def _made_by_default(self, kind: Struct) -> Value:
        """An object whose class has a constructor that the code does not name."""
        cursor = initialisers.default_constructor(kind)
        constructor = self.statics.unit.node(cursor).definition
        # Of a template's instance, only the template's own constructor can be found.
        is_its_own = kind.name.startswith(f"{cursor.semantic_parent.get_usr()} ")
        is_plain = is_its_own and cursor.kind.name == "CONSTRUCTOR"
        if not (constructor and is_plain and not constructor.parameters):
            self.machine.refuse(f"an implied call of {cursor.spelling}")
        return self.run_constructor(kind, constructor, [])

    def call(self, node: Node) -> Value:
        if node.is_copy or node.target.kind == "CONSTRUCTOR":
            return self.construct(node)
        callee, given = node.target, node.arguments
        if callee.is_in_std and callee.name in ("move", "forward") and len(given) == 1:
            return self.address(given[0])
        if tuples.is_call(node):
            return tuples.call(self, node)
        if optionals.is_call(node):
            return optionals.call(self, node)
        if callee.name == "operator=" and isinstance(node.type, Struct) and len(given) == 2:
            # The struct is plain, so this copies its cells.
            return self.memory.allocate_with(node.type, self.assign(*given), writable=False)
        if library.is_fatal(node):
            self.machine.stop(f"a call of {callee.name}")
        if library.name(node) == "is_constant_evaluated" and self._is_for_assertion(node):
            return 0
        if library.name(node) in library.MODELLED:
            values = self.memory.unordered([partial(self.value, part) for part in given])
            return library.call(self.memory, node, values)
        function = callee.definition if callee.kind in _FUNCTIONS else None
        if library.name(node) in library.ERRNO and self.memory.errno:
            return self.memory.errno
        if not function and callee.kind in _FUNCTIONS:
            self.machine.stop_at_unread_code(f"a call of {callee.name}")
        if not function or library.may_be_replaced(function):
            node.refuse(f"a call of {callee.name}")
        this, *values = self.memory.unordered(self._this_and_arguments(node, function))
        if this is not UNSET:
            this = self.memory.dereference(this, lambda address: address)
        self.machine.location = node.location
        if function.cursor.semantic_parent.spelling.startswith("(lambda at ") and this is not UNSET:
            return self._call_lambda(this, function, values)
        frame = self.new_frame()
        if this is not UNSET:
            frame.variables[None] = this
        return frame.enter(function, values)

    def capture(self, node: Node) -> Value:
        return (lambdas.captured(self.memory, node, self.variables),)

    def _call_lambda(self, this: Value, function: Node, values: list[Value]) -> Value:
        def run(captures: lambdas.Captures) -> Value:
            frame = self.new_frame()
            with self.memory.scope():
                frame.variables |= captures.variables(self.memory) if captures is not UNSET else {}
                return frame.enter(function, values)

        return self.machine.for_each_shape(self.memory.load(this)[0], run)

    def _is_for_assertion(self, node: Node) -> bool:
        """libstdc++ asks whether it runs at compile time only to make more checks there."""
        return node.is_system and b"is_constant_evaluated" not in self.statics.unit.own_text

    def _this_and_arguments(self, node: Node, function: Node) -> list[Action]:
        """An action that evaluates `this`, or gives `UNSET`, and then one for each argument."""
        given, is_method = node.arguments, function.kind != "FUNCTION_DECL"
        # The callee is the first operand of a call, but the second of `a + b`.
        leading = node.operands[:2] if function.name.startswith("operator") else node.operands[:1]
        this: Action = lambda: UNSET  # noqa: E731
        if is_method and len(given) == len(function.parameters) + 1:  # An operator.
            this, given = partial(self.address, given[0]), given[1:]
        elif is_method and node.operands[0].kind == "MEMBER_REF_EXPR":
            this = partial(self.owner, node.operands[0])
        elif not any(unwrapped(operand).kind == "DECL_REF_EXPR" for operand in leading):
            node.refuse("an indirect call")
        return [this, *self.argument_actions(node, function, given)]

    def argument_actions(self, node: Node, function: Node, given: list[Node]) -> list[Action]:
        """For each parameter, an action that gives its value."""
        if len(given) != len(function.parameters):
            node.refuse(f"a call of {function.name} with the wrong number of arguments")
        actions: list[Action] = []
        for index, (argument, parameter) in enumerate(zip(given, function.parameters, strict=True)):
            if argument.kind == "UNEXPOSED_EXPR" and argument.extent == (0, 0):
                # It has no text, so the call left it out and the default is used.
                argument = node.target.parameters[index].initialiser or argument
            actions.append(partial(self.initial_value, argument, parameter.type))
        return actions


def _is_chrono(kind: Type) -> bool:
    return isinstance(kind, Struct) and kind.name.startswith("c:@N@std@N@chrono@")
